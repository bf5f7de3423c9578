// The symmetric eigenproblem: Householder reduction to tridiagonal form, then implicit QR steps
// with Wilkinson's shift.

import { maxAbs } from "../vector.ts";
import { zeros } from "../workspace.ts";

const MOST_STEPS_PER_VALUE = 60;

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

  /** Reads the lower triangle of A and destroys A. Eigenvectors go to the columns of `vectors`. */
  solve(A: Float64Array, vectors?: Float64Array): void {
    const { n, values } = this;
    let size = 0;
    for (let j = 0; j < n; j++) {
      for (let i = j * n + j; i < (j + 1) * n; i++) size = Math.max(size, Math.abs(A[i]));
    }
    // At unit size no square below can overflow.
    if (size === 0) size = 1;
    for (let j = 0; j < n; j++) for (let i = j * n + j; i < (j + 1) * n; i++) A[i] /= size;
    this.tridiagonalize(A);
    if (vectors) this.accumulateReflections(A, vectors);
    this.diagonalize(vectors);
    for (let i = 0; i < n; i++) values[i] *= size;
  }

  /** Leaves reflection k, I - tau v v', with v below the diagonal of column k. */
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
      if (tail < 1e-200) continue;
      const norm = Math.sqrt(head * head + tail) * (head < 0 ? -1 : 1);
      offDiagonal[k] = -norm;
      A[v + k + 1] = head + norm;
      const t = tau[k] = 1 / (norm * (head + norm));

      // w = tau A v - (tau^2 v'Av / 2) v, then A := A - v w' - w v'.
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
      for (let j = k + 1; j < n; j++) {
        const column = j * n;
        const vj = A[v + j];
        const wj = w[j];
        for (let i = j; i < n; i++) A[column + i] -= A[v + i] * wj + w[i] * vj;
      }
    }
  }

  private accumulateReflections(A: Float64Array, Q: Float64Array): void {
    const { n, tau } = this;
    Q.fill(0);
    for (let k = n - 1; k >= 0; k--) {
      const v = k * n;
      Q[v + k] = 1;
      for (let j = k + 1; j < n && tau[k] !== 0; j++) {
        let sum = 0;
        for (let i = k + 1; i < n; i++) sum += A[v + i] * Q[j * n + i];
        sum *= tau[k];
        for (let i = k + 1; i < n; i++) Q[j * n + i] -= sum * A[v + i];
      }
    }
  }

  private diagonalize(Q?: Float64Array): void {
    const { n, values: d, offDiagonal: e } = this;
    const negligible = 0.5 * Number.EPSILON * Math.max(maxAbs(d), maxAbs(e));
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
    const half = (d[last - 1] - d[last]) / 2;
    const square = e[last - 1] * e[last - 1];
    const shift = d[last] - square / (half + Math.sqrt(half * half + square) * (half < 0 ? -1 : 1));
    let x = d[first] - shift;
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const r = Math.sqrt(x * x + bulge * bulge);
      const c = r > 0 ? x / r : 1;
      const s = r > 0 ? bulge / r : 0;
      if (k > first) e[k - 1] = r;
      const turn = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * turn;
      d[k + 1] -= s * turn;
      x = e[k] = c * turn - e[k];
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
