// A model's tree is evaluated several times over, each time with another meaning S for a scalar
// that is not a plain number: a signomial, a linear form in variables and smooth terms, or a value
// with its derivatives. These interfaces are what each meaning supplies.

import type { Budget } from "../../support/mod.ts";
import type { LinearSpace } from "../algebra/combination.ts";
import type { Site } from "../algebra/site.ts";
import type { Tensor } from "../algebra/tensor.ts";
import type { Atom } from "../functions/definition.ts";
import type { Node } from "../syntax/tree.ts";
import type { Link, Variable } from "./instance.ts";

/** Arithmetic on the scalars of type S. It is never asked for one on plain numbers alone. */
export interface Algebra<S> extends LinearSpace<S> {
  readonly budget: Budget;
  /** Whether the variables hold a solution, which may miss a domain by the solver's tolerance. */
  readonly isAtSolution?: boolean;

  apply(atom: Atom, args: readonly (S | number)[], site: Site): S | number;
  /** x'P y for a constant P, where the algebra has a better way than multiplying out. */
  bilinearForm?(x: Tensor<S>, P: Tensor<S>, y: Tensor<S>, site: Site): S | number | undefined;
  /** An equal scalar that is cheaper to add to, for a running total that has grown long. */
  shortened?(scalar: S, site: Site): S;
}

/** Receives the parts of a model from `instantiate`. */
export interface Builder<S> extends Algebra<S> {
  /**
   * The scalar for unknown number k, which is entry `entry` of the variable. They come in order.
   */
  unknown(k: number, variable: Variable, entry: number): S | number;
  /** What to use in place of a param, for a builder that follows it. */
  param?(name: string, value: Tensor<S>): Tensor<S>;
  /** Takes a link, with the entries of its smaller side minus its larger side. */
  constrain(link: Link, excess: readonly (S | number)[]): void;
  /** Takes the expression to minimize. */
  minimize(objective: S | number, node: Node | undefined): void;
}
