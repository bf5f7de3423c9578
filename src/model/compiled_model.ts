// A model from its text to its result: parse once, then for each set of params lower, solve and
// report. The library, the command and the handler all solve models through this class.

import type { Budget } from "../support/mod.ts";
import { namesOfSizes, type Params, readData } from "./evaluation/data.ts";
import { lower } from "./lowering/lower.ts";
import { locateFaults } from "./model_error.ts";
import { checkGradients, type ModelSettings } from "./options.ts";
import { PreparedModel } from "./prepared_model.ts";
import { reportResult } from "./reporting/result.ts";
import { summarizeLowering } from "./reporting/summary.ts";
import { solveByEitherRoute } from "./routes/either.ts";
import { parse } from "./syntax/parse.ts";
import { type Syntax, textOf } from "./syntax/tree.ts";
import type { ModelResult, ModelSummary, ParamInfo, Prepared } from "./types.ts";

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

  /** The sizes that may be given labels. */
  sizeNames(): Set<string> {
    return namesOfSizes(this.syntax);
  }

  /** Lowers the model without solving it. */
  summarize(params: Params, budget: Budget): ModelSummary {
    const { syntax } = this;
    const data = readData(syntax, params, budget);
    const lowering = locateFaults(
      syntax.source,
      () => lower(syntax, data, { preferredForm: "smooth", gradients: [] }, budget),
    );
    return summarizeLowering(lowering);
  }

  prepare(params: Params, settings: ModelSettings): Prepared {
    return new PreparedModel(this.syntax, params, settings);
  }

  solve(params: Params, settings: ModelSettings, budget: Budget): SolvedModel {
    const { syntax } = this;
    const data = readData(syntax, params, budget);
    checkGradients(syntax, settings);
    return locateFaults(syntax.source, () => {
      const attempt = solveByEitherRoute(syntax, data, settings, budget);
      const result = reportResult(syntax, data, attempt, settings.gradients, budget);
      return { result, summary: summarizeLowering(attempt.lowering) };
    });
  }
}
