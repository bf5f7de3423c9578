// cp, cpl and gp with each of their fields, what a callback may do, and checkDerivatives.

import {
  type Callback,
  checkDerivatives,
  cp,
  cpl,
  type CplProblem,
  type CpProblem,
  type DerivativeEntry,
  type DerivativeReport,
  diagonal,
  type Dims,
  gp,
  type GpProblem,
  type Result,
} from "@cvxedge/solver";

/** minimize u + v subject to u^2 + v^2 <= 2. */
const DISC: CplProblem = {
  c: [1, 1],
  x0: [5, 5],
  F: ([u, v], z) => ({
    f: u * u + v * v - 2,
    Df: [2 * u, 2 * v],
    H: z && diagonal([2 * z[0], 2 * z[0]]),
  }),
};

/** minimize u + v + w + t subject to 4 / (u v) <= 1, w >= 3 and t = 1, in logarithms. */
const POSYNOMIAL: GpProblem = {
  K: [4, 1],
  F: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-1, -1, 0, 0]],
  g: [0, 0, 0, 0, Math.log(4)],
  G: [[0, 0, -1, 0]],
  h: [-Math.log(3)],
  A: [[0, 0, 0, 1]],
  b: [0],
};

/** u - 2 log u, which is NaN and not null outside its domain. */
const barrier: Callback = ([u], z) => ({
  f: u - 2 * Math.log(u),
  Df: [1 - 2 / u],
  H: z && [[2 * z[0] / u ** 2]],
});

/** minimize -log u - log v subject to u + 2 v = 4, which is stated twice. */
const REDUNDANT: CpProblem = {
  x0: [1, 1],
  F(x, z) {
    if (x.some((u) => u <= 0)) return null;
    const f = -Math.log(x[0] * x[1]);
    return { f, Df: x.map((u) => -1 / u), H: z && diagonal(x.map((u) => z[0] / u ** 2)) };
  },
  A: [[1, 2], [2, 4]],
  b: [4, 8],
};

/** minimize t subject to h - G t in the cone. */
function leastIn(dims: Dims, G: number[], h: number[]): Result {
  return cpl({ c: [1], G: G.map((entry) => [entry]), h, dims });
}

/** minimize (u - a)^2, where a comes from a solve inside the callback. */
function nested(): Result {
  return cp({
    x0: [0],
    F([u], z) {
      const a = -cpl(DISC, { reltol: 1e-9, abstol: 1e-9 }).primalObjective;
      return { f: (u - a) ** 2, Df: [2 * (u - a)], H: z && [[2 * z[0]]] };
    },
  });
}

function checks() {
  const right: DerivativeReport = checkDerivatives(barrier, [3]);
  const gradient = checkDerivatives(
    ([u, v], z) => ({
      f: u * u + v * v,
      Df: [2 * u, 3 * v],
      H: z && diagonal([2 * z[0], 3 * z[0]]),
    }),
    Float64Array.of(1, 2),
  );
  const worst: DerivativeEntry = gradient.worst;
  const unweighted = checkDerivatives(([u]) => ({ f: u * u, Df: [2 * u], H: [[2]] }), [3]);
  return {
    right: { ok: right.ok, message: right.message },
    gradient: { ok: gradient.ok, worst },
    unweighted: { ok: unweighted.ok, matrix: unweighted.worst.matrix },
  };
}

export function run() {
  const before = JSON.stringify([DISC, POSYNOMIAL]);
  const disc = cpl(DISC);
  const { x, snl, sl, y, znl, zl } = disc;
  const redundant = cp(REDUNDANT);
  return {
    disc,
    areFloat64Arrays: [x, snl, sl, y, znl, zl].every((each) => each instanceof Float64Array),
    posynomial: gp(POSYNOMIAL),
    areInputsUnchanged: before === JSON.stringify([DISC, POSYNOMIAL]),
    barrier: cp({ x0: [50], F: barrier }),
    // Only this combination of the two multipliers is unique.
    redundant: { status: redundant.status, x: redundant.x, y: redundant.y[0] + 2 * redundant.y[1] },
    noBound: cpl({ c: [1], G: [[-1], [1]], h: [-2, 1e20] }).x,
    orthant: leastIn({ l: 1 }, [-1], [-2]),
    secondOrder: leastIn({ q: [3] }, [-1, 0, 0], [0, 3, 4]),
    // t I - [[2, 1], [1, 2]], with a strict upper triangle that is never read, and an empty block.
    semidefinite: leastIn({ s: [2, 0] }, [-1, 0, 99, -1], [-2, -1, 99, -2]),
    nested: nested(),
    checks: checks(),
  };
}

export const known = {
  disc: { primalObjective: -2, dualObjective: -2, x: [-1, -1], snl: [0], znl: [0.5] },
  areFloat64Arrays: true,
  // Each multiplier is a term's share of the objective.
  posynomial: {
    primalObjective: Math.log(8),
    x: [2, 2, 3, 1].map(Math.log),
    znl: [2 / 8],
    zl: [3 / 8],
    y: [-1 / 8],
  },
  areInputsUnchanged: true,
  barrier: { primalObjective: 2 - 2 * Math.LN2, x: [2] },
  redundant: { x: [2, 1], y: 0.5 },
  noBound: [2],
  orthant: { primalObjective: 2, zl: [1] },
  secondOrder: { primalObjective: 5, sl: [5, 3, 4], zl: [1, -0.6, -0.8] },
  semidefinite: { primalObjective: 3, sl: [1, -1, -1, 1], zl: [0.5, 0.5, 0.5, 0.5] },
  nested: { primalObjective: 0, x: [2] },
  checks: {
    right: { ok: true },
    gradient: { ok: false, worst: { matrix: "Df", row: 0, column: 1, given: 6, expected: 4 } },
    unweighted: { ok: false, matrix: "H" },
  },
};
