// Reverse-mode differentiation: one sweep gives the slopes of a sum in any number of inputs.

import type { Budget } from "../../support/mod.ts";
import { BYTES } from "../costs.ts";

/** A number that depends on the inputs. */
export class Traced {
  /** d total / d this, once the tape has been swept. */
  adjoint = 0;
  /** Whether it has gone into a size or an index, where it has no derivative. */
  isDiscrete = false;

  /** Its operands start at `first` on the tape. */
  constructor(readonly value: number, readonly first: number) {}
}

export class Tape {
  private readonly numbers: Traced[] = [];
  private readonly operands: Traced[] = [];
  private readonly slopes: number[] = [];

  constructor(private readonly budget: Budget) {}

  /** A number with these slopes in the first `count` operands. */
  record(
    value: number,
    operands: readonly (Traced | number)[],
    slopes: readonly number[],
    count: number,
  ): Traced {
    this.budget.reserve(BYTES.traced + BYTES.tracedOperand * count, "its derivatives");
    const traced = new Traced(value, this.operands.length);
    this.numbers.push(traced);
    for (let k = 0; k < count; k++) {
      const operand = operands[k];
      if (typeof operand === "number") continue;
      this.operands.push(operand);
      this.slopes.push(slopes[k]);
    }
    return traced;
  }

  /** Hands each number's adjoint down to its operands, by the chain rule. */
  sweep(): void {
    const { numbers, operands, slopes } = this;
    let k = operands.length - 1;
    for (let id = numbers.length - 1; id >= 0; id--) {
      const { adjoint, isDiscrete, first } = numbers[id];
      for (; k >= first; k--) {
        if (adjoint !== 0) operands[k].adjoint += adjoint * slopes[k];
        if (isDiscrete) operands[k].isDiscrete = true;
      }
    }
  }
}
