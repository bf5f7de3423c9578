// Sums of products in twice the working precision (Ogita, Rump and Oishi's Dot2). A residual that
// is computed so is right to its own last digit, however much cancels in it.

import { additionError } from "./compensated.ts";
import { productError } from "./double_double.ts";
import type { SparseMatrix } from "./types.ts";
import { zeros } from "./workspace.ts";

/** A vector of such sums. */
export class WideSums {
  private readonly errors: Float64Array;

  /**
   * The sums are in `values` once `finish` has run. `addTimes` adds its terms' sizes to `terms`.
   */
  constructor(private readonly values: Float64Array, private readonly terms: Float64Array) {
    this.errors = zeros(values.length);
  }

  /** Starts again from sign u. */
  start(u: Float64Array, sign: 1 | -1): void {
    const { values, errors, terms } = this;
    for (let i = 0; i < values.length; i++) {
      values[i] = sign * u[i];
      errors[i] = 0;
      terms[i] = Math.abs(u[i]);
    }
  }

  /** Adds M u. */
  addTimes({ rows, rowStart, columns, values }: SparseMatrix, u: Float64Array): void {
    for (let i = 0, k = rowStart[0]; i < rows; i++) {
      let sum = this.values[i];
      let error = 0;
      let size = 0;
      for (const end = rowStart[i + 1]; k < end; k++) {
        const factor = u[columns[k]];
        if (factor === 0) continue;
        const term = values[k] * factor;
        const next = sum + term;
        error += additionError(sum, term, next) + productError(values[k], factor, term);
        size += Math.abs(term);
        sum = next;
      }
      this.values[i] = sum;
      this.errors[i] += error;
      this.terms[i] += size;
    }
  }

  /** Adds M'u. */
  addTransposeTimes({ rows, rowStart, columns, values }: SparseMatrix, u: Float64Array): void {
    const { values: sums, errors } = this;
    for (let i = 0; i < rows; i++) {
      const factor = u[i];
      if (factor === 0) continue;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        const term = factor * values[k];
        const sum = sums[j] + term;
        errors[j] += additionError(sums[j], term, sum) + productError(factor, values[k], term);
        sums[j] = sum;
      }
    }
  }

  finish(): void {
    const { values, errors } = this;
    for (let i = 0; i < values.length; i++) values[i] += errors[i];
  }
}
