// A model from its text to its result: parse once, then for each set of params lower, solve and
// report. The library, the command and the handler all solve models through this class.

import type { Budget } from "../support/mod.ts";
import { plainValue } from "./data/arrays.ts";
import { type Params, readData } from "./data/data.ts";
import { Grid } from "./data/source.ts";
import { lower, type Plan } from "./lowering/lower.ts";
import { LackOfData, locateFaults } from "./model_error.ts";
import { checkGradients, type ModelSettings } from "./options.ts";
import { PreparedModel } from "./prepared_model.ts";
import { declareTypes } from "./reporting/declarations.ts";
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

const CHECK: Plan = { preferredForm: "smooth", gradients: [] };

/** A parsed model. It keeps nothing from one call to the next. A fault throws a `ModelError`. */
export class CompiledModel {
  private readonly syntax: Syntax;

  constructor(source: string, budget: Budget) {
    this.syntax = parse(source, budget);
  }

  declaredParams(): ParamInfo[] {
    const { syntax } = this;
    return syntax.params.map(({ name, sizes, within, value }) => ({
      name,
      sizes: sizes.map((size) => textOf(syntax, size)),
      hasDefault: value !== undefined,
      ...within && { in: within.text },
    }));
  }

  /** The sizes that may be given labels. */
  sizeNames(): ReadonlySet<string> {
    return this.syntax.openSizes;
  }

  /** The same params with each table lined up, as plain arrays and lists of labels. */
  lineUp(params: Params, budget: Budget): { params: Params; warnings: readonly string[] } {
    const { given, values, sizes, partial, warnings } = readData(this.syntax, params, budget);
    const plain = new Map(Object.entries(params).map(([name, value]) => [name.normalize(), value]));
    for (const [name, { labels }] of sizes) if (labels && !given.has(name)) plain.set(name, labels);
    for (const { name, sizes: axes, within } of this.syntax.params) {
      if (!(given.get(name) instanceof Grid)) continue;
      const labels = partial.has(name) ? axes.map(({ text }) => sizes.get(text)?.labels) : [];
      plain.set(
        name,
        plainValue(values.get(name)!, labels, within && sizes.get(within.text)?.labels),
      );
    }
    return { params: Object.fromEntries(plain), warnings };
  }

  /** The TypeScript interfaces of its params and its values. */
  types(): string {
    return declareTypes(this.syntax);
  }

  /** Throws the faults that show without any data. */
  checkAlone(budget: Budget): void {
    const { syntax } = this;
    if (!syntax.params.every(({ value }) => value)) return;
    locateFaults(syntax.source, () => {
      try {
        lower(syntax, readData(syntax, {}, budget), CHECK, budget);
      } catch (error) {
        if (!(error instanceof LackOfData)) throw error;
      }
    });
  }

  /** Lowers the model without solving it. */
  summarize(params: Params, budget: Budget): ModelSummary {
    const { syntax } = this;
    const data = readData(syntax, params, budget);
    const lowering = locateFaults(
      syntax.source,
      () => lower(syntax, data, CHECK, budget),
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
      const result = reportResult(syntax, data, attempt, settings, budget);
      return { result, summary: summarizeLowering(attempt.lowering) };
    });
  }
}
