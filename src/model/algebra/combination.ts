// A model's text is evaluated several times over, each time with another meaning for its unknown
// scalars: as posynomials, as sums of convex terms, or as values with their derivatives.

import type { Budget } from "../../support/mod.ts";
import type { AtomName } from "../functions/atoms.ts";
import type { Node } from "../syntax/tree.ts";
import type { Tensor } from "./tensor.ts";

/** One use of a function: its expression, and which entry of that. */
export interface Site {
  readonly node: Node;
  readonly index: number;
}

/** Arithmetic on the scalars of type S. Plain numbers never reach it on their own. */
export interface Algebra<S> {
  readonly budget: Budget;
  /** constant + the sum of weights[k] items[k], for k below `count`. */
  combine(
    items: readonly S[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): S | number;
  apply(name: AtomName, args: readonly (S | number)[], site: Site): S | number;
  /** x'P x for a constant P, where the algebra has a better way than multiplying out. */
  quadraticForm?(x: Tensor<S>, P: Tensor<S>, node: Node): S | number;
  /** The number behind a scalar that is used as a size or an index, if there is one. */
  discrete?(scalar: S): number;
}

/** A running linear combination. */
export class Combination<S> {
  private readonly items: S[] = [];
  private readonly weights: number[] = [];
  private count = 0;
  private constant = 0;

  constructor(private readonly algebra: Algebra<S>) {}

  add(item: S | number, weight: number): this {
    if (typeof item === "number") this.constant += weight * item;
    else if (weight !== 0) {
      this.items[this.count] = item;
      this.weights[this.count++] = weight;
    }
    return this;
  }

  /** The sum so far. The combination starts again. */
  take(): S | number {
    const { items, weights, count, constant } = this;
    this.count = this.constant = 0;
    if (count === 0) return constant;
    return count === 1 && constant === 0 && weights[0] === 1
      ? items[0]
      : this.algebra.combine(items, weights, count, constant);
  }
}

/** The key under which a use of a function is known from one evaluation to the next. */
export function siteKey(name: string, { node, index }: Site): string {
  return `${name} ${node.at} ${node.end} ${index}`;
}
