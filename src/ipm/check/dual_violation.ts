// Multipliers that miss their curved cones by a little, and what that is worth in the objective.
// Where the dual has no interior, they have no room to be corrected in.

import type { Cone } from "../../cones/mod.ts";
import { maxAbs, zeros } from "../../linalg/mod.ts";
import { ROUNDOFF } from "../../program/mod.ts";
import type { DualPoint } from "./dual_point.ts";
import { conesWithout, isInCones } from "./membership.ts";

/** The violation is found to within this factor. */
const STRIDE = 4;

/** The curved cones that the multipliers miss by more than round-off. */
export function conesOutside(dual: DualPoint): Cone[] {
  return conesWithout(dual.at.cone, "dual", dual.multipliers.z, dual.multiplierSizes(), ROUNDOFF);
}

/**
 * The change in s'z from moving the multipliers into their cones, or Infinity if that takes more
 * than round-off and the fraction `most` of their size.
 */
export function costOfDualViolation(dual: DualPoint, most: number): number {
  const { cone, s } = dual.at;
  if (cone.curved.length === 0) return 0;
  const sizes = dual.multiplierSizes();
  let violation = ROUNDOFF;
  while (!isInCones(cone, "dual", dual.multipliers.z, sizes, violation)) {
    violation *= STRIDE;
    if (violation > most) return Infinity;
  }
  let worth = 0;
  for (let i = cone.orthant.size; i < s.length; i++) {
    worth += Math.abs(cone.identity[i] * sizes[i] * s[i]);
  }
  return (violation - ROUNDOFF) * worth;
}

/**
 * For each multiplier of a symmetric cone, this fraction of the largest in its cone. The others get
 * none: there the least multiplier may be all that tells log u from a bounded function.
 */
export function slackOfCones(dual: DualPoint, fraction: number): Float64Array {
  const { z } = dual.multipliers;
  const { secondOrder, semidefinite } = dual.at.cone;
  const slack = zeros(z.length);
  for (const { at, size } of [...secondOrder, ...semidefinite]) {
    slack.fill(fraction * maxAbs(z.subarray(at, at + size)), at, at + size);
  }
  return slack;
}
