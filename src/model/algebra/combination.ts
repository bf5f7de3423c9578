import { isConstant, plus, signOf, times } from "./constants.ts";
import { type Constant, Step, Traced, valueOf } from "./tape.ts";

/** The first `count` items, with weights that are not zero. */
export interface Weighted<S> {
  readonly items: readonly S[];
  readonly weights: readonly number[];
  /** Of the weights that depend on a param, if any does. */
  readonly traces: readonly (Traced | undefined)[] | undefined;
  readonly count: number;
}

/** Scalars of type S that can be added up with constant weights. */
export interface LinearSpace<S> {
  /** constant + the sum of the weighted items. */
  combine(sum: Weighted<S>, constant: Constant): S | Constant;
  /** The value of a scalar where the symbols have these values. */
  valueAt(item: S, values: readonly number[]): number;
}

/**
 * A running linear combination, whose arrays serve one sum after another. Between the first `add`
 * and `take`, nothing may be called that uses the same combination.
 */
export class Combination<S> implements Weighted<S> {
  readonly items: S[] = [];
  readonly weights: number[] = [];
  traces: (Traced | undefined)[] | undefined;
  count = 0;
  private constant = 0;
  /** The total size of the numbers in `constant`, and the same sum once one of them is traced. */
  private terms = 0;
  private traced: Constant | undefined;

  constructor(private readonly space: LinearSpace<S>) {}

  add(item: S | Constant, weight: Constant): this {
    if (typeof item === "number" && typeof weight === "number") this.addConstant(weight * item);
    else if (isConstant(item)) this.addConstant(times(item, weight));
    else if (typeof weight !== "number") this.addTraced(item, weight);
    else if (weight !== 0) this.push(item, weight);
    return this;
  }

  /** The sum so far. The combination starts again from zero. */
  take(): S | Constant {
    const { items, weights, count, traces, traced } = this;
    const value = cancelsOut(this.constant, this.terms) ? 0 : this.constant;
    let constant = traced ?? value;
    if (typeof constant === "object" && constant.value !== value) {
      constant = new Traced(constant.tape, value, Step.Sum, constant, 0);
    }

    const isAlone = count === 1 && constant === 0 && weights[0] === 1 && !traces;
    try {
      return count === 0 ? constant : isAlone ? items[0] : this.space.combine(this, constant);
    } finally {
      this.terms = 0;
      this.count = 0;
      this.constant = 0;
      this.traces = undefined;
      this.traced = undefined;
    }
  }

  private push(item: S, weight: number): void {
    this.items[this.count] = item;
    this.weights[this.count] = weight;
    this.count++;
  }

  private addConstant(term: Constant): void {
    if (this.traced !== undefined || typeof term === "object") {
      this.traced = plus(this.traced ?? this.constant, term);
    }
    this.constant += valueOf(term);
    this.terms += Math.abs(valueOf(term));
  }

  private addTraced(item: S, weight: Traced): void {
    if (weight.value === 0) {
      return this.addConstant(vanishing(weight, (values) => this.space.valueAt(item, values)));
    }
    this.traces ??= [];
    this.traces[this.count] = weight;
    this.push(item, weight.value);
  }
}

/** What is left of a product whose weight is zero: no term, but a slope in that weight. */
export function vanishing(weight: Traced, factor: (values: readonly number[]) => number): Traced {
  signOf(weight);
  return weight.tape.variation(0, (adjoint, values) => {
    weight.adjoint += adjoint * factor(values);
  });
}

/** Whether a sum is no more than the rounding of its decimals, as 0.3 - 0.1 - 0.2 is. */
export function cancelsOut(sum: number, terms: number): boolean {
  return Math.abs(sum) < Number.EPSILON / 2 * terms && !Number.isInteger(sum);
}
