// Evaluates a model on plain numbers, with its variables at a solution.

import type { Budget } from "../../support/mod.ts";
import type { Data } from "../data/data.ts";
import type { Evaluator } from "../evaluation/evaluator.ts";
import { declare } from "../evaluation/instantiate.ts";
import type { Solution } from "../lowering/lowered.ts";
import type { Syntax } from "../syntax/tree.ts";

/** An evaluator that has every name of the model in scope. */
export function evaluatorAt(
  syntax: Syntax,
  data: Data,
  solution: Solution,
  budget: Budget,
): Evaluator<never> {
  const { evaluator } = declare<never>(syntax, data, {
    budget,
    isAtSolution: true,
    unknown: (k) => solution.unknown(k),
    combine: unused,
    valueAt: unused,
    apply: unused,
    constrain: unused,
    minimize: unused,
  });
  for (const definition of syntax.definitions) evaluator.define(definition);
  return evaluator;
}

/** A builder is asked for nothing on plain numbers. */
function unused(): never {
  throw new Error("A plain number was taken for an expression");
}
