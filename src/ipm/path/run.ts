// The main loop of the primal-dual interior-point method. Every solve, and every search for a
// certificate, runs this one loop.

import { figuresOf, type StartingNorms } from "../points/figures.ts";
import type { Figures, Interruption, IterationInfo } from "../points/outcome.ts";
import { BestIterate } from "./best_iterate.ts";
import type { CentralPath } from "./central_path.ts";
import type { IterationCounter } from "./iteration_counter.ts";
import { hasWideGap, Progress, type Symptom } from "./progress.ts";
import type { StepGoal } from "./step_rule.ts";
import { Trend } from "./trend.ts";

/** An iterate is near the optimum when its errors are within this many tolerances. */
export const NEAR = 1e3;
/** Within this many, the rows that bind may show. */
export const IN_SIGHT = 1e6;

/** Why the loop has stopped. After "near" and most symptoms, it is worth going on. */
export type Pause = "near" | Symptom | "iteration limit" | Interruption;

/** What a run is for. */
export interface Purpose {
  readonly phase: IterationInfo["phase"];
  readonly norms: StartingNorms;
  /** The gap that would be small enough at the path's iterate. Infinity pauses at every one. */
  gapTolerance(): number;
}

/** A path that is being followed. It decides nothing, and starts no other solve. */
export class Run {
  readonly progress: Progress;
  /** The figures of the present iterate, and its gap over the tolerance. */
  figures!: Figures;
  gapExcess = Infinity;
  /** The iterate with the best figures, and the last at which the gap was still wide. */
  readonly best = new BestIterate();
  readonly central = new BestIterate();
  /** Of the largest figure over its tolerance. */
  readonly trend = new Trend();
  /** What the next step is for. It holds for one step. */
  goal: StepGoal = "gap";
  /** Whether to pause at every iterate from now on. */
  staysNear = false;
  /** What there is to say of the present iterate that has not yet been said. */
  private pending: Pause[] | undefined;

  /** The path must have been started. */
  constructor(
    readonly path: CentralPath,
    private readonly counter: IterationCounter,
    private readonly purpose: Purpose,
  ) {
    this.progress = new Progress(path);
  }

  /** Iterates until there is something to say. Another call goes on from there. */
  follow(): Pause {
    const { path, progress, counter } = this;
    for (;;) {
      this.pending ??= this.look();
      const pause = this.pending.shift() ?? counter.stop;
      if (pause) return pause;

      counter.iterations++;
      path.step(this.goal);
      progress.observe();
      this.goal = "gap";
      this.pending = undefined;
    }
  }

  private look(): Pause[] {
    const { path: { at, steps }, progress, counter, purpose, trend } = this;
    const figures = figuresOf(at, purpose.norms);
    const { gap, primalInfeasibility, dualInfeasibility } = figures;
    this.figures = figures;
    counter.report(figures, purpose.phase);

    this.gapExcess = gap && gap / purpose.gapTolerance();
    const infeasibility = Math.max(primalInfeasibility, dualInfeasibility);
    const largest = Math.max(this.gapExcess, infeasibility / counter.settings.feastol);
    trend.record(largest);
    this.best.consider(at, largest);
    if (steps === 0 || hasWideGap(at)) this.central.consider(at, -steps);

    // With no gap to close, the figures alone show that a run is still on its way.
    const isNear = at.cone.degree > 0
      ? this.gapExcess <= IN_SIGHT
      : !this.path.searched || largest <= NEAR || trend.idleSteps > 1;
    const pauses: Pause[] = counter.interruption ? [] : progress.symptoms();
    if (isNear || this.staysNear) pauses.unshift("near");
    return pauses;
  }
}
