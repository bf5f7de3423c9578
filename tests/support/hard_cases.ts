// Small convex problems that are hard for cp, cpl and gp, with exact answers.
//
// Matrices are arrays of rows. For gp, x and the objective are the logarithms
// of the variables and the cost that the comments speak of. Where an infimum is
// finite but not attained, "optimal" means a point within tolerance of it.

import type { Rows } from "./naive.ts";
import {
  ball,
  type Callback,
  callback,
  diag,
  identity,
  quadratic,
  sumOf,
  type Term,
} from "./terms.ts";

type Linear = { G?: Rows; h?: number[]; A?: Rows; b?: number[] };
type Smooth = Linear & {
  x0: number[];
  F: Callback;
  dims?: { l: number; q: number[]; s: number[] };
};

export type Case =
  & {
    name: string;
    about: string;
    expect: {
      status: "optimal" | "infeasible" | "unbounded";
      objective?: number;
      x?: number[];
    };
  }
  & (
    | { solver: "cp"; problem: Smooth }
    | { solver: "cpl"; problem: Smooth & { c: number[] } }
    | {
      solver: "gp";
      problem: Linear & { K: number[]; F: Rows; g: number[] };
    }
  );

const { exp, log, sqrt } = Math;

/** Logistic loss of s successes in n trials at log-odds u, free of overflow. */
function binomialLoss(
  u: number,
  s: number,
  n: number,
): [number, number, number] {
  const e = exp(-Math.abs(u));
  const [p, q] = u > 0 ? [1 / (1 + e), e / (1 + e)] : [e / (1 + e), 1 / (1 + e)];
  const loss = n * Math.log1p(e) + (u > 0 ? (n - s) * u : -s * u);
  return [loss, (n - s) * p - s * q, n * p * q];
}

/** x[i] log(x[i] / x[j]) - x[k] */
function relativeEntropy(i: number, j: number, k: number): Term {
  return (x) => {
    const p = x[i];
    const q = x[j];
    if (p <= 0 || q <= 0) return null;
    const g = x.map(() => 0);
    const H = x.map(() => x.map(() => 0));
    g[i] = log(p / q) + 1;
    g[j] = -p / q;
    g[k] = -1;
    H[i][i] = 1 / p;
    H[i][j] = -1 / q;
    H[j][i] = -1 / q;
    H[j][j] = p / (q * q);
    return { f: p * log(p / q) - x[k], g, H };
  };
}

/** -log det [[a, b], [b, c]] on the positive definite matrices. */
const minusLogDet: Term = ([a, b, c]) => {
  const det = a * c - b * b;
  if (a <= 0 || det <= 0) return null;
  const g = [-c / det, 2 * b / det, -a / det];
  const second = [[0, 0, 1], [0, -2, 0], [1, 0, 0]];
  const H = g.map((s, i) => g.map((t, j) => s * t - second[i][j] / det));
  return { f: -log(det), g, H };
};

export const cases: Case[] = [
  {
    name: "gp-flat-direction",
    about:
      "Only the product u v^2 occurs, so the minimizers form a line and the exponent matrix has rank one.",
    // minimize u v^2 subject to u v^2 >= 7
    solver: "gp",
    problem: {
      K: [1, 1],
      F: [[1, 2], [-1, -2]],
      g: [0, log(7)],
    },
    expect: { status: "optimal", objective: log(7) },
  },
  {
    name: "flow-conservation-at-every-node",
    about:
      "Flow is conserved at all three nodes of a network, so one equality is implied by the other two.",
    // Arcs a-b, b-c and a-c cost x^3 / 3 times 1, 3 and 1.
    // At the optimum both routes cost 4 at the margin.
    solver: "cp",
    problem: {
      x0: [1, 1, 1],
      F: callback(sumOf(identity(3), (u, k) => {
        const w = [1, 3, 1][k];
        return u > 0 ? [w * u ** 3 / 3, w * u * u, 2 * w * u] : null;
      })),
      A: [[1, 0, 1], [-1, 1, 0], [0, -1, -1]],
      b: [3, 0, -3],
    },
    expect: { status: "optimal", objective: 4, x: [1, 1, 2] },
  },
  {
    name: "zero-hessian-at-start",
    about:
      "A quartic constraint has zero gradient and zero Hessian at the start, although the problem is well posed.",
    // minimize -u - 8 v subject to u^4 + v^4 <= 17
    solver: "cpl",
    problem: {
      c: [-1, -8],
      x0: [0, 0],
      F: callback(([u, v]) => ({
        f: u ** 4 + v ** 4 - 17,
        g: [4 * u ** 3, 4 * v ** 3],
        H: diag([12 * u * u, 12 * v * v]),
      })),
    },
    expect: { status: "optimal", objective: -17, x: [1, 2] },
  },
  {
    name: "gp-single-feasible-point",
    about: "Two constraints touch in one point, so there is no interior and no finite multiplier.",
    // minimize t subject to u + 2000 <= t, u + 4 v <= 4, u v >= 1;
    // only u = 2, v = 1/2 fits.
    solver: "gp",
    problem: {
      K: [1, 2, 2, 1],
      F: [[1, 0, 0], [-1, 1, 0], [-1, 0, 0], [0, 1, 0], [0, 0, 1], [0, -1, -1]],
      g: [0, 0, log(2000), log(1 / 4), 0, 0],
    },
    expect: { status: "optimal", objective: log(2002) },
  },
  {
    name: "disc-misses-half-plane",
    about: "The unit disc and the half-plane x + y >= 1.5 are disjoint, though only by 0.06.",
    solver: "cpl",
    problem: {
      c: [1, -2],
      x0: [0, 0],
      F: callback(ball([0, 0], 1)),
      G: [[-1, -1]],
      h: [-1.5],
    },
    expect: { status: "infeasible" },
  },
  {
    name: "gp-unbounded-along-a-diagonal",
    about:
      "Every variable is pushed from both sides, yet the cost falls to zero when they move together.",
    // minimize u / v^2 subject to v / u + 1 / u <= 1;
    // take u = v + 1 and let v grow.
    solver: "gp",
    problem: {
      K: [1, 2],
      F: [[1, -2], [-1, 1], [-1, 0]],
      g: [0, 0, 0],
    },
    expect: { status: "unbounded" },
  },
  {
    name: "logistic-quasi-separated",
    about:
      "The classes overlap at one feature value only, so the loss has a finite infimum that no finite fit attains.",
    // Successes out of trials at 0, 1, 3, 4, 9: 0/12, 0/5, 2/3, 2/2, 4/4.
    // Only the 2/3 leaves a loss.
    solver: "cp",
    problem: {
      x0: [0, 0],
      F: callback(
        sumOf(
          [0, 1, 3, 4, 9].map((t) => [1, t]),
          (u, k) => binomialLoss(u, [0, 0, 2, 2, 4][k], [12, 5, 3, 2, 4][k]),
        ),
      ),
    },
    expect: { status: "optimal", objective: log(27 / 4) },
  },
  {
    name: "exponential-far-start",
    about:
      "The gradient at the start is 1e13, so residuals that are small relative to the start are still large.",
    // minimize exp(u) - 2 u + exp(v) - 3 v
    solver: "cp",
    problem: {
      x0: [30, 0],
      F: callback(
        sumOf(
          identity(2),
          (u, k) => [exp(u) - (k + 2) * u, exp(u) - (k + 2), exp(u)],
        ),
      ),
    },
    expect: {
      status: "optimal",
      objective: 5 - 2 * log(2) - 3 * log(3),
      x: [log(2), log(3)],
    },
  },
  {
    name: "water-filling-in-watts",
    about:
      "Powers and noise levels are around 1e-9, below the usual absolute tolerances, and one channel gets nothing.",
    // minimize -sum log(1 + x / noise) subject to x >= 0 and sum x <= 5e-9;
    // the optimum is (3e-9, 2e-9, 0).
    solver: "cp",
    problem: {
      x0: [1, 1, 1],
      F: callback(sumOf(identity(3), (u, k) => {
        const n = [1e-9, 2e-9, 7e-9][k];
        const s = n + u;
        return s > 0 ? [-log(s / n), -1 / s, 1 / (s * s)] : null;
      })),
      G: [[1, 1, 1], ...diag([-1, -1, -1])],
      h: [5e-9, 0, 0, 0],
    },
    expect: { status: "optimal", objective: -log(8) },
  },
  {
    name: "risk-parity-in-currency",
    about:
      "Holdings near a million meet daily variances near 1e-4, and the start is at unit weights.",
    // minimize x'Sx subject to mean log x >= log 1e6;
    // with equal correlations x is proportional to 1 / volatility.
    solver: "cp",
    problem: {
      x0: [1, 1, 1],
      F: callback(
        quadratic([
          [0.25e-4, 0.15e-4, 0.3e-4],
          [0.15e-4, 1e-4, 0.6e-4],
          [0.3e-4, 0.6e-4, 4e-4],
        ]),
        sumOf(
          identity(3),
          (u) => u > 0 ? [-log(u / 1e6) / 3, -1 / (3 * u), 1 / (3 * u * u)] : null,
        ),
      ),
    },
    expect: { status: "optimal", objective: 4.8e8, x: [2e6, 1e6, 5e5] },
  },
  {
    name: "gp-aircraft-with-paired-inequalities",
    about:
      "A well-posed design with weights near 1e6 states one equality as two opposite inequalities, which leaves no interior.",
    // Variables: thrust T, speed V, weight W, lift L, drag D, part weight P,
    // empty weight E and Mach number M. The best L is sqrt(1 / 6).
    // minimize T / V subject to W <= 30 V^2 L, 30 V^2 D <= T,
    // 0.025 + 0.05 L^2 <= D, 3e5 + E <= W, 699500 + P <= E, 500 <= P,
    // V <= 340 M and 340 M <= V
    solver: "gp",
    problem: {
      K: [1, 1, 1, 2, 2, 2, 1, 1, 1],
      F: [
        [1, -1, 0, 0, 0, 0, 0, 0],
        [0, -2, 1, -1, 0, 0, 0, 0],
        [-1, 2, 0, 0, 1, 0, 0, 0],
        [0, 0, 0, 0, -1, 0, 0, 0],
        [0, 0, 0, 2, -1, 0, 0, 0],
        [0, 0, -1, 0, 0, 0, 0, 0],
        [0, 0, -1, 0, 0, 0, 1, 0],
        [0, 0, 0, 0, 0, 0, -1, 0],
        [0, 0, 0, 0, 0, 1, -1, 0],
        [0, 0, 0, 0, 0, -1, 0, 0],
        [0, 1, 0, 0, 0, 0, 0, -1],
        [0, -1, 0, 0, 0, 0, 0, 1],
      ],
      g: [1, 1 / 30, 30, 0.025, 0.05, 3e5, 1, 699500, 1, 500, 1 / 340, 340]
        .map(log),
    },
    expect: { status: "optimal", objective: log(1e6 * sqrt(6) / 30) / 2 },
  },
  {
    name: "optimum-on-domain-edge",
    about:
      "The callback refuses negative points and the optimum lies on that edge, held there by an explicit bound.",
    // minimize u^1.5 + 2 u + v^1.5 - 3 v subject to u, v >= 0
    solver: "cp",
    problem: {
      x0: [0.1, 0.1],
      F: callback(sumOf(identity(2), (u, k) => {
        const c = [2, -3][k];
        return u > 0 ? [u ** 1.5 + c * u, 1.5 * sqrt(u) + c, 0.75 / sqrt(u)] : null;
      })),
      G: diag([-1, -1]),
      h: [0, 0],
    },
    expect: { status: "optimal", objective: -4, x: [0, 4] },
  },
  {
    name: "exponential-cone-entropy",
    about:
      "Exponential cones are written as relative-entropy constraints, whose Hessians are singular everywhere.",
    // Variables (p, q, t, r, s, u): minimize t + u subject to
    // p log(p / q) <= t, r log(r / s) <= u, p = 30, r = 2, q + s = 1.
    solver: "cpl",
    problem: {
      c: [0, 0, 1, 0, 0, 1],
      x0: [1, 1, 0, 1, 1, 0],
      F: callback(relativeEntropy(0, 1, 2), relativeEntropy(3, 4, 5)),
      A: [[1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0], [0, 1, 0, 0, 1, 0]],
      b: [30, 2, 1],
    },
    expect: {
      status: "optimal",
      objective: 32 * log(32),
      x: [30, 15 / 16, 30 * log(32), 2, 1 / 16, 2 * log(32)],
    },
  },
  {
    name: "log-det-under-matrix-bound",
    about:
      "A log-determinant meets a semidefinite bound with entries from 1 to 1e6 whose whole slack vanishes at the optimum.",
    // minimize -log det X subject to B - X positive semidefinite, so X = B.
    solver: "cp",
    problem: {
      x0: [1, 0, 1],
      F: callback(minusLogDet),
      G: [[1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 0, 1]],
      h: [1e6, 900, 900, 1],
      dims: { l: 0, q: [], s: [2] },
    },
    expect: { status: "optimal", objective: -log(190000), x: [1e6, 900, 1] },
  },
];
