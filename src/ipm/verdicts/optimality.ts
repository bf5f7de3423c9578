// Proposes dual points for an iterate that has passed the judge's screening.

import { NEARLY, type OptimalityTest, type Screening, type Standard } from "../judge/mod.ts";
import type { CentralPath } from "../step/central_path.ts";
import { balance, correctOnce } from "./dual_correction.ts";
import { AMPLE } from "./thresholds.ts";

/**
 * The least error over its tolerance that any proposal proves, or Infinity. They come from the
 * factors at hand, then from those that hide no flat direction, and then from those of rounder
 * cones.
 */
export function proveOptimal(
  path: CentralPath,
  test: OptimalityTest,
  standard: Standard,
  { tolerance }: Screening,
): number {
  function propose(isCareful: boolean): number {
    const dual = test.dualPoint();
    balance(dual, path, { isCareful });
    // Terms that are hidden in a gradient excuse more of it than a large x can afford.
    let lastPrice = Infinity;
    while (dual.isBalanced()) {
      const price = test.priceOfGradient(dual);
      if (!(price > AMPLE * tolerance && price < lastPrice / 2)) break;
      correctOnce(dual, path);
      lastPrice = price;
    }
    return test.provenError(dual, standard);
  }

  if (!path.hasUsableFactors && !path.factor()) return Infinity;
  let error = propose(false);
  if (error > 1) error = Math.min(error, propose(true));
  if (error <= 1 || !path.factorBare()) return error;
  error = Math.min(error, propose(false));
  if (error > 1) error = Math.min(error, path.withRounderCones(() => propose(false)) ?? Infinity);
  // A correction that fails may leave the multipliers further from a proof than it found them.
  return error > 1 && standard === NEARLY ? test.provenError(test.dualPoint(), standard) : error;
}
