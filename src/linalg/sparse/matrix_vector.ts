// Products of a matrix in compressed rows with a vector. Nothing here checks its input.

import type { SparseMatrix } from "../types.ts";

/**
 * The sum of values[k] u[indices[k + shift]] for k from `first` up to `end`, in partial sums that do
 * not wait for each other. "| 0" spares an index its overflow check.
 */
export function gatheredDot(
  values: Float64Array,
  first: number,
  indices: Int32Array,
  shift: number,
  end: number,
  u: Float64Array,
): number {
  let even = 0;
  let odd = 0;
  let k = first;
  for (; (k + 1 | 0) < end; k = k + 2 | 0) {
    even += values[k] * u[indices[k + shift | 0]];
    odd += values[k + 1 | 0] * u[indices[k + shift + 1 | 0]];
  }
  return even + odd + (k < end ? values[k] * u[indices[k + shift]] : 0);
}

/** v[indices[k + shift]] += factor values[k], for the same k. */
export function scatter(
  values: Float64Array,
  first: number,
  indices: Int32Array,
  shift: number,
  end: number,
  v: Float64Array,
  factor: number,
): void {
  let k = first;
  for (; (k + 1 | 0) < end; k = k + 2 | 0) {
    v[indices[k + shift | 0]] += factor * values[k];
    v[indices[k + shift + 1 | 0]] += factor * values[k + 1 | 0];
  }
  if (k < end) v[indices[k + shift]] += factor * values[k];
}

/** v += alpha M u */
export function addSparse(M: SparseMatrix, u: Float64Array, v: Float64Array, alpha: number): void {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0; i < rows; i++) {
    v[i] += alpha * gatheredDot(values, rowStart[i], columns, 0, rowStart[i + 1], u);
  }
}

/** v += alpha M'u */
export function addSparseTransposed(
  M: SparseMatrix,
  u: Float64Array,
  v: Float64Array,
  alpha: number,
): void {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0; i < rows; i++) {
    scatter(values, rowStart[i], columns, 0, rowStart[i + 1], v, alpha * u[i]);
  }
}

/** v += alpha S u, where M is the lower triangle of the symmetric S. */
export function addSymmetric(
  M: SparseMatrix,
  u: Float64Array,
  v: Float64Array,
  alpha: number,
): void {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0, k = 0; i < rows; i++) {
    const factor = alpha * u[i];
    let sum = 0;
    const end = rowStart[i + 1];
    for (; k < end; k++) {
      const j = columns[k];
      sum += values[k] * u[j];
      if (j !== i) v[j] += factor * values[k];
    }
    v[i] += alpha * sum;
  }
}
