// What it takes to define a function of the language. A definition is one object, in the file of
// its family, and is listed in catalogue.ts.
//
// A function that can be written in terms of others is a `LanguageFunction` alone, as sumsq is. One
// that needs a lowering of its own is also an `Atom`, as exp is.

import type { Budget } from "../../support/mod.ts";
import type { FormOrConstant } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import type { Constant } from "../algebra/tape.ts";
import { MOST_SIZES, type Numbers, type Tensor } from "../algebra/tensor.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import type { GeometricRules } from "../lowering/geometric/rules.ts";
import type { Signomial } from "../lowering/geometric/signomial.ts";
import type { Node } from "../syntax/tree.ts";

/** A function as a model calls it, on whole tensors. */
export interface LanguageFunction {
  readonly name: string;
  /** How many arguments it takes. */
  readonly arity: { readonly least: number; readonly most: number };
  /** The name by which its second argument may be given, and the names of any further ones. */
  readonly second?: string;
  readonly keywords?: readonly string[];
  /** Checks the shapes of a call's arguments, and writes its value as sums and atoms of entries. */
  expand<S>(call: Call<S>): Tensor<S>;
}

/**
 * A nonlinear function from scalars to a scalar. The lowerings are called only when some argument
 * is not a constant. They compute with constants through algebra/constants.ts, which is all that
 * slopes and prepared models need of them.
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
  convex(args: readonly FormOrConstant[], site: Site, rules: ConvexRules): FormOrConstant;
  /** The signomial that stands for it in a geometric program. Without this, it is refused there. */
  geometric?(args: readonly (Signomial | Constant)[], site: Site, rules: GeometricRules): Signomial;
}

export type AtomicFunction = LanguageFunction & Atom;

/** Some entries of a tensor, such as those along one axis. */
export type Lane<S> = readonly (S | Constant)[];

/**
 * One call in a model's text. An argument is evaluated each time that it is asked for. Whether an
 * entry is a constant differs from one evaluation to the next, so nothing may depend on that.
 */
export interface Call<S> {
  readonly node: Node;
  readonly budget: Budget;
  /** The arguments as they are written, without those that only a keyword can give. */
  readonly written: readonly Node[];

  argument(k: number): Tensor<S>;
  arguments(): Tensor<S>[];
  /** The items of a list or a loop, which need not have one shape. */
  items(node: Node): Tensor<S>[];
  /** Argument k, which must be a constant: any, a number, a whole one, or a whole one from 0 up. */
  constant(k: number): Numbers;
  number(k: number): number;
  integer(k: number): number;
  size(k: number): number;
  /** The axis of x that the call names, if it names one. */
  axis(x: Tensor<S>): number | undefined;

  /** An atom of some scalars. */
  apply(atom: Atom, args: Lane<S>): S | Constant;
  /** Entry k of the result is the atom of entry k of each operand. They are broadcast. */
  elementwise(atom: Atom, operands: readonly Tensor<S>[]): Tensor<S>;
  /** Entry k of the result is `of` entry k of each operand. */
  entrywise(operands: readonly Tensor<S>[], of: (items: Lane<S>) => S | Constant): Tensor<S>;
  /** A number for each lane of x along an axis, or for all of x. */
  reduce(
    x: Tensor<S>,
    axis: number | undefined,
    of: (lane: Lane<S>) => S | Constant,
  ): Tensor<S>;
  /** The same, where that number is the total. */
  sum(x: Tensor<S>, axis: number | undefined): Tensor<S>;
  /** A new lane of this length for each lane of x along an axis. */
  scan(x: Tensor<S>, axis: number, length: number, of: (lane: Lane<S>) => Lane<S>): Tensor<S>;
  total(items: Lane<S>): S | Constant;
  /** a + factor b */
  plus(a: S | Constant, b: S | Constant, factor?: number): S | Constant;
  times(a: S | Constant, b: S | Constant): S | Constant;
  /** An equal scalar that is cheap to add to. */
  shortened(item: S | Constant): S | Constant;
  /** a @ b */
  matrixProduct(a: Tensor<S>, b: Tensor<S>): Tensor<S>;
  /** x'P x */
  quadraticForm(x: Tensor<S>, P: Tensor<S>): Tensor<S>;
}

/** As many as an array has sizes. */
export const SIZES = { least: 1, most: MOST_SIZES };
export const ONE_ARGUMENT = { least: 1, most: 1 };
export const TWO_ARGUMENTS = { least: 2, most: 2 };
export const ONE_OR_TWO_ARGUMENTS = { least: 1, most: 2 };
export const ONE_OR_MORE_ARGUMENTS = { least: 1, most: Infinity };
