// Whether a point meets the constraints. Each row is held to its own terms, so that neither its
// units nor the size of the other rows can excuse it:
//
//     violation <= feastol min(1, terms) + the round-off of its terms and of its right side

import type { Stacked } from "../../kkt/mod.ts";
import { addTermSizes, type LinearMap } from "../../linalg/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import {
  AGREEMENT,
  allowedDisagreements,
  CLEARLY,
  isInexactZero,
  LAST_DIGITS,
  ROUNDOFF,
  roundoffOfData,
  VISIBLE,
} from "../../program/mod.ts";
import type { Criteria } from "./criteria.ts";
import { conesWithout, isInCones } from "./membership.ts";
import { measureRows, type Rows } from "./rows.ts";

/** A violation that is not visible may be this fraction of the terms, which a solve can resolve. */
const RESOLUTION = 1e-11;
/** A row has drifted once its terms have grown by this factor more than the objective's. */
const DRIFT = 1e10;
/**
 * With no objective, no multiplier charges for the violation of a row that a curved constraint
 * magnifies. Rows are then held to this fraction of `feastol`, which costs little with an interior.
 */
const WITHOUT_OBJECTIVE = 1e-5;

export interface Feasibility {
  /** The largest violation over its allowance. */
  readonly excess: number;
  /** The allowance of each row that is missed. */
  readonly allowances: Stacked;
  /** Whether some row is met only because its terms are huge, which may hide a conflict. */
  readonly reliesOnRoundoff: boolean;
}

/** `rows` are those of the candidate. */
export function feasibilityOf(
  at: Candidate,
  rows: Rows,
  criteria: Criteria,
  hasObjective: boolean,
): Feasibility {
  const isCurved = at.cone.curved.length + at.point.znl.length > 0;
  const feastol = criteria.settings.feastol * (isCurved && !hasObjective ? WITHOUT_OBJECTIVE : 1);
  const found = compare(at, rows, criteria, feastol);
  return hasDriftedRow(at, rows, criteria) ? { ...found, excess: Infinity } : found;
}

/**
 * Whether x meets the linear rows to round-off, and all others with room to spare. A problem that
 * is feasible only in the limit has points within any tolerance, but none like that.
 */
export function holdsStrictly(at: Candidate, criteria: Criteria, withFunctions: boolean): boolean {
  const { cone, point } = at;
  const rows = measureRows(at, withFunctions ? undefined : point.x);
  const { values, terms } = rows;
  if (withFunctions && !values.znl.every((value, k) => value < -CLEARLY * terms.znl[k])) {
    return false;
  }
  return isInCones(cone, "primal", values.z.map((value) => -value), terms.z, -CLEARLY) &&
    compare(at, rows, criteria, ROUNDOFF, true).excess <= 1;
}

function compare(
  at: Candidate,
  { terms, violations }: Rows,
  criteria: Criteria,
  feastol: number,
  isStrict: boolean = false,
): Feasibility {
  const { program } = at;
  const { G, h, A, b, functions } = program;
  const allowances = terms.blank();
  const firstOfY = terms.x.length;
  const firstOfH = terms.all.length - h.length;
  const visible = VISIBLE * criteria.settings.feastol;
  let disagreements: Float64Array | undefined;
  let roundoff: number | undefined;
  let excess = 0;
  let reliesOnRoundoff = false;

  /** The size that the data give a linear row: its constant, or with none its least term. */
  function naturalSize(M: LinearMap, i: number, rhs: number): number {
    return Math.abs(rhs) || leastTerm(M, i, criteria.X) || 1;
  }

  /** What a linear row is allowed for having no constant, as it may have no terms left. */
  function ofNoConstant(M: LinearMap, i: number, rhs: number, size: number): number {
    // In logarithms, a violation is relative already.
    if (functions.kind === "logarithmic") return feastol;
    roundoff ??= roundoffOfData(program);
    const isEmpty = size === Math.abs(rhs) && size <= roundoff && !isBound(M, i);
    if (rhs !== 0 && !isEmpty && !isInexactZero(rhs, roundoff)) return 0;
    return 2 * Math.abs(rhs) + feastol * Math.min(1, naturalSize(M, i, 0));
  }

  for (let row = firstOfY; row < terms.all.length; row++) {
    const violation = violations.all[row];
    if (violation === 0) continue;
    const size = terms.all[row];
    const resolution = isStrict ? ROUNDOFF : RESOLUTION;
    let allowance = feastol * Math.min(1, size) + Math.min(resolution * size, visible);
    let ofLargeTerms = LAST_DIGITS * size;
    const isEquality = row < firstOfY + b.length;
    if (isEquality || row >= firstOfH) {
      const M = isEquality ? A : G;
      const i = row - (isEquality ? firstOfY : firstOfH);
      const rhs = isEquality ? b[i] : h[i];
      allowance += ofNoConstant(M, i, rhs, size);
      if (isEquality && violation > allowance) {
        disagreements ??= allowedDisagreements(program, criteria.X);
        allowance += Math.min(AGREEMENT * size, disagreements[i]);
      }
      ofLargeTerms += RESOLUTION * naturalSize(M, i, rhs);
    }
    if (criteria.isShifted) allowance += visible;
    reliesOnRoundoff ||= violation > allowance;
    if (isStrict) ofLargeTerms = 0;
    allowances.all[row] = allowance + ofLargeTerms;
    // Wider tolerances do not widen what large terms are allowed.
    excess = Math.max(
      excess,
      violation / allowances.all[row],
      (violation - ofLargeTerms) / allowance,
    );
  }
  return { excess, allowances, reliesOnRoundoff };
}

function isBound(M: LinearMap, i: number): boolean {
  return typeof M !== "function" && M.rowStart[i + 1] - M.rowStart[i] === 1;
}

/** The least term of row i when the variables have the sizes X, or 0 if it shows none. */
function leastTerm(M: LinearMap, i: number, X: Float64Array): number {
  if (typeof M === "function") return 0;
  let least = 0;
  for (let k = M.rowStart[i]; k < M.rowStart[i + 1]; k++) {
    const term = Math.abs(M.values[k]) * X[M.columns[k]];
    if (term > 0 && (least === 0 || term < least)) least = term;
  }
  return least;
}

/**
 * Far enough out, the constants of a problem are lost in the round-off of its rows, and constraints
 * that conflict seem to hold. So a row that has drifted there must hold with room for that
 * round-off. Where the objective has grown too, x has not drifted but was sent.
 */
function hasDriftedRow(at: Candidate, rows: Rows, { X, objectiveUnit }: Criteria): boolean {
  const { program: { G, h, A, b }, point: { x }, cone, evaluation } = at;
  const growth = DRIFT * Math.max(1, Math.abs(evaluation.objective) / objectiveUnit);
  let isFarOut = false;
  for (let j = 0; j < x.length; j++) isFarOut ||= Math.abs(x[j]) > growth * X[j];
  if (!isFarOut) return false;

  const { values, terms } = rows;
  const natural = terms.blank();
  natural.y.set(b.map(Math.abs));
  natural.zl.set(h.map(Math.abs));
  addTermSizes(A, X, natural.y, false);
  addTermSizes(evaluation.jacobian, X, natural.znl, false);
  addTermSizes(G, X, natural.zl, false);
  cone.envelope(natural.z);
  const hasDrifted = (size: number, i: number): boolean => size > growth * natural.z[i];
  if (terms.y.some((size, i) => size > growth * natural.y[i])) return true;
  for (let i = 0; i < cone.orthant.size; i++) {
    if (hasDrifted(terms.z[i], i) && !(-values.z[i] > CLEARLY * terms.z[i])) return true;
  }
  const slack = values.z.map((value) => -value);
  return conesWithout(cone, "primal", slack, terms.z, -CLEARLY).some(({ at, size }) =>
    terms.z.subarray(at, at + size).some((each, i) => hasDrifted(each, at + i))
  );
}
