// Exponential and power cones, CVXOPT's ways of writing a problem, and nearlyOptimal.

import {
  compile,
  cp,
  cpl,
  type CplProblem,
  dense,
  type Dims,
  type Lenient,
  type LenientCallback,
  type Options,
  solve,
  type Status,
} from "@cvxedge/solver";

// minimize w - 2 u subject to exp(u) <= w.
const EXPONENTIAL = { c: [-2, 1], G: [[-1, 0], [0, 0], [0, -1]], h: [0, 1, 0], dims: { e: 1 } };

// u - log u.
const F: LenientCallback = ([u], z) => {
  if (u <= 0) return { f: null, Df: null };
  return { f: dense(1, 1, [u - Math.log(u)]), Df: [1 - 1 / u], H: z && [[z[0] / u ** 2]] };
};

/** Wherever a solve is stopped, an unknown result says whether it is nearly optimal, and is right. */
function tellsIfNearlyOptimal(
  optimum: number,
  attempt: (options: Options) => { status: Status; objective: number; nearlyOptimal?: boolean },
): boolean {
  return [1, 2, 3, 4, 5, 6, 8, 100].every((maxiters) => {
    const { status, objective, nearlyOptimal } = attempt({ maxiters });
    if (status !== "unknown") return status === "optimal";
    if (typeof nearlyOptimal !== "boolean") return false;
    return !nearlyOptimal || Math.abs(objective - optimum) < 1e-3;
  });
}

export function run() {
  // maximize w subject to u^(1/4) v^(3/4) >= |w| and u + v <= 4.
  const dims: Dims = { l: 1, p: [0.25] };
  const G = [[1, 1, 0], [-1, 0, 0], [0, -1, 0], [0, 0, -1]];
  const power: Lenient<CplProblem> = { c: dense(3, 1, [0, 0, -1]), G, h: [4, 0, 0, 0], dims };
  const model = compile("variable u; minimize exp(u) - 2*u");
  const results = {
    exponential: cpl(EXPONENTIAL),
    asData: solve({ kind: "cone", ...EXPONENTIAL }),
    power: cpl(power),
    lenient: cp({ x0: dense(1, 1, [3]), F }),
  };
  return {
    optima: Object.entries(results).map(([of, { status, primalObjective, x }]) => (
      { of, status, primalObjective, x }
    )),
    tellsIfNearlyOptimal: [
      tellsIfNearlyOptimal(LEAST, (options) => model.solve({}, options)),
      tellsIfNearlyOptimal(LEAST, (options) => {
        const result = cpl(EXPONENTIAL, options);
        return { ...result, objective: result.primalObjective };
      }),
    ],
  };
}

const LEAST = 2 - 2 * Math.LN2;
const exponential = { status: "optimal", primalObjective: LEAST, x: [Math.LN2, 2] };
export const known = {
  optima: [
    exponential,
    exponential,
    { status: "optimal", primalObjective: -(3 ** 0.75), x: [1, 3, 3 ** 0.75] },
    { status: "optimal", primalObjective: 1, x: [1] },
  ],
  tellsIfNearlyOptimal: [true, true],
};
