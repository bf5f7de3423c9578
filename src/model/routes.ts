// The two routes to a model's optimum: with its functions as they are, and in conic form.

import { optimize, type Outcome, type Settings } from "../ipm/mod.ts";
import { evaluationAt, hasExactModel, type Program } from "../program/mod.ts";
import type { Budget } from "../support/mod.ts";
import type { Data } from "./evaluation/data.ts";
import { ConicForm } from "./lowering/conic_form.ts";
import { Curve } from "./lowering/convex/curves.ts";
import { lower, type Lowering } from "./lowering/lower.ts";
import type { TermSlopes } from "./lowering/lowered.ts";
import { fail, WHOLE_MODEL } from "./model_error.ts";
import type { ModelSettings } from "./options.ts";
import { hintFor } from "./start.ts";
import type { Syntax } from "./syntax/tree.ts";

/**
 * An optimal solve goes on towards this share of the tolerances. Values and sensitivities are read
 * to more digits than a gap at the tolerance would give them.
 */
const EXTRA_ACCURACY = 1e-3;

/** A smooth form that is not gaining after so many iterations gives way to the conic one. */
const SMOOTH_ITERATIONS = 40;

/** A term of the conic form may miss the function that it stands for by this many `feastol`. */
const LOOSEST_TERM = 10;

/** An outcome, in terms of the lowering's program. */
export interface Attempt {
  readonly lowering: Lowering;
  readonly outcome: Outcome;
  /** Where the outcome came from the conic form. */
  readonly slopesOfTerms?: () => TermSlopes;
}

export function solveByEitherRoute(
  syntax: Syntax,
  data: Data,
  settings: ModelSettings,
  budget: Budget,
): Attempt {
  const memoryBefore = budget.memory;
  const lowering = lower(syntax, data, { ...settings, preferredForm: "smooth" }, budget);
  const { functions, dims, x0 } = lowering.lowered.program;
  const start = settings.startingValues && hintFor(lowering, settings.startingValues);
  if (hasExactModel(functions)) {
    return {
      lowering,
      outcome: solveProgram(syntax, lowering.lowered.program, { ...settings, start }, budget, 0),
    };
  }
  const byCones = (spent: number): Attempt => {
    budget.memory = memoryBefore;
    return solveConic(
      lower(lowering.syntax, data, { ...settings, preferredForm: "conic" }, budget),
      settings,
      budget,
      spent,
    );
  };
  // Exponential and power cones need the homogeneous embedding, which has no smooth terms.
  if (dims.e + dims.p.length > 0) {
    const hasDeterminant = lowering.lowered.terms().curve.includes(Curve.LogDeterminant);
    return hasDeterminant ? byCones(0) : solveConic(lowering, settings, budget, 0);
  }
  // Nor does the conic form need a start at which every function is a number.
  if (!evaluationAt(functions, x0)) return byCones(0);

  const outcome = solveProgram(
    syntax,
    lowering.lowered.program,
    { ...settings, start, yieldsAfter: SMOOTH_ITERATIONS },
    budget,
    0,
  );
  if (!hasStalled(outcome, settings)) return { lowering, outcome };

  const second = byCones(outcome.iterations);
  if (isNoWorse(second.outcome, outcome)) return second;
  return { lowering, outcome: { ...outcome, iterations: second.outcome.iterations } };
}

function solveConic(
  lowering: Lowering,
  settings: Settings,
  budget: Budget,
  iterationsSpent: number,
): Attempt {
  const { syntax, lowered } = lowering;
  const conic = new ConicForm(lowered.program, lowered.terms(), budget);
  const found = solveProgram(syntax, conic.program, settings, budget, iterationsSpent);
  const outcome = conic.restore(found);
  const { status } = found.ending;
  const claimsPoint = status === "unknown" ? found.ending.nearlyOptimal : status !== "infeasible";
  if (
    !claimsPoint ||
    conic.resolvesTerms(found.point.x, LOOSEST_TERM * settings.feastol, status !== "unbounded")
  ) {
    return { lowering, outcome, slopesOfTerms: () => conic.slopesOfTerms(found) };
  }
  return {
    lowering,
    outcome: { ...outcome, ending: { status: "unknown", reason: "stalled" } },
  };
}

function solveProgram(
  syntax: Syntax,
  program: Program,
  settings: Settings,
  budget: Budget,
  iterationsSpent: number,
): Outcome {
  if (!evaluationAt(program.functions, program.x0)) {
    const place = syntax.objective ?? WHOLE_MODEL;
    fail(place, "a function overflows at the starting point; rescale the variables");
  }
  return optimize(
    program,
    { ...settings, aim: EXTRA_ACCURACY, reportsFigures: false },
    budget,
    iterationsSpent,
  );
}

/** Whether the solve ended with no verdict, and with iterations to spare. */
function hasStalled({ ending, iterations }: Outcome, { maxiters }: Settings): boolean {
  return ending.status === "unknown" && ending.reason !== "halted" && iterations < maxiters;
}

/** A verdict comes first, and then an answer that is nearly optimal. */
function isNoWorse({ ending }: Outcome, { ending: other }: Outcome): boolean {
  if (ending.status !== "unknown" || ending.reason === "halted") return true;
  return other.status === "unknown" && !other.nearlyOptimal && !!ending.nearlyOptimal;
}
