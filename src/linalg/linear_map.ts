// Products with a matrix that is known either by its entries or only by its action.

import { addSparse, addSparseTransposed } from "./sparse/matrix_vector.ts";
import type { Operator, SparseMatrix } from "./types.ts";
import { maxAbs } from "./vector.ts";
import { zeros } from "./workspace.ts";

export type LinearMap = SparseMatrix | Operator;

/** v += alpha M u */
export function addTimes(M: LinearMap, u: Float64Array, v: Float64Array, alpha: number): void {
  if (typeof M === "function") M(u, v, alpha, 1, "N");
  else if (M.rows > 0) addSparse(M, u, v, alpha);
}

/** v += alpha M'u */
export function addTransposeTimes(
  M: LinearMap,
  u: Float64Array,
  v: Float64Array,
  alpha: number,
): void {
  if (typeof M === "function") M(u, v, alpha, 1, "T");
  else if (M.rows > 0) addSparseTransposed(M, u, v, alpha);
}

/** v += alpha M u and x += alpha M'y, in one pass over the entries. */
export function addBothProducts(
  M: LinearMap,
  u: Float64Array,
  v: Float64Array,
  y: Float64Array,
  x: Float64Array,
  alpha: number,
): void {
  if (typeof M === "function") {
    M(y, x, alpha, 1, "T");
    M(u, v, alpha, 1, "N");
    return;
  }
  const { rows, rowStart, columns, values } = M;
  for (let i = 0, k = rowStart[0]; i < rows; i++) {
    const factor = alpha * y[i];
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      const value = values[k];
      sum += value * u[j];
      x[j] += factor * value;
    }
    v[i] += alpha * sum;
  }
}

/**
 * v += |M| |u|, or |M|' |u|: the size of the terms that make up each entry of the product. An
 * operator hides its terms, so the largest entry of its product stands in for them.
 */
export function addTermSizes(
  M: LinearMap,
  u: Float64Array,
  v: Float64Array,
  transposed: boolean,
): void {
  if (typeof M === "function") {
    const product = zeros(v.length);
    M(u, product, 1, 1, transposed ? "T" : "N");
    const size = maxAbs(product);
    for (let i = 0; i < v.length; i++) v[i] += size;
    return;
  }

  const { rows, rowStart, columns, values } = M;
  for (let i = 0, k = rowStart[0]; i < rows; i++) {
    const end = rowStart[i + 1];
    if (transposed) {
      const factor = u[i];
      for (; k < end; k++) v[columns[k]] += Math.abs(factor * values[k]);
    } else {
      let sum = 0;
      for (; k < end; k++) sum += Math.abs(values[k] * u[columns[k]]);
      v[i] += sum;
    }
  }
}
