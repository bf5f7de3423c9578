// Infeasible and unbounded problems, and their evidence. Each conflict needs all of its problem.

import { type Conflict, cp, cpl, gp, type Status } from "@cvxedge/solver";

const EXIT_CODES: Record<Status, number> = { optimal: 0, unknown: 1, infeasible: 3, unbounded: 4 };

export function run() {
  // u >= 2, v >= 0 and u + v = 1.
  const linear = cpl({ c: [1, 1], G: [[-1, 0], [0, -1]], h: [-2, 0], A: [[1, 1]], b: [1] });
  const conflict: Conflict | undefined = linear.conflict;
  // minimize -u subject to u = 2 v and v >= 0.
  const unbounded = cpl({ c: [-1, 0], G: [[0, -1]], h: [0], A: [[1, -2]], b: [0] });
  const ray = unbounded.ray!;
  return {
    linear,
    conflict,
    farkas: [...linear.zl, ...linear.y],
    // u^2 <= 1 and u >= 2.
    nonlinear: cp({
      x0: [0],
      F: ([u], z) => ({ f: [u, u * u - 1], Df: [[1], [2 * u]], H: z && [[2 * z[1]]] }),
      G: [[-1]],
      h: [-2],
    }),
    // u >= 2 and |u| <= 1: the cone goes by its first row.
    cone: cpl({ c: [1], G: [[-1], [0], [-1]], h: [-2, 1, 0], dims: { l: 1, q: [2] } }),
    // 2 u <= 1 and 1 / u <= 1.
    geometric: gp({ K: [1, 1, 1], F: [[1], [1], [-1]], g: [0, Math.LN2, 0] }),
    unbounded,
    rayOverItsLength: ray.map((rate) => rate / Math.hypot(...ray)),
    exitCodes: [linear, unbounded].map(({ status }) => EXIT_CODES[status]),
  };
}

export const known = {
  conflict: { nonlinear: [], inequalities: [0, 1], equalities: [0], domain: [] },
  // G'zl + A'y = 0 and h'zl + b'y = -1.
  farkas: [1, 1, 1],
  nonlinear: { status: "infeasible", conflict: { nonlinear: [0], inequalities: [0] } },
  cone: { status: "infeasible", conflict: { inequalities: [0, 1] } },
  geometric: { status: "infeasible", conflict: { nonlinear: [0, 1] } },
  rayOverItsLength: [2, 1].map((rate) => rate / Math.sqrt(5)),
  exitCodes: [3, 4],
};
