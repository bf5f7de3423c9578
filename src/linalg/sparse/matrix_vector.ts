// Products of a matrix in compressed rows with a vector. Nothing here checks its input.

import type { SparseMatrix } from "../types.ts";

/** v += alpha M u */
export function addSparse(M: SparseMatrix, u: Float64Array, v: Float64Array, alpha: number): void {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0, k = rowStart[0]; i < rows; i++) {
    let sum = 0;
    const end = rowStart[i + 1];
    for (; k < end; k++) sum += values[k] * u[columns[k]];
    v[i] += alpha * sum;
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
  for (let i = 0, k = rowStart[0]; i < rows; i++) {
    const factor = alpha * u[i];
    const end = rowStart[i + 1];
    for (; k < end; k++) v[columns[k]] += factor * values[k];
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
    // The diagonal entry, which counts once, is the last of its row.
    const below = k < end && columns[end - 1] === i ? end - 1 : end;
    for (; k < below; k++) {
      const j = columns[k];
      const value = values[k];
      sum += value * u[j];
      v[j] += factor * value;
    }
    if (k < end) sum += values[k++] * u[i];
    v[i] += alpha * sum;
  }
}
