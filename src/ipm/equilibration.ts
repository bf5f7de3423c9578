// Geometric scaling (Curtis and Reid): column factors X and row factors R that bring every
// |M_ij| X_j / R_i as near to 1 as least squares on the logarithms can. Rescaling a row or a column
// of M moves its factor by the same amount, which is what makes the solver blind to units.

import { integers, type SparseMatrix, zeros } from "../linalg/mod.ts";

const MOST_PASSES = 20;
/** The factors are settled once none moves by more than this many powers of two. */
const SETTLED = 0.7;

const single = /* @__PURE__ */ new Float32Array(1);
const singleBits = /* @__PURE__ */ new Int32Array(single.buffer);

/** log2 of a positive number to within 0.05, read from its bits. */
function roughLog2(size: number): number {
  if (size < 1e-37 || size > 1e37) return Math.log2(size);
  single[0] = size;
  return singleBits[0] / 2 ** 23 - 126.96;
}

/** Collects the sizes of a matrix's entries row by row, then finds its column factors. */
export class Equilibration {
  private readonly columns: Int32Array;
  private readonly logs: Float64Array;
  private readonly rowEnds: Int32Array;
  private rows = 0;
  private entries = 0;
  private pinnedRows = 0;
  /** The number of entries in each column, once `solve` has run. */
  readonly counts: Int32Array;

  constructor(cols: number, mostRows: number, mostEntries: number) {
    this.columns = integers(mostEntries);
    this.logs = zeros(mostEntries);
    this.rowEnds = integers(mostRows + 1);
    this.counts = integers(cols);
  }

  add(column: number, value: number): void {
    if (value === 0) return;
    this.columns[this.entries] = column;
    this.logs[this.entries++] = roughLog2(Math.abs(value));
  }

  addRow({ rowStart, columns, values }: SparseMatrix, i: number): void {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) this.add(columns[k], values[k]);
  }

  /** A pinned row has the factor 1, and must come before the others. A lone free entry says nothing. */
  endRow(pinned: boolean = false): void {
    const start = this.rowEnds[this.rows];
    if (this.entries - start < (pinned ? 1 : 2)) this.entries = start;
    else this.rowEnds[++this.rows] = this.entries;
    if (pinned) this.pinnedRows = this.rows;
  }

  /** log2 of the column factors. */
  solve(): Float64Array {
    const { columns, logs, rowEnds, rows, pinnedRows, counts } = this;
    const factors = zeros(counts.length), sums = zeros(counts.length);
    for (let k = 0; k < this.entries; k++) counts[columns[k]]++;
    for (let pass = 0, moved = Infinity; pass < MOST_PASSES && moved > SETTLED; pass++) {
      for (let i = 0; i < rows; i++) {
        const start = rowEnds[i], end = rowEnds[i + 1];
        let rowFactor = 0;
        if (i >= pinnedRows) for (let k = start; k < end; k++) rowFactor += logs[k] + factors[columns[k]];
        rowFactor /= end - start;
        for (let k = start; k < end; k++) sums[columns[k]] += rowFactor - logs[k];
      }
      moved = 0;
      for (let j = 0; j < counts.length; j++) {
        const factor = counts[j] > 0 ? sums[j] / counts[j] : 0;
        moved = Math.max(moved, Math.abs(factor - factors[j]));
        factors[j] = factor;
        sums[j] = 0;
      }
    }
    return factors;
  }
}
