// Proposes certificates of infeasibility, from multipliers that have begun to run off along one.

import { dot, integers, maxAbs } from "../../linalg/mod.ts";
import { ROUNDOFF } from "../../program/mod.ts";
import type { Iterate } from "../path/iterate.ts";
import { DualPoint, proveInfeasible, valueOf } from "../check/mod.ts";
import type { CentralPath } from "../path/central_path.ts";
import { propagateBounds } from "./bound_propagation.ts";
import { CUTOFFS } from "./cutoffs.ts";
import { balance } from "./dual_repair.ts";

/** Multipliers are worth correcting once their gradient is below this fraction of its terms. */
const NEARLY_CANCELLED = 1e-4;
/** x minimizes L when L is nowhere lower by more than this fraction. */
const AT_MINIMUM = 1e-9;

export interface Certificate {
  /** It has passed the check. */
  readonly dual: DualPoint;
  /** Whether it needs none of the small multipliers. */
  readonly isClearCut: boolean;
  /** Whether x minimizes L, so that a user can check the certificate from its gradient. */
  readonly isAtMinimum: boolean;
}

/**
 * Looks for a certificate among the larger multipliers of `at`, which come from `path`: the
 * program's own, or a relaxation with one more variable and row. The nonlinear constraints take
 * part only if `withFunctions`, and must then be differentiated at x.
 */
export function findCertificate(
  at: Iterate,
  path: CentralPath,
  withFunctions: boolean,
): Certificate | undefined {
  const tried = new Set<string>();
  for (const byEntry of at.cone.curved.length > 0 ? [false, true] : [false]) {
    const sizes = sizesOf(at, withFunctions, byEntry);
    for (const cutoff of CUTOFFS) {
      const isDropped = dropSmall(at, sizes, cutoff * maxAbs(sizes), byEntry);
      const count = `${isDropped.reduce((sum, each) => sum + each, 0)}`;
      if (tried.has(count)) continue;
      tried.add(count);
      const certificate = certify(at, path, isDropped);
      if (!certificate) continue;
      const shorter = dropIdle(certificate.dual, isDropped) && certify(at, path, isDropped);
      return { ...(shorter || certificate), isClearCut: cutoff === CUTOFFS[0] };
    }
  }
  return undefined;
}

/** Each multiplier times the unit of its row. */
function sizesOf(at: Iterate, withFunctions: boolean, byEntry: boolean): Float64Array {
  const sizes = at.point.blank();
  for (let i = sizes.x.length; i < sizes.all.length; i++) sizes.all[i] = Math.abs(at.point.all[i]);
  if (!byEntry) at.cone.envelope(sizes.z);
  if (!withFunctions) sizes.znl.fill(0);
  return sizes.all.map((size, i) => size * at.units.of.all[i]);
}

function dropSmall(at: Iterate, sizes: Float64Array, least: number, byEntry: boolean): Int32Array {
  const isDropped = integers(sizes.length);
  for (let i = 0; i < sizes.length; i++) isDropped[i] = sizes[i] > least ? 0 : 1;
  if (!byEntry) at.cone.spreadZeros(isDropped.subarray(sizes.length - at.cone.size));
  return isDropped;
}

/**
 * Marks the rows that add only round-off to the gradient, and says whether there are any. A distant
 * bound is one, though its unit makes its multiplier seem large.
 */
function dropIdle(
  { at: { program }, multipliers, terms }: DualPoint,
  isDropped: Int32Array,
): boolean {
  const { G, h, dims } = program;
  if (typeof G === "function") return false;
  const { rowStart, columns, values } = G;
  let hasDropped = false;
  for (let i = 0; i < dims.l; i++) {
    const z = multipliers.zl[i];
    let isIdle = z > 0 && h[i] > 0;
    for (let k = rowStart[i]; isIdle && k < rowStart[i + 1]; k++) {
      isIdle = Math.abs(z * values[k]) <= ROUNDOFF * terms[columns[k]];
    }
    if (isIdle) isDropped[isDropped.length - h.length + i] = 1;
    hasDropped ||= isIdle;
  }
  return hasDropped;
}

/** The multipliers that are not dropped, corrected and scaled, if the check accepts them. */
function certify(at: Iterate, path: CentralPath, isDropped: Int32Array): Certificate | undefined {
  const kept = at.point.blank();
  for (let i = 0; i < isDropped.length; i++) kept.all[i] = isDropped[i] ? 0 : at.point.all[i];
  const dual = new DualPoint(at, 0, kept);
  if (!(valueOf(dual).value > 0) || !nearlyCancels(dual, at.units.of.x)) return undefined;
  if (!dual.isBalanced() && !(path.factor() && balance(dual, path, { isHeld: isDropped }))) {
    return undefined;
  }
  return certificateOf(dual);
}

/** Looks for a conflict that the bounds on the variables show by themselves. */
export function findConflictOfBounds(at: Iterate): Certificate | undefined {
  const multipliers = propagateBounds(at);
  return multipliers && certificateOf(new DualPoint(at, 0, multipliers));
}

function certificateOf(dual: DualPoint): Certificate | undefined {
  const proof = proveInfeasible(dual);
  if (!proof) return undefined;
  const isAtMinimum = proof.atX - proof.least <= AT_MINIMUM * proof.atX;
  return { dual, isClearCut: true, isAtMinimum };
}

function nearlyCancels({ gradient, terms, minorant }: DualPoint, X: Float64Array): boolean {
  // Curvature can balance a gradient that no other term does.
  if (minorant) return true;
  let left = 0;
  for (let j = 0; j < X.length; j++) left += Math.abs(gradient[j]) * X[j];
  return left <= NEARLY_CANCELLED * dot(terms, X);
}
