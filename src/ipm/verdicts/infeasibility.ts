// Evidence that no point meets the constraints. For multipliers z in the cone and any y,
//
//     L(x) = znl'f(x) + zl'(G x - h) + y'(A x - b)
//
// is convex, and at most 0 wherever x is feasible. So if L has a positive minimum, nothing is.

import { Scale } from "../../cones/mod.ts";
import type { Stacked } from "../../kkt/mod.ts";
import { absDot, addTimes, assign, axpy, dot, maxAbs, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { Conflict } from "../standard_form/outcome.ts";
import type { CentralPath } from "../step/central_path.ts";
import { CANCELLATION, CUTOFFS } from "../tolerances.ts";

/** A slope of L that does not cancel must be stopped by curvature before L falls by this share. */
const DESCENT = 1e-10;
/** L must be positive by this share of its terms. */
const MARGIN = 1e-10;
/** This share of each row's unit counts among its terms. */
const UNIT_SHARE = 0.01;
/** Multipliers look like a certificate when L is this many times what its slope could take away. */
const CLEAR_EXCESS = 100;
/** Polishing that leaves less than this share of L has cleared everything, and found nothing. */
const COLLAPSE = 1e-3;
/** A gradient is worth polishing away below this share of its terms. */
const NEARLY_CANCELLED = 1e-4;

export interface Certificate {
  /** The minimiser of L, and multipliers scaled to make L = 1 there. */
  readonly point: Stacked;
  readonly conflict: Conflict;
  /** Whether it needs none of the small multipliers. */
  readonly isClearCut: boolean;
}

/** Whether the iterate's multipliers put every feasible point far beyond the natural sizes. */
export function looksInfeasible(
  { point, residual, size, units, gap, program: { functions, h, b } }: Iterate,
): boolean {
  // With linear constraints L is best read at the origin, as x itself may be running off too.
  const isLinear = point.znl.length === 0;
  const reach = isLinear ? units.of.x : size.x;
  const value = isLinear
    ? -dot(point.zl, h) - dot(point.y, b)
    : dot(point.z, residual.z) + dot(point.y, residual.y) - gap;
  let slope = 0;
  for (let j = 0; j < reach.length && value > 0; j++) {
    slope += Math.abs(residual.x[j] - functions.gradient[j]) * reach[j];
  }
  return value > CLEAR_EXCESS * slope && value > 0;
}

/**
 * Looks for a certificate among the larger multipliers of `at`, which come from `path`: the
 * program's own, or a relaxation with one more variable and row. With `curvature`, the diagonal of
 * the Hessian of L, the functions must be differentiated at x. Without it the nonlinear constraints
 * are left out.
 */
export function findCertificate(
  at: Iterate,
  path: CentralPath,
  curvature?: Float64Array,
): Certificate | undefined {
  const { point } = at;
  const n = point.x.length;
  const size = multiplierSizes(at, point);
  const trial = point.blank();
  if (!curvature) size.znl.fill(0);
  const shares = size.all.map((value, i) => value * at.units.of.all[i]);
  const largest = maxAbs(shares);
  let keptBefore = 0;
  for (const cutoff of CUTOFFS) {
    const kept = shares.map((share) => share > cutoff * largest ? 1 : 0);
    keepWholeRowsAndColumns(at, kept.subarray(n + point.y.length));
    const keptCount = dot(kept, kept);
    if (keptCount === keptBefore) continue;
    keptBefore = keptCount;
    for (let i = n; i < kept.length; i++) trial.all[i] = kept[i] * point.all[i];
    const isLinear = maxAbs(trial.znl) === 0;
    // Linear constraints give the same L everywhere, and at 0 it is free of cancellation.
    if (isLinear) trial.x.fill(0);
    else trial.x.set(point.x);
    const value = positiveMinimum(at, trial, isLinear ? path : curvature!);
    if (value === undefined) continue;
    assign(trial.all, trial.all, 1 / value);
    trial.x.set(point.x);
    return { point: trial, conflict: conflictOf(at, trial), isClearCut: cutoff === CUTOFFS[0] };
  }
  return undefined;
}

function multiplierSizes({ cone }: Iterate, point: Stacked): Stacked {
  const size = point.blank();
  for (let i = point.x.length; i < size.all.length; i++) size.all[i] = Math.abs(point.all[i]);
  cone.envelope(size.z);
  return size;
}

/** A semidefinite multiplier stays in its cone only when it loses whole rows and columns. */
function keepWholeRowsAndColumns({ cone }: Iterate, kept: Float64Array): void {
  for (const { at, order } of cone.semidefinite) {
    for (let j = 0; j < order; j++) {
      for (let i = 0; i < order; i++) {
        kept[at + i + j * order] = kept[at + i * (order + 1)] * kept[at + j * (order + 1)];
      }
    }
  }
}

/** L at trial.x, when that is clearly positive. */
function positiveValue(at: Iterate, trial: Stacked): number | undefined {
  const { functions, G, h, A, b } = at.program;
  const rows = trial.blank();
  const terms = trial.blank();
  assign(b, rows.y, -1);
  assign(h, rows.zl, -1);
  rows.znl.set(functions.values);
  addTimes(A, trial.x, rows.y, 1);
  addTimes(G, trial.x, rows.zl, 1);
  at.sizeRowTerms(trial.x, terms);
  // Data that miss by a rounding error in the problem's own units are taken as meant to be
  // feasible.
  axpy(at.units.of.all, terms.all, UNIT_SHARE);
  terms.x.fill(0);
  const value = dot(trial.all, rows.all);
  return value > MARGIN * absDot(trial.all, terms.all) ? value : undefined;
}

/**
 * L at trial.x, when that is its minimum and is positive. `help` is the curvature of L, or a path
 * to polish with.
 */
function positiveMinimum(
  at: Iterate,
  trial: Stacked,
  help: Float64Array | CentralPath,
): number | undefined {
  const X = at.units.of.x;
  const gradient = zeros(X.length);
  const terms = zeros(X.length);
  const curvature = help instanceof Float64Array ? help : undefined;
  let firstValue = 0;
  let lastError = Infinity;
  for (;;) {
    const value = positiveValue(at, trial);
    if (value === undefined) return undefined;
    firstValue ||= value;
    if (value < COLLAPSE * firstValue) return undefined;
    at.addConstraintGradients(trial, gradient.fill(0), 1);
    at.addGradientTerms(multiplierSizes(at, trial), terms.fill(0));
    const vanishes = gradient.every((slope, j) =>
      Math.abs(slope) <= CANCELLATION * terms[j] ||
      (curvature && slope * slope <= DESCENT * value * curvature[j])
    );
    if (vanishes) return value;
    const error = absDot(gradient, X);
    const isWorthPolishing = error < Math.min(NEARLY_CANCELLED * dot(terms, X), lastError / 10);
    if (
      help instanceof Float64Array || !isWorthPolishing || !polish(help, gradient, trial)
    ) return undefined;
    lastError = error;
  }
}

/**
 * Takes the gradient out of the nonzero multipliers. The path's own KKT system finds the least
 * change in the metric of its barrier, which spares the small ones. False if they would leave the
 * cone.
 */
function polish(path: CentralPath, gradient: Float64Array, trial: Stacked): boolean {
  const { cone, point } = path.at;
  const change = point.blank();
  const rates = zeros(cone.size);
  if (!path.factor()) return false;
  assign(gradient, change.x, -1);
  path.newton.kkt.solve(change);
  cone.stepToBoundary(change.z, rates);
  cone.scale(change.z, change.z, Scale.Inverse);
  const dz = change.zl.subarray(change.zl.length - trial.zl.length);
  const orthant = cone.orthant.size - (cone.size - dz.length);
  for (let i = 0; i < trial.y.length; i++) if (trial.y[i] !== 0) trial.y[i] += change.y[i];
  for (let i = 0; i < trial.zl.length; i++) if (trial.zl[i] !== 0) trial.zl[i] += dz[i];
  return trial.zl.subarray(0, orthant).every((z) => z >= 0) &&
    rates.subarray(cone.orthant.size).every((rate) => rate > -1);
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
