// Proposes dual points for a candidate that has passed the first two parts of the check.

import type { ProductCone } from "../../cones/mod.ts";
import { integers } from "../../linalg/mod.ts";
import {
  type Accuracy,
  type Assessment,
  conesOutside,
  type DualPoint,
  ownDualPoint,
  provenAccuracy,
} from "../check/mod.ts";
import type { CentralPath } from "../path/central_path.ts";
import { balance, type Holding } from "./dual_repair.ts";
import { guessBinding } from "./polishing.ts";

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
  const dual = ownDualPoint(assessment);
  balance(dual, path, holding);
  return { dual, accuracy: provenAccuracy(assessment, dual, leniency) };
}

/**
 * The best proof for a candidate at or near the path's iterate, or the first whose excess is
 * `enough`. They come from the factors at hand, and then from factors that hide no flat direction,
 * for rounder cones, which lose fewer digits than the iterate's own.
 */
export function prove(
  assessment: Assessment,
  path: CentralPath,
  enough: number,
  leniency: number,
): Proof | undefined {
  const { cone, s, point: { z } } = path.at;
  if (!path.hasUsableFactors && !path.factor()) return undefined;
  const propose = (holding?: Holding): Proof =>
    proveWithFactors(assessment, path, leniency, holding);
  let best = propose();
  if (best.accuracy.excess <= enough) return best;

  // A cone that has no price has multipliers only by the barrier, and no room to repair them in.
  const isHeld = integers(path.at.point.all.length);
  for (const { at, size } of conesOutside(best.dual)) {
    isHeld.subarray(-cone.size).fill(1, at, at + size);
  }
  if (isHeld.includes(1)) best = better(best, propose({ isHeld }));
  if (best.accuracy.excess > enough) best = better(best, propose({ isCareful: true }));
  if (best.accuracy.excess <= enough) return best;

  // So has a row with room, and along a flat direction no correction takes its multiplier to zero.
  const isBinding = guessBinding(path, false)!;
  for (let i = 0; i < cone.orthant.size; i++) {
    isHeld[isHeld.length - z.length + i] = 1 - isBinding[i];
  }
  best = better(best, propose({ isHeld, isCareful: true }));
  if (best.accuracy.excess <= enough) return best;
  return better(
    best,
    path.withScaling(drawnInwards(cone, s), drawnInwards(cone, z), true, propose),
  );
}

function better(proof: Proof, other: Proof | undefined): Proof {
  return other && other.accuracy.excess < proof.accuracy.excess ? other : proof;
}

function drawnInwards({ orthant, identity }: ProductCone, u: Float64Array): Float64Array {
  return u.map((value, i) =>
    value + (i < orthant.size ? 0 : ROUNDER * Math.abs(value) * identity[i])
  );
}
