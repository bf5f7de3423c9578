// minimize -sum log(1 - x^2) subject to |x| <= 1 and x_1 M_1 + x_2 M_2 + x_3 M_3 << M_0.

import { cp, type CpProblem, diagonal } from "@cvxedge/solver";

// Each matrix is listed by columns. Its strict upper triangle is never read.
const M0 = [20, 10, 40, 10, 80, 10, 40, 10, 15];
const M1 = [-21, -11, 0, -11, 10, 8, 0, 8, 5];
const M2 = [0, 10, 16, 10, -10, -10, 16, -10, 3];
const M3 = [-5, 2, -17, 2, -6, 8, -17, -7, 6];

export const centeringWithCones = {
  x0: [0, 0, 0],
  F(x, z) {
    if (x.some((value) => Math.abs(value) >= 1)) return null;
    return {
      f: x.reduce((sum, value) => sum - Math.log(1 - value ** 2), 0),
      Df: x.map((value) => 2 * value / (1 - value ** 2)),
      H: z && diagonal(x.map((value) => 2 * z[0] * (1 + value ** 2) / (1 - value ** 2) ** 2)),
    };
  },
  // h - G x is (1, x) for the second-order cone, then M_0 - sum x_j M_j.
  G: [[0, 0, 0], [-1, 0, 0], [0, -1, 0], [0, 0, -1], ...M0.map((_, k) => [M1[k], M2[k], M3[k]])],
  h: [1, 0, 0, 0, ...M0],
  dims: { l: 0, q: [4], s: [3] },
} satisfies CpProblem;

if (import.meta.main) {
  const { status, x, primalObjective } = cp(centeringWithCones);
  console.log(status, primalObjective, x);
}
