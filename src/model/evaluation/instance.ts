// What is known of a model once it has its data: the shapes of its variables and constraints.

import { type Shape, sizeOf, subscripts, type Tensor } from "../algebra/tensor.ts";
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
  readonly unknowns: Tensor<never>;
}

/**
 * One relation of a constraint: the chain 0 <= x <= 1 has two links. It holds when an expression is
 * at most zero, zero, or negative semidefinite.
 */
export interface Link {
  readonly constraint: Constraint;
  /** The link joins sides[position] and sides[position + 1]. */
  readonly position: number;
  readonly kind: "inequality" | "equality" | "matrix";
  readonly shape: Shape;
}

export function leftSideOf({ constraint, position }: Link): Node {
  return constraint.sides[position];
}

/** How many scalar relations a link stands for. A matrix inequality is one. */
export function scalarCount({ kind, shape }: Link): number {
  return kind === "matrix" ? 1 : sizeOf(shape);
}

/** A link by its label or its text, with the subscripts of one entry when that is given. */
export function linkName(syntax: Syntax, link: Link, entry?: number): string {
  const { label, sides, relations } = link.constraint;
  const text = textOf(syntax, sides[link.position], sides[link.position + 1]);
  const place = entry === undefined ? "" : subscripts(link.shape, entry);

  if (label === undefined) return place ? `${text} at ${place}` : text;
  return relations.length > 1 ? `${label}${place} (${text})` : label + place;
}
