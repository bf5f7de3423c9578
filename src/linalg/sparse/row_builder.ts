import type { SparseMatrix } from "../types.ts";
import { copyOf, integersOf } from "../workspace.ts";
import { compressed } from "./matrix.ts";

/** Builds a matrix row by row. Columns are added in rising order. */
export class RowBuilder {
  private readonly rowStart: number[] = [0];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];

  get rows(): number {
    return this.rowStart.length - 1;
  }

  add(column: number, value: number): void {
    this.columns.push(column);
    this.values.push(value);
  }

  /** Adds row i of M, times `factor`, to the end of the open row. */
  addRow(M: SparseMatrix, i: number, factor: number = 1): void {
    for (let k = M.rowStart[i]; k < M.rowStart[i + 1]; k++) {
      this.add(M.columns[k], factor * M.values[k]);
    }
  }

  endRow(): void {
    this.rowStart.push(this.columns.length);
  }

  /** Adds every row of M as a row of its own. */
  append(M: SparseMatrix, factor: number = 1): void {
    for (let i = 0; i < M.rows; i++) {
      this.addRow(M, i, factor);
      this.endRow();
    }
  }

  build(cols: number): SparseMatrix {
    return compressed(
      this.rows,
      cols,
      integersOf(this.rowStart),
      integersOf(this.columns),
      copyOf(this.values),
    );
  }
}
