import { optimize, type Settings } from "../ipm/mod.ts";
import { readOptions } from "../problem/mod.ts";
import { Budget, describe, InputTypeError } from "../support/mod.ts";
import { ConvexBuilder } from "./lowering/convex/builder.ts";
import { GeometricBuilder } from "./lowering/geometric/builder.ts";
import { type Instance, instantiate } from "./evaluation/instantiate.ts";
import type { Lowered } from "./lowering/lowered.ts";
import { fail, Fault, ModelError } from "./model_error.ts";
import { checkNames } from "./syntax/names.ts";
import { type Data, type Params, readParams } from "./evaluation/params.ts";
import { parse } from "./syntax/statement_parser.ts";
import { report, scalarCount } from "./reporting/result.ts";
import { sensitivities } from "./reporting/sensitivities.ts";
import { summaryOf } from "./reporting/summary.ts";
import { type Syntax, textOf } from "./syntax/tree.ts";
import type { Model, ModelResult, ModelSummary } from "./types.ts";

/** Values and sensitivities are read to more digits than a gap at the tolerance would give them. */
const EXTRA_ACCURACY = 1e-3;

/**
 * Parses a model that is written as on paper. A fault throws a `ModelError`: here when it can be
 * seen without data, and otherwise from `solve`.
 *
 * @example
 * ```ts
 * import { compile } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * const fence = compile(`
 *   positive w, d
 *   param length = 40
 *   maximize w*d
 *   subject to
 *     2*(w + d) <= length`);
 * assert.ok(Math.abs(fence.solve().objective - 100) < 1e-6);
 * assert.ok(Math.abs(fence.solve({ length: 80 }).sensitivities.length - 10) < 1e-5);
 * ```
 *
 * @param source The text of the model.
 * @returns A model that can be solved many times, with different params.
 */
export function compile(source: string): Model {
  const syntax = parseModel(source, new Budget());
  const model: Model = {
    params: syntax.params.map(({ name, sizes, value }) => ({
      name,
      sizes: sizes.map((size) => textOf(syntax, size)),
      hasDefault: !!value,
    })),
    solve: (params = {}, options) => solveModel(syntax, params, readOptions(options), new Budget()),
    check: (params = {}) => summarizeModel(syntax, params, new Budget()),
  };
  if (model.params.every(({ hasDefault }) => hasDefault)) model.check();
  return model;
}

export function parseModel(text: string, budget: Budget): Syntax {
  if (typeof text !== "string") {
    throw new InputTypeError(
      `Cannot use the model: its source is ${describe(text)} but must be a string`,
    );
  }
  const source = text.replace(/^\ufeff/, "").replace(/\r\n?|[\u2028\u2029]/g, "\n");
  return located(source, () => {
    const syntax = parse(source, budget);
    checkNames(syntax);
    return syntax;
  });
}

export function solveModel(
  syntax: Syntax,
  params: Params,
  settings: Settings,
  budget: Budget,
): ModelResult {
  return located(syntax.source, () => {
    const data = readParams(syntax, params, budget);
    const reserved = budget.memory;
    function attempt(allowsShortcuts: boolean, spent: number): ModelResult {
      const { instance, lowered, tookShortcut } = lower(syntax, data, budget, allowsShortcuts);
      const { program } = lowered;
      if (!program.functions.evaluate(program.x0)) {
        fail(
          syntax.objective ?? { at: 0 },
          "a function overflows at the starting point; rescale the variables",
        );
      }
      program.functions.differentiate();
      // A smooth hypot that is nearly a kink is slow, so it gets half the iterations before cones
      // take over.
      const maxiters = tookShortcut ? Math.ceil(settings.maxiters / 2) : settings.maxiters;
      const outcome = optimize(
        program,
        { ...settings, maxiters, aim: EXTRA_ACCURACY },
        budget,
        spent,
      );
      const { ending } = outcome;
      if (tookShortcut && ending.status === "unknown" && ending.reason !== "halted") {
        budget.memory = reserved;
        return attempt(false, outcome.iterations);
      }
      return report(
        syntax,
        instance,
        lowered,
        outcome,
        ending.status === "optimal" && instance.scalars.length > 0
          ? sensitivities(syntax, data, instance, lowered, outcome, budget)
          : [],
      );
    }
    return attempt(true, 0);
  });
}

/** The model as a geometric program where it is one, and otherwise by the composition rules. */
function lower(
  syntax: Syntax,
  data: Data,
  budget: Budget,
  allowsShortcuts: boolean,
): { instance: Instance; lowered: Lowered; tookShortcut: boolean } {
  const reserved = budget.memory;
  let notGeometric: Fault | undefined;
  if (syntax.variables.every(({ kind }) => kind === "positive")) {
    try {
      const builder = new GeometricBuilder(syntax, budget);
      return {
        instance: instantiate(syntax, data, builder),
        lowered: builder.finish(),
        tookShortcut: false,
      };
    } catch (error) {
      if (!(error instanceof Fault && error.isRefusal)) throw error;
      notGeometric = error;
      budget.memory = reserved;
    }
  }
  try {
    const builder = new ConvexBuilder(syntax, budget, allowsShortcuts);
    return {
      instance: instantiate(syntax, data, builder),
      lowered: builder.finish(),
      tookShortcut: builder.tookShortcut,
    };
  } catch (error) {
    if (!(notGeometric && error instanceof Fault && error.isRefusal)) throw error;
    // A product of variables shows that a geometric program was meant.
    if (error.reason.includes('every variable "positive"')) {
      fail(notGeometric, `this cannot be shown convex: ${notGeometric.reason}`);
    }
    fail(error, `${error.reason}. Nor is it geometric: ${notGeometric.reason}`);
  }
}

export function summarizeModel(syntax: Syntax, params: Params, budget: Budget): ModelSummary {
  const { instance, lowered } = located(
    syntax.source,
    () => lower(syntax, readParams(syntax, params, budget), budget, true),
  );
  return summaryOf(
    lowered.program,
    instance.unknowns,
    instance.links.reduce((total, link) => total + scalarCount(link), 0),
    instance.scalars,
  );
}

/** Gives a fault its line and column. */
function located<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Fault ? new ModelError(error.reason, source, error.at) : error;
  }
}
