// What MPS and LP files share: named rows and named columns, each between two bounds.

import { type Budget, quote } from "../support/mod.ts";
import { NONNEGATIVE, NONPOSITIVE, ZERO } from "./cones.ts";
import type { Lines } from "./lines.ts";
import { addQuadraticRow, type Product } from "./quadratic_row.ts";
import { type Reading, Statement } from "./statement.ts";

/** By custom, a bound this large stands for none. */
const NO_BOUND = 1e20;

export interface Range {
  readonly name: string;
  line: number;
  lower: number;
  upper: number;
}

export interface Column extends Range {
  readonly index: number;
  /** Whether the file has set the lower bound, which is 0 otherwise. */
  hasLower: boolean;
}

export interface Row extends Range {
  /** The coefficients by column. */
  readonly terms: Map<number, number>;
  readonly products: readonly Product[];
}

export class NamedProgram {
  readonly statement: Statement;
  readonly columns = new Map<string, Column>();
  readonly rows: Row[] = [];

  constructor(private readonly lines: Lines, private readonly budget: Budget) {
    this.statement = new Statement(budget);
  }

  /** The column of this name, which is made if it is new. */
  column(name: string, line: number = this.lines.line): Column {
    let column = this.columns.get(name);
    if (!column) {
      const index = this.statement.addColumns(1);
      column = { name, line, index, lower: 0, upper: Infinity, hasLower: false };
      this.columns.set(name, column);
    }
    return column;
  }

  finish(): Reading {
    const columns = [...this.columns.values()];
    for (const row of this.rows) {
      if (row.products.some(({ weight }) => weight !== 0)) this.constrainQuadratic(row, columns);
      else this.constrain(row, row.terms, row.name);
    }
    for (const column of this.columns.values()) {
      this.constrain(column, new Map([[column.index, 1]]), undefined);
    }
    const names = [...this.columns.keys()];
    return {
      statement: this.statement,
      variables: {
        nameOf: (column) => names[column],
        valuesAt: (x) => Object.fromEntries(names.map((name, column) => [name, x[column]])),
      },
    };
  }

  private constrainQuadratic(row: Row, columns: readonly Column[]): void {
    const { name, line, lower, upper, terms, products } = row;
    const [hasLower, hasUpper] = [lower > -NO_BOUND, upper < NO_BOUND];
    if (!hasLower && !hasUpper) return;
    if (hasLower && hasUpper) {
      this.lines.fail(
        `${quote(name)} is quadratic and held on both sides, which is not convex`,
        line,
      );
    }
    const sign = hasUpper ? 1 : -1;
    const isAdded = addQuadraticRow(this.statement, { name, line, label: name }, {
      products: products.map((product) => ({ ...product, weight: sign * product.weight })),
      terms: new Map([...terms].map(([column, weight]) => [column, sign * weight])),
      bound: hasUpper ? upper : -lower,
      isNonnegative: (column) => columns[column].lower >= 0,
    }, this.budget);
    if (!isAdded) this.lines.fail(`the quadratic constraint ${quote(name)} is not convex`, line);
  }

  private constrain(range: Range, terms: Row["terms"], label: string | undefined): void {
    const { statement } = this;
    const { name, line } = range;
    const lower = range.lower <= -NO_BOUND ? -Infinity : range.lower;
    const upper = range.upper >= NO_BOUND ? Infinity : range.upper;
    if (!(lower < Infinity && upper > -Infinity)) {
      this.lines.fail(`the bounds of ${quote(name)} hold it at infinity`, line);
    }

    const sides = lower === upper
      ? [[ZERO, "==", upper] as const]
      : [[NONNEGATIVE, ">=", lower] as const, [NONPOSITIVE, "<=", upper] as const]
        .filter(([, , bound]) => Number.isFinite(bound));
    for (const [cone, relation, bound] of sides) {
      const isPlain = label !== undefined && sides.length === 1;
      const naming = { name: isPlain ? name : `${name} ${relation} ${bound}`, line, label };
      const constraint = statement.addConstraint(cone, naming);
      for (const [column, weight] of terms) statement.addTerm(constraint, 0, column, weight);
      statement.addConstant(constraint, 0, -bound);
    }
  }
}
