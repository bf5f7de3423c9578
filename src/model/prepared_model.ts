// A model that is solved again and again, each time from what the last solve has left.

import type { Hint } from "../ipm/mod.ts";
import type { KeptAnalysis } from "../kkt/mod.ts";
import type { Budget } from "../support/mod.ts";
import { type Data, type Params, readData } from "./evaluation/data.ts";
import { locateFaults } from "./model_error.ts";
import { checkGradients, type ModelSettings } from "./options.ts";
import { reportResult } from "./reporting/result.ts";
import { summarizeLowering } from "./reporting/summary.ts";
import { solveByEitherRoute } from "./routes.ts";
import type { Syntax } from "./syntax/tree.ts";
import type { ModelResult, ModelSummary } from "./types.ts";

export interface SolvedModel {
  readonly result: ModelResult;
  /** Of the lowering that the result came from. */
  readonly summary: ModelSummary;
}

/** It holds its own copy of the params, its last optimum, and the ordering of its KKT matrix. */
export class Session {
  private data: Data;
  private hint: Hint | undefined;
  private readonly kept: KeptAnalysis = {};

  constructor(
    private readonly syntax: Syntax,
    params: Params,
    private readonly settings: ModelSettings,
    budget: Budget,
  ) {
    checkGradients(syntax, settings);
    this.data = readData(syntax, params, budget);
  }

  /** Changes that throw are not kept. */
  solve(changes: Params, budget: Budget): SolvedModel {
    const { syntax, settings, kept } = this;
    const data = readData(syntax, changes, budget, this.data);
    return locateFaults(syntax.source, () => {
      const { lowering, outcome, hint } = solveByEitherRoute(syntax, data, {
        ...settings,
        start: this.hint,
        kept,
      }, budget);
      const result = reportResult(syntax, data, lowering, outcome, settings.gradients, budget);
      this.data = data;
      this.hint = hint ?? this.hint;
      return { result, summary: summarizeLowering(lowering) };
    });
  }
}
