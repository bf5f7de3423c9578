// Multipliers that miss their curved cones by a little, and what that is worth in the objective.

import { maxAbs, zeros } from "../../linalg/mod.ts";
import { ROUNDING } from "../tolerances.ts";
import type { DualPoint } from "./dual_point.ts";
import { isInCones } from "./membership.ts";
import { STRIDE } from "./thresholds.ts";

/**
 * The change in s'z from moving the multipliers into their cones, or Infinity if that takes more
 * than the share `most` of their size.
 */
export function priceOfGive(dual: DualPoint, most: number): number {
  const { cone, s } = dual.at;
  if (cone.curved.length === 0) return 0;
  const sizes = dual.multiplierSizes();
  let give = ROUNDING;
  while (!isInCones(cone, "dual", dual.multipliers.z, sizes, give)) {
    give *= STRIDE;
    if (give > most) return Infinity;
  }
  let worth = 0;
  for (let i = cone.orthant.size; i < s.length; i++) {
    worth += Math.abs(cone.identity[i] * sizes[i] * s[i]);
  }
  return (give - ROUNDING) * worth;
}

/**
 * For each multiplier of a symmetric cone, this share of the largest in its cone. The others get
 * none: there the least multiplier may be all that tells log u from a bounded function.
 */
export function playOfCones(dual: DualPoint, share: number): Float64Array {
  const { z } = dual.multipliers;
  const { secondOrder, semidefinite } = dual.at.cone;
  const play = zeros(z.length);
  for (const { at, size } of [...secondOrder, ...semidefinite]) {
    play.fill(share * maxAbs(z.subarray(at, at + size)), at, at + size);
  }
  return play;
}
