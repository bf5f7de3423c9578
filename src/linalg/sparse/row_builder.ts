import type { SparseMatrix } from "../types.ts";
import { integers, integersOf, zeros } from "../workspace.ts";
import { compressed } from "./matrix.ts";

/** Builds a matrix row by row. Columns are added in rising order. */
export class RowBuilder {
  private readonly rowStart: number[] = [0];
  private columns: Int32Array;
  private values: Float64Array;
  /** How many have been added. */
  entries = 0;

  /** It has room for `expected` entries, and grows beyond that. */
  constructor(expected: number = 32) {
    this.columns = integers(expected);
    this.values = zeros(expected);
  }

  get rows(): number {
    return this.rowStart.length - 1;
  }

  add(column: number, value: number): void {
    if (this.entries === this.columns.length) this.grow();
    this.columns[this.entries] = column;
    this.values[this.entries++] = value;
  }

  /** Adds row i of M to the end of the open row. */
  addRow({ rowStart, columns: from, values: source }: SparseMatrix, i: number): void {
    const first = rowStart[i];
    const end = rowStart[i + 1];
    while (this.entries + end - first > this.columns.length) this.grow();
    const { columns, values } = this;
    const shift = this.entries - first;
    for (let k = first; k < end; k++) {
      columns[k + shift] = from[k];
      values[k + shift] = source[k];
    }
    this.entries = end + shift;
  }

  endRow(): void {
    this.rowStart.push(this.entries);
  }

  /** Adds every row of M as a row of its own. */
  append(M: SparseMatrix): void {
    for (let i = 0; i < M.rows; i++) {
      this.addRow(M, i);
      this.endRow();
    }
  }

  build(cols: number): SparseMatrix {
    const { rows, rowStart, columns, values, entries } = this;
    return compressed(
      rows,
      cols,
      integersOf(rowStart),
      columns.subarray(0, entries),
      values.subarray(0, entries),
    );
  }

  private grow(): void {
    const { columns, values } = this;
    this.columns = integers(2 * columns.length + 1);
    this.values = zeros(this.columns.length);
    this.columns.set(columns);
    this.values.set(values);
  }
}
