// logdet U as a smooth term. U is symmetric of order n, and is held as its lower triangle, by rows.
// With Y the inverse of U,
//
//     d logdet U = <Y, dU>        dY = -Y dU Y        logdet U <= <Z, U> - logdet Z - n  for Z >> 0
//
// An entry off the diagonal has two places in U, so the slope in it is 2 Y_ij.

import {
  addSparse,
  block,
  type BlockSum,
  cholesky,
  congruence,
  mirrorLower,
  rowRange,
  solveLower,
  type SparseMatrix,
  squareProduct,
  transpose,
  zeros,
} from "../../../linalg/mod.ts";

export function triangleSize(n: number): number {
  return n * (n + 1) / 2;
}

/** NaN unless U is positive definite. Given `slopes`, it writes the gradient there. */
export function logDeterminant(n: number, u: Float64Array, slopes?: Float64Array): number {
  const L = unpacked(n, u, 1);
  if (cholesky(L, n) >= 0) return NaN;
  let value = 0;
  for (let k = 0; k < L.length; k += n + 1) value += 2 * Math.log(L[k]);
  if (!slopes) return value;

  // Y = R'R, where R is the inverse of L.
  const R = zeros(n * n);
  for (let k = 0; k < R.length; k += n + 1) R[k] = 1;
  solveLower(n, n, block(L, 0, 1, n), block(R, 0, 1, n));
  const Rt = block(R, 0, n, 1);
  squareProduct(n, Rt, Rt, block(L, 0, 1, n), true);
  packSlopes(n, L, slopes);
  return value;
}

/** The value at U = 0 of the tangent with these slopes, or NaN if there is none. */
export function interceptOfLogDeterminant(n: number, slopes: Float64Array): number {
  const z = slopes.map((slope) => slope / 2);
  for (let i = 0; i < n; i++) z[triangleSize(i + 1) - 1] *= 2;
  return -logDeterminant(n, z) - n;
}

/** The Hessian of -logdet where it has certain slopes. */
export class LogDeterminantCurvature {
  private readonly Y: Float64Array;

  /** The slopes are those of `scale` logdet. */
  constructor(private readonly n: number, slopes: Float64Array, scale: number) {
    this.Y = unpacked(n, slopes.map((slope) => slope / scale), 1 / 2);
  }

  /** du := H du */
  apply(du: Float64Array): void {
    const { n, Y } = this;
    const dU = unpacked(n, du, 1);
    congruence(n, block(Y, 0, 1, n), dU, dU, 0, zeros(n * n));
    packSlopes(n, dU, du);
  }

  /** Adds weight F'H F to block k of the sum, which is on the columns that F uses. */
  addTo(sum: BlockSum, k: number, F: SparseMatrix, weight: number): void {
    const Ft = transpose(F);
    const members = Array.from({ length: Ft.rows }, (_, j) => j)
      .filter((j) => Ft.rowStart[j + 1] > Ft.rowStart[j]);
    const image = zeros(F.rows);
    const products = zeros(Ft.rows);
    let slot = sum.firstSlot[k];
    for (const [a, j] of members.entries()) {
      this.applyToColumn(Ft, j, image);
      addSparse(rowRange(Ft, 0, j + 1), image, products.fill(0), weight);
      for (let b = 0; b <= a; b++) sum.matrix.values[sum.slots[slot++]] += products[members[b]];
    }
  }

  /** An entry v in places (p, q) and (q, p) adds v (Y_p Y_q' + Y_q Y_p') to Y dU Y. */
  private applyToColumn(
    { rowStart, columns, values }: SparseMatrix,
    column: number,
    image: Float64Array,
  ): void {
    const { n, Y } = this;
    const first = rowStart[column];
    const end = rowStart[column + 1];
    image.fill(0);
    if (end - first > n) {
      for (let k = first; k < end; k++) image[columns[k]] = values[k];
      return this.apply(image);
    }
    for (let k = first; k < end; k++) {
      const p = Math.floor((Math.sqrt(8 * columns[k] + 1) - 1) / 2);
      const q = columns[k] - triangleSize(p);
      const v = p === q ? values[k] : 2 * values[k];
      for (let i = 0, at = 0; i < n; i++) {
        const a = v * Y[p * n + i];
        const b = v * Y[q * n + i];
        for (let j = 0; j < i; j++) image[at++] += a * Y[q * n + j] + b * Y[p * n + j];
        image[at++] += a * Y[q * n + i];
      }
    }
  }
}

/** The whole matrix, with `offDiagonal` times the entries there. */
function unpacked(n: number, u: Float64Array, offDiagonal: number): Float64Array {
  const U = zeros(n * n);
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j < i; j++) U[i + j * n] = offDiagonal * u[k++];
    U[i + i * n] = u[k++];
  }
  mirrorLower(U, 0, n);
  return U;
}

function packSlopes(n: number, Y: Float64Array, slopes: Float64Array): void {
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j < i; j++) slopes[k++] = 2 * Y[i + j * n];
    slopes[k++] = Y[i + i * n];
  }
}
