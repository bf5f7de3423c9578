// Column factors X and row factors R that bring the entries |M_ij| X_j / R_i near 1: first in the
// least-squares sense on their logarithms (Curtis and Reid), then so that each column's largest is
// 1. Rescaling a row or a column of M moves its factor by the same amount, which is what makes the
// solver blind to units. Everything here is in logarithms to base 2.

import type { SparseMatrix } from "../types.ts";
import { integers, zeros } from "../workspace.ts";

const MOST_PASSES = 20;
/** The factors are settled once none moves by more than this. */
const SETTLED = 0.7;

/** Sizes within these fit a single-precision number. */
const SINGLE_RANGE = {
  least: 1e-37,
  most: 1e37,
};
/** The worth of the last bit of such a number, in its exponent. */
const LAST_PLACE = 1 / 0x800000;
const single = /* @__PURE__ */ new Float32Array(1);
const singleBits = /* @__PURE__ */ new Int32Array(single.buffer);

/** log2 of a positive number to within 0.09, read from its bits. */
export function roughLog2(size: number): number {
  if (size < SINGLE_RANGE.least || size > SINGLE_RANGE.most) return Math.log2(size);
  single[0] = size;
  return singleBits[0] * LAST_PLACE - 127;
}

/** Collects the sizes of a matrix's entries row by row, then finds its factors. */
export class Equilibration {
  readonly columnFactors: Float64Array;
  /** The largest scaled entry of each row. */
  readonly rowFactors: Float64Array;
  rows = 0;
  private readonly columns: Int32Array;
  private readonly logs: Float64Array;
  private readonly rowStart: Int32Array;
  private entries = 0;
  /** Links towards one column that stands for all the columns that rows tie together. */
  private readonly link: Int32Array;

  /** The first `pinnedRows` rows have the factor 1. */
  constructor(
    cols: number,
    mostRows: number,
    mostEntries: number,
    private readonly pinnedRows: number,
  ) {
    this.columnFactors = zeros(cols);
    this.rowFactors = zeros(mostRows);
    this.columns = integers(mostEntries);
    this.logs = zeros(mostEntries);
    this.rowStart = integers(mostRows + 1);
    this.link = integers(cols);
    for (let j = 0; j < cols; j++) this.link[j] = j;
  }

  /** Adds rows `first` up to `end` of M as one row. */
  addRow({ rowStart, columns: from, values }: SparseMatrix, first: number, end: number): void {
    const { columns, logs, link } = this;
    let at = this.entries;
    let group = -1;
    for (let k = rowStart[first]; k < rowStart[end]; k++) {
      if (values[k] === 0) continue;
      const j = from[k];
      columns[at] = j;
      logs[at] = roughLog2(Math.abs(values[k]));
      at++;
      if (group < 0) {
        group = this.groupOf(j);
      } else if (link[j] !== group) {
        link[this.groupOf(j)] = group;
        link[j] = group;
      }
    }
    this.rows++;
    this.rowStart[this.rows] = at;
    this.entries = at;
  }

  /**
   * The factors of a group of columns are fixed only up to a common shift, unless a row is pinned.
   */
  groupOf(column: number): number {
    const { link } = this;
    while (link[column] !== column) {
      link[column] = link[link[column]];
      column = link[column];
    }
    return column;
  }

  /** The group of a row's columns, or -1 for an empty row. */
  groupOfRow(row: number): number {
    return this.rowStart[row] < this.rowStart[row + 1]
      ? this.groupOf(this.columns[this.rowStart[row]])
      : -1;
  }

  solve(): void {
    const sums = zeros(this.link.length);
    const counts = zeros(this.link.length);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const moved = this.averagingPass(sums, counts);
      if (!(moved > SETTLED)) break;
    }
    if (this.pinnedRows === 0) this.raiseColumns(sums);
    this.measureRows();
  }

  /** Fits the row factors to the column factors and back. Returns the largest move. */
  private averagingPass(sums: Float64Array, counts: Float64Array): number {
    const { columns, logs, rowStart, rows, pinnedRows, columnFactors } = this;
    for (let i = 0; i < rows; i++) {
      const start = rowStart[i];
      const end = rowStart[i + 1];
      let rowFactor = 0;
      if (i >= pinnedRows) {
        // A lone entry fits any column factor.
        if (end - start < 2) continue;
        for (let k = start; k < end; k++) rowFactor += logs[k] + columnFactors[columns[k]];
        rowFactor /= end - start;
      }
      for (let k = start; k < end; k++) {
        sums[columns[k]] += rowFactor - logs[k];
        counts[columns[k]]++;
      }
    }
    let moved = 0;
    for (let j = 0; j < counts.length; j++) {
      const factor = counts[j] > 0 ? sums[j] / counts[j] : 0;
      moved = Math.max(moved, Math.abs(factor - columnFactors[j]));
      columnFactors[j] = factor;
      sums[j] = 0;
      counts[j] = 0;
    }
    return moved;
  }

  /** Makes the largest scaled entry of each column 1, since one tiny entry can skew an average. */
  private raiseColumns(room: Float64Array): void {
    const { columns, logs, rowStart, rows, rowFactors, columnFactors } = this;
    this.measureRows();
    room.fill(Infinity);
    for (let i = 0; i < rows; i++) {
      if (rowStart[i + 1] - rowStart[i] < 2) continue;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        room[columns[k]] = Math.min(room[columns[k]], rowFactors[i] - logs[k]);
      }
    }
    for (let j = 0; j < room.length; j++) if (room[j] < Infinity) columnFactors[j] = room[j];
  }

  private measureRows(): void {
    const { columns, logs, rowStart, rows, rowFactors, columnFactors } = this;
    for (let i = 0; i < rows; i++) {
      let largest = -Infinity;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const entry = logs[k] + columnFactors[columns[k]];
        if (entry > largest) largest = entry;
      }
      rowFactors[i] = largest;
    }
  }
}
