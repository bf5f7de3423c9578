// A dense L D L' with diagonal pivoting, in twice the precision. Each pivot is then right to its
// own last digit, however much has cancelled in it, so a nearly singular P is not taken for
// singular.

import { additionError, DoubleDouble, productError, zeros } from "../../../../linalg/mod.ts";
import type { Budget } from "../../../../support/mod.ts";
import { BYTES, WORK } from "../../../costs.ts";
import { denseByColumns, type LowerTriangle, type Rounding, type Square } from "./square.ts";

/** Undefined if more is left of sign P than rounding explains. */
export function byWideElimination(
  lower: LowerTriangle,
  sign: number,
  rounding: Rounding,
  budget: Budget,
): Square[] | undefined {
  budget.reserve(BYTES.eigenEntry * lower.n ** 2, "a quadratic form");
  const rest = new SchurComplement(lower, sign, rounding);
  const squares: Square[] = [];
  for (let c = rest.nextPivot(); c !== undefined; c = rest.nextPivot()) {
    budget.spend(WORK.wideUpdate * rest.indices.length ** 2);
    const { weight, indices, factors } = rest.eliminate(c);
    squares.push({ weight: sign * weight, indices, factors });
  }
  return rest.isNegligible() ? squares : undefined;
}

/** What is left of a matrix. Each entry of its lower triangle, by columns, is high + low. */
class SchurComplement {
  /** The rows that are left, rising. */
  indices: number[];
  private readonly n: number;
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  /** The sizes on the diagonal at first, which make each test blind to the units of x. */
  private readonly diagonal: number[];

  constructor(lower: LowerTriangle, sign: number, private readonly rounding: Rounding) {
    const { n } = lower;
    this.n = n;
    this.high = denseByColumns(lower).map((value) => sign * value);
    this.low = zeros(n * n);
    this.indices = Array.from({ length: n }, (_, i) => i);
    this.diagonal = this.indices.map((i) => Math.abs(this.high[i * (n + 1)]));
  }

  /** The row with the most left on its diagonal, unless that is no more than the noise there. */
  nextPivot(): number | undefined {
    const shares = this.indices.map((i) => this.high[i * (this.n + 1)] / this.diagonal[i] || 0);
    const noise = shares.reduce((most, share) => Math.max(most, -share), this.rounding.pivot);
    const largest = shares.reduce((most, share) => Math.max(most, share), 0);
    return largest > noise ? this.indices[shares.indexOf(largest)] : undefined;
  }

  /** Takes out d l l', where d is the pivot in row c and d l is its column. */
  eliminate(c: number): Square {
    const pivot = this.entry(c, c);
    this.indices = this.indices.filter((i) => i !== c);
    const touched = this.indices.filter((i) => this.entry(i, c).high !== 0);
    const column = touched.map((i) => this.entry(i, c));
    const l = column.map((entry) => entry.over(pivot));
    for (let b = 0; b < touched.length; b++) {
      for (let a = b; a < touched.length; a++) {
        this.subtractProduct(touched[a] + this.n * touched[b], column[a], l[b]);
      }
    }
    return {
      weight: pivot.high,
      indices: [c, ...touched],
      factors: [1, ...l.map(({ high }) => high)],
    };
  }

  isNegligible(): boolean {
    const { indices, diagonal } = this;
    return indices.every((i) =>
      indices.every((j) =>
        Math.abs(this.entry(i, j).high) <=
          this.rounding.departure * Math.sqrt(diagonal[i]) * Math.sqrt(diagonal[j])
      )
    );
  }

  private entry(i: number, j: number): DoubleDouble {
    const at = Math.max(i, j) + this.n * Math.min(i, j);
    return new DoubleDouble(this.high[at], this.low[at]);
  }

  private subtractProduct(at: number, u: DoubleDouble, v: DoubleDouble): void {
    const { high, low } = this;
    const product = u.high * v.high;
    const ofProduct = productError(u.high, v.high, product) + u.high * v.low + u.low * v.high;
    const difference = high[at] - product;
    const error = additionError(high[at], -product, difference) + low[at] - ofProduct;
    high[at] = difference + error;
    low[at] = additionError(difference, error, high[at]);
  }
}
