// The two routes to a model's optimum: with its functions as they are, and in conic form.

import { isInterrupted, optimize, type Outcome } from "../../ipm/mod.ts";
import { evaluationAt, hasExactModel } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import type { Data } from "../data/data.ts";
import { Curve } from "../lowering/convex/curves.ts";
import { lower, type Lowering } from "../lowering/lower.ts";
import type { ModelSettings } from "../options.ts";
import { hintFor } from "../start.ts";
import type { Syntax } from "../syntax/tree.ts";
import { type Attempt, forModel, hasStalled, solveProgram } from "./attempt.ts";
import { hasLongEllipsoid, solveConic, solveConicAndPolish } from "./conic.ts";
import { solveRatio } from "./ratio.ts";

/** A smooth form that is not gaining after so many iterations gives way to the conic one. */
const SMOOTH_ITERATIONS = 40;

/** The largest dual residual with which the slopes of smooth terms are believed. */
const LOOSEST_SLOPE = 1e-5;

/** `changing` names the array params that the lowering is to follow. */
export function solveByEitherRoute(
  syntax: Syntax,
  data: Data,
  settings: ModelSettings,
  budget: Budget,
  changing?: ReadonlySet<string>,
): Attempt {
  const { gradients, startingValues } = settings;
  const memoryBefore = budget.memory;
  const lowering = lower(syntax, data, { preferredForm: "smooth", gradients, changing }, budget);
  const { program } = lowering.lowered;
  if (lowering.lowered.ratio) return solveRatio(lowering, settings, budget);
  const start = settings.start ?? (startingValues && hintFor(lowering, startingValues));
  if (hasExactModel(program.functions)) {
    return { lowering, outcome: solveProgram(syntax, program, { ...settings, start }, budget, 0) };
  }
  const cold = { ...settings, start: undefined };
  const byCones = (spent: number): Attempt => {
    budget.memory = memoryBefore;
    const plan = { preferredForm: "conic", gradients, changing } as const;
    return solveConic(lower(lowering.syntax, data, plan, budget), cold, budget, spent);
  };
  // Exponential and power cones need the homogeneous embedding, which has no smooth terms.
  if (program.dims.e + program.dims.p.length > 0) {
    const hasDeterminant = lowering.lowered.terms().curve.includes(Curve.LogDeterminant);
    return hasDeterminant ? byCones(0) : solveConic(lowering, cold, budget, 0);
  }
  // Nor does the conic form need a start at which every function is a number.
  if (!evaluationAt(program.functions, program.x0)) return byCones(0);

  let spent = 0;
  if (!start && hasLongEllipsoid(lowering.lowered)) {
    const reserved = budget.memory;
    const first = solveConicAndPolish(lowering, cold, budget);
    budget.memory = reserved;
    if (!hasStalled(first.outcome, settings)) return first;
    spent = first.outcome.iterations;
  }

  const smooth = { ...settings, start, yieldsAfter: spent + SMOOTH_ITERATIONS };
  const outcome = optimize(program, forModel(smooth), budget, spent);
  if (lacksSlopes(lowering, outcome) && outcome.iterations < settings.maxiters) {
    const second = byCones(outcome.iterations);
    if (second.outcome.ending.status === "optimal") return second;
    return { lowering, outcome: endedAs(outcome, second.outcome) };
  }
  if (!hasStalled(outcome, settings)) return { lowering, outcome };

  const second = byCones(outcome.iterations);
  if (isNoWorse(second.outcome, outcome)) return second;
  return { lowering, outcome: endedAs(outcome, second.outcome) };
}

/** The point of one solve, with the count of a later one, and its reason if it was interrupted. */
function endedAs(outcome: Outcome, { ending: later, iterations }: Outcome): Outcome {
  const { ending } = outcome;
  return ending.status === "unknown" && isInterrupted(later)
    ? { ...outcome, iterations, ending: { ...ending, reason: later.reason } }
    : { ...outcome, iterations };
}

/**
 * Whether an optimum is so near the apex or the edge of a term that the last digits of x decide the
 * term's slope. The dual residual then shows it, and only the term's cone has the true slope.
 */
export function lacksSlopes({ params }: Lowering, { ending, figures }: Outcome): boolean {
  return ending.status === "optimal" && !params.tape.isEmpty &&
    figures.dualInfeasibility > LOOSEST_SLOPE;
}

/** A verdict comes first, and then an answer that is nearly optimal. */
function isNoWorse({ ending }: Outcome, { ending: other }: Outcome): boolean {
  if (ending.status !== "unknown") return true;
  return other.status === "unknown" && !other.nearlyOptimal && !!ending.nearlyOptimal;
}
