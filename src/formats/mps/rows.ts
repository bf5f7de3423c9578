// The sections of an MPS file that make its rows: ROWS, COLUMNS, RHS and RANGES.

import { quote } from "../../support/mod.ts";
import { type Lines, NO_INTEGERS } from "../lines.ts";
import type { NamedProgram, Row } from "../named_program.ts";
import type { Product } from "../quadratic_row.ts";

interface DeclaredRow {
  /** N, L, G or E. */
  readonly type: string;
  readonly line: number;
  readonly terms: Row["terms"];
  RHS?: number;
  RANGES?: number;
}

export class RowSections {
  /** The name of the objective: the one that OBJNAME gives, or that of the first N row. */
  objective: string | undefined;
  private readonly rows = new Map<string, DeclaredRow>();
  private isAmongIntegers = false;

  constructor(private readonly lines: Lines, private readonly program: NamedProgram) {}

  has(name: string): boolean {
    return this.rows.has(name);
  }

  declare(fields: readonly string[]): void {
    const lines: Lines = this.lines;
    const type = fields[0].toUpperCase();
    const name = fields[1];
    if (fields.length !== 2 || !/^[NLGE]$/.test(type)) {
      lines.fail("a line of ROWS must hold N, L, G or E, and then a name");
    }
    if (this.rows.has(name)) lines.fail(`the row ${quote(name)} is declared twice`);
    this.rows.set(name, { type, line: lines.line, terms: new Map() });
    if (type === "N") this.objective ??= name;
  }

  takeColumn([name, ...pairs]: readonly string[]): void {
    const lines: Lines = this.lines;
    if (pairs.length === 2 && /^'?MARKER'?$/i.test(pairs[0]) && !this.rows.has(pairs[0])) {
      return this.takeMarker(pairs[1]);
    }
    if (this.isAmongIntegers) lines.fail(`${quote(name)} is integer, ${NO_INTEGERS}`);

    const { index } = this.program.column(name);
    for (const [rowName, { terms }, word] of this.pairsIn(pairs)) {
      if (terms.has(index)) lines.fail(`${quote(name)} has a second entry in ${quote(rowName)}`);
      terms.set(index, lines.finite(word));
    }
  }

  /** `pairs` are the fields after the name of the set. */
  takeSides(section: "RHS" | "RANGES", pairs: readonly string[]): void {
    for (const [name, row, word] of this.pairsIn(pairs)) {
      if (row[section] !== undefined) this.lines.fail(`${quote(name)} is in ${section} twice`);
      row[section] = name === this.objective ? this.lines.finite(word) : this.lines.bound(word);
    }
  }

  /** Hands the rows to the program. An N row other than the objective constrains nothing. */
  finish(productsOf: (row: string | undefined) => Product[]): void {
    const { objective, program } = this;
    if (objective !== undefined && this.rows.get(objective)?.type !== "N") {
      this.lines.fail(`the objective ${quote(objective)} is not an N row`);
    }
    for (const [name, row] of this.rows) {
      const { type, line, terms, RHS = 0 } = row;
      if (type !== "N") {
        program.rows.push({ name, line, terms, products: productsOf(name), ...boundsOf(row) });
      }
      if (name !== objective) continue;
      for (const [column, cost] of terms) program.statement.addCost(column, cost);
      program.statement.offset = -RHS;
    }
    for (const { i, j, weight, line } of productsOf(objective)) {
      program.statement.addProduct(i, j, weight, line);
    }
  }

  private takeMarker(word: string): void {
    const marker = word.replaceAll("'", "").toUpperCase();
    if (marker !== "INTORG" && marker !== "INTEND") {
      this.lines.fail(`the marker ${quote(word)} is not supported`);
    }
    this.isAmongIntegers = marker === "INTORG";
  }

  private pairsIn(fields: readonly string[]): [name: string, row: DeclaredRow, word: string][] {
    const lines: Lines = this.lines;
    if (fields.length !== 2 && fields.length !== 4) {
      lines.fail("expected a name, and then one or two pairs of a row and a number");
    }
    return (fields.length === 2 ? [0] : [0, 2]).map((k) => {
      const row = this.rows.get(fields[k]) ?? lines.fail(`${quote(fields[k])} is not in ROWS`);
      return [fields[k], row, fields[k + 1]];
    });
  }
}

/** A range widens an inequality by its size, and an equality on the side of its sign. */
function boundsOf({ type, RHS = 0, RANGES }: DeclaredRow): { lower: number; upper: number } {
  const width = Math.abs(RANGES ?? (type === "E" ? 0 : Infinity));
  const reachesDown = type === "L" || (type === "E" && RANGES !== undefined && RANGES < 0);
  const far = reachesDown ? -width : width;
  const other = width === Infinity ? far : RHS + far;
  return reachesDown ? { lower: other, upper: RHS } : { lower: RHS, upper: other };
}
