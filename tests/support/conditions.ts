// Checks a result against the problem's data alone: the KKT conditions, or the evidence of a
// verdict.

import type { Callback, Dims, Result } from "../../mod.ts";
import { assert, assertClose } from "./assert.ts";
import {
  fill,
  inner,
  isDefinite,
  norm,
  plus,
  range,
  type Rows,
  times,
  toRows,
  transposeTimes,
} from "./naive.ts";

/** A problem for cp (F), cpl (c, and perhaps F) or gp (K), with its matrices as arrays of rows. */
export interface Plain {
  c?: readonly number[];
  x0?: ArrayLike<number>;
  F?: unknown;
  K?: number[];
  g?: number[];
  G?: Rows;
  h?: number[];
  dims?: Dims;
  A?: Rows;
  b?: number[];
}

/** Every function and its gradient, the objective first. */
function evaluate({ c, F, K, g }: Plain, x: Float64Array): { f: number[]; Df: Rows } {
  if (K) {
    const terms = plus(times(F as Rows, x), g!);
    const ends = K.map((_, i) => K.slice(0, i + 1).reduce((a, b) => a + b));
    const blocks = K.map((count, i) => range(count).map((k) => ends[i] - count + k));
    const f = blocks.map((block) => {
      const top = Math.max(...block.map((k) => terms[k]));
      return top + Math.log(block.reduce((sum, k) => sum + Math.exp(terms[k] - top), 0));
    });
    return {
      f,
      Df: blocks.map((block, i) =>
        transposeTimes(
          block.map((k) => (F as Rows)[k]),
          block.map((k) => Math.exp(terms[k] - f[i])),
          x.length,
        )
      ),
    };
  }
  const at = F ? (F as Callback)(x.slice())! : { f: [], Df: [] };
  const f = typeof at.f === "number" ? [at.f] : [...at.f];
  const given = "data" in at.Df ? toRows(at.Df) : at.Df as Rows;
  const Df = (typeof given[0] === "number" ? [given as unknown as number[]] : given).map((
    row,
  ) => [...row]);
  return c ? { f: [inner(c, x), ...f], Df: [[...c], ...Df] } : { f, Df };
}

function inCone(u: ArrayLike<number>, { h = [], dims = { l: h.length } }: Plain, slack: number) {
  const rest = Array.from(u);
  const take = (count: number) => rest.splice(0, count);
  return take(dims.l ?? 0).every((value) => value >= -slack) &&
    (dims.q ?? []).map(take).every(([head, ...tail]) => head + slack >= norm(tail)) &&
    (dims.s ?? []).every((order) => {
      const block = take(order * order);
      return isDefinite(fill(order, order, (i, j) => block[i + j * order]), slack);
    });
}

/** G and h with each upper triangle copied from the lower one. */
function mirrored({ G = [], h = [], dims }: Plain) {
  const source = range(h.length);
  let at = h.length - (dims?.s ?? []).reduce((sum, order) => sum + order * order, 0);
  for (const order of dims?.s ?? []) {
    for (const k of range(order * order)) {
      source[at + k] = at + Math.max(k % order, Math.floor(k / order)) +
        order * Math.min(k % order, Math.floor(k / order));
    }
    at += order * order;
  }
  return { G: source.map((i) => G[i]), h: source.map((i) => h[i]) };
}

/** The constraints' part of the Lagrangian and of its gradient, and the primal residuals. */
function lagrangian(problem: Plain, { x, y, znl, zl }: Result) {
  const { f, Df } = evaluate(problem, x);
  const { G, h } = mirrored(problem);
  const { A = [], b = [] } = problem;
  const rows = [...Df.slice(1), ...G, ...A];
  const multipliers = [...znl, ...zl, ...y];
  const excess = [...f.slice(1), ...plus(times(G, x), h, -1), ...plus(times(A, x), b, -1)];
  return {
    objective: f[0],
    slope: Df[0],
    excess,
    value: inner(multipliers, excess),
    gradient: transposeTimes(rows, multipliers, x.length),
  };
}

export function assertOptimal(problem: Plain, result: Result, tolerance = 1e-5) {
  assert.equal(result.status, "optimal", result.message);
  const { snl, sl, y, znl, zl } = result;
  const { objective, slope, excess, value, gradient } = lagrangian(problem, result);
  const scale = Math.max(1, Math.abs(objective));
  const gap = inner(snl, znl) + inner(sl, zl);
  assert.ok(norm(plus(slope, gradient)) <= tolerance * Math.max(1, norm(slope)), "dual residual");
  assert.ok(
    norm(plus(excess, [...snl, ...sl, ...y.map(() => 0)])) <= tolerance * Math.max(1, norm(sl)),
    "primal residual",
  );
  assert.ok(
    [...snl, ...znl].every((entry) => entry >= 0) && inCone(sl, problem, 1e-9) &&
      inCone(zl, problem, 1e-9),
    "cones",
  );
  assert.ok(gap <= tolerance * scale, "gap");
  assertClose(
    [result.primalObjective, result.dualObjective, result.gap],
    [objective, objective + value, gap],
    1e-9 * scale,
    "figures",
  );
}

/** The multipliers make a convex Lagrangian whose minimum, at x, is 1. */
export function assertInfeasible(problem: Plain, result: Result) {
  assert.equal(result.status, "infeasible", result.message);
  const { value, gradient } = lagrangian(problem, result);
  const size = norm([...result.znl, ...result.zl, ...result.y]);
  assert.ok(result.znl.every((z) => z >= 0) && inCone(result.zl, problem, 1e-12 * size), "cones");
  assertClose(value, 1, 1e-5, "the Lagrangian");
  assert.ok(norm(gradient) <= 1e-4 * Math.max(1, size), "its gradient");
}

/** x is feasible, and stays so while the objective falls along the ray. */
export function assertUnbounded(problem: Plain, result: Result) {
  assert.equal(result.status, "unbounded", result.message);
  const m = result.znl.length;
  const rows = result.zl.length;
  const objectives = [0, 1e2, 1e4, 1e6].map((t) => {
    const { objective, excess } = lagrangian(problem, {
      ...result,
      x: Float64Array.from(plus(result.x, result.ray!, t)),
    });
    const slack = 1e-6 + 1e-10 * t;
    assert.ok(
      excess.slice(0, m).every((value) => value <= slack) && norm(excess.slice(m + rows)) <= slack,
      `feasible at ${t}`,
    );
    assert.ok(
      inCone(excess.slice(m, m + rows).map((value) => -value), problem, slack),
      `in the cone at ${t}`,
    );
    return objective;
  });
  assert.ok(
    objectives.slice(1).every((value, k) => value < objectives[k]) &&
      objectives[3] < objectives[0] - 1,
    "descent",
  );
}
