// The test for "infeasible": a dual point with no weight on the objective, whose L is a positive
// constant. With linear constraints alone that is Farkas' lemma.

import { absDot, dot, zeros } from "../../linalg/mod.ts";
import { CLEARLY } from "../tolerances.ts";
import type { DualPoint } from "./dual_point.ts";
import { findPossibleDust } from "./dust.ts";
import { placeInCones, STRAY } from "./membership.ts";
import { Rows } from "./rows.ts";

/** L for this dual point, before its gradient is known to vanish, and the size of its terms. */
export function valueOf(dual: DualPoint): { value: number; terms: number } {
  const { at, minorant, multipliers } = dual;
  const rows = new Rows(at);
  // Linear constraints give the same L everywhere, and at 0 it is free of cancellation.
  const x = minorant ? at.point.x : zeros(at.point.x.length);
  if (minorant) rows.measureFunctions(x);
  rows.measureLinear(x, at.s);
  findPossibleDust(at.program, rows.dust);
  const terms = rows.terms.all.map((size, i) => size + rows.dust.all[i] / CLEARLY);

  return { value: dot(multipliers.all, rows.values.all), terms: absDot(multipliers.all, terms) };
}

/** With the functions themselves in place of their minorant: L at x, and a bound on it anywhere. */
export interface InfeasibilityProof {
  readonly atX: number;
  readonly least: number;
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
  return least > margin * terms ? { atX: value, least } : undefined;
}
