// Phase-one programs: each has one more variable t than the original, minimises it, and is feasible
// and bounded by construction. The bound on t is the first row of G.

import { copyOf, type SparseMatrix, withColumn, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../path/iterate.ts";
import type { Candidate } from "../points/candidate.ts";
import { type Functions, type Program, QuadraticObjective } from "../../program/mod.ts";
import { LoosenedFunctions } from "./loosened_functions.ts";
import type { Reformulation } from "./reformulation.ts";

/** t starts at this many times the worst violation, and one more. */
const START_MARGIN = 1.5;

/**
 * minimize t >= 0 subject to h + t r - G x in C and A x = (1 - t) b, where h + r is well inside C.
 */
export function relaxLinear({ program, cone, units, point }: Iterate): Reformulation {
  const { G, h, A, b } = program;
  const n = point.x.length;
  const m = point.znl.length;
  const slackShift = h.map((value, i) => value - cone.identity[m + i] * units.of.zl[i]);
  // An orthant row needs only to be loosened.
  for (let i = 0; i < program.dims.l; i++) slackShift[i] = Math.min(h[i], 0) - units.of.zl[i];
  for (const { at, size } of cone.curved) {
    const block = h.subarray(at - m, at - m + size);
    const norm = Math.sqrt(block.reduce((sum, value) => sum + value * value, 0));
    for (let i = at; i < at + size; i++) {
      slackShift[i - m] = -cone.identity[i] * (2 * norm + units.of.z[i]);
    }
  }
  const cost = zeros(n + 1).fill(1, n);
  return relaxed(
    program,
    zeros(n + 1),
    new QuadraticObjective(cost),
    withColumn(G, n, slackShift, true),
    0,
    withColumn(A, n, b),
  );
}

/**
 * minimize t >= -1 subject to f_k(x) <= t unit_k and the linear constraints, from the iterate. It
 * keeps the iterate's curvature up to date, which a certificate needs.
 */
export function relaxNonlinear(at: Iterate): Reformulation {
  const { program, point: { x }, evaluation } = at;
  const { functions, G, h, A, b } = program;
  const n = x.length;
  const scale = copyOf(at.units.of.znl);
  const start = zeros(n + 1);
  start.set(x);
  start[n] = evaluation.values.reduce(
    (t, value, k) => Math.max(t, START_MARGIN * value / scale[k] + 1),
    0,
  );
  const loosened = new LoosenedFunctions(functions, at.curvature, scale.map((value) => -value));
  return relaxed(
    program,
    start,
    loosened,
    withColumn(G, n, zeros(h.length), true),
    1,
    withColumn(A, n, zeros(b.length)),
  );
}

function relaxed(
  { h, dims, b }: Program,
  x0: Float64Array,
  functions: Functions,
  G: SparseMatrix,
  bound: number,
  A: SparseMatrix,
): Reformulation {
  const bounded = zeros(h.length + 1).fill(bound, 0, 1);
  bounded.set(h, 1);
  const program = {
    x0,
    functions,
    G,
    h: bounded,
    dims: { ...dims, l: dims.l + 1 },
    A,
    b,
    kktsolver: undefined,
  };
  return { program, restore: withoutT };
}

/** The linear relaxation's x need not be in the domain, and is not evaluated. */
function withoutT({ point: from, program }: Candidate, to: Candidate): boolean {
  const { point } = to;
  point.all.fill(0);
  point.x.set(from.x.subarray(0, -1));
  point.y.set(from.y);
  point.znl.set(from.znl);
  point.zl.set(from.zl.subarray(1));
  return program.functions instanceof LoosenedFunctions && to.evaluate();
}
