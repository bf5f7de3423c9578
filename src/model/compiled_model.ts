// A model from its text to its result: parse once, then for each set of params lower, solve and
// report. The library, the command and the handler all solve models through this class.

import { hasExactModel, optimize, type Outcome, type Program, type Settings } from "../ipm/mod.ts";
import type { Budget } from "../support/mod.ts";
import { type Data, type Params, readData } from "./evaluation/data.ts";
import { ConicForm } from "./lowering/conic_form.ts";
import { lower } from "./lowering/lower.ts";
import { fail, locateFaults, WHOLE_MODEL } from "./model_error.ts";
import { reportResult } from "./reporting/result.ts";
import { sensitivitiesAt } from "./reporting/sensitivities.ts";
import { summarizeLowering } from "./reporting/summary.ts";
import { parse } from "./syntax/parse.ts";
import { type Syntax, textOf } from "./syntax/tree.ts";
import type { ModelResult, ModelSummary, ParamInfo } from "./types.ts";

/**
 * An optimal solve goes on towards this share of the tolerances. Values and sensitivities are read
 * to more digits than a gap at the tolerance would give them.
 */
const EXTRA_ACCURACY = 1e-3;

/**
 * A smooth form that is not close to its optimum after so many iterations gives way to the conic
 * one, provided that as many are left. With a large `maxiters` it gets this share of them.
 */
const SMOOTH_ITERATIONS = 40;
const SMOOTH_SHARE = 0.4;

/** A term of the conic form may miss the function that it stands for by this many `feastol`. */
const LOOSEST_TERM = 10;

export interface SolvedModel {
  readonly result: ModelResult;
  /** Of the lowering that the result came from. */
  readonly summary: ModelSummary;
}

/** A parsed model. It keeps nothing from one call to the next. A fault throws a `ModelError`. */
export class CompiledModel {
  private readonly syntax: Syntax;

  constructor(source: string, budget: Budget) {
    this.syntax = parse(source, budget);
  }

  declaredParams(): ParamInfo[] {
    const { syntax } = this;
    return syntax.params.map(({ name, sizes, value }) => ({
      name,
      sizes: sizes.map((size) => textOf(syntax, size)),
      hasDefault: value !== undefined,
    }));
  }

  /** Lowers the model without solving it. */
  summarize(params: Params, budget: Budget): ModelSummary {
    const { syntax } = this;
    const data = readData(syntax, params, budget);
    const lowering = locateFaults(syntax.source, () => lower(syntax, data, "smooth", budget));
    return summarizeLowering(lowering);
  }

  solve(params: Params, settings: Settings, budget: Budget): SolvedModel {
    const { syntax } = this;
    const data = readData(syntax, params, budget);
    return locateFaults(syntax.source, () => solveWithData(syntax, data, settings, budget));
  }
}

function solveWithData(
  syntax: Syntax,
  data: Data,
  settings: Settings,
  budget: Budget,
): SolvedModel {
  const memoryBefore = budget.memory;
  let lowering = lower(syntax, data, "smooth", budget);
  const hasConicForm = !hasExactModel(lowering.lowered.program.functions);
  const yields = hasConicForm && settings.maxiters >= 2 * SMOOTH_ITERATIONS;
  const yieldsAfter = Math.max(SMOOTH_ITERATIONS, SMOOTH_SHARE * settings.maxiters);
  const smoothSettings = yields ? { ...settings, yieldsAfter } : settings;
  let outcome = solveProgram(syntax, lowering.lowered.program, smoothSettings, budget, 0);

  if (hasConicForm && hasStalled(outcome, settings)) {
    budget.memory = memoryBefore;
    const relowered = lower(syntax, data, "conic", budget);
    const conic = new ConicForm(relowered.lowered.program, relowered.lowered.terms(), budget);
    const second = solveProgram(syntax, conic.program, settings, budget, outcome.iterations);
    const restsOnPoint = second.ending.status !== "infeasible";
    const isFaithful = !restsOnPoint ||
      conic.resolvesTerms(second.point.x, LOOSEST_TERM * settings.feastol);
    if (isFaithful && isNoWorse(second, outcome)) {
      lowering = relowered;
      outcome = conic.restore(second);
    } else {
      outcome = { ...outcome, iterations: second.iterations };
    }
  }

  const isOptimal = outcome.ending.status === "optimal";
  const sensitivities = isOptimal ? sensitivitiesAt(syntax, data, lowering, outcome, budget) : {};
  const result = { ...reportResult(syntax, lowering, outcome), sensitivities };
  return { result, summary: summarizeLowering(lowering) };
}

function solveProgram(
  syntax: Syntax,
  program: Program,
  settings: Settings,
  budget: Budget,
  iterationsSpent: number,
): Outcome {
  const isFiniteAtStart = program.functions.evaluate(program.x0);
  if (!isFiniteAtStart) {
    const place = syntax.objective ?? WHOLE_MODEL;
    fail(place, "a function overflows at the starting point; rescale the variables");
  }
  program.functions.differentiate();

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
