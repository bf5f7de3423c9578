// Walks a whole model with its data, handing each part to a builder.

import { describeShape } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import type { Constraint, Syntax } from "../syntax/tree.ts";
import { Arithmetic } from "./arithmetic.ts";
import type { Builder } from "./builder.ts";
import { imposeConstraint, isPlain } from "./constraints.ts";
import type { Data } from "./data.ts";
import { Evaluator } from "./evaluator.ts";
import type { Instance, Link } from "./instance.ts";
import { bindParams } from "./params.ts";
import { bindVariables } from "./variables.ts";

export function instantiate<S>(syntax: Syntax, data: Data, builder: Builder<S>): Instance {
  const evaluator = new Evaluator(new Arithmetic(builder));
  const links: Link[] = [];
  function impose(constraint: Constraint): void {
    for (const link of imposeConstraint(constraint, evaluator, builder)) links.push(link);
  }

  const scalars = bindParams(syntax.params, data, evaluator, builder);
  const { variables, unknowns } = bindVariables(syntax.variables, evaluator, builder);

  // Plain constraints come first, so that the signs which they imply are known everywhere else.
  const defined = new Set(syntax.definitions.map(({ name }) => name));
  const remaining: Constraint[] = [];
  for (const constraint of syntax.constraints) {
    if (isPlain(constraint, defined)) impose(constraint);
    else remaining.push(constraint);
  }

  for (const { name, value } of syntax.definitions) {
    evaluator.scope.set(name, evaluator.tensor(value!));
  }
  builder.minimize(objectiveToMinimize(syntax, evaluator), syntax.objective);
  for (const constraint of remaining) impose(constraint);

  return { variables, links, unknowns, scalars };
}

/** The objective times its sense, or 0 where there is none. */
function objectiveToMinimize<S>({ objective, sense }: Syntax, evaluator: Evaluator<S>): S | number {
  if (!objective) return 0;

  const value = evaluator.tensor(objective);
  if (value.size !== 1) {
    const found = describeShape(value.shape);
    fail(objective, `the objective is ${found} but must be a scalar; use sum or "@"`);
  }
  return evaluator.arithmetic.sum.add(value.items[0], sense).take();
}
