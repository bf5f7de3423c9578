// The params that a lowering follows: every scalar, and the arrays that are named.

import { entryCount } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { set, Step, Tape, Traced } from "../algebra/tape.ts";
import { isSameShape, type Numbers, tabulate, type Tensor } from "../algebra/tensor.ts";

/** A matrix is followed while it has at most this many entries for each nonzero and each row. */
const MOST_FILL = 20;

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
    if (!isWhole && (!changing?.has(name) || isMostlyZeros(value))) return value;

    const { shape, items } = value as Tensor<never>;
    const traced = tabulate(shape, this.budget, (k) => {
      const item = items[k];
      if (typeof item === "object") return new Traced(tape, item.value, Step.Sum, item, 0);
      const staysPlain = !Number.isFinite(item) || (item === 0 && !isWhole && shape.length > 1);
      return staysPlain ? item : tape.input(item);
    }).over(value.axes);
    this.byName.set(name, traced);
    return traced;
  }

  /** Puts one given value in place of another. False if the lowering cannot follow. */
  change(name: string, before: Numbers | undefined, after: Numbers | undefined): boolean {
    const items = this.byName.get(name)?.items;
    // A param that has had its default is an input too, unless that depends on other params.
    const shape = before?.shape ?? this.byName.get(name)?.shape;
    if (!items || !after || !isSameShape(after.shape, shape!)) return false;
    return items.every((item, k) =>
      typeof item === "number"
        ? item === after.at(k)
        : item.step === Step.Input && set(item, after.at(k))
    );
  }
}

/** Whether a matrix would cost far more written out than it does to lower again. */
function isMostlyZeros<S>({ sparse, size }: Tensor<S>): boolean {
  return sparse !== undefined &&
    size > MOST_FILL * (entryCount(sparse.matrix) + sparse.matrix.rows);
}
