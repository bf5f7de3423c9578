// The public constructors of matrices.

import { count, describe, InputRangeError, InputTypeError } from "../../support/mod.ts";
import { compressed, fromTriplets } from "../sparse/matrix.ts";
import type { DenseMatrix, SparseMatrix, Triplets, Vector } from "../types.ts";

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
    const found = isVector(data)
      ? `has ${count(data.length, "entry", "entries")}`
      : `is ${describe(data)}`;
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
 * @param v The value of each entry.
 * @returns The matrix, in compressed rows.
 */
export function sparse(
  rows: number,
  cols: number,
  i: ArrayLike<number>,
  j: ArrayLike<number>,
  v: ArrayLike<number>,
): SparseMatrix {
  const triplets = { rows, cols, i, j, v };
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

function withOwnBuffer(rows: number, cols: number, entries: number): SparseMatrix {
  const buffer = new ArrayBuffer(12 * entries + 4 * (rows + 1));
  const columns = new Int32Array(buffer, 8 * entries, entries);
  const rowStart = new Int32Array(buffer, 12 * entries);
  return compressed(rows, cols, rowStart, columns, new Float64Array(buffer, 0, entries));
}

/** Whether a value is an array or a typed array. Its entries are not looked at. */
export function isVector(value: unknown): value is Vector {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

const LARGEST_SIZE = 2 ** 31 - 2;

export function checkSize(
  size: unknown,
  action: string,
  name: string,
  least: number = 0,
): asserts size is number {
  if (typeof size === "number" && Number.isInteger(size) && size >= least && size <= LARGEST_SIZE) {
    return;
  }
  const Fault = typeof size === "number" ? InputRangeError : InputTypeError;
  throw new Fault(
    `${action}: "${name}" is ${
      describe(size)
    } but must be a whole number from ${least} to ${LARGEST_SIZE}`,
  );
}

/** Checks sizes, indices and that the values are numbers. `owner` is a prefix such as "G.". */
export function checkTriplets(
  { rows, cols, i, j, v }: Triplets,
  action: string,
  owner: string,
): void {
  checkSize(rows, action, `${owner}rows`);
  checkSize(cols, action, `${owner}cols`);
  if (!isVector(v)) {
    throw new InputTypeError(`${action}: "${owner}v" is ${describe(v)} but must be an array`);
  }
  checkIndices(i, v.length, rows, action, owner, "i");
  checkIndices(j, v.length, cols, action, owner, "j");
  for (let k = 0; k < v.length; k++) {
    if (typeof v[k] === "number") continue;
    throw new InputTypeError(
      `${action}: "${owner}v[${k}]" is ${describe(v[k])} but must be a number`,
    );
  }
}

function checkIndices(
  list: unknown,
  length: number,
  size: number,
  action: string,
  owner: string,
  key: string,
): void {
  if (!isVector(list) || list.length !== length) {
    const found = isVector(list)
      ? `has ${count(list.length, "entry", "entries")}`
      : `is ${describe(list)}`;
    throw new InputTypeError(`${action}: "${owner}${key}" ${found} but "${owner}v" has ${length}`);
  }
  for (let k = 0; k < length; k++) {
    const index = list[k];
    if (Number.isInteger(index) && index >= 0 && index < size) continue;
    throw new InputRangeError(
      `${action}: "${owner}${key}[${k}]" is ${
        describe(index)
      } but must be a zero-based index below ${size}`,
    );
  }
}
