// The test for "infeasible": a dual point with no weight on the objective, whose L is a positive
// constant. With linear constraints alone that is Farkas' lemma.

import { absDot, dot, zeros } from "../../linalg/mod.ts";
import { weighted } from "../points/candidate.ts";
import { allowedDisagreements, CLEARLY, isInexactZero, roundoffOfData } from "../../program/mod.ts";
import type { DualPoint } from "./dual_point.ts";
import { placeInCones, STRAY } from "./membership.ts";
import { measureRows } from "./rows.ts";

/** With the functions themselves in place of their minorant: L at x, and a bound on it anywhere. */
export interface InfeasibilityProof {
  readonly atX: number;
  readonly least: number;
}

/** L for this dual point, before its gradient is known to vanish, and the size of its terms. */
export function valueOf(
  { at, minorant, multipliers }: DualPoint,
): { value: number; terms: number } {
  // Linear constraints give the same L everywhere, and at 0 it is free of cancellation.
  const { values, terms } = measureRows(at, minorant ? undefined : zeros(at.point.x.length));
  return { value: dot(multipliers.all, values.all), terms: weighted(terms, multipliers) };
}

/** Undefined unless the dual point proves the constraints infeasible. */
export function proveInfeasible(dual: DualPoint): InfeasibilityProof | undefined {
  const { at, minorant, weights, multipliers } = dual;
  if (weights[0] !== 0 || !dual.isBalanced() || !dual.hasProperSigns) return undefined;
  const place = placeInCones(at.cone, "dual", multipliers.z, dual.multiplierSizes());
  if (place === "outside") return undefined;

  const { value, terms } = valueOf(dual);
  const shortfall = minorant
    ? minorant.shortfall(weights, value) + absDot(dual.gradient, at.point.x)
    : 0;
  const margin = place === "touching" ? STRAY : CLEARLY;
  const least = value - shortfall;
  return least > margin * terms + dueToData(dual) ? { atX: value, least } : undefined;
}

/** How much of L may come from round-off in the right sides, which is no conflict. */
function dueToData({ at: { program }, multipliers: { x, y, zl } }: DualPoint): number {
  const { h, b } = program;
  const roundoff = roundoffOfData(program);
  let sum = absDot(y, allowedDisagreements(program, zeros(x.length)));
  for (const [rhs, multipliers] of [[b, y], [h, zl]]) {
    for (let i = 0; i < rhs.length; i++) {
      if (isInexactZero(rhs[i], roundoff)) sum += 2 * Math.abs(rhs[i] * multipliers[i]);
    }
  }
  return sum;
}
