// minimize sum sqrt(rho + (A x - b)^2): a line through points with one outlier. It has no
// constraints and a dense Hessian.

import { cp, type CpProblem, dense } from "@cvxedge/solver";
import { axpy, dot, ger } from "@cvxedge/solver/linalg";

const rho = 0.01;
const A = [0, 1, 2, 3, 4, 5].map((t) => [1, t]), b = [1.1, 2.9, 5.2, 30, 9.1, 10.8];

export const robustLeastSquares: CpProblem = {
  x0: [0, 0],
  F(x, z) {
    const Df = new Float64Array(2), H = dense(2, 2);
    let f = 0;
    A.forEach((row, k) => {
      const residual = dot(row, x) - b[k], root = Math.sqrt(rho + residual ** 2);
      f += root;
      axpy(row, Df, residual / root);
      if (z) ger(row, row, H, z[0] * rho / root ** 3);
    });
    return { f, Df, H };
  },
};

if (import.meta.main) {
  const { status, x } = cp(robustLeastSquares);
  console.log(status, "intercept", x[0], "slope", x[1]);
}
