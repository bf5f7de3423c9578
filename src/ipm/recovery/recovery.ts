// The one decision to make when a path goes wrong: whether its symptoms call for a certificate.

import type { Figures, Verdict } from "../standard_form/outcome.ts";
import type { StepGoal } from "../step/step_rule.ts";
import type { ProgressMonitor } from "../stopping/progress_monitor.ts";
import type { StoppingRule } from "../stopping/stopping_rule.ts";
import type { CertificateSearch } from "../verdicts/certificate_search.ts";

/**
 * The iterate's own directions and multipliers cost no iterations, and are tried at the first sign.
 * A search does, so it waits until the run has stopped gaining.
 */
export function seekVerdict(
  search: CertificateSearch,
  monitor: ProgressMonitor,
  stopping: StoppingRule,
): Verdict | undefined {
  let verdict: Verdict | undefined;
  if (monitor.hasRunAway || stopping.lacksProof) verdict = search.tryDirections();
  if (monitor.looksInfeasible) verdict ??= search.tryMultipliers();
  if (monitor.hasLongRunAway) verdict ??= search.solveForRay();
  if (monitor.doubtsFeasibility) verdict ??= search.phaseOne();
  return verdict;
}

/** A full iteration gets the first try at a lagging dual residual, and another if it persists. */
export class GoalChoice {
  /** Steps on the dual residual alone go on while it stays below this. */
  private restoreBelow = 0;

  choose(lacking: StepGoal, { dualInfeasibility }: Figures): StepGoal {
    if (lacking !== "stationarity") {
      this.restoreBelow = 0;
      return lacking;
    }
    const isGaining = dualInfeasibility < this.restoreBelow;
    this.restoreBelow = isGaining ? dualInfeasibility / 2 : Infinity;
    return isGaining ? "stationarity" : "gap";
  }
}
