// The matrix Q of x'Q x / 2. QUADOBJ and QSECTION list one triangle of it, and QMATRIX all.
// QCMATRIX lists all of Q / 2.

import { quote } from "../../support/mod.ts";
import type { Lines } from "../lines.ts";
import type { Column, NamedProgram } from "../named_program.ts";
import type { Product } from "../quadratic_row.ts";

interface Entry {
  readonly row: Column;
  readonly column: Column;
  readonly value: number;
  readonly line: number;
  readonly isOfTriangle: boolean;
}

/** Mirrored entries that were printed apart may differ by this share of themselves. */
const ASYMMETRY = 1e-9;

const keyOf = (row: Column, column: Column): string => `${row.index} ${column.index}`;

export class QuadraticSection {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly lines: Lines, private readonly program: NamedProgram) {}

  take([name, ...pairs]: readonly string[], section: string): void {
    const { lines } = this;
    if (pairs.length !== 2 && pairs.length !== 4) lines.fail("expected two columns and a number");
    const row = this.columnOf(name);
    for (let k = 0; k < pairs.length; k += 2) {
      const column = this.columnOf(pairs[k]);
      if (this.entries.has(keyOf(row, column))) {
        lines.fail(`${quote(name)} and ${quote(pairs[k])} have a second entry`);
      }
      const value = lines.finite(pairs[k + 1]) * (section === "QCMATRIX" ? 2 : 1);
      const isOfTriangle = !section.endsWith("MATRIX");
      this.entries.set(keyOf(row, column), { row, column, value, line: lines.line, isOfTriangle });
    }
  }

  /** Pyomo writes both triangles under QUADOBJ, which shows in mirrored entries that agree. */
  products(): Product[] {
    const entries = [...this.entries.values()];
    const mirrored = entries.find((entry) => entry.isOfTriangle && this.mirrorOf(entry));
    if (mirrored) {
      this.lines.warn("both triangles are listed, so they are read as in QMATRIX", mirrored.line);
    }

    return entries.map((entry) => {
      const { row, column, value, line } = entry;
      const standsForTwo = row !== column && entry.isOfTriangle && !mirrored;
      if (row !== column && !standsForTwo) this.checkMirror(entry);
      return { i: row.index, j: column.index, weight: standsForTwo ? value : value / 2, line };
    });
  }

  private mirrorOf({ row, column }: Entry): Entry | undefined {
    return row === column ? undefined : this.entries.get(keyOf(column, row));
  }

  private checkMirror(entry: Entry): void {
    const { row, column, value, line } = entry;
    if (Math.abs(value - (this.mirrorOf(entry)?.value ?? 0)) <= ASYMMETRY * Math.abs(value)) {
      return;
    }
    const names = `${quote(row.name)} and ${quote(column.name)}`;
    this.lines.fail(
      `the matrix is not symmetric in ${names}; list both triangles, or one under QUADOBJ or QSECTION`,
      line,
    );
  }

  private columnOf(name: string): Column {
    return this.program.columns.get(name) ?? this.lines.fail(`${quote(name)} is not in COLUMNS`);
  }
}
