// A model from its text to its result: parse once, then for each set of params lower, solve and
// report. The library, the command and the handler all solve models through this class.

import { optimize, type Outcome, type Settings } from "../ipm/mod.ts";
import type { Budget } from "../support/mod.ts";
import { type Data, type Params, readData } from "./evaluation/data.ts";
import { lower, type Lowering } from "./lowering/lower.ts";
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
 * The share of `maxiters` that a smooth form gets when there is a conic one to fall back on. A
 * smooth hypot that is nearly a kink is slow to converge.
 */
const SMOOTH_SHARE_OF_ITERATIONS = 0.5;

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
  let outcome = solveLowering(syntax, lowering, settings, budget);

  if (lowering.hasConicAlternative && hasStalled(outcome)) {
    budget.memory = memoryBefore;
    lowering = lower(syntax, data, "conic", budget);
    outcome = solveLowering(syntax, lowering, settings, budget, outcome.iterations);
  }

  const isOptimal = outcome.ending.status === "optimal";
  const sensitivities = isOptimal ? sensitivitiesAt(syntax, data, lowering, outcome, budget) : {};
  const result = { ...reportResult(syntax, lowering, outcome), sensitivities };
  return { result, summary: summarizeLowering(lowering) };
}

function solveLowering(
  syntax: Syntax,
  { lowered, hasConicAlternative }: Lowering,
  settings: Settings,
  budget: Budget,
  iterationsSpent: number = 0,
): Outcome {
  const { program } = lowered;
  const isFiniteAtStart = program.functions.evaluate(program.x0);
  if (!isFiniteAtStart) {
    const place = syntax.objective ?? WHOLE_MODEL;
    fail(place, "a function overflows at the starting point; rescale the variables");
  }
  program.functions.differentiate();

  const share = hasConicAlternative ? SMOOTH_SHARE_OF_ITERATIONS : 1;
  const maxiters = Math.ceil(share * settings.maxiters);
  return optimize(program, { ...settings, maxiters, aim: EXTRA_ACCURACY }, budget, iterationsSpent);
}

/** Whether the solve ended with no verdict, and not because the caller stopped it. */
function hasStalled({ ending }: Outcome): boolean {
  return ending.status === "unknown" && ending.reason !== "halted";
}
