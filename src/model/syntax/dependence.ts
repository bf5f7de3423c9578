// How expressions depend on the variables, as far as their text shows.

import type { Node } from "./tree.ts";

const CONSTANT = 0;
/** Sums and constant multiples of variables. */
export const AFFINE = 1;
const NONLINEAR = 2;

/** The names that an expression uses, other than its own indices. */
export function freeNames(root: Node): Set<string> {
  const names = new Set<string>();
  visitFreeNames(root, (node) => names.add(node.text));
  return names;
}

/** Calls `visit` for each use of a name that no "for" around it binds. */
export function visitFreeNames(
  node: Node,
  visit: (name: Node) => void,
  indices: readonly string[] = [],
): void {
  if (node.kind === "name" && !indices.includes(node.text)) visit(node);
  if (node.kind !== "generator") {
    for (const arg of node.args) visitFreeNames(arg, visit, indices);
    return;
  }

  const [body, ...clauses] = node.args;
  for (const clause of clauses) {
    visitFreeNames(clause, visit, indices);
    if (clause.kind === "for") indices = [...indices, clause.text];
  }
  visitFreeNames(body, visit, indices);
}

/**
 * CONSTANT, AFFINE, or more. `degrees` has that of each name that is not constant. A call counts as
 * nonlinear in whatever varies in it.
 */
export function degreeOf(node: Node, degrees: ReadonlyMap<string, number>): number {
  if (node.kind === "name") return degrees.get(node.text) ?? CONSTANT;

  let degree = CONSTANT;
  for (const arg of node.args) {
    const ofArg = degreeOf(arg, degrees);
    degree = node.kind === "product" ? degree + ofArg : Math.max(degree, ofArg);
  }
  const bends = node.kind === "call" || node.kind === "power" || node.text === "/";
  return bends && degree > CONSTANT ? NONLINEAR : degree;
}
