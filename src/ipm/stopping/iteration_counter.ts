import type { Figures, IterationInfo, Settings } from "../standard_form/outcome.ts";

/** Counts the iterations of all phases against one limit, and reports each to the caller. */
export class IterationCounter {
  /** Why no more steps may be taken, once that is so. */
  stop: "iteration limit" | "halted" | undefined;
  private reported: number;
  private searchEnd = 0;

  constructor(readonly settings: Settings, public iterations: number) {
    this.reported = iterations > 0 ? iterations : -1;
  }

  /** Reports an iterate, once for each count. */
  report(figures: Figures, phase: IterationInfo["phase"]): void {
    const { iterations: iteration, settings: { onIteration } } = this;
    if (!onIteration || this.reported === iteration) return;
    this.reported = iteration;
    if (onIteration({ iteration, phase, ...figures }) === false) this.stop = "halted";
  }

  get remaining(): number {
    return this.stop ? 0 : this.settings.maxiters - this.iterations;
  }

  /** Whether it is time for the caller's other route. */
  get shouldYield(): boolean {
    return this.iterations >= (this.settings.yieldsAfter ?? Infinity);
  }

  /** A search for a certificate gets half of the iterations that are left. */
  beginSearch(): void {
    this.searchEnd = this.iterations + Math.ceil(this.remaining / 2);
  }

  allowsSearchStep(): boolean {
    return this.iterations < this.searchEnd && this.allowsStep();
  }

  /** Counts a step, if one may be taken. */
  allowsStep(): boolean {
    if (this.iterations >= this.settings.maxiters) this.stop ??= "iteration limit";
    if (!this.stop) this.iterations++;
    return !this.stop;
  }
}
