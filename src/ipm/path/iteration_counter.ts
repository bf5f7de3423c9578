import type { Figures, Interruption, IterationInfo, Settings } from "../points/outcome.ts";

/**
 * Counts the iterations of all runs against one limit, and reports each to the caller. Nothing
 * else reads `maxiters`, so a solve with a larger limit takes the same steps, and then more.
 */
export class IterationCounter {
  interruption: Interruption | undefined;
  private reported: number;

  constructor(readonly settings: Settings, public iterations: number) {
    this.reported = iterations > 0 ? iterations : -1;
  }

  /** Why no more steps may be taken, once that is so. */
  get stop(): "iteration limit" | Interruption | undefined {
    const isAtLimit = this.iterations >= this.settings.maxiters;
    return this.interruption ?? (isAtLimit ? "iteration limit" : undefined);
  }

  /** Whether it is time for the caller's other route. */
  get shouldYield(): boolean {
    return this.iterations >= (this.settings.yieldsAfter ?? Infinity);
  }

  /** Looks at the time, and reports an iterate once for each count. */
  report(figures: Figures, phase: IterationInfo["phase"]): void {
    const { iterations: iteration, settings: { onIteration, timeLimit } } = this;
    if (timeLimit?.hasPassed()) this.interruption ??= "time limit";
    if (!onIteration || this.reported === iteration) return;
    this.reported = iteration;
    if (onIteration({ iteration, phase, ...figures }) === false) this.interruption = "halted";
  }
}
