// The multipliers of a model's constraints at an optimum, and which of them bind.

import { type Axes, nested, type Value } from "../algebra/tensor.ts";
import type { Data } from "../data/data.ts";
import {
  type Instance,
  type Link,
  type Relation,
  relationName,
  scalarCount,
} from "../evaluation/instance.ts";
import { axesOfTurns } from "../evaluation/loops.ts";
import type { Solution } from "../lowering/lowered.ts";
import type { Syntax } from "../syntax/tree.ts";
import type { ConstraintReport, ModelResult } from "../types.ts";
import { sizeNames } from "./labels.ts";

export function reportConstraints(
  syntax: Syntax,
  { sizes }: Data,
  instance: Instance,
  solution: Solution,
): Pick<ModelResult, "duals" | "constraints"> {
  const linksOf = new Map(
    syntax.constraints.map((
      constraint,
    ) => [constraint, constraint.relations.map((): Link[] => [])]),
  );
  for (const link of instance.links) linksOf.get(link.constraint)![link.position].push(link);

  const constraints: ConstraintReport[] = [];
  const duals = new Map<string, Value>();
  for (const [constraint, byPosition] of linksOf) {
    const { label, clauses } = constraint;
    const ofTurns = clauses.length === 0
      ? []
      : [axesOfTurns(clauses, { namedSize: ({ text }) => sizes.get(text) })[0]];
    const reports = byPosition.map((links, position) =>
      reportRelation(syntax, { constraint, position }, links, ofTurns, solution)
    );
    constraints.push(...reports);
    // The dual of a chain is a list, with an item for each link.
    if (label !== undefined) {
      duals.set(
        label,
        reports.length > 1 ? reports.map(({ dual }) => dual) : reports[0].dual,
      );
    }
  }
  return { duals: Object.fromEntries(duals), constraints };
}

/** Under a loop, the dual is a list with an item for each turn. */
function reportRelation(
  syntax: Syntax,
  relation: Relation,
  links: readonly Link[],
  ofTurns: Axes,
  solution: Solution,
): ConstraintReport {
  let count = 0;
  let binding = 0;
  const duals = links.map((link) => {
    const entries = scalarCount(link);
    count += entries;
    for (let entry = 0; entry < entries; entry++) if (solution.binds(link, entry)) binding++;
    return nested(link.shape, (entry) => solution.multiplier(link, entry));
  });

  const { line, clauses } = relation.constraint;
  const report = {
    name: relationName(syntax, relation),
    line,
    count,
    binding,
    dual: clauses.length > 0 ? duals : duals[0],
  };
  const sizes = sizeNames([...ofTurns, ...links[0]?.axes ?? []]);
  return sizes ? { ...report, sizes } : report;
}
