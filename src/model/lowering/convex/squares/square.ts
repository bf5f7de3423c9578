import { zeros } from "../../../../linalg/mod.ts";

/** weight times the square of the sum of factors[k] x[indices[k]]. */
export interface Square {
  readonly weight: number;
  readonly indices: readonly number[];
  readonly factors: readonly number[];
}

/** The lower triangle of a symmetric matrix of order n, as triplets with no duplicates. */
export interface LowerTriangle {
  readonly n: number;
  readonly i: Int32Array;
  readonly j: Int32Array;
  readonly v: Float64Array;
}

/** The shares of the diagonal up to which a pivot is zero, and what is left may be indefinite. */
export interface Rounding {
  readonly pivot: number;
  readonly departure: number;
}

/** For a matrix of data, for products that are written out, and for those under a root. */
export const OF_DATA: Rounding = { pivot: 1e-14, departure: 1e-7 };
export const OF_PRODUCTS: Rounding = { pivot: 1e-14, departure: 1e-13 };
export const UNDER_ROOT: Rounding = { pivot: 4e-16, departure: 1e-13 };

/** The lower triangle, with zeros above it. */
export function denseByColumns({ n, i, j, v }: LowerTriangle): Float64Array {
  const entries = zeros(n * n);
  for (let k = 0; k < v.length; k++) entries[i[k] + j[k] * n] = v[k];
  return entries;
}
