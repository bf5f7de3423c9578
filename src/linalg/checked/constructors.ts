// The public constructors of matrices.

import { describe, InputTypeError } from "../../support/mod.ts";
import { compressed, fromTriplets } from "../sparse/matrix.ts";
import type { DenseMatrix, SparseMatrix, Vector } from "../types.ts";
import { checkSize, checkTriplets, describeLength, isVector } from "./validation.ts";

/**
 * A dense matrix, stored by columns.
 *
 * @example
 * ```ts
 * import { dense } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * const A = dense(2, 2, [1, 2, 3, 4]); // the rows are [1, 3] and [2, 4]
 * assert.equal(A.data[0 + 1 * A.rows], 3);
 * ```
 *
 * @param rows The number of rows.
 * @param cols The number of columns.
 * @param data The entries by columns, zeros by default. A `Float64Array` is used as it is, not
 * copied.
 * @returns The matrix.
 */
export function dense(rows: number, cols: number, data?: Vector): DenseMatrix {
  const action = "Cannot make a dense matrix";
  checkSize(rows, action, "rows");
  checkSize(cols, action, "cols");
  if (data === undefined) return { rows, cols, data: new Float64Array(rows * cols) };
  if (!isVector(data) || data.length !== rows * cols) {
    const found = describeLength(data);
    throw new InputTypeError(
      `${action}: "data" ${found} but ${rows} by ${cols} needs ${rows * cols} numbers`,
    );
  }
  return { rows, cols, data: data instanceof Float64Array ? data : new Float64Array(data) };
}

/**
 * A sparse matrix from zero-based triplets. Duplicates are summed.
 *
 * @example
 * ```ts
 * import { sparse } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * const A = sparse(2, 3, [1, 0, 1], [2, 0, 2], [5, 1, 2]);
 * assert.deepEqual([...A.values], [1, 7]);
 * ```
 *
 * @param rows The number of rows.
 * @param cols The number of columns.
 * @param i The row of each entry.
 * @param j The column of each entry.
 * @param v The value of each entry, or one value for all.
 * @returns The matrix, in compressed rows.
 */
export function sparse(
  rows: number,
  cols: number,
  i: ArrayLike<number>,
  j: ArrayLike<number>,
  v: ArrayLike<number> | number,
): SparseMatrix {
  const values = typeof v === "number" ? new Float64Array(i?.length).fill(v) : v;
  const triplets = { rows, cols, i, j, v: values };
  checkTriplets(triplets, "Cannot make a sparse matrix", "");
  const sorted = fromTriplets(triplets);
  const M = withOwnBuffer(rows, cols, sorted.values.length);
  M.rowStart.set(sorted.rowStart);
  M.columns.set(sorted.columns);
  M.values.set(sorted.values);
  return M;
}

/**
 * A sparse diagonal matrix.
 *
 * @example
 * ```ts
 * import { diagonal } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * const D = diagonal([2, 3]);
 * assert.deepEqual([D.rows, D.cols, ...D.values], [2, 2, 2, 3]);
 * ```
 *
 * @param d The diagonal, which is copied to `values`.
 * @returns The matrix.
 */
export function diagonal(d: Vector): SparseMatrix {
  if (!isVector(d)) {
    throw new InputTypeError(
      `Cannot make a diagonal matrix: "d" is ${describe(d)} but must be a vector`,
    );
  }
  const n = d.length;
  const M = withOwnBuffer(n, n, n);
  for (let i = 0; i < n; i++) {
    M.rowStart[i + 1] = i + 1;
    M.columns[i] = i;
  }
  M.values.set(d);
  return M;
}

/** An empty matrix in one buffer that the solver does not share: values, columns, row starts. */
function withOwnBuffer(rows: number, cols: number, entries: number): SparseMatrix {
  const columnsAt = Float64Array.BYTES_PER_ELEMENT * entries;
  const rowStartAt = columnsAt + Int32Array.BYTES_PER_ELEMENT * entries;
  const buffer = new ArrayBuffer(rowStartAt + Int32Array.BYTES_PER_ELEMENT * (rows + 1));
  const values = new Float64Array(buffer, 0, entries);
  const columns = new Int32Array(buffer, columnsAt, entries);
  const rowStart = new Int32Array(buffer, rowStartAt);
  return compressed(rows, cols, rowStart, columns, values);
}
