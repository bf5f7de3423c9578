// minimize -sum log x subject to A x = b: a callback with a domain and a sparse Hessian.

import { cp, type CpProblem, diagonal } from "@cvxedge/solver";

export const analyticCentering = {
  x0: [1, 1, 1, 1, 1],
  F(x, z) {
    if (x.some((value) => value <= 0)) return null;
    return {
      f: x.reduce((sum, value) => sum - Math.log(value), 0),
      Df: x.map((value) => -1 / value),
      H: z && diagonal(x.map((value) => z[0] / value ** 2)),
    };
  },
  A: [[1, 2, 3, 4, 5], [1, -1, 0, 2, -1]],
  b: [10, 1],
} satisfies CpProblem;

if (import.meta.main) {
  const { status, x, primalObjective } = cp(analyticCentering);
  console.log(status, primalObjective, x);
}
