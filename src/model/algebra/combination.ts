/** Scalars of type S that can be added up with constant weights. */
export interface LinearSpace<S> {
  /** constant + the sum of weights[k] items[k], for k below `count`. */
  combine(
    items: readonly S[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): S | number;
}

/**
 * A running linear combination, whose arrays serve one sum after another. Between the first `add`
 * and `take`, nothing may be called that uses the same combination.
 */
export class Combination<S> {
  private readonly items: S[] = [];
  private readonly weights: number[] = [];
  private count = 0;
  private constant = 0;
  /** The total size of the numbers in `constant`. */
  private terms = 0;

  constructor(private readonly space: LinearSpace<S>) {}

  add(item: S | number, weight: number): this {
    if (typeof item === "number") {
      this.constant += weight * item;
      this.terms += Math.abs(weight * item);
    } else if (weight !== 0) {
      this.items[this.count] = item;
      this.weights[this.count] = weight;
      this.count++;
    }
    return this;
  }

  /** The sum so far. The combination starts again from zero. */
  take(): S | number {
    const { items, weights, count } = this;
    const constant = cancelsOut(this.constant, this.terms) ? 0 : this.constant;
    this.terms = 0;
    this.count = 0;
    this.constant = 0;

    if (count === 0) return constant;
    if (count === 1 && constant === 0 && weights[0] === 1) return items[0];
    return this.space.combine(items, weights, count, constant);
  }
}

/** Whether a sum is no more than the rounding of its decimals, as 0.3 - 0.1 - 0.2 is. */
function cancelsOut(sum: number, terms: number): boolean {
  return Math.abs(sum) < Number.EPSILON / 2 * terms && !Number.isInteger(sum);
}
