// Keeps the argument of a smooth term positive. The argument is first made a form in one variable,
// w x + c, so that x can start on the right side of the edge -c / w. From there, either the term's
// own steepness or a row w x + c >= 0 keeps it inside.

import { integers } from "../../../linalg/mod.ts";
import { constantOf, type LinearForm } from "../../algebra/linear_form.ts";
import { valueOf } from "../../algebra/tape.ts";
import type { Node } from "../../syntax/tree.ts";
import { Curve } from "./curves.ts";
import type { ConvexRules } from "./rules.ts";

/**
 * The argument for a term whose slope is infinite at zero and pushes away from it, as that of log
 * does. It needs no row when the edge is at x = 0, whatever the params.
 */
export function repelledArgument(
  rules: ConvexRules,
  affine: LinearForm,
  node: Node,
): LinearForm {
  const u = confine(rules, affine, node);
  if (constantOf(u) !== 0) addEdgeRow(rules, u, node);
  return u;
}

/** The argument for a term whose optimum may lie at zero, as that of u^1.5 may. A row holds it. */
export function heldArgument(
  rules: ConvexRules,
  affine: LinearForm,
  node: Node,
): LinearForm {
  const u = confine(rules, affine, node);
  addEdgeRow(rules, u, node);
  return u;
}

/** An equal form in one variable, whose domain is narrowed to where the form is positive. */
export function confine(rules: ConvexRules, affine: LinearForm, node: Node): LinearForm {
  const u = canConfine(rules, affine) ? affine : positiveCopy(rules, affine, node);

  rules.symbols.amend(u.ids[0], (variable) => {
    if (u.weights[0] > 0) variable.domainLow = Math.max(variable.domainLow, edgeOf(u));
    else variable.domainHigh = Math.min(variable.domainHigh, edgeOf(u));
    variable.confinedBy = node;
  });
  return u;
}

/** A new variable that equals the form, and starts at the form's size, or at 1 if that is zero. */
export function positiveCopy(rules: ConvexRules, affine: LinearForm, node: Node): LinearForm {
  return rules.copy(affine, node, positiveStart, rules.domainRowName(node));
}

/** u >= 0 */
export function addEdgeRow(rules: ConvexRules, u: LinearForm, node: Node): void {
  rules.program.addInequality(rules.scale(u, -1), rules.domainRowName(node));
}

/**
 * Adds the rows of the terms that have weight zero everywhere, as in 0*log(p), and repel nothing.
 */
export function addDeferredEdgeRows(rules: ConvexRules): void {
  const { program, symbols } = rules;
  const hasWeight = integers(symbols.all.length);
  for (const { ids, weights } of program.functions) {
    for (let k = 0; k < ids.length; k++) {
      if (weights[k]) hasWeight[ids[k]] = 1;
    }
  }

  for (let id = 0; id < hasWeight.length; id++) {
    const { curve, parameter, node } = symbols.all[id];
    if (curve === undefined || hasWeight[id]) continue;
    program.deferredEdges.get(id)?.();
    const repels = curve === Curve.Log || (curve === Curve.Power && valueOf(parameter) < 0);
    if (!repels) continue;
    const u = symbols.operand(id);
    if (constantOf(u) === 0) addEdgeRow(rules, u, node!);
  }
}

/**
 * Whether the form has one variable, and is positive somewhere in that variable's domain so far.
 */
function canConfine(rules: ConvexRules, form: LinearForm): boolean {
  if (form.ids.length !== 1) return false;

  const variable = rules.symbols.all[form.ids[0]];
  const weight = form.weights[0];
  if (weight > 0) return edgeOf(form) < variable.domainHigh;
  return weight < 0 && edgeOf(form) > variable.domainLow;
}

/** The x at which w x + c is zero. */
function edgeOf({ constant, weights }: LinearForm): number {
  return -constant / weights[0];
}

function positiveStart([value]: readonly number[]): number {
  return Math.abs(value) || 1;
}
