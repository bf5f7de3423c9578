// The reported figures over their tolerances. A residual that is down to the rounding of its own
// terms counts as met.

import { copyOf, maxAbs, nrm2, zeros } from "../../linalg/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import type { Figures, Settings } from "../points/outcome.ts";
import { ROUNDOFF, VISIBLE } from "../../program/mod.ts";
import type { Criteria } from "./criteria.ts";
import type { Rows } from "./rows.ts";

/** The gap over the nearer of its two tolerances. */
export function gapExcess({ gap, relativeGap }: Figures, { abstol, reltol }: Settings): number {
  if (gap === 0) return 0;
  return Math.min(gap / abstol, relativeGap === null ? Infinity : relativeGap / reltol);
}

/** `rows` are those of the candidate. */
export function primalFigureExcess(
  { residual }: Candidate,
  { terms }: Rows,
  { primalInfeasibility }: Figures,
  { feastol, reportsFigures }: Settings,
): number {
  const excess = reportsFigures ? primalInfeasibility / feastol : 0;
  if (excess <= 1) return excess;
  const first = residual.x.length;
  return excess * fractionBeyondRoundoff(residual.all.subarray(first), terms.all.subarray(first));
}

/**
 * A far start makes the figure small, so the residual is also taken beside the terms at x.
 * Functions that were rewritten for a shifted x hide those terms, and leave this to the test in the
 * user's variables.
 */
export function dualFigureExcess(
  at: Candidate,
  { dualInfeasibility }: Figures,
  { settings: { feastol, reportsFigures }, isShifted }: Criteria,
): number {
  const { point, residual } = at;
  const { evaluation: { gradient }, curvature: { hessian } } = at;
  const figure = reportsFigures ? dualInfeasibility : 0;
  // The terms can only lower this bound.
  const mostAtX = isShifted ? 0 : maxAbs(residual.x) / (reportsFigures ? VISIBLE : 1);
  const bound = Math.max(figure, mostAtX) / feastol;
  if (bound <= 1) return bound;
  const terms = zeros(gradient.length);
  for (let j = 0; j < terms.length; j++) terms[j] = Math.abs(gradient[j]);
  at.addGradientTerms(point, terms);
  const atX = mostAtX / Math.max(1, maxAbs(terms));
  const excess = Math.max(figure, atX) / feastol;
  if (excess <= 1) return excess;
  hessian.addTermSizes(point.x, terms);
  return excess * fractionBeyondRoundoff(residual.x, terms);
}

/** The fraction of a residual's norm that lies in the entries which rounding does not explain. */
function fractionBeyondRoundoff(residual: Float64Array, terms: Float64Array): number {
  const beyond = copyOf(residual);
  for (let i = 0; i < beyond.length; i++) {
    if (Math.abs(beyond[i]) <= ROUNDOFF * terms[i]) beyond[i] = 0;
  }
  return nrm2(beyond) / nrm2(residual);
}
