// The least c'x / x_d over a cone program, with x_d > 0, is itself a cone program (Charnes and
// Cooper). With t = 1 / x_d and y = t x:
//
//     minimize c'y   subject to   t >= 0,   t h - G y in C,   A y = t b,   y_d = 1

import type { Outcome } from "../../ipm/mod.ts";
import { Stacked } from "../../kkt/mod.ts";
import {
  assign,
  copyOf,
  integersOf,
  RowBuilder,
  rowOf,
  withColumn,
  zeros,
} from "../../linalg/mod.ts";
import { evaluationAt, type Functions, type Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { Curve } from "./convex/curves.ts";
import { SmoothTerms } from "./convex/smooth_terms.ts";

/**
 * The program must have a linear objective with no constant. t is its last variable, and its first
 * row.
 */
export function homogenized(program: Program, divisor: number, budget: Budget): Program {
  const { x0, functions, G, h, dims, A, b } = program;
  const n = x0.length;
  const c = zeros(n + 1);
  c.set(evaluationAt(functions, x0)!.gradient);
  const equalities = new RowBuilder();
  equalities.append(withColumn(A, n, b.map((value) => -value)));
  equalities.add(divisor, 1);
  equalities.endRow();
  return {
    ...program,
    x0: zeros(n + 1),
    functions: linearFunction(c, budget),
    G: withColumn(G, n, h.map((value) => -value), true),
    h: zeros(h.length + 1),
    dims: { ...dims, l: dims.l + 1 },
    A: equalities.build(n + 1),
    b: zeros(b.length + 1).fill(1, b.length),
  };
}

/** The same outcome at x = y / t, with the multipliers that the ratio has there. */
export function dehomogenized(outcome: Outcome): Outcome {
  const { point: { x, y, zl }, s } = outcome;
  const t = x.at(-1)!;
  const point = new Stacked(x.length - 1, y.length - 1, 0, zl.length - 1);
  for (let j = 0; j < point.x.length; j++) point.x[j] = x[j] / t;
  assign(y.subarray(0, -1), point.y, t);
  assign(zl.subarray(1), point.zl, t);
  return { ...outcome, point, s: s.subarray(1).map((slack) => slack / t) };
}

export function linearFunction(c: Float64Array, budget: Budget): Functions {
  return new SmoothTerms({
    F: rowOf(c),
    g: zeros(1),
    curve: integersOf([Curve.Linear]),
    scale: copyOf([1]),
    parameter: zeros(1),
    firstTerm: integersOf([0, 1]),
  }, budget);
}
