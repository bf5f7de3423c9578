// What it takes to define a function of the language. A definition is one object, in the file of
// its family, and is listed in catalogue.ts.
//
// A function that can be written in terms of others is a `LanguageFunction` alone, as sumsq is. One
// that needs a lowering of its own is also an `Atom`, as exp is.

import type { Budget } from "../../support/mod.ts";
import type { FormOrNumber } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import type { Tensor } from "../algebra/tensor.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import type { GeometricRules } from "../lowering/geometric/rules.ts";
import type { Signomial } from "../lowering/geometric/signomial.ts";
import type { Node } from "../syntax/tree.ts";

/** A function as a model calls it, on whole tensors. */
export interface LanguageFunction {
  readonly name: string;
  /** How many arguments it takes. */
  readonly arity: { readonly least: number; readonly most: number };
  /** Checks the shapes of a call's arguments, and writes its value as sums and atoms of entries. */
  expand<S>(call: Call<S>): Tensor<S>;
}

/**
 * A nonlinear function from scalars to a scalar. The lowerings are called only when some argument
 * is not a plain number.
 */
export interface Atom {
  readonly name: string;
  /** Its value, which is not finite outside its domain. Writes d value / d args[k] to slopes[k]. */
  evaluate(args: readonly number[], slopes: number[]): number;
  /** The work of `evaluate`, where that is more than a pass over the arguments. */
  extraWork?(argumentCount: number): number;
  /**
   * The linear form that stands for it in a convex program. This is where its curvature, its range,
   * its domain and the curvature that it needs of each argument are stated.
   */
  convex(args: readonly FormOrNumber[], site: Site, rules: ConvexRules): FormOrNumber;
  /** The signomial that stands for it in a geometric program. Without this, it is refused there. */
  geometric?(args: readonly (Signomial | number)[], site: Site, rules: GeometricRules): Signomial;
}

export type AtomicFunction = LanguageFunction & Atom;

/** One call in a model's text. An argument is evaluated each time that it is asked for. */
export interface Call<S> {
  readonly node: Node;
  readonly budget: Budget;

  argument(k: number): Tensor<S>;
  arguments(): Tensor<S>[];
  /** Argument k, which must be a constant whole number, 0 or more. */
  size(k: number): number;

  /** Entry k of the result is the atom of entry k of each operand. Scalars are broadcast. */
  elementwise(atom: Atom, operands: readonly Tensor<S>[]): Tensor<S>;
  /** One atom of all the entries, of which there must be some. */
  reduce(atom: Atom, x: Tensor<S>): Tensor<S>;
  /** The sum of all the entries. */
  total(x: Tensor<S>): Tensor<S>;
  times(a: S | number, b: S | number): S | number;
  /** x'P x */
  quadraticForm(x: Tensor<S>, P: Tensor<S>): Tensor<S>;
}

export const ONE_ARGUMENT = { least: 1, most: 1 };
export const TWO_ARGUMENTS = { least: 2, most: 2 };
export const ONE_OR_TWO_ARGUMENTS = { least: 1, most: 2 };
export const ONE_OR_MORE_ARGUMENTS = { least: 1, most: Infinity };
