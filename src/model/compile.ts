// The public face of a compiled model: plain options in, and the library's own limits.

import { Budget } from "../support/mod.ts";
import { CompiledModel } from "./compiled_model.ts";
import type { Params } from "./data/data.ts";
import { readModelOptions } from "./options.ts";
import type { AnyValues, Model, ModelOptions, Prepared } from "./types.ts";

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
 * @typeParam Input The type of its params, such as `cvxedge types` prints.
 * @typeParam Values The type of a result's `values`.
 * @param source The text of the model.
 * @returns A model that can be solved many times, with different params.
 */
export function compile<Input = Params, Values = AnyValues>(source: string): Model<Input, Values> {
  const compiled = new CompiledModel(source, new Budget());
  compiled.checkAlone(new Budget());
  const model = {
    params: compiled.declaredParams(),
    solve: (params: Params = {}, options?: ModelOptions) =>
      compiled.solve(params, readModelOptions(options), new Budget()).result,
    prepare(params: Params = {}, options?: ModelOptions): Prepared {
      const prepared = compiled.prepare(params, readModelOptions(options));
      return { solve: (changes) => prepared.solve(changes) };
    },
    check: (params: Params = {}) => compiled.summarize(params, new Budget()),
  };
  // The types are the caller's word, and the data is checked as it comes.
  return model as unknown as Model<Input, Values>;
}
