// Proposes dual points for a candidate that has passed the first two parts of the check.

import type { ProductCone } from "../../cones/mod.ts";
import { integers } from "../../linalg/mod.ts";
import {
  type Accuracy,
  type Assessment,
  conesOutside,
  costOfGradient,
  type DualPoint,
  ownDualPoint,
  provenAccuracy,
  toleranceFor,
} from "../check/mod.ts";
import type { CentralPath } from "../path/central_path.ts";
import { balance, correctOnce, type Holding } from "./dual_repair.ts";

/** What is left of the gradient needs no more work once it is worth this fraction of the error. */
const AMPLE = 1e-3;
/** A rounder point is further inside each cone by this fraction of its entries. */
const ROUNDER = 1e-9;

/** A dual point, and what it proves. */
export interface Proof {
  readonly dual: DualPoint;
  readonly accuracy: Accuracy;
}

/** Repairs the candidate's own multipliers with the factors that the path has at hand. */
export function proveWithFactors(
  assessment: Assessment,
  path: CentralPath,
  leniency: number = 0,
  holding: Holding = {},
): Proof {
  const { estimate, criteria } = assessment;
  const tolerance = toleranceFor(estimate.size, estimate.terms, criteria);
  const dual = ownDualPoint(assessment);
  balance(dual, path, holding);
  // Terms that are hidden in a gradient excuse more of it than a large x can afford.
  let lastCost = Infinity;
  while (dual.isBalanced()) {
    const cost = costOfGradient(dual);
    if (!(cost > AMPLE * tolerance && cost < lastCost / 2)) break;
    correctOnce(dual, path);
    lastCost = cost;
  }
  return { dual, accuracy: provenAccuracy(assessment, dual, leniency) };
}

/**
 * The best proof for a candidate at or near the path's iterate, or the first whose excess is
 * `enough`. They come from the factors at hand, then from those that hide no flat direction, and
 * then from those of rounder cones, which lose fewer digits than the iterate's own.
 */
export function prove(
  assessment: Assessment,
  path: CentralPath,
  enough: number = 1,
  leniency: number = 0,
): Proof | undefined {
  const { cone, s, point: { z }, program } = path.at;
  if (!path.hasUsableFactors && !path.factor()) return undefined;
  const propose = (holding?: Holding): Proof =>
    proveWithFactors(assessment, path, leniency, holding);
  const proposals = [
    // A cone that has no price has multipliers only by the barrier, and no room to repair them in.
    () => {
      const outside = conesOutside(best.dual);
      const isHeld = integers(path.at.point.all.length);
      for (const { at, size } of outside) isHeld.subarray(-cone.size).fill(1, at, at + size);
      return outside.length > 0 ? propose({ isHeld }) : undefined;
    },
    () => propose({ isCareful: true }),
    () => path.factorBare() ? propose() : undefined,
    () =>
      cone.curved.length > 0 && !program.kktsolver
        ? path.withScaling(drawnInwards(cone, s), drawnInwards(cone, z), true, propose)
        : undefined,
    // A repair that fails may leave the multipliers further from a proof than it found them.
    () => {
      const dual = ownDualPoint(assessment);
      return leniency > 0
        ? { dual, accuracy: provenAccuracy(assessment, dual, leniency) }
        : undefined;
    },
  ];
  let best = propose();
  for (const next of proposals) {
    if (best.accuracy.excess <= enough) break;
    const proof = next();
    if (proof && proof.accuracy.excess < best.accuracy.excess) best = proof;
  }
  return best;
}

function drawnInwards({ orthant, identity }: ProductCone, u: Float64Array): Float64Array {
  return u.map((value, i) =>
    value + (i < orthant.size ? 0 : ROUNDER * Math.abs(value) * identity[i])
  );
}
