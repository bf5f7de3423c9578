// Small problems in plain units that are degenerate in the ways that real ones are: an optimum of
// zero, a repeated or empty row, a cone with no price, totals that were rounded. Each is built
// backwards from its answer.

import type { ConeData, CpProblem } from "../../mod.ts";
import type { Case } from "./case.ts";

const EACH = 30;
const sum = (v: number[]) => v.reduce((s, t) => s + t, 0);
const dot = (u: number[], v: number[]) => sum(u.map((t, k) => t * v[k]));
const times = (M: number[][], x: number[]) => M.map((row) => dot(row, x));
const transposed = (M: number[][]) => M[0].map((_, j) => M.map((row) => row[j]));
const within = (tolerance: number, u: number[], v: number[]) =>
  u.every((t, k) => Math.abs(t - v[k]) <= tolerance * Math.max(1, Math.abs(v[k])));

export function ordinary(seed: number): Case[] {
  let state = seed * 7919 + 29;
  function uniform() {
    state = state * 48271 % 2147483647;
    return state / 2147483647;
  }
  const whole = (low: number, high: number) => low + Math.floor(uniform() * (high - low + 1));
  const pick = <T>(...items: T[]) => items[whole(0, items.length - 1)];
  const list = <T>(n: number, entry: (k: number) => T) =>
    Array.from({ length: n }, (_, k) => entry(k));
  const grid = (m: number, n: number, entry: (i: number, j: number) => number) =>
    list(m, (i) => list(n, (j) => entry(i, j)));

  const draw: Record<string, () => Omit<Case, "name" | "status">> = {
    "exact-fit"() {
      const n = pick(2, 3, 8, 20);
      const A = grid(n + pick(1, n, 3 * n), n, () => whole(0, 10) / 10);
      const b = times(A, list(n, (k) => k === 0 || uniform() < 0.5 ? whole(1, 40) / 10 : 0)).map((
        t,
      ) => +t.toFixed(2));
      return {
        source: `param A[m, n], b[m]\nnonnegative x[n]\nminimize ${
          pick("sumsq(A @ x - b)", "norm(A @ x - b)", "norm(A @ x - b, 1)")
        }`,
        params: { A, b },
        objective: 0,
        holds: ({ values }) => within(1e-3, times(A, values.x), b),
      };
    },
    "repeated-row"() {
      const n = whole(3, 8);
      const M = grid(whole(1, n - 2), n, () => whole(0, 4));
      // The first variable is in no row of M, so it can make up the total.
      for (const row of M) row[0] = 0;
      return {
        source:
          "param M[m, n]\nvariable x[n], t[m]\nminimize sumsq(t)\nt == M @ x\nsum(x) == 1\nsum(x) == 1",
        params: { M },
        objective: 0,
        holds: ({ values }) =>
          within(1e-6, [sum(values.x)], [1]) && within(1e-6, times(M, values.x), values.t),
      };
    },
    divergence() {
      const weights = list(whole(3, 30), () => 0.05 + uniform());
      const q = weights.map((t) => t / sum(weights));
      const n = q.length;
      // minimize sum t, with x_k exp(-t_k / x_k) <= q_k and sum x = 1
      const G = q.flatMap((
        _,
        k,
      ) => [
        list(2 * n, (j) => +(j === n + k)),
        list(2 * n, (j) => -(j === k)),
        list(2 * n, () => 0),
      ]);
      const problem = {
        kind: "cone",
        c: list(2 * n, (j) => +(j >= n)),
        G,
        h: q.flatMap((t) => [0, 0, t]),
        dims: { e: n },
        A: [list(2 * n, (j) => +(j < n))],
        b: [1],
      };
      return {
        call: ({ solve }) => solve(problem as ConeData),
        objective: 0,
        holds: ({ x }) => within(1e-3, [...x].slice(0, n), q),
      };
    },
    "unpriced-cone"() {
      // t_j >= log sum_i exp(X_ij) for two columns, through u_ij >= exp(X_ij - t_j). Only t_0 has a
      // cost.
      const m = whole(2, 5);
      const X = grid(2, m, () => 10 * uniform() - 5);
      const n = 2 + 2 * m;
      const u = (j: number, i: number) => 2 + j * m + i;
      const totals = list(2, (j) => list(n, (k) => +(k >= u(j, 0) && k < u(j, m))));
      const cones = X.flatMap((column, j) =>
        column.flatMap((
          _,
          i,
        ) => [list(n, (k) => +(k === j)), list(n, () => 0), list(n, (k) => -(k === u(j, i)))])
      );
      const h = [1, 1, ...X.flat().flatMap((t) => [t, 1, 0])];
      const problem = {
        kind: "cone",
        c: list(n, (k) => +(k === 0)),
        G: [...totals, ...cones],
        h,
        dims: { l: 2, e: 2 * m },
      };
      return {
        call: ({ solve }) => solve(problem as ConeData),
        objective: Math.log(sum(X[0].map(Math.exp))),
      };
    },
    "empty-row"() {
      // A row of zeros, whose right side is the rounding of a difference that should be zero.
      const n = whole(1, 6);
      const goal = list(n, () => 2 * uniform());
      const high = list(n, () => 0.1 + uniform());
      const x = goal.map((t, k) => Math.min(t, high[k]));
      const identity = grid(n, n, (i, j) => +(i === j));
      const problem = {
        kind: "cone",
        c: goal.map((t) => -t),
        P: identity,
        G: [list(n, () => 0), ...identity],
        h: [-(2 ** -whole(53, 57)), ...high],
      };
      return {
        call: ({ solve }) => solve(problem as ConeData),
        objective: dot(x, x) / 2 - dot(goal, x),
      };
    },
    "rounded-totals"() {
      // With costs u_i + v_j every plan costs the same. Supplies and demands have ten digits, so
      // their totals differ.
      const m = whole(2, 6);
      const n = whole(2, 8);
      const plan = grid(m, n, () => 100 * uniform());
      const u = list(m, () => whole(1, 9));
      const v = list(n, () => whole(1, 9));
      const [supply, demand] = [plan, transposed(plan)].map((rows) =>
        rows.map((row) => +sum(row).toPrecision(10))
      );
      return {
        source:
          "param cost[m, n], supply[m], demand[n]\nnonnegative x[m, n]\nminimize sum(cost*x)\nsum(x, axis=1) == supply\nsum(x, axis=0) == demand",
        params: { cost: grid(m, n, (i, j) => u[i] + v[j]), supply, demand },
        objective: dot(u, supply) + dot(v, demand),
      };
    },
    "no-arbitrage"() {
      // Constant-product pools that all quote the same prices, and charge a fee.
      const n = whole(2, 4);
      const m = whole(n, 10);
      const price = list(n, () => 10 ** (3 * uniform()));
      const first = list(m, (k) => k % n);
      const token = first.map((j) => [j, (j + whole(1, n - 1)) % n]);
      const depth = list(m, () => 10 ** (4 + 3 * uniform()));
      return {
        source: "param R[m, 2], token[m, 2], price[n]\nnonnegative give[m, 2], take[m, 2]\n" +
          "let net = [sum(take[k, s] - give[k, s] for k in 0:m for s in 0:2 if token[k, s] == j) for j in 0:n]\nmaximize price @ net\n" +
          "geo_mean(R[k, :] + 0.997*give[k, :] - take[k, :]) >= geo_mean(R[k, :]) for k in 0:m\nnet >= 0",
        params: { R: token.map((pair, k) => pair.map((j) => depth[k] / price[j])), token, price },
        objective: 0,
        tolerance: 1e-9 * Math.max(...depth),
      };
    },
    "ball-from-outside"() {
      // The optimum lies on the sphere, where the gradient of c'x - sum log x points to the centre.
      const n = whole(2, 4);
      const best = list(n, () => 0.5 + uniform());
      const radius = pick(0.03, 0.1, 0.3);
      const way = list(n, () => 2 * uniform() - 1);
      const pull = 2 * uniform();
      const unit = way.map((t) => t / Math.hypot(...way));
      const c = best.map((t, k) => 1 / t + pull * unit[k]);
      const f = (x: number[]) => dot(c, x) - sum(x.map(Math.log));
      const problem = {
        x0: list(n, () => 0.05 + 1.5 * uniform() ** 2),
        F: ([...x]: number[], z?: number[]) =>
          x.some((t) => t <= 0) ? null : {
            f: f(x),
            Df: x.map((t, k) => c[k] - 1 / t),
            H: z && grid(n, n, (i, j) => i === j ? z[0] / x[i] ** 2 : 0),
          },
        G: grid(n + 1, n, (i, j) => +(i === j + 1)),
        h: [radius, ...best.map((t, k) => t + radius * unit[k])],
        dims: { q: [n + 1] },
      };
      return { call: ({ cp }) => cp(problem as unknown as CpProblem), objective: f(best) };
    },
    "steep-exponential"() {
      const days = whole(100, 4000);
      const growth = 1 + 9 * uniform();
      return {
        source: "param days, growth\nnonnegative rate\nmaximize rate\nexp(days*rate) <= growth",
        params: { days, growth },
        objective: Math.log(growth) / days,
      };
    },
    vertex() {
      // As many rows bind as there are positive entries, in a diagonally dominant block, so the
      // optimum is one point.
      const n = whole(2, 12);
      const k = whole(1, n);
      const m = k + whole(0, 5);
      const x = list(n, (j) => j < k ? whole(1, 50) : 0);
      const A = grid(m, n, (i, j) => whole(0, 3) + (i === j ? 3 * n + 1 : 0));
      const z = list(m, (i) => i < k ? whole(1, 9) : 0);
      const gain = times(transposed(A), z).map((t, j) => j < k ? t : t - whole(1, 9));
      return {
        source:
          "param gain[n], A[m, n], stock[m]\nnonnegative x[n]\nmaximize gain @ x\nuse: A @ x <= stock",
        params: { gain, A, stock: times(A, x).map((t, i) => i < k ? t : t + whole(1, 20)) },
        objective: dot(gain, x),
        holds: ({ values, duals }) =>
          x.every((t, j) => values.x[j] === t) && within(1e-12, duals.use, z),
      };
    },
    "touching-bound"() {
      // Some bounds bind with a multiplier of zero, where an interior point has only half the
      // digits.
      const n = whole(2, 12);
      const x = list(n, (j) => j === 0 ? 1 : pick(0, 0, whole(1, 9)));
      const level = whole(1, 5);
      const goal = x.map((t) => t + level - (t === 0 ? pick(0, 1) : 0));
      return {
        source: "param goal[n], most\nnonnegative x[n]\nminimize sumsq(x - goal)\nsum(x) <= most",
        params: { goal, most: sum(x) },
        objective: sum(x.map((t, j) => (t - goal[j]) ** 2)),
        holds: ({ values }) => within(1e-12, values.x, x) && values.x.every((t: number) => t >= 0),
      };
    },
    box() {
      const wall = 20 + 500 * uniform();
      const w = Math.sqrt(wall / 3);
      return {
        source:
          "param wall\npositive h, w, d\nmaximize h*w*d\n2*(h*w + h*d) <= wall\nw*d <= 1000\n0.5 <= h/w <= 2\n0.5 <= d/w <= 2",
        params: { wall },
        objective: w ** 3,
        holds: ({ values }) => within(1e-9, [values.h, values.w, values.d], [w / 2, w, 2 * w]),
      };
    },
  };
  return Object.entries(draw).flatMap(([name, one]) =>
    list(EACH, (k): Case => ({ name: `${name}-${k}`, status: "optimal", ...one() }))
  );
}
