// Takes a run to its verdict. One that stalls, or is not proven, is posed again in the variables of
// its last iterate and goes on.

import { copyOf } from "../../linalg/mod.ts";
import { Iterate } from "../iterate/iterate.ts";
import { FINAL, NEARLY, STRICT } from "../judge/mod.ts";
import { repose } from "../reposing/reposed_program.ts";
import { type Remainder, Run } from "../run.ts";
import type { Settings, Stop, Verdict } from "../standard_form/outcome.ts";
import { isBetter } from "../stopping/best_iterate.ts";
import { isNotConvex, suspectFunctions } from "./diagnosis.ts";
import { MOST_REPOSINGS } from "./thresholds.ts";

/** `verdict` is what the first run has ended with, if anything. */
export function conclude(first: Run, verdict: Verdict | undefined): Verdict {
  if (verdict && verdict.ending.status !== "optimal") return verdict;
  if (isNotConvex(first.path, first.counter.iterations)) {
    const ending: Stop = {
      status: "unknown",
      reason: "not convex",
      suspicion: { kind: "curvature" },
    };
    return { ...(verdict ?? first.remainder()), ending };
  }
  if (verdict) return verdict;

  const best = goOn(first);
  if (best.meets === STRICT) return asOptimum(best);
  const certified = lastSearches(first, best);
  return certified ?? (best.meets === FINAL ? asOptimum(best) : asUnknown(best, first));
}

/** The best that any run has to show, after as many changes of variables as are of use. */
function goOn(first: Run): Remainder {
  let run = first;
  let best = first.remainder();
  for (
    let reposings = 0;
    reposings < MOST_REPOSINGS && isWorthReposing(best, run, first);
    reposings++
  ) {
    const next = posedAgain(run, first);
    // A last resort is only checked in new variables, which a cone too large to balance spoils.
    if (!next || (best.meets === FINAL && next.reposed?.isPartial)) break;
    run = next;
    run.follow();
    best = betterOf(best, run);
    if (run.looksInfeasible) break;
  }
  return best;
}

function isWorthReposing(best: Remainder, run: Run, first: Run): boolean {
  const { counter } = first;
  if (best.meets === STRICT || counter.remaining === 0) return false;
  // An answer that is nearly there gets one try at the rest.
  if (run !== first) return best.meets === undefined && !counter.shouldYield;
  return !counter.shouldYield || run.hasComeClose;
}

/** The better of an earlier answer and that of a run in new variables, which may refute it. */
function betterOf(earlier: Remainder, run: Run): Remainder {
  let later = run.remainder();
  // The give of a cone is priced over the size of x, which means nothing once x or z runs away.
  const isRunningAway = run.looksInfeasible ||
    (run.hasRunAway && run.original.cone.curved.length > 0);
  if (isRunningAway) {
    earlier = atMostNearly(earlier);
    later = atMostNearly(later);
  }
  // New variables undo the cancellation that may have passed for zero, and so must confirm it.
  if (earlier.isTakenForZero && !later.meets) earlier = { ...earlier, meets: undefined };
  if (!isBetter(later, earlier)) return earlier;
  // Why the first run stopped says most about the problem, unless this one has gone past it.
  return later.reason === "iteration limit" ? later : { ...later, reason: earlier.reason };
}

/** A new run from the iterate of this one, where that can be had. */
function posedAgain(run: Run, first: Run): Run | undefined {
  const { program, budget } = first.path.at;
  const { x, s, z } = run.pointOfDeparture();
  if (program.kktsolver) {
    // A custom solver knows its own data, so only the slacks and multipliers can start afresh.
    const { functions } = program;
    if (!first.path.searched || !functions.evaluate(x) || !functions.differentiate()) {
      return undefined;
    }
    return new Run({ ...program, x0: copyOf(x) }, run.counter, budget, first);
  }

  const original = run.reposed?.original ?? new Iterate(program, budget);
  original.point.x.set(x);
  original.point.z.set(z);
  original.s.set(s);
  const reposed = original.evaluate() ? repose(original) : undefined;
  return reposed && new Run(reposed.program, run.counter, budget, first, reposed);
}

/**
 * With no answer, both searches get their turn. An answer whose rows hold only to the rounding of a
 * huge x yields to a conflict that is exact.
 */
function lastSearches(first: Run, best: Remainder): Verdict | undefined {
  const { counter, search } = first;
  first.resume();
  if (best.meets) return best.reliesOnRounding ? search!.phaseOne() : undefined;
  if (counter.remaining === 0 || counter.shouldYield) return undefined;
  return search!.phaseOne() ?? search!.solveForRay();
}

function atMostNearly(remainder: Remainder): Remainder {
  return remainder.meets === FINAL ? { ...remainder, meets: NEARLY } : remainder;
}

function asOptimum({ point, s, figures }: Remainder): Verdict {
  return { point, s, figures, ending: { status: "optimal", edges: [] } };
}

function asUnknown({ point, s, figures, reason, meets }: Remainder, first: Run): Verdict {
  const { stop, settings } = first.counter;
  const ending: Stop = {
    status: "unknown",
    reason: stop === "halted" ? stop : reason,
    suspicion: stop === "halted" ? undefined : suspectFunctions(first.path.at),
    nearlyOptimal: meets && { digits: trustedDigits(settings) },
  };
  return { point, s, figures, ending };
}

/** One fewer than the wider tolerance gives, as the bound behind it may rest on give in a cone. */
function trustedDigits({ abstol, reltol }: Settings): number {
  return Math.round(-Math.log10(NEARLY.widening * Math.max(abstol, reltol))) - 1;
}
