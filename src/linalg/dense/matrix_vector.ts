// Level 2 on column-major storage, four columns at a time. Nothing here checks its input.

import type { DenseMatrix } from "../types.ts";

/** v += alpha A u */
export function addDense(
  { rows, cols, data }: DenseMatrix,
  u: Float64Array,
  v: Float64Array,
  alpha: number,
): void {
  let j = 0;
  for (; j + 3 < cols; j += 4) {
    const a0 = j * rows, a1 = a0 + rows, a2 = a1 + rows, a3 = a2 + rows;
    const u0 = alpha * u[j], u1 = alpha * u[j + 1], u2 = alpha * u[j + 2], u3 = alpha * u[j + 3];
    for (let i = 0; i < rows; i++) {
      v[i] += u0 * data[a0 + i] + u1 * data[a1 + i] + (u2 * data[a2 + i] + u3 * data[a3 + i]);
    }
  }

  for (; j < cols; j++) {
    const column = j * rows;
    const factor = alpha * u[j];
    for (let i = 0; i < rows; i++) v[i] += factor * data[column + i];
  }
}

/** v += alpha A'u */
export function addDenseTransposed(
  { rows, cols, data }: DenseMatrix,
  u: Float64Array,
  v: Float64Array,
  alpha: number,
): void {
  let j = 0;
  for (; j + 3 < cols; j += 4) {
    const a0 = j * rows, a1 = a0 + rows, a2 = a1 + rows, a3 = a2 + rows;
    let sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0;
    for (let i = 0; i < rows; i++) {
      const x = u[i];
      sum0 += x * data[a0 + i];
      sum1 += x * data[a1 + i];
      sum2 += x * data[a2 + i];
      sum3 += x * data[a3 + i];
    }
    v[j] += alpha * sum0;
    v[j + 1] += alpha * sum1;
    v[j + 2] += alpha * sum2;
    v[j + 3] += alpha * sum3;
  }

  for (; j < cols; j++) {
    const column = j * rows;
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += u[i] * data[column + i];
    v[j] += alpha * sum;
  }
}
