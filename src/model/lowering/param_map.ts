// The numbers of a standard form that depend on the params, and where each of them stands.

import { copyOf, RowBuilder, type SparseMatrix } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { constantOf, type LinearForm, newIds } from "../algebra/linear_form.ts";
import { type Constant, type Traced, valueOf } from "../algebra/tape.ts";
import { BYTES } from "../costs.ts";

/** Up to this length a row is sorted by insertion, as the engine's own sort is slow to start. */
const SHORT_ROW = 32;

/** Entry `at` of an array is factor times a traced number. In a matrix, it is in this row. */
interface Use {
  readonly of: Traced;
  readonly factor: number;
  readonly at: number;
  readonly row: number;
}

/** An array of the standard form, with the entries of it that are traced. */
export class TracedArray {
  constructor(readonly values: Float64Array, readonly uses: readonly Use[]) {}

  /** Writes the present values of the traces. Returns the last row that has changed, or -1. */
  refresh(): number {
    const { values } = this;
    let changed = -1;
    for (const { of, factor, at, row } of this.uses) {
      if (values[at] === factor * of.value) continue;
      values[at] = factor * of.value;
      changed = row;
    }
    return changed;
  }

  /** Hands down the derivative in each entry. */
  pullBack(slope: (row: number, at: number) => number): void {
    for (const { of, factor, at, row } of this.uses) of.adjoint += factor * slope(row, at);
  }
}

export class TracedArrayBuilder {
  private readonly values: number[] = [];
  private readonly uses: Use[] = [];

  get length(): number {
    return this.values.length;
  }

  push(constant: Constant, factor: number = 1): void {
    const at = this.values.length;
    if (typeof constant === "object") this.uses.push({ of: constant, factor, at, row: at });
    this.values.push(factor * valueOf(constant));
  }

  append({ values, uses }: TracedArrayBuilder): void {
    const first = this.length;
    for (const { of, factor, at } of uses) {
      this.uses.push({ of, factor, at: first + at, row: first + at });
    }
    for (let k = 0; k < values.length; k++) this.values.push(values[k]);
  }

  build(): TracedArray {
    return new TracedArray(copyOf(this.values), this.uses);
  }
}

/** The rows M x + side offsets. The offsets of constraints are right sides, whose side is -1. */
export class AffineRows {
  constructor(
    readonly matrix: SparseMatrix,
    readonly entries: TracedArray,
    readonly offsets: TracedArray,
    private readonly side: number,
  ) {}

  /** Hands down the derivatives of multipliers'(rows at x). */
  pullBack(multipliers: Float64Array, x: Float64Array): void {
    const { columns } = this.matrix;
    this.entries.pullBack((row, at) => multipliers[row] * x[columns[at]]);
    this.offsets.pullBack((row) => this.side * multipliers[row]);
  }
}

export class AffineRowsBuilder {
  private readonly matrix: RowBuilder;
  private readonly uses: Use[] = [];
  private readonly offsets = new TracedArrayBuilder();

  /**
   * Symbol id goes in column columnOf[id], and is left out where that is negative. Without
   * `columnOf`, it goes in column id.
   */
  constructor(
    private readonly side: number,
    private readonly budget: Budget,
    private readonly columnOf?: ArrayLike<number>,
    private readonly expectedEntries: number = 0,
  ) {
    this.matrix = new RowBuilder(expectedEntries || undefined);
  }

  get rows(): number {
    return this.offsets.length;
  }

  get entries(): number {
    return this.matrix.entries;
  }

  /** Adds the row that is factor times a form, or the same with another constant. */
  add(form: LinearForm, factor: number = 1, constant: Constant = constantOf(form)): void {
    const { matrix, columnOf, rows: row } = this;
    const { ids, weights, weightTraces } = form;
    const hasRoom = matrix.entries + ids.length <= this.expectedEntries;
    const perEntry = (hasRoom ? BYTES.sparseEntry : BYTES.coefficient) +
      (weightTraces ? BYTES.use : 0);
    this.budget.reserve(BYTES.linearRow + perEntry * ids.length, "its matrices");
    const order = isRising(ids) ? undefined : risingOrder(ids);
    for (let p = 0; p < ids.length; p++) {
      const k = order ? order[p] : p;
      const column = columnOf ? columnOf[ids[k]] : ids[k];
      if (column < 0 || weights[k] === 0) continue;
      const of = weightTraces?.[k];
      if (of) this.uses.push({ of, factor, at: matrix.entries, row });
      matrix.add(column, factor * (of ? of.value : weights[k]));
    }
    matrix.endRow();
    this.offsets.push(constant, this.side * factor);
  }

  /** Adds row i of M x + side offsets. */
  copy(M: SparseMatrix, offsets: Float64Array, i: number): void {
    this.matrix.addRow(M, i);
    this.matrix.endRow();
    this.offsets.push(offsets[i]);
  }

  /** Adds all the rows of another builder, whose columns are symbols. */
  append(other: AffineRowsBuilder): void {
    const { matrix, columnOf, rows: firstRow } = this;
    const { rowStart, columns, values } = other.matrix.build(0);
    for (const { of, factor, at, row } of other.uses) {
      this.uses.push({ of, factor, at: matrix.entries + at, row: firstRow + row });
    }
    for (let i = 0, k = 0; i < other.rows; i++) {
      for (; k < rowStart[i + 1]; k++) matrix.add(columnOf![columns[k]], values[k]);
      matrix.endRow();
    }
    this.offsets.append(other.offsets);
  }

  build(cols: number): AffineRows {
    const matrix = this.matrix.build(cols);
    const entries = new TracedArray(matrix.values, this.uses);
    return new AffineRows(matrix, entries, this.offsets.build(), this.side);
  }
}

function isRising(ids: readonly number[]): boolean {
  for (let k = 1; k < ids.length; k++) {
    if (ids[k] < ids[k - 1]) return false;
  }
  return true;
}

/** The places in `ids`, from that of the smallest id to that of the largest. */
function risingOrder(ids: readonly number[]): number[] {
  if (ids.length > SHORT_ROW) return ids.map((_, k) => k).sort((a, b) => ids[a] - ids[b]);
  const order = newIds(ids.length);
  for (let k = 0; k < ids.length; k++) {
    let place = k;
    for (; place > 0 && ids[order[place - 1]] > ids[k]; place--) order[place] = order[place - 1];
    order[place] = k;
  }
  return order;
}
