// Numbers of about 32 digits, each the unevaluated sum of two doubles (Dekker, 1971).

import { additionError } from "./compensated.ts";

/** 2^27 + 1, which splits a double into two halves whose products are exact. */
const SPLITTER = 134217729;

/** a b - product exactly, where product is a b rounded. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

export class DoubleDouble {
  /** `high` is the number rounded to a double. */
  constructor(readonly high: number, readonly low: number = 0) {}

  plus(other: DoubleDouble): DoubleDouble {
    const sum = this.high + other.high;
    return normalized(sum, additionError(this.high, other.high, sum) + this.low + other.low);
  }

  times(factor: number): DoubleDouble {
    const product = this.high * factor;
    return normalized(product, productError(this.high, factor, product) + this.low * factor);
  }

  timesWide(factor: DoubleDouble): DoubleDouble {
    return this.times(factor.high).plus(new DoubleDouble(this.high * factor.low));
  }

  over(divisor: DoubleDouble): DoubleDouble {
    const quotient = this.high / divisor.high;
    return normalized(quotient, this.plus(divisor.times(-quotient)).high / divisor.high);
  }

  /** One Newton step from the rounded root of a positive number. */
  sqrt(): DoubleDouble {
    const root = Math.sqrt(this.high);
    return normalized(root, this.plus(new DoubleDouble(root).times(-root)).high / (2 * root));
  }
}

export const WIDE_ZERO = /* @__PURE__ */ new DoubleDouble(0);

function normalized(large: number, small: number): DoubleDouble {
  const sum = large + small;
  return new DoubleDouble(sum, additionError(large, small, sum));
}
