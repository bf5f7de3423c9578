// The test for "optimal". It has three parts, and no more:
//
// 1. The reported figures are within the user's tolerances.
// 2. x meets each row beside that row's own terms.
// 3. A dual point bounds the optimum from below, and the objective at x is close to that bound.

import type { Stacked } from "../../kkt/mod.ts";
import { absDot, dot, maxAbs } from "../../linalg/mod.ts";
import { type Candidate, weighted } from "../points/candidate.ts";
import type { Figures } from "../points/outcome.ts";
import { LAST_DIGITS, ROUNDOFF } from "../../program/mod.ts";
import type { Criteria } from "./criteria.ts";
import { DualPoint } from "./dual_point.ts";
import { costOfDualViolation, slackOfCones } from "./dual_violation.ts";
import { type Feasibility, feasibilityOf } from "./feasibility.ts";
import { dualFigureExcess, gapExcess, primalFigureExcess } from "./figures.ts";
import { isInCones } from "./membership.ts";
import { measureRows, type Rows } from "./rows.ts";
import {
  type Accuracy,
  accuracyOf,
  relativeTolerance,
  sizeOfObjective,
  toleranceFor,
} from "./tolerance.ts";

/** What is left of the dual point's gradient is charged over this many times the size of x. */
const RADIUS = 10;
/** The fraction of the objective that writing x in doubles may cost. */
const EXPRESSIBLE = 4e-3;

/** How a candidate stands, short of the proof. Each excess is an error over its tolerance. */
export interface Assessment {
  readonly at: Candidate;
  readonly criteria: Criteria;
  readonly figures: Figures;
  readonly rows: Rows;
  readonly feasibility: Feasibility;
  /** The excess of the gap's figure, of the rows with their figure, and of the dual residual. */
  readonly gap: number;
  readonly primal: number;
  readonly dual: number;
  /** Of the objective, were the dual residual zero. */
  readonly estimate: Accuracy;
}

/** Parts 1 and 2, for a candidate that has been measured and has these figures. */
export function assess(at: Candidate, figures: Figures, criteria: Criteria): Assessment {
  const { settings } = criteria;
  const rows = measureRows(at);
  const feasibility = feasibilityOf(at, rows, criteria, !isLevel(at));
  return {
    at,
    criteria,
    figures,
    rows,
    feasibility,
    gap: settings.reportsFigures ? gapExcess(figures, settings) : 0,
    primal: Math.max(feasibility.excess, primalFigureExcess(at, rows, figures, settings)),
    dual: dualFigureExcess(at, figures, criteria),
    estimate: accuracyBy(multipliersOf(at), 0, at, rows, criteria),
  };
}

/** The largest excess of all three parts. The candidate is optimal if that is at most 1. */
export function excessOf({ gap, primal, dual }: Assessment, { excess }: Accuracy): number {
  const largest = Math.max(gap, primal, dual, excess);
  return largest < Infinity ? largest : Infinity;
}

/** A first proposal for part 3: the candidate's own multipliers, unless it needs none. */
export function ownDualPoint({ at }: Assessment): DualPoint {
  return new DualPoint(at, 1, multipliersOf(at));
}

/**
 * Part 3: what a dual point proves of the objective. The error is infinite if it proves nothing.
 * With a `leniency`, multipliers may miss a curved cone by that fraction of their size, which is
 * good evidence and no proof.
 */
export function provenAccuracy(
  { at, rows, criteria, estimate: { size, terms } }: Assessment,
  dual: DualPoint,
  leniency: number = 0,
): Accuracy {
  const isBalanced = dual.isBalanced(
    leniency > criteria.settings.feastol ? slackOfCones(dual, leniency) : undefined,
  );
  const isValid = dual.weights[0] === 1 && dual.hasProperSigns && isBalanced &&
    isInCones(at.cone, "primal", at.s, rows.terms.z, ROUNDOFF);
  if (!isValid) return accuracyOf(Infinity, size, terms, criteria);

  const unexplained = costOfDualViolation(dual, leniency) + absDot(dual.gradient, at.point.x);
  const shortfall = dual.minorant!.shortfall(dual.weights, toleranceFor(size, terms, criteria));
  const radius = leniency > criteria.settings.feastol ? 1 : RADIUS;
  return accuracyBy(dual.multipliers, shortfall + radius * unexplained, at, rows, criteria);
}

/**
 * However well new variables resolve an optimum, the user's must be able to hold it, unless it is
 * zero. Nor can they bring back the digits of coefficients that were rounded.
 */
export function isExpressible(
  { at, criteria, estimate: { terms } }: Assessment,
  { size }: Accuracy,
): boolean {
  if (size <= toleranceFor(0, terms, criteria)) return true;
  const ofCoefficients = at.program.isRounded ? Number.EPSILON / 2 * terms : 0;
  return LAST_DIGITS * terms <= EXPRESSIBLE * size &&
    ofCoefficients <= relativeTolerance(size, criteria);
}

/** Whether x minimizes the objective with no constraints, so that it needs no multipliers. */
function isLevel({ evaluation }: Candidate): boolean {
  return maxAbs(evaluation.gradient) === 0;
}

function multipliersOf(at: Candidate): Stacked {
  return isLevel(at) ? at.point.blank() : at.point;
}

/**
 * A bound on |f_0(x) - optimum|. It is above by at most f_0(x) - L(x), and below by about what its
 * violations are worth. Either is known only to one rounding of all the terms.
 */
function accuracyBy(
  multipliers: Stacked,
  shortfall: number,
  at: Candidate,
  rows: Rows,
  criteria: Criteria,
): Accuracy {
  const above = shortfall - dot(multipliers.y, rows.values.y) - dot(multipliers.z, rows.values.z);
  const below = weighted(rows.violations, multipliers);
  const terms = rows.objectiveTerms + weighted(rows.terms, multipliers);
  const size = sizeOfObjective(at.program, at.evaluation.objective);
  return accuracyOf(Math.max(above, below) + Number.EPSILON * terms, size, terms, criteria);
}
