// What is known of a model once it has its data: the shapes of its variables and constraints.

import { describeTurn, indicesOf, type Turn } from "../algebra/site.ts";
import {
  type Axes,
  bracketed,
  type Numbers,
  type Shape,
  sizeOf,
  subscriptsOf,
} from "../algebra/tensor.ts";
import {
  type Constraint,
  type Declaration,
  type Node,
  type Syntax,
  textOf,
} from "../syntax/tree.ts";

export interface Instance {
  readonly variables: readonly Variable[];
  /** In the order in which the builder got them. */
  readonly links: readonly Link[];
  /** The number of scalar variables. A mirrored pair in a symmetric matrix is one. */
  readonly unknowns: number;
  /** The values of the scalar params. */
  readonly scalars: readonly [string, number][];
}

/** A declared variable, with the number of the unknown behind each entry. */
export interface Variable {
  readonly declaration: Declaration;
  readonly unknowns: Numbers;
}

/**
 * One relation of a constraint, in one turn of its clauses: the chain 0 <= x <= 1 has two links. It
 * holds when an expression is at most zero, zero, or negative semidefinite.
 */
export interface Link {
  readonly constraint: Constraint;
  /** The link joins sides[position] and sides[position + 1]. */
  readonly position: number;
  readonly kind: "inequality" | "equality" | "matrix";
  readonly shape: Shape;
  readonly axes: Axes;
  readonly turn: Turn | undefined;
}

/** A relation of a constraint, over all its turns. */
export type Relation = Pick<Link, "constraint" | "position">;

export function entryName({ declaration, unknowns }: Variable, entry: number): string {
  return declaration.name + bracketed(subscriptsOf(unknowns, entry));
}

export function leftSideOf({ constraint, position }: Relation): Node {
  return constraint.sides[position];
}

/** How many scalar relations a link stands for. A matrix inequality is one. */
export function scalarCount({ kind, shape }: Link): number {
  return kind === "matrix" ? 1 : sizeOf(shape);
}

/** By its label or its text. */
export function relationName(syntax: Syntax, relation: Relation, subscripts: string = ""): string {
  const { constraint: { label, sides, relations }, position } = relation;
  const text = textOf(syntax, sides[position], sides[position + 1]);
  if (label === undefined) return subscripts ? `${text} at ${subscripts}` : text;
  return relations.length > 1 ? `${label}${subscripts} (${text})` : label + subscripts;
}

/** With its turn, and with the subscripts of one entry when that is given. */
export function linkName(syntax: Syntax, link: Link, entry?: number): string {
  const { constraint, turn } = link;
  const subscripts = entry === undefined ? [] : subscriptsOf(link, entry);
  if (!turn || constraint.label !== undefined) {
    return relationName(syntax, link, bracketed([...indicesOf(turn), ...subscripts]));
  }
  return `${relationName(syntax, link, bracketed(subscripts))} for ${describeTurn(turn)}`;
}
