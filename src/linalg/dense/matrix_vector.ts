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
    const a = j * rows;
    const b = a + rows;
    const c = b + rows;
    const d = c + rows;
    const ua = alpha * u[j];
    const ub = alpha * u[j + 1];
    const uc = alpha * u[j + 2];
    const ud = alpha * u[j + 3];
    for (let i = 0; i < rows; i++) {
      v[i] += ua * data[a + i] + ub * data[b + i] + (uc * data[c + i] + ud * data[d + i]);
    }
  }
  for (; j < cols; j++) {
    const a = j * rows;
    const ua = alpha * u[j];
    for (let i = 0; i < rows; i++) v[i] += ua * data[a + i];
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
    const a = j * rows;
    const b = a + rows;
    const c = b + rows;
    const d = c + rows;
    let sa = 0;
    let sb = 0;
    let sc = 0;
    let sd = 0;
    for (let i = 0; i < rows; i++) {
      const x = u[i];
      sa += x * data[a + i];
      sb += x * data[b + i];
      sc += x * data[c + i];
      sd += x * data[d + i];
    }
    v[j] += alpha * sa;
    v[j + 1] += alpha * sb;
    v[j + 2] += alpha * sc;
    v[j + 3] += alpha * sd;
  }
  for (; j < cols; j++) {
    let sum = 0;
    for (let i = 0, a = j * rows; i < rows; i++) sum += u[i] * data[a + i];
    v[j] += alpha * sum;
  }
}
