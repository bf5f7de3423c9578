// A convex program while it is being collected. A row goes into typed arrays as soon as it is made,
// with symbols for its columns, and only one with a name is also an object.

import type { Budget } from "../../../support/mod.ts";
import { type LinearForm, ZERO_FORM } from "../../algebra/linear_form.ts";
import { BYTES } from "../../costs.ts";
import type { Link } from "../../evaluation/instance.ts";
import type { Price, RatioObjective, Row, RowName } from "../lowered.ts";
import { AffineRowsBuilder } from "../param_map.ts";
import type { Symbols } from "./symbols.ts";

/** In the order of their rows in G. */
export const CONES = ["orthant", "secondOrder", "semidefinite", "exponential", "power"] as const;
export type RowKind = typeof CONES[number] | "equalities";

/** The rows of one kind. The indices of the named ones count from the first of these. */
export interface RowStack {
  readonly builder: AffineRowsBuilder;
  readonly named: Row[];
  /** Of each curved cone. */
  readonly sizes: number[];
}

/** The row of each entry of a link, unless that always holds. A matrix inequality has one row. */
export type RowsOfLinks = Map<Link, (Row | undefined)[]>;

export class ConvexProgram {
  /** The objective, then the left side of each nonlinear inequality. */
  readonly functions: LinearForm[] = [ZERO_FORM];
  readonly namedFunctions: Row[] = [];
  readonly stacks = new Map<RowKind, RowStack>();
  readonly rowsOf: RowsOfLinks = new Map();
  /** Of the rows that were rewritten. */
  readonly prices = new Map<Row, Price>();
  /** Those among them that are ratios, whose price is the divisor. */
  readonly multipliedOut: Row[] = [];
  /** Its divisor is a symbol here. */
  ratio: RatioObjective | undefined;
  /** Of each power cone. */
  readonly exponents: number[] = [];
  /** By a determinant's symbol: adds the cone of its domain, should it end up with no weight. */
  readonly deferredEdges = new Map<number, () => void>();

  constructor(readonly symbols: Symbols, readonly budget: Budget) {}

  /** The forms are the entries of a vector in a curved cone. */
  addCone(kind: RowKind, forms: readonly LinearForm[], name?: RowName): Row | undefined {
    const { builder, named, sizes } = this.stackOf(kind);
    const row = this.nameRow("inequalities", builder.rows, name, named);
    for (const form of forms) builder.add(form, -1);
    sizes.push(forms.length);
    return row;
  }

  /** form <= 0. An infinite bound is none. */
  addInequality(form: LinearForm, name?: RowName): Row | undefined {
    if (form.constant === -Infinity) return undefined;
    if (this.symbols.hasTerms(form)) {
      const index = this.functions.push(form) - 2;
      this.budget.reserve(BYTES.keptForm + BYTES.keptSymbol * form.ids.length, "its constraints");
      return this.nameRow("nonlinear", index, name, this.namedFunctions);
    }
    const { builder, named } = this.stackOf("orthant");
    builder.add(form);
    return this.nameRow("inequalities", builder.rows - 1, name, named);
  }

  /** form = 0 */
  addEquality(form: LinearForm, name?: RowName): Row | undefined {
    const { builder, named } = this.stackOf("equalities");
    builder.add(form);
    return this.nameRow("equalities", builder.rows - 1, name, named);
  }

  /** u^exponent v^(1 - exponent) >= |w| */
  addPowerCone(exponent: number, u: LinearForm, v: LinearForm, w: LinearForm): void {
    this.exponents.push(exponent);
    this.addCone("power", [u, v, w]);
  }

  private stackOf(kind: RowKind): RowStack {
    const stack = this.stacks.get(kind) ??
      { builder: new AffineRowsBuilder(-1, this.budget), named: [], sizes: [] };
    this.stacks.set(kind, stack);
    return stack;
  }

  private nameRow(
    group: Row["group"],
    index: number,
    name: RowName | undefined,
    named: Row[],
  ): Row | undefined {
    if (!name) return undefined;
    const isSharedName = named.at(-1)?.name === name;
    this.budget.reserve(isSharedName ? BYTES.row : BYTES.constraint, "its constraints");
    named.push({ group, index, name });
    return named.at(-1);
  }
}
