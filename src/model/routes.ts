// The two routes to a model's optimum: with its functions as they are, and in conic form.

import { optimize, type Outcome, Resolver, type Settings } from "../ipm/mod.ts";
import { evaluationAt, hasExactModel, type Program } from "../program/mod.ts";
import type { Budget } from "../support/mod.ts";
import type { Data } from "./evaluation/data.ts";
import { ConicForm } from "./lowering/conic_form.ts";
import { Curve } from "./lowering/convex/curves.ts";
import { isEllipsoid, isSquare } from "./lowering/convex/term_list.ts";
import { lower, type Lowering } from "./lowering/lower.ts";
import type { Lowered, TermSlopes } from "./lowering/lowered.ts";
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

/** The number of squares from which an ellipsoid is better taken as a cone. */
const LONG_ELLIPSOID = 50;

/** A term of the conic form may miss the function that it stands for by this many `feastol`. */
const LOOSEST_TERM = 10;

/** The largest dual residual with which the slopes of smooth terms are believed. */
const LOOSEST_SLOPE = 1e-5;

/** An outcome, in terms of the lowering's program. */
export interface Attempt {
  readonly lowering: Lowering;
  readonly outcome: Outcome;
  /** Where the outcome came from the conic form. */
  readonly slopesOfTerms?: () => TermSlopes;
}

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
    const first = solveConic(lowering, cold, budget, 0);
    budget.memory = reserved;
    if (!hasStalled(first.outcome, settings)) return polished(first, settings, budget);
    spent = first.outcome.iterations;
  }

  const smooth = { ...settings, start, yieldsAfter: spent + SMOOTH_ITERATIONS };
  const outcome = optimize(program, forModel(smooth), budget, spent);
  if (lacksSlopes(lowering, outcome) && outcome.iterations < settings.maxiters) {
    const second = byCones(outcome.iterations);
    if (second.outcome.ending.status === "optimal") return second;
    return { lowering, outcome: { ...outcome, iterations: second.outcome.iterations } };
  }
  if (!hasStalled(outcome, settings)) return { lowering, outcome };

  const second = byCones(outcome.iterations);
  if (isNoWorse(second.outcome, outcome)) return second;
  return { lowering, outcome: { ...outcome, iterations: second.outcome.iterations } };
}

export function solveConic(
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

/**
 * Whether the program is quadratic, with constraints that are ellipsoids, and one of many dimensions.
 * The steps of a line search overshoot such a one, and its cone halves the iterations.
 */
function hasLongEllipsoid(lowered: Lowered): boolean {
  if (lowered.program.functions.kind !== "general") return false;
  const terms = lowered.terms();
  const { firstTerm } = terms;
  for (let k = 1; k < firstTerm[1]; k++) if (!isSquare(terms, k)) return false;
  let longest = 0;
  for (let i = 1; i < firstTerm.length - 1; i++) {
    if (!isEllipsoid(terms, i)) return false;
    longest = Math.max(longest, firstTerm[i + 1] - firstTerm[i]);
  }
  return longest > LONG_ELLIPSOID;
}

/** A cone's optimum cannot be polished, but the same point of the smooth program can. */
function polished(attempt: Attempt, settings: Settings, budget: Budget): Attempt {
  const { lowering, outcome: { ending, point: { x, y, z }, s, iterations } } = attempt;
  if (ending.status !== "optimal") return attempt;
  const noSteps = { ...forModel(settings), maxiters: 0, onIteration: undefined };
  const outcome = new Resolver(lowering.lowered.program, noSteps, budget).solveFrom({ x, y, z, s });
  return outcome ? { lowering, outcome: { ...outcome, iterations } } : attempt;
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
  return optimize(program, forModel(settings), budget, iterationsSpent);
}

export function forModel(settings: Settings): Settings {
  return { ...settings, aim: EXTRA_ACCURACY, reportsFigures: false };
}

/**
 * Whether an optimum is so near the apex or the edge of a term that the last digits of x decide the
 * term's slope. The dual residual then shows it, and only the term's cone has the true slope.
 */
export function lacksSlopes({ params }: Lowering, { ending, figures }: Outcome): boolean {
  return ending.status === "optimal" && !params.tape.isEmpty &&
    figures.dualInfeasibility > LOOSEST_SLOPE;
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
