import { fromTriplets, zeros } from "../../../../linalg/mod.ts";

/** weight times the square of the sum of factors[k] x[indices[k]]. */
export interface Square {
  readonly weight: number;
  readonly indices: readonly number[];
  readonly factors: readonly number[];
}

/** The lower triangle of a symmetric matrix of order n, as triplets whose duplicates add up. */
export interface LowerTriangle {
  readonly n: number;
  readonly i: number[];
  readonly j: number[];
  readonly v: number[];
}

/** A departure from semidefinite up to this share of the matrix is put down to rounded data. */
export const ROUNDED_DATA = 1e-7;

/** The lower triangle, with zeros above it. */
export function denseByColumns({ n, i, j, v }: LowerTriangle): Float64Array {
  const { rowStart, columns, values } = fromTriplets({ rows: n, cols: n, i, j, v });
  const entries = zeros(n * n);
  for (let row = 0; row < n; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      entries[row + columns[k] * n] = values[k];
    }
  }
  return entries;
}
