// minimize |A x - b|^2 / 2 - sum log(1 - x_j^2), for a wide A.
//
// The Hessian A'A + D is never formed: H is an operator, and the KKT solver factors only the small
// matrix I + A D^-1 A'.

import {
  cp,
  type CpProblem,
  dense,
  type DenseMatrix,
  type Operator,
  type Vector,
} from "@cvxedge/solver";
import { dot, gemv, potrf, potrs, syrk } from "@cvxedge/solver/linalg";

export function boxedLeastSquares(A: DenseMatrix, b: Vector): CpProblem {
  const { rows: m, cols: n } = A, residual = new Float64Array(m), image = new Float64Array(m);
  const Df = new Float64Array(n),
    D = new Float64Array(n),
    root = new Float64Array(n),
    scaled = dense(m, n),
    S = dense(m, m);
  const curvature = (x: number): number => 2 * (1 + x * x) / (1 - x * x) ** 2;
  return {
    x0: new Float64Array(n),

    F(x, z) {
      let f = 0;
      for (let j = 0; j < n; j++) {
        if (Math.abs(x[j]) >= 1) return null;
        f -= Math.log(1 - x[j] * x[j]);
        Df[j] = 2 * x[j] / (1 - x[j] * x[j]);
      }
      residual.set(b);
      gemv(A, x, residual, 1, -1);
      gemv(A, residual, Df, 1, 1, "T");
      f += dot(residual, residual) / 2;
      if (!z) return { f, Df };
      const weight = z[0];
      for (let j = 0; j < n; j++) D[j] = curvature(x[j]);
      const H: Operator = (u, v, alpha, beta) => {
        gemv(A, u, image);
        gemv(A, image, v, alpha * weight, beta, "T");
        for (let j = 0; j < n; j++) v[j] += alpha * weight * D[j] * u[j];
      };
      return { f, Df, H };
    },

    // With B = A D^-1/2:  (A'A + D)^-1 = D^-1/2 (I - B'(I + B B')^-1 B) D^-1/2.
    kktsolver(x, z) {
      for (let j = 0; j < n; j++) {
        const factor = root[j] = 1 / Math.sqrt(curvature(x[j]));
        for (let k = j * m; k < (j + 1) * m; k++) scaled.data[k] = factor * A.data[k];
      }
      syrk(scaled, S);
      for (let i = 0; i < m; i++) S.data[i + i * m] += 1;
      potrf(S);
      return (bx) => {
        for (let j = 0; j < n; j++) bx[j] *= root[j];
        gemv(scaled, bx, image);
        potrs(S, image);
        gemv(scaled, image, bx, -1, 1, "T");
        for (let j = 0; j < n; j++) bx[j] *= root[j] / z[0];
      };
    },
  };
}

export const A = dense(8, 60, Array.from({ length: 480 }, (_, k) => Math.sin(k * k)));
export const b = Array.from({ length: 8 }, (_, i) => 20 * Math.cos(i));

if (import.meta.main) {
  const { status, primalObjective, x } = cp(boxedLeastSquares(A, b));
  console.log(status, primalObjective, "largest |x|:", Math.max(...x.map(Math.abs)));
}
