// From a candidate of a stage to an answer: it is restored through every source, and checked on the
// data of each.

import type { Proof } from "../candidates/proofs.ts";
import {
  type Accuracy,
  assess,
  type Assessment,
  type DualPoint,
  excessOf,
  isExpressible,
  provenAccuracy,
} from "../check/mod.ts";
import { clip, plainBounds } from "../points/bounds.ts";
import { type Candidate, copyOfPoint } from "../points/candidate.ts";
import { figuresOf } from "../points/figures.ts";
import type { Answer } from "./record.ts";
import type { Source, Stage } from "./stage.ts";

/** With no proof, the answer is only a point to report. Undefined if it cannot be restored. */
export function answerFor(
  { sources }: Stage,
  assessment: Assessment,
  proof?: Proof,
  leniency: number = 0,
): Answer | undefined {
  let dual = proof?.dual;
  let accuracy: Accuracy = proof?.accuracy ?? { ...assessment.estimate, excess: Infinity };
  // In new variables a row may be seen to be missed, where the user's are too coarse to show it.
  const { criteria: { isShifted }, feasibility: inNew } = assessment;
  const isRecentred = !!isShifted && !inNew.reliesOnRoundoff;
  let excess = isShifted ? inNew.excess : 0;
  for (const source of sources) {
    const { reformulation, at, criteria } = source;
    if (!reformulation.restore(assessment.at, at)) return undefined;
    dual = dual && restoreDual(dual, source);
    if (dual) {
      assessment = assess(at, figuresOf(at, criteria.norms), criteria);
      accuracy = provenAccuracy(assessment, dual, leniency);
      continue;
    }

    // The objectives and the gap are read in the new variables, where less cancels.
    if (proof) moveWithinBounds(at);
    const { primalInfeasibility, dualInfeasibility } = figuresOf(at, criteria.norms);
    const figures = { ...assessment.figures, primalInfeasibility, dualInfeasibility };
    assessment = assess(at, figures, criteria);
    if (!isExpressible(assessment, accuracy)) excess = Infinity;
  }
  const { at, figures, rows, feasibility } = assessment;
  excess = Math.max(excess, excessOf(assessment, accuracy));
  return { ...copyOfPoint(at), figures, rows, feasibility, accuracy, excess, isRecentred };
}

/** The same dual point for a source, whose candidate must be at the same x, if it carries over. */
export function restoreDual(dual: DualPoint, { reformulation, at }: Source): DualPoint | undefined {
  if (!reformulation.restoreMultipliers) return undefined;
  const multipliers = at.point.blank();
  reformulation.restoreMultipliers(dual.multipliers, multipliers);
  return dual.movedTo(at, multipliers);
}

/** Moves x onto the plain bounds that it has crossed, unless the domain ends there. */
export function moveWithinBounds(at: Candidate, bounds = plainBounds(at.program)): void {
  const { x } = at.point;
  const before = x.slice();
  clip(x, bounds);
  if (!at.evaluate()) {
    x.set(before);
    at.evaluate();
  }
  at.measure();
}
