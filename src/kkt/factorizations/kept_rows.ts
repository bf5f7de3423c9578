// The rows R that the dual solver keeps, as a dense matrix or a sparse one.

import {
  accumulate,
  addDense,
  addDenseTransposed,
  addProduct,
  addSparse,
  addSparseTransposed,
  block,
  type DenseMatrix,
  integers,
  integersOf,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import { INDEXED_WORK } from "./plan.ts";

/** The work of copying and packing one entry, and of a call of the dense kernel. */
const PACKING_WORK = { perEntry: 30, fixed: 2000 };

export interface KeptRows {
  /** Adds the lower triangle of R diag(weights) R' to F, for the present values of R. */
  addGram(weights: Float64Array, F: Float64Array): void;
  /** v += R u */
  addTimes(u: Float64Array, v: Float64Array): void;
  /** v -= R'u */
  subtractTransposeTimes(u: Float64Array, v: Float64Array): void;
}

/** A way to hold them, with the work of `addGram` and of both products, and its memory. */
export interface RowsPlan {
  readonly gramWork: number;
  readonly productWork: number;
  readonly bytes: number;
  build(R: SparseMatrix): KeptRows;
}

/** For r rows with counts[j] entries in column j. */
export function planRows(r: number, counts: Int32Array): RowsPlan {
  const n = counts.length;
  let entries = 0;
  let pairs = 0;
  for (let j = 0; j < n; j++) {
    entries += counts[j];
    pairs += counts[j] * (counts[j] + 1) / 2;
  }
  const dense: RowsPlan = {
    gramWork: r * n * (r + PACKING_WORK.perEntry) + PACKING_WORK.fixed,
    productWork: INDEXED_WORK * r * n,
    bytes: 8 * r * n + 12 * entries,
    build: (R) => new DenseRows(R),
  };
  const sparse: RowsPlan = {
    gramWork: INDEXED_WORK * (pairs + 2 * entries),
    productWork: INDEXED_WORK * 2 * entries,
    bytes: 20 * entries,
    build: (R) => new SparseRows(R, counts),
  };
  return sparse.gramWork < dense.gramWork ? sparse : dense;
}

class DenseRows implements KeptRows {
  private readonly Rt: DenseMatrix;

  constructor(private readonly R: SparseMatrix) {
    this.Rt = { rows: R.cols, cols: R.rows, data: zeros(R.rows * R.cols) };
  }

  addGram(weights: Float64Array, F: Float64Array): void {
    const { rows: r, cols: n, rowStart, columns, values } = this.R;
    const { data } = this.Rt;
    for (let i = 0, k = 0; i < r; i++) {
      for (const end = rowStart[i + 1]; k < end; k++) data[n * i + columns[k]] = values[k];
    }
    const R = block(data, 0, n, 1);
    addProduct(r, r, n, 1, R, R, block(F, 0, 1, r), true, block(weights, 0, 1, 0));
  }

  addTimes(u: Float64Array, v: Float64Array): void {
    addDenseTransposed(this.Rt, u, v, 1);
  }

  subtractTransposeTimes(u: Float64Array, v: Float64Array): void {
    addDense(this.Rt, u, v, -1);
  }
}

class SparseRows implements KeptRows {
  /** By columns: where each starts, and for each entry its row and its place among R's values. */
  private readonly start: Int32Array;
  private readonly rows: Int32Array;
  private readonly places: Int32Array;

  constructor(private readonly R: SparseMatrix, counts: Int32Array) {
    const { rowStart, columns } = R;
    this.start = integers(R.cols + 1);
    this.start.set(counts, 1);
    accumulate(this.start);
    this.rows = integers(columns.length);
    this.places = integers(columns.length);
    const next = integersOf(this.start);
    for (let i = 0, k = 0; i < R.rows; i++) {
      for (; k < rowStart[i + 1]; k++) {
        const at = next[columns[k]]++;
        this.rows[at] = i;
        this.places[at] = k;
      }
    }
  }

  addGram(weights: Float64Array, F: Float64Array): void {
    const { start, rows, places, R: { rows: r, values } } = this;
    for (let j = 0, a = 0; j < weights.length; j++) {
      for (const end = start[j + 1]; a < end; a++) {
        const factor = weights[j] * values[places[a]];
        const column = rows[a] * r;
        for (let b = a; b < end; b++) F[column + rows[b] | 0] += factor * values[places[b]];
      }
    }
  }

  addTimes(u: Float64Array, v: Float64Array): void {
    addSparse(this.R, u, v, 1);
  }

  subtractTransposeTimes(u: Float64Array, v: Float64Array): void {
    addSparseTransposed(this.R, u, v, -1);
  }
}
