// Proposes rays, from iterates that run off along one or by solving for one.

import {
  addTermSizes,
  addTimes,
  emptyMatrix,
  maxAbs,
  RowBuilder,
  rowOf,
  zeros,
} from "../../linalg/mod.ts";
import { Iterate } from "../iterate/iterate.ts";
import { isRay } from "../judge/mod.ts";
import type { Functions, Program, Recession } from "../standard_form/program.ts";
import { QuadraticObjective } from "../standard_form/quadratic.ts";
import type { CentralPath } from "../step/central_path.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import { CUTOFFS } from "./cutoffs.ts";
import { followRelaxation } from "./phase_one.ts";
import { entriesOf, relaxLinear } from "./relaxation.ts";
import { MOST_PROJECTIONS, NEAR_RAY, NEARLY_LEVEL, SETTLED_GAP } from "./thresholds.ts";

/**
 * A ray of the program of `at` among the larger entries of `candidate`, with largest entry 1. X
 * holds the units of x. The candidate comes from `path`, whose factors refine it.
 */
export function findRay(
  at: Iterate,
  X: Float64Array,
  candidate: Float64Array,
  path: CentralPath,
): Float64Array | undefined {
  const largest = maxAbs(candidate.map((value, j) => value / X[j]));
  let keptBefore = 0;
  for (const cutoff of CUTOFFS) {
    const d = candidate.map((value, j) => Math.abs(value) > cutoff * largest * X[j] ? value : 0);
    const keptCount = d.filter((value) => value !== 0).length;
    if (keptCount === keptBefore) continue;
    keptBefore = keptCount;
    for (let projections = 0; projections <= MOST_PROJECTIONS; projections++) {
      const size = maxAbs(d);
      const ray = d.map((value) => value / size);
      if (isRay(at, ray, naturalStep(at.program.x0, X, ray))) return ray;
      if (!project(path, d)) break;
    }
  }
  return undefined;
}

/** The step along d at which each variable that moves has moved by its own size. */
function naturalStep(x: Float64Array, X: Float64Array, d: Float64Array): number {
  let step = 0;
  for (let j = 0; j < d.length; j++) {
    if (d[j] !== 0) step = Math.max(step, Math.max(X[j], Math.abs(x[j])) / Math.abs(d[j]));
  }
  return step;
}

/**
 * Changes the nonzero entries of d, as little as the path's Newton equations allow, so that the
 * rows which are nearly level along it become so. False if d is not nearly a ray.
 */
function project({ at, newton }: CentralPath, d: Float64Array): boolean {
  if (!newton.isFactored) return false;
  const { functions, G, A } = at.program;
  const step = at.point.blank();
  const terms = at.point.blank();
  const padded = zeros(step.x.length);
  padded.set(d);
  addTimes(A, padded, step.y, -1);
  addTimes(G, padded, step.zl, -1);
  addTermSizes(A, padded, terms.y, false);
  addTermSizes(G, padded, terms.zl, false);
  if (functions.kind === "quadratic") functions.hessian.addTimes(padded, step.x, -1);

  if (step.y.some((value, i) => Math.abs(value) > NEARLY_LEVEL * terms.y[i])) return false;
  for (let i = 0; i < step.z.length; i++) {
    if (Math.abs(step.z[i]) <= NEARLY_LEVEL * terms.z[i]) continue;
    if (i < at.cone.orthant.size && step.z[i] < 0) return false;
    step.z[i] = 0;
  }
  if (maxAbs(step.all) === 0) return false;
  newton.kkt.solve(step);
  for (let j = 0; j < d.length; j++) if (d[j] !== 0) d[j] += step.x[j];
  return true;
}

/**
 * Solves the linear conditions on a ray as a feasibility problem. Functions with no closed form
 * stand in through their gradients at the last evaluation, and the ray is then checked on them.
 */
export function searchForRay(
  at: Iterate,
  X: Float64Array,
  counter: IterationCounter,
): Float64Array | undefined {
  const n = X.length;
  const reserved = at.budget.memory;
  const probe = new Iterate(rayConditions(at), at.budget);
  probe.units.estimate();
  let ray: Float64Array | undefined;
  followRelaxation(relaxLinear(probe), at.budget, counter, (path) => {
    const { point, gap } = path.at;
    // A positive optimum of the relaxation means that there is no such ray.
    if (gap < SETTLED_GAP * point.x[n]) return true;
    if (point.x[n] < NEAR_RAY && path.factor()) ray = findRay(at, X, point.x.subarray(0, n), path);
    return ray !== undefined;
  });
  at.budget.memory = reserved;
  return ray;
}

/** The objective falls by its unit along d, no function rises, -G d is in C and A d = 0. */
function rayConditions({ program, units }: Iterate): Program {
  const { functions, G, h, dims, A, b } = program;
  const n = program.x0.length;
  const { negative, nonpositive, zero } = functions.recession() ?? linearized(functions);
  const inequalities = new RowBuilder();
  const equalities = new RowBuilder();
  for (const M of [negative, nonpositive, entriesOf(G, h.length, n)]) inequalities.append(M);
  for (const M of [zero, entriesOf(A, b.length, n)]) equalities.append(M);
  return {
    x0: zeros(n),
    functions: new QuadraticObjective(zeros(n)),
    G: inequalities.build(n),
    h: zeros(inequalities.rows).fill(-units.objective, 0, negative.rows),
    dims: { ...dims, l: dims.l + negative.rows + nonpositive.rows },
    A: equalities.build(n),
    b: zeros(equalities.rows),
    kktsolver: undefined,
  };
}

function linearized({ gradient, jacobian, values }: Functions): Recession {
  const n = gradient.length;
  return {
    negative: rowOf(gradient),
    nonpositive: entriesOf(jacobian, values.length, n),
    zero: emptyMatrix(0, n),
  };
}
