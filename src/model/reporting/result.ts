// Puts the solver's outcome in the model's own names and units.

import type { Conflict, Outcome } from "../../ipm/mod.ts";
import {
  infeasibleMessage,
  optimalMessage,
  runawayName,
  stopMessage,
  unboundedMessage,
} from "../../problem/mod.ts";
import type { Instance, Link } from "../evaluation/instantiate.ts";
import type { Lowered } from "../lowering/lowered.ts";
import { type Syntax, textOf } from "../syntax/tree.ts";
import { nested, sizeOf, subscripts, type Value } from "../algebra/tensor.ts";
import type { ConstraintReport, ModelResult } from "../types.ts";

/** A link by its label or its text, with the subscripts of one entry when that is given. */
export function linkName(
  syntax: Syntax,
  { constraint: { label, sides, relations }, position, shape }: Link,
  entry?: number,
): string {
  const text = textOf(syntax, sides[position], sides[position + 1]);
  const place = entry === undefined ? "" : subscripts(shape, entry);
  if (label === undefined) return place ? `${text} at ${place}` : text;
  return relations.length > 1 ? `${label}${place} (${text})` : label + place;
}

export function scalarCount({ kind, shape }: Link): number {
  return kind === "matrix" ? 1 : sizeOf(shape);
}

export function report(
  syntax: Syntax,
  instance: Instance,
  lowered: Lowered,
  outcome: Outcome,
  sensitivities: [string, number][],
): ModelResult {
  const { ending, iterations } = outcome;
  const isGeometric = lowered.program.functions.kind === "logarithmic";
  const values = instance.variables.map((
    { declaration, unknowns: { shape, items } },
  ) => [declaration.name, nested(shape, (k) => lowered.unknown(items[k], outcome))]);
  const result = {
    status: ending.status,
    message: "",
    objective: syntax.sense * lowered.objective(outcome) + 0,
    values: Object.fromEntries(values),
    duals: {},
    sensitivities: Object.fromEntries(sensitivities),
    constraints: [],
    iterations,
  };
  switch (ending.status) {
    case "optimal":
      return {
        ...result,
        message: optimalMessage(iterations),
        ...multipliers(syntax, instance, lowered, outcome),
      };
    case "infeasible": {
      const conflict = conflictNames(ending.conflict, lowered);
      return {
        ...result,
        message: infeasibleMessage(conflict),
        objective: NaN,
        values: {},
        conflict,
      };
    }
    case "unbounded": {
      const moving = instance.variables.flatMap(({ declaration, unknowns: { shape, items } }) =>
        items.flatMap((k, entry) =>
          ending.ray[k] === 0
            ? []
            : { name: declaration.name + subscripts(shape, entry), rate: ending.ray[k] }
        )
      );
      const message = unboundedMessage(
        moving.map(({ name, rate }) =>
          runawayName(name, rate) + (isGeometric && rate < 0 ? " to zero" : "")
        ),
      );
      const limit = lowered.objective({
        ...outcome,
        figures: { ...outcome.figures, primalObjective: -Infinity },
      });
      return {
        ...result,
        message,
        objective: syntax.sense * limit + 0,
        runaway: moving.map(({ name }) => name),
      };
    }
    case "unknown":
      return { ...result, message: stopMessage(ending.reason, iterations) };
  }
}

function multipliers(
  syntax: Syntax,
  { links }: Instance,
  lowered: Lowered,
  outcome: Outcome,
): Pick<ModelResult, "duals" | "constraints"> {
  const duals = new Map<string, Value[]>();
  const start = ({ constraint, position }: Link): number => constraint.sides[position].at;
  const constraints = [...links].sort((a, b) => start(a) - start(b)).map(
    (link): ConstraintReport => {
      const { label, line } = link.constraint;
      const count = scalarCount(link);
      const dual = nested(link.shape, (k) => lowered.multiplier(link, k, outcome));
      let binding = 0;
      for (let k = 0; k < count; k++) if (lowered.binds(link, k, outcome)) binding++;
      if (label !== undefined) duals.get(label)?.push(dual) ?? duals.set(label, [dual]);
      return { name: linkName(syntax, link), line, count, binding, dual };
    },
  );
  return {
    duals: Object.fromEntries(
      [...duals].map(([label, each]) => [label, each.length > 1 ? each : each[0]]),
    ),
    constraints,
  };
}

function conflictNames(conflict: Conflict, lowered: Lowered): string[] {
  const involved = {
    nonlinear: new Set(conflict.nonlinear),
    inequalities: new Set(conflict.inequalities),
    equalities: new Set(conflict.equalities),
  };
  const names = lowered.rows.filter(({ group, index }) => involved[group].has(index)).map((
    { name },
  ) => name?.());
  return [...new Set(names.concat(conflict.domain.map(lowered.domainName)))].filter((name) =>
    name !== undefined
  );
}
