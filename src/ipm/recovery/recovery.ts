// What to do when the path goes wrong: start again, look for a certificate, or give up.

import type { Figures, Verdict } from "../standard_form/outcome.ts";
import type { CentralPath } from "../step/central_path.ts";
import type { StepGoal } from "../step/step_rule.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import { missesRow } from "../stopping/optimality.ts";
import type { ProgressMonitor } from "../stopping/progress_monitor.ts";
import type { CertificateSearch } from "../verdicts/certificate_search.ts";

/** Linear and quadratic programs with an optimum seldom take this many iterations. */
const OVERDUE = 50;
/** x is still moving while Newton's step is more than this share of some variable. */
const MOVING = 0.1;

export class Recovery {
  private hasRestarted = false;
  /** Steps on the dual residual alone go on while it stays below this. */
  private restoreBelow = 0;

  constructor(
    private readonly path: CentralPath,
    private readonly monitor: ProgressMonitor,
    private readonly search: CertificateSearch,
    private readonly counter: IterationCounter,
  ) {}

  /**
   * A stalled line search gets one fresh start from where it is. A far start can leave multipliers
   * out of all proportion, and where there is no interior they never come down by themselves.
   */
  restartIfStalled(): void {
    const { path, monitor } = this;
    const canRestart = !this.hasRestarted && path.searched && path.at.s.length > 0;
    if (!canRestart || !monitor.isStalled || monitor.hasRunAway) return;
    this.hasRestarted = true;
    path.start();
    monitor.forgetSteps();
  }

  /** Call when the path has been moved to another point. */
  forgetSteps(): void {
    this.monitor.forgetSteps();
    this.restoreBelow = 0;
  }

  /** Runs the searches that the path's symptoms call for. */
  seekVerdict(): Verdict | undefined {
    const { search, monitor } = this;
    // Regularised pivots can pin an unbounded or infeasible iterate in place with no other sign.
    const isOverdue = !this.path.searched && this.counter.iterations === OVERDUE;
    const isStalled = monitor.isStalled || isOverdue;
    let verdict: Verdict | undefined;
    if (monitor.hasRunAway) verdict = search.unboundedness(isStalled || monitor.hasLongRunAway);
    if (monitor.infeasibleLooks > 0) verdict ??= search.linearInfeasibility();
    if (isStalled || monitor.doubtsFeasibility) verdict ??= search.infeasibility();
    if (isStalled) verdict ??= search.unboundedness(true);
    return verdict;
  }

  /** A full iteration gets the first try at a lagging dual residual, and another if it persists. */
  chooseGoal(lacking: StepGoal, { dualInfeasibility }: Figures): StepGoal {
    if (lacking !== "stationarity") {
      this.restoreBelow = 0;
      return lacking;
    }
    const isGaining = dualInfeasibility < this.restoreBelow;
    this.restoreBelow = isGaining ? dualInfeasibility / 2 : Infinity;
    return isGaining ? "stationarity" : "gap";
  }

  /**
   * Tolerances that are relative to large terms can hide a slope or a conflict. An optimum that is
   * far out, still moving or plainly off a row stands only if no evidence is found against it.
   */
  challengeOptimum(): Verdict | undefined {
    const { search, monitor } = this;
    const { at, reversedNewtonStep } = this.path;
    const isFar = at.isFarOut;
    const isOffRow = missesRow(at);
    const isMoving = reversedNewtonStep?.x.some((dx, j) =>
      Math.abs(dx) > MOVING * Math.max(Math.abs(at.point.x[j]), Math.min(1, at.units.of.x[j]))
    );
    let verdict: Verdict | undefined;
    if (isFar || isMoving || monitor.hasRunAway) verdict = search.unboundedness(isFar);
    if (isFar || isOffRow) verdict ??= search.infeasibility();
    return verdict;
  }
}
