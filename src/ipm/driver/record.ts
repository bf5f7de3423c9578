import type { Budget } from "../../support/mod.ts";
import type { Accuracy, Assessment } from "../check/mod.ts";
import type { IterationCounter } from "../path/iteration_counter.ts";
import type { Snapshot, StopReason, Verdict } from "../points/outcome.ts";
import { LAST_DIGITS } from "../../program/mod.ts";

/** An answer is nearly optimal when it passes at tolerances this many times wider. */
export const NEARLY = 100;
/** A violation below this fraction of its allowance is as good as none. */
const NEGLIGIBLE = 1e-3;

/** A point of the user's program, with what the check has found of it. */
export interface Answer extends Snapshot, Pick<Assessment, "rows" | "feasibility"> {
  readonly accuracy: Accuracy;
  /** The largest error over its tolerance. It is infinite with no proof. */
  readonly excess: number;
  /** Whether it was also checked in new variables, where the round-off of huge terms is gone. */
  readonly isRecentred: boolean;
}

/** What a solve has spent and found, over all of its stages. */
export class Record {
  /** The best answer that has passed. */
  kept: Answer | undefined;
  /** The best of the others. */
  fallback: Answer | undefined;
  /** Why there is no answer, if there is none. */
  reason: StopReason = "stalled";

  constructor(readonly counter: IterationCounter, readonly budget: Budget) {}

  get isNearlyOptimal(): boolean {
    return (this.kept ?? this.fallback ?? { excess: Infinity }).excess <= NEARLY;
  }

  /** Keeps an answer that passes and is no worse than the kept one, and says whether it did. */
  offer(answer: Answer): boolean {
    const { kept, fallback } = this;
    if (answer.excess > 1) {
      if (!fallback || answer.excess < fallback.excess) this.fallback = answer;
      return false;
    }
    if (kept && !isNoWorse(answer, kept)) return false;
    this.kept = answer;
    return true;
  }

  /**
   * What new variables might yet change of the kept answer. Its verdict, if that rests on the
   * round-off of huge terms, in the objective or in rows that are not known to be `feasible`. Its
   * digits, if it has passed as zero and is not.
   */
  doubt(feasible: boolean): "its verdict" | "its digits" | undefined {
    if (!this.kept || this.kept.isRecentred) return undefined;
    const { accuracy: { relativeExcess, reliesOnCancellation, size, error }, feasibility } =
      this.kept;
    if (reliesOnCancellation || (feasibility.reliesOnRoundoff && !feasible)) return "its verdict";
    return relativeExcess > 1 && size > 2 * error ? "its digits" : undefined;
  }

  /** In new variables the problem has shown signs of having no optimum. */
  refute(): void {
    const doubted = this.doubt(false) === "its verdict" ? this.kept : undefined;
    const answer = doubted ?? this.fallback;
    if (doubted) this.kept = undefined;
    if (answer?.feasibility.reliesOnRoundoff || doubted) {
      this.fallback = { ...answer!, excess: Infinity };
    }
  }

  optimum(): Verdict | undefined {
    return this.kept && { ...this.kept, ending: { status: "optimal", edges: [] } };
  }

  unknown(): Verdict {
    const { stop, interruption, settings: { abstol, reltol } } = this.counter;
    const hasArrived = this.reason === "diverging" && this.isNearlyOptimal;
    // One fewer than the wider tolerance gives, as the bound behind it may rest on leniency.
    const digits = Math.round(-Math.log10(NEARLY * Math.max(abstol, reltol))) - 1;
    return {
      ...(this.kept ?? this.fallback!),
      ending: {
        status: "unknown",
        reason: interruption || this.kept ? stop! : hasArrived ? "stalled" : this.reason,
        nearlyOptimal: !this.kept && this.isNearlyOptimal ? { digits } : undefined,
      },
    };
  }
}

/** In its objective and in every row, but for round-off. */
function isNoWorse({ rows, feasibility, accuracy, isRecentred }: Answer, kept: Answer): boolean {
  if (accuracy.error > kept.accuracy.error + LAST_DIGITS * accuracy.terms) return false;
  const isInDoubt = feasibility.reliesOnRoundoff || accuracy.reliesOnCancellation;
  const wasInDoubt = kept.feasibility.reliesOnRoundoff || kept.accuracy.reliesOnCancellation;
  if (isInDoubt && !wasInDoubt && !isRecentred) return false;
  return rows.violations.all.every((violation, i) =>
    violation <= kept.rows.violations.all[i] + NEGLIGIBLE * feasibility.allowances.all[i] +
        LAST_DIGITS * rows.terms.all[i]
  );
}
