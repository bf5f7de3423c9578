// A model's tree is evaluated with one meaning S for a scalar that is not a constant: a signomial,
// or a linear form in variables and smooth terms. These interfaces are what each meaning supplies.

import type { Budget } from "../../support/mod.ts";
import type { BlockBuilder } from "../algebra/block.ts";
import type { LinearSpace } from "../algebra/combination.ts";
import type { Site } from "../algebra/site.ts";
import type { Constant } from "../algebra/tape.ts";
import type { Tensor } from "../algebra/tensor.ts";
import type { Atom } from "../functions/definition.ts";
import type { Node } from "../syntax/tree.ts";
import type { Link, Variable } from "./instance.ts";

/** Arithmetic on the scalars of type S. It is never asked for one on constants alone. */
export interface Algebra<S> extends LinearSpace<S> {
  readonly budget: Budget;
  /** Whether the variables hold a solution, which may miss a domain by the solver's tolerance. */
  readonly isAtSolution?: boolean;

  /** An exponent among the arguments is a plain number. */
  apply(atom: Atom, args: readonly (S | Constant)[], site: Site): S | Constant;
  /** For `size` sums of `terms` entries in all, if a block can hold sums of these operands. */
  newBlock?(
    operands: readonly Tensor<S>[],
    size: number,
    terms: number,
  ): BlockBuilder<S> | undefined;
  /** x'P y for a constant P, where the algebra has a better way than multiplying out. */
  bilinearForm?(x: Tensor<S>, P: Tensor<S>, y: Tensor<S>, site: Site): S | Constant | undefined;
  /** An equal scalar that is cheaper to add to, for a running total that has grown long. */
  shortened?(scalar: S, site: Site): S;
}

/** Receives the parts of a model from `instantiate`. */
export interface Builder<S> extends Algebra<S> {
  /**
   * The scalar for unknown number k, which is entry `entry` of the variable. They come in order.
   */
  unknown(k: number, variable: Variable, entry: number): S | Constant;
  /** Takes a link, with the entries of its smaller side minus its larger side. */
  constrain(link: Link, excess: Tensor<S>): void;
  /** Takes the expression to minimize. */
  minimize(objective: S | Constant, node: Node | undefined): void;
}
