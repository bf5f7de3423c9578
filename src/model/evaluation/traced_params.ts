// The params that a lowering follows: every scalar, and the arrays that are named.

import type { Budget } from "../../support/mod.ts";
import { set, Step, Tape, Traced } from "../algebra/tape.ts";
import { type Numbers, tabulate, type Tensor } from "../algebra/tensor.ts";

/** The array params to follow. */
export interface Following {
  /** Those whose every entry needs a slope. */
  readonly gradients: readonly string[];
  /** Those that may change. The zeros of such a matrix are taken to stay. */
  readonly changing?: ReadonlySet<string>;
}

export class TracedParams {
  readonly tape: Tape;
  /** In the order of their declarations. */
  readonly byName = new Map<string, Tensor<never>>();

  constructor(private readonly following: Following, private readonly budget: Budget) {
    this.tape = new Tape(budget);
  }

  /** What to use in place of a param's value. A default may depend on earlier params. */
  trace<S>(name: string, value: Tensor<S>): Tensor<S> {
    const { tape, following: { gradients, changing } } = this;
    const isWhole = value.shape.length === 0 || gradients.includes(name);
    if (!isWhole && !changing?.has(name)) return value;

    const { shape, items } = value as Tensor<never>;
    const traced = tabulate(shape, this.budget, (k) => {
      const item = items[k];
      if (typeof item === "object") return new Traced(tape, item.value, Step.Sum, item, 0);
      return item === 0 && !isWhole && shape.length > 1 ? item : tape.input(item);
    }).over(value.axes);
    this.byName.set(name, traced);
    return traced;
  }

  /** Puts a value of the same shape in place of one that was given. False if it cannot be followed. */
  change(name: string, value: Numbers): boolean {
    return this.byName.get(name)?.items.every((item, k) =>
      typeof item === "number" ? item === value.at(k) : set(item, value.at(k))
    ) ?? false;
  }
}
