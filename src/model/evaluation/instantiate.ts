// Walks a whole model with its data, handing each part to a builder.

import type { Constant } from "../algebra/tape.ts";
import { describeShape } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import type { Constraint, Syntax } from "../syntax/tree.ts";
import { Arithmetic } from "./arithmetic.ts";
import type { Builder } from "./builder.ts";
import { imposeConstraint } from "./constraints.ts";
import type { Data } from "../data/data.ts";
import { Evaluator } from "./evaluator.ts";
import type { Instance, Link } from "./instance.ts";
import { forEachTurn } from "./loops.ts";
import { bindParams } from "./params.ts";
import type { TracedParams } from "./traced_params.ts";
import { bindVariables } from "./variables.ts";

export function instantiate<S>(
  syntax: Syntax,
  data: Data,
  builder: Builder<S>,
  traced: TracedParams,
): Instance {
  const { evaluator, ...declared } = declare(syntax, data, builder, traced);
  const links: Link[] = [];
  function impose(constraint: Constraint): void {
    forEachTurn(constraint.clauses, evaluator, () => {
      for (const link of imposeConstraint(constraint, evaluator, builder)) links.push(link);
    });
  }

  // Plain constraints come first, so that the signs which they imply are known everywhere else.
  const { constraints, plainConstraints } = syntax;
  plainConstraints.forEach(impose);
  for (const definition of syntax.definitions) evaluator.define(definition);
  builder.minimize(objectiveToMinimize(syntax, evaluator), syntax.objective);
  for (const constraint of constraints) if (!plainConstraints.has(constraint)) impose(constraint);

  return { ...declared, links };
}

/** An evaluator with the params, the lets of constants and the variables in scope. */
export function declare<S>(
  syntax: Syntax,
  data: Data,
  builder: Builder<S>,
  traced?: TracedParams,
): Omit<Instance, "links"> & { evaluator: Evaluator<S> } {
  const evaluator = new Evaluator(new Arithmetic(builder), syntax, data.sizes);
  const scalars = bindParams(syntax, data, evaluator, traced);
  return { evaluator, scalars, ...bindVariables(syntax.variables, evaluator, builder) };
}

/** The objective times its sense, or 0 where there is none. */
function objectiveToMinimize<S>(
  { objective, sense }: Syntax,
  evaluator: Evaluator<S>,
): S | Constant {
  if (!objective) return 0;

  const value = evaluator.tensor(objective);
  if (value.size !== 1) {
    const found = describeShape(value.shape);
    fail(objective, `the objective is ${found} but must be a scalar; use sum or "@"`);
  }
  return evaluator.arithmetic.sum.add(value.items[0], sense).take();
}
