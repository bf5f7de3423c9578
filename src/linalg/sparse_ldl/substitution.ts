// Solves with a sparse L D L'. A loop over two or three entries costs more than they do, so each
// run of short columns is one flat list of updates. A supernode is taken four columns at a time,
// which share their row indices.

import { integers, integersOf, zeros } from "../workspace.ts";
import { SHORT_COLUMN, type Supernodes } from "./supernodes.ts";

export class Substitution {
  /** The first column of each run or supernode, and then the order. */
  private readonly starts: Int32Array;
  /** The entries of the runs end to end: the row, the column and the value of each. */
  readonly rows: Int32Array;
  private readonly columns: Int32Array;
  readonly multipliers: Float64Array;
  /** Where the entries of each run start. */
  private readonly firstEntry: Int32Array;
  readonly inversePivots: Float64Array;

  /** The factorisation fills `multipliers` and `inversePivots`. */
  constructor(private readonly layout: Supernodes, private readonly values: Float64Array) {
    const { width, length, rowsAt, rows } = layout;
    const starts: number[] = [];
    const firstEntry: number[] = [];
    let entries = 0;
    for (let j = 0, isInRun = false; j < width.length; j += width[j]) {
      const isShort = length[j] <= SHORT_COLUMN;
      if (!isShort || !isInRun) {
        starts.push(j);
        firstEntry.push(entries);
      }
      if (isShort) entries += length[j] - 1;
      isInRun = isShort;
    }
    starts.push(width.length);
    firstEntry.push(entries);
    this.starts = integersOf(starts);
    this.firstEntry = integersOf(firstEntry);

    this.rows = integers(entries);
    this.columns = integers(entries);
    for (let j = 0, at = 0; j < width.length; j += width[j]) {
      if (length[j] > SHORT_COLUMN) continue;
      for (let k = 1; k < length[j]; k++) {
        this.rows[at] = rows[rowsAt[j] + k];
        this.columns[at++] = j;
      }
    }
    this.multipliers = zeros(entries);
    this.inversePivots = zeros(width.length);
  }

  /** b := (L D L')^-1 b, with b in elimination order. */
  solve(b: Float64Array): void {
    const { starts, firstEntry, rows, columns, multipliers, inversePivots } = this;
    const { length } = this.layout;
    for (let part = 0; part < starts.length - 1; part++) {
      if (length[starts[part]] > SHORT_COLUMN) this.forward(starts[part], b);
      for (let k = firstEntry[part], end = firstEntry[part + 1]; k < end; k++) {
        b[rows[k]] -= multipliers[k] * b[columns[k]];
      }
    }
    for (let j = 0; j < inversePivots.length; j++) b[j] *= inversePivots[j];
    for (let part = starts.length - 2; part >= 0; part--) {
      if (length[starts[part]] > SHORT_COLUMN) this.backward(starts[part], b);
      for (let k = firstEntry[part + 1] - 1, first = firstEntry[part]; k >= first; k--) {
        b[columns[k]] -= multipliers[k] * b[rows[k]];
      }
    }
  }

  /** b := L^-1 b for the columns of supernode j. "| 0" spares an index its overflow check. */
  private forward(j: number, b: Float64Array): void {
    const { values: L, layout } = this;
    const { rows } = layout;
    const width = layout.width[j];
    const height = layout.length[j];
    const list = layout.rowsAt[j];
    let c = 0;
    for (; c + 3 < width; c += 4) {
      const p0 = layout.valuesAt[j] + c * height,
        p1 = p0 + height,
        p2 = p1 + height,
        p3 = p2 + height;
      const x0 = b[j + c];
      const x1 = b[j + c + 1] - x0 * L[p0 + c + 1];
      const x2 = b[j + c + 2] - x0 * L[p0 + c + 2] - x1 * L[p1 + c + 2];
      const x3 = b[j + c + 3] - x0 * L[p0 + c + 3] - x1 * L[p1 + c + 3] - x2 * L[p2 + c + 3];
      b[j + c + 1] = x1;
      b[j + c + 2] = x2;
      b[j + c + 3] = x3;
      for (let i = c + 4; i < height; i++) {
        b[rows[list + i | 0]] -= x0 * L[p0 + i | 0] + x1 * L[p1 + i | 0] +
          (x2 * L[p2 + i | 0] + x3 * L[p3 + i | 0]);
      }
    }
    for (; c < width; c++) {
      const p0 = layout.valuesAt[j] + c * height;
      const x = b[j + c];
      for (let i = c + 1; i < height; i++) b[rows[list + i | 0]] -= x * L[p0 + i | 0];
    }
  }

  /** b := L'^-1 b for the same. */
  private backward(j: number, b: Float64Array): void {
    const { values: L, layout } = this;
    const { rows } = layout;
    const height = layout.length[j];
    const list = layout.rowsAt[j];
    let c = layout.width[j] - 1;
    for (; c % 4 < 3 && c >= 0; c--) {
      const p0 = layout.valuesAt[j] + c * height;
      let x = b[j + c];
      for (let i = c + 1; i < height; i++) x -= b[rows[list + i | 0]] * L[p0 + i | 0];
      b[j + c] = x;
    }
    for (c -= 3; c >= 0; c -= 4) {
      const p0 = layout.valuesAt[j] + c * height,
        p1 = p0 + height,
        p2 = p1 + height,
        p3 = p2 + height;
      let x0 = b[j + c], x1 = b[j + c + 1], x2 = b[j + c + 2], x3 = b[j + c + 3];
      for (let i = c + 4; i < height; i++) {
        const below = b[rows[list + i | 0]];
        x0 -= below * L[p0 + i | 0];
        x1 -= below * L[p1 + i | 0];
        x2 -= below * L[p2 + i | 0];
        x3 -= below * L[p3 + i | 0];
      }
      x2 -= x3 * L[p2 + c + 3];
      x1 -= x2 * L[p1 + c + 2] + x3 * L[p1 + c + 3];
      b[j + c] = x0 - x1 * L[p0 + c + 1] - x2 * L[p0 + c + 2] - x3 * L[p0 + c + 3];
      b[j + c + 1] = x1;
      b[j + c + 2] = x2;
      b[j + c + 3] = x3;
    }
  }
}
