// Evidence that no point meets the constraints. For multipliers z in the cone and any y,
//
//     L(x) = znl'f(x) + zl'(G x - h) + y'(A x - b)
//
// is convex, and at most 0 wherever x is feasible. So if L has a positive minimum, nothing is.

import type { Stacked } from "../kkt/mod.ts";
import { absDot, addTimes, assign, axpy, dot, zeros } from "../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import type { Conflict } from "./outcome.ts";

/**
 * Each entry of the gradient of L must vanish to this share of its own terms. The evidence is then
 * exact for data that differ from the user's in the 12th digit, in whatever units.
 */
const CANCELLATION = 1e-12;
/** Or its curvature must stop the descent before L has fallen by this share. */
const DESCENT = 1e-10;
/** L must be positive by this share of its terms. */
const MARGIN = 1e-10;
/** Multipliers below one of these shares of the largest are taken for bystanders. */
const CUTOFFS = [1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 0];

export interface Certificate {
  /** The minimiser of L, and multipliers scaled to make L = 1 there. */
  readonly point: Stacked;
  readonly conflict: Conflict;
}

/** Whether the iterate's multipliers put every feasible point far beyond the natural sizes. */
export function looksInfeasible({ point, residual, size, gap, program: { functions: { gradient } } }: Iterate): boolean {
  const value = dot(point.z, residual.z) + dot(point.y, residual.y) - gap;
  let slope = 0;
  for (let j = 0; j < gradient.length && value > 0; j++) slope += Math.abs(residual.x[j] - gradient[j]) * size.x[j];
  return value > 100 * slope && value > 0;
}

/**
 * Looks for a certificate among the larger multipliers of `candidate`. With `curvature`, the
 * diagonal of the Hessian of L, the functions must be differentiated at its x. Without it the
 * nonlinear constraints are left out.
 */
export function findCertificate(at: Iterate, candidate: Stacked, curvature?: Float64Array): Certificate | undefined {
  const n = candidate.x.length, size = candidate.blank(), trial = candidate.blank();
  for (let i = n; i < size.all.length; i++) size.all[i] = Math.abs(candidate.all[i]);
  if (!curvature) size.znl.fill(0);
  at.cone.envelope(size.z);
  const shares = size.all.map((value, i) => value * at.units.of.all[i]);
  const largest = shares.reduce((a, b) => Math.max(a, b), 0);
  let keptBefore = 0;
  for (const cutoff of CUTOFFS) {
    const kept = shares.map((share) => share > cutoff * largest ? 1 : 0);
    keepWholeRowsAndColumns(at, kept.subarray(n + candidate.y.length));
    const keptCount = dot(kept, kept);
    if (keptCount === keptBefore) continue;
    keptBefore = keptCount;
    const keptSize = size.blank();
    for (let i = n; i < kept.length; i++) trial.all[i] = kept[i] * candidate.all[i], keptSize.all[i] = kept[i] * size.all[i];
    const nonlinear = trial.znl.some((z) => z > 0);
    // Linear constraints give the same L everywhere, and at 0 it is free of cancellation.
    if (nonlinear) trial.x.set(candidate.x);
    else trial.x.fill(0);
    const value = positiveMinimum(at, trial, keptSize, nonlinear ? curvature : undefined);
    if (value === undefined) continue;
    assign(trial.all, trial.all, 1 / value);
    trial.x.set(candidate.x);
    return { point: trial, conflict: conflictOf(at, trial) };
  }
  return undefined;
}

/** A semidefinite multiplier stays in its cone only when it loses whole rows and columns. */
function keepWholeRowsAndColumns({ cone }: Iterate, kept: Float64Array): void {
  for (const { at, order } of cone.semidefinite) {
    for (let j = 0; j < order; j++) {
      for (let i = 0; i < order; i++) kept[at + i + j * order] = kept[at + i * (order + 1)] * kept[at + j * (order + 1)];
    }
  }
}

/** L at trial.x, when that is its minimum and is positive. */
function positiveMinimum(at: Iterate, trial: Stacked, size: Stacked, curvature?: Float64Array): number | undefined {
  const { functions, G, h, A, b } = at.program, rows = trial.blank(), terms = trial.blank();
  assign(b, rows.y, -1);
  assign(h, rows.zl, -1);
  if (curvature) rows.znl.set(functions.values);
  addTimes(A, trial.x, rows.y, 1);
  addTimes(G, trial.x, rows.zl, 1);
  at.sizeRowTerms(trial.x, terms);
  // Data that miss by a rounding error in the problem's own units are taken as meant to be feasible.
  axpy(at.units.of.all, terms.all, 0.01);
  terms.x.fill(0);
  const value = dot(trial.all, rows.all);
  if (!(value > MARGIN * absDot(trial.all, terms.all))) return undefined;

  const gradient = zeros(trial.x.length);
  at.addConstraintGradients(trial, gradient, 1);
  at.addGradientTerms(size, terms.x);
  const vanishes = gradient.every((slope, j) =>
    Math.abs(slope) <= CANCELLATION * terms.x[j] || (curvature && slope * slope <= DESCENT * value * curvature[j])
  );
  return vanishes ? value : undefined;
}

function conflictOf({ cone }: Iterate, { y, znl, zl }: Stacked): Conflict {
  const nonzero = (u: Float64Array): number[] => [...u.keys()].filter((i) => u[i] !== 0);
  const inequalities = nonzero(zl.subarray(0, cone.orthant.size - znl.length));
  for (const { at, size } of [...cone.secondOrder, ...cone.semidefinite]) {
    const first = at - znl.length;
    if (zl.subarray(first, first + size).some((z) => z !== 0)) inequalities.push(first);
  }
  return { nonlinear: nonzero(znl), inequalities, equalities: nonzero(y), domain: [] };
}
