// The public face of a compiled model: plain options in, and the library's own limits.

import { Budget } from "../support/mod.ts";
import { CompiledModel } from "./compiled_model.ts";
import { readModelOptions } from "./options.ts";
import type { Model, Prepared } from "./types.ts";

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
  const compiled = new CompiledModel(source, new Budget());
  const model: Model = {
    params: compiled.declaredParams(),
    solve: (params = {}, options) =>
      compiled.solve(params, readModelOptions(options), new Budget()).result,
    prepare(params = {}, options): Prepared {
      const prepared = compiled.prepare(params, readModelOptions(options));
      return { solve: (changes) => prepared.solve(changes) };
    },
    check: (params = {}) => compiled.summarize(params, new Budget()),
  };

  // A model that needs no data shows all its faults now.
  if (model.params.every(({ hasDefault }) => hasDefault)) model.check();
  return model;
}
