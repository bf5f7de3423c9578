// The multipliers of a model's constraints at an optimum, and which of them bind.

import { nested, type Value } from "../algebra/tensor.ts";
import {
  type Instance,
  leftSideOf,
  type Link,
  linkName,
  scalarCount,
} from "../evaluation/instance.ts";
import type { Solution } from "../lowering/lowered.ts";
import type { Syntax } from "../syntax/tree.ts";
import type { ConstraintReport, ModelResult } from "../types.ts";

export function reportConstraints(
  syntax: Syntax,
  instance: Instance,
  solution: Solution,
): Pick<ModelResult, "duals" | "constraints"> {
  const links = [...instance.links].sort((a, b) => leftSideOf(a).at - leftSideOf(b).at);
  const constraints = links.map((link) => reportLink(syntax, link, solution));
  return { duals: dualsByLabel(links, constraints), constraints };
}

function reportLink(syntax: Syntax, link: Link, solution: Solution): ConstraintReport {
  const count = scalarCount(link);
  const dual = nested(link.shape, (entry) => solution.multiplier(link, entry));

  let binding = 0;
  for (let entry = 0; entry < count; entry++) {
    if (solution.binds(link, entry)) binding++;
  }
  return { name: linkName(syntax, link), line: link.constraint.line, count, binding, dual };
}

/** The dual of a chain is a list, with an item for each link. reports[k] is that of links[k]. */
function dualsByLabel(
  links: readonly Link[],
  reports: readonly ConstraintReport[],
): Record<string, Value> {
  const dualsOfLinks = new Map<string, Value[]>();
  for (let k = 0; k < links.length; k++) {
    const { label } = links[k].constraint;
    if (label === undefined) continue;
    const duals = dualsOfLinks.get(label) ?? [];
    duals.push(reports[k].dual);
    dualsOfLinks.set(label, duals);
  }

  const byLabel = new Map<string, Value>();
  for (const [label, duals] of dualsOfLinks) {
    byLabel.set(label, duals.length > 1 ? duals : duals[0]);
  }
  return Object.fromEntries(byLabel);
}
