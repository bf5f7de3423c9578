// The symmetric eigenproblem: Householder reduction to tridiagonal form, then implicit QR steps
// with Wilkinson's shift.

import { maxAbs } from "../vector.ts";
import { zeros } from "../workspace.ts";

/** Bounds the QR steps for each eigenvalue. Convergence is cubic, so a few are the rule. */
const MOST_STEPS_PER_VALUE = 60;
/** In a matrix of unit size, a column whose tail has a smaller sum of squares is not reflected. */
const NEGLIGIBLE_TAIL = 1e-200;
/**
 * An off-diagonal entry up to this share of the largest entry counts as zero: the unit roundoff.
 */
const DEFLATION_TOLERANCE = 0.5 * Number.EPSILON;

/** Workspace for symmetric matrices of one order. */
export class EigenSolver {
  /** The eigenvalues of the last matrix, in no order. */
  readonly values: Float64Array;
  private readonly offDiagonal: Float64Array;
  private readonly tau: Float64Array;
  private readonly w: Float64Array;

  constructor(private readonly n: number) {
    this.values = zeros(n);
    this.offDiagonal = zeros(n);
    this.tau = zeros(n);
    this.w = zeros(n);
  }

  /**
   * A = V diag(values) V'. Reads the lower triangle of A and destroys A. V goes to `vectors`, when
   * that is given.
   */
  solve(A: Float64Array, vectors?: Float64Array): void {
    const { n, values } = this;
    const size = this.normalize(A);
    this.tridiagonalize(A);
    if (vectors) this.accumulateReflections(A, vectors);
    this.diagonalize(vectors);
    for (let i = 0; i < n; i++) values[i] *= size;
  }

  /** Divides A by its largest entry, so that no square can overflow, and returns the divisor. */
  private normalize(A: Float64Array): number {
    const { n } = this;
    let size = 0;
    for (let j = 0; j < n; j++) {
      for (let i = j * n + j; i < (j + 1) * n; i++) size = Math.max(size, Math.abs(A[i]));
    }
    if (size === 0) size = 1;
    for (let j = 0; j < n; j++) {
      for (let i = j * n + j; i < (j + 1) * n; i++) A[i] /= size;
    }
    return size;
  }

  /**
   * A = Q T Q', with the tridiagonal T in `values` and `offDiagonal`. Q is the product of the
   * reflections I - tau[k] v v', and each v is left below the diagonal of column k.
   */
  private tridiagonalize(A: Float64Array): void {
    const { n, values, offDiagonal, tau, w } = this;
    for (let k = 0; k < n; k++) {
      const v = k * n;
      const head = k + 1 < n ? A[v + k + 1] : 0;
      let tail = 0;
      for (let i = k + 2; i < n; i++) tail += A[v + i] * A[v + i];
      values[k] = A[v + k];
      offDiagonal[k] = head;
      tau[k] = 0;
      if (tail < NEGLIGIBLE_TAIL) continue;

      // v = x + sign(x_0) |x| e_0 takes the subcolumn x to a multiple of e_0, with no cancellation.
      const norm = Math.sqrt(head * head + tail) * (head < 0 ? -1 : 1);
      const t = 1 / (norm * (head + norm));
      offDiagonal[k] = -norm;
      A[v + k + 1] = head + norm;
      tau[k] = t;

      // w = tau A v - (tau^2 v'Av / 2) v
      for (let i = k + 1; i < n; i++) w[i] = 0;
      let vAv = 0;
      for (let j = k + 1; j < n; j++) {
        const column = j * n;
        const vj = A[v + j];
        let sum = w[j] + A[column + j] * vj;
        for (let i = j + 1; i < n; i++) {
          const a = A[column + i];
          w[i] += a * vj;
          sum += a * A[v + i];
        }
        w[j] = sum;
        vAv += sum * vj;
      }
      for (let i = k + 1; i < n; i++) w[i] = t * (w[i] - 0.5 * t * vAv * A[v + i]);

      // A := A - v w' - w v'
      for (let j = k + 1; j < n; j++) {
        const column = j * n;
        const vj = A[v + j];
        const wj = w[j];
        for (let i = j; i < n; i++) A[column + i] -= A[v + i] * wj + w[i] * vj;
      }
    }
  }

  /** Q := the product of the reflections that `tridiagonalize` left in A. */
  private accumulateReflections(A: Float64Array, Q: Float64Array): void {
    const { n, tau } = this;
    Q.fill(0);
    for (let k = n - 1; k >= 0; k--) {
      const v = k * n;
      Q[v + k] = 1;
      if (tau[k] === 0) continue;
      for (let j = k + 1; j < n; j++) {
        let sum = 0;
        for (let i = k + 1; i < n; i++) sum += A[v + i] * Q[j * n + i];
        sum *= tau[k];
        for (let i = k + 1; i < n; i++) Q[j * n + i] -= sum * A[v + i];
      }
    }
  }

  /** Rotates T to diagonal form, deflating from the bottom, and applies the rotations to Q. */
  private diagonalize(Q?: Float64Array): void {
    const { n, values: d, offDiagonal: e } = this;
    const negligible = DEFLATION_TOLERANCE * Math.max(maxAbs(d), maxAbs(e));
    let last = n - 1;
    for (let steps = MOST_STEPS_PER_VALUE * n; last > 0 && steps > 0; steps--) {
      let first = last;
      while (first > 0 && Math.abs(e[first - 1]) > negligible) first--;
      if (first === last) last--;
      else this.chaseBulge(first, last, Q);
    }
  }

  /** One shifted QR step on the unreduced block from `first` to `last`. */
  private chaseBulge(first: number, last: number, Q?: Float64Array): void {
    const { n, values: d, offDiagonal: e } = this;

    // Wilkinson's shift: the eigenvalue of the trailing 2 by 2 block that is nearer to d[last].
    const half = (d[last - 1] - d[last]) / 2;
    const square = e[last - 1] * e[last - 1];
    const root = Math.sqrt(half * half + square) * (half < 0 ? -1 : 1);
    const shift = d[last] - square / (half + root);

    let x = d[first] - shift;
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      // The Givens rotation (c, s) of rows and columns k and k + 1 takes (x, bulge) to (r, 0).
      const r = Math.sqrt(x * x + bulge * bulge);
      const c = r > 0 ? x / r : 1;
      const s = r > 0 ? bulge / r : 0;
      if (k > first) e[k - 1] = r;
      const turn = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * turn;
      d[k + 1] -= s * turn;
      x = c * turn - e[k];
      e[k] = x;
      if (k + 1 < last) {
        bulge = s * e[k + 1];
        e[k + 1] *= c;
      }

      if (!Q) continue;
      for (let i = k * n, end = i + n; i < end; i++) {
        const p = Q[i];
        const q = Q[i + n];
        Q[i] = c * p + s * q;
        Q[i + n] = c * q - s * p;
      }
    }
  }
}
