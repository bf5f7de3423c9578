// Proposes rays, from directions that are nearly one.

import { addTermSizes, addTimes, maxAbs, zeros } from "../../linalg/mod.ts";
import { isRay } from "../check/mod.ts";
import type { CentralPath } from "../path/central_path.ts";
import type { Candidate } from "../points/candidate.ts";
import { CUTOFFS } from "./cutoffs.ts";

/** A row along which a candidate is level to this fraction of its terms is made exactly level. */
const NEARLY_LEVEL = 1e-4;
const MOST_PROJECTIONS = 3;

/**
 * A ray of the program of `at` among the larger entries of `candidate`, with largest entry 1. X
 * holds the units of x. The candidate comes from `path`, whose factors refine it.
 */
export function findRay(
  at: Candidate,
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
      path.at.budget.spend(at.cone.work / 3);
      if (isRayOf(at, X, ray)) return ray;
      if (!project(path, d)) break;
    }
  }
  return undefined;
}

export function isRayOf(at: Candidate, X: Float64Array, d: Float64Array): boolean {
  return isRay(at, d, naturalStep(at.program.x0, X, d));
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
  if (functions.kind === "quadratic") at.curvature.hessian.addTimes(padded, step.x, -1);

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
