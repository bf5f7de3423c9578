// An optimum of zero looks like a tiny one until the iterates reach whatever stands in their way.
// That can only be a constant in the data, so a solve that has passed as zero goes on for as long
// as it is closing in on one.

import { type Assessment, CANCELLATION } from "../check/mod.ts";
import type { PrimalDual } from "../points/candidate.ts";

/** A slack that falls by less than this fraction of its row's constant has settled. */
const SETTLED = 1e-9;
/** An objective, or its terms, hold a constant if the error falls this many times faster. */
const LAGGING = 1.5;

/** For an iterate that has passed as zero. The one `before` it had the point `previous`. */
export function mayBeTiny(
  { at, estimate, criteria, rows }: Assessment,
  before: Assessment | undefined,
  previous: PrimalDual,
): boolean {
  const { size, error, terms } = estimate;
  const unresolved = Math.min(
    CANCELLATION * terms,
    criteria.settings.abstol * criteria.startingSize,
  );
  if (Math.max(size, error) <= unresolved) return false;
  if (!before || size > 2 * error) return true;

  const fall = before.estimate.error / error;
  const slowest = Math.min(before.estimate.size / size, before.estimate.terms / terms);
  if (fall < 2 || fall > LAGGING * slowest) return true;

  const m = at.point.znl.length;
  for (let i = 0; i < at.cone.orthant.size; i++) {
    const constant = i < m ? rows.terms.znl[i] : Math.abs(at.program.h[i - m]);
    if (constant > 0 && previous.s[i] - at.s[i] > SETTLED * constant) return true;
  }
  return false;
}
