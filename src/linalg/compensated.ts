// Sums that may cancel, with the rounding error of each addition carried along (Ogita, Rump and
// Oishi's Sum2). However long such a sum is, its error is one rounding of its terms' total size.

import { addTermSizes, addTimes, addTransposeTimes, type LinearMap } from "./linear_map.ts";
import { zeros } from "./workspace.ts";

/** A vector of sums, each with the total size of its terms. */
export class CompensatedSums {
  private readonly errors: Float64Array;

  /** The sums are in `values` once `finish` has run. */
  constructor(readonly values: Float64Array, readonly terms: Float64Array) {
    this.errors = zeros(values.length);
  }

  clear(): void {
    const { values, errors, terms } = this;
    for (let i = 0; i < values.length; i++) {
      values[i] = 0;
      errors[i] = 0;
      terms[i] = 0;
    }
  }

  /** Adds alpha u. */
  add(u: Float64Array, alpha: number): void {
    for (let i = 0; i < u.length; i++) this.addTerm(i, alpha * u[i]);
  }

  /** Adds M u. An operator does its own summing. */
  addTimes(M: LinearMap, u: Float64Array): void {
    if (typeof M === "function") {
      addTimes(M, u, this.values, 1);
      addTermSizes(M, u, this.terms, false);
      return;
    }
    const { rows, rowStart, columns, values } = M;
    for (let i = 0, k = rowStart[0]; i < rows; i++) {
      let sum = this.values[i];
      let error = 0;
      let size = 0;
      for (const end = rowStart[i + 1]; k < end; k++) {
        const term = values[k] * u[columns[k]];
        const next = sum + term;
        error += additionError(sum, term, next);
        size += Math.abs(term);
        sum = next;
      }
      this.values[i] = sum;
      this.errors[i] += error;
      this.terms[i] += size;
    }
  }

  /** Adds M'u. */
  addTransposeTimes(M: LinearMap, u: Float64Array): void {
    if (typeof M === "function") {
      addTransposeTimes(M, u, this.values, 1);
      addTermSizes(M, u, this.terms, true);
      return;
    }
    const { rows, rowStart, columns, values } = M;
    const { values: sums, errors, terms } = this;
    for (let i = 0; i < rows; i++) {
      const factor = u[i];
      if (factor === 0) continue;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        const term = factor * values[k];
        const sum = sums[j] + term;
        errors[j] += additionError(sums[j], term, sum);
        terms[j] += Math.abs(term);
        sums[j] = sum;
      }
    }
  }

  finish(): void {
    const { values, errors } = this;
    for (let i = 0; i < values.length; i++) {
      values[i] += errors[i];
      errors[i] = 0;
    }
  }

  private addTerm(i: number, term: number): void {
    const before = this.values[i];
    const sum = before + term;
    this.values[i] = sum;
    this.errors[i] += additionError(before, term, sum);
    this.terms[i] += Math.abs(term);
  }
}

/** a + b - sum exactly, where sum is a + b rounded (Knuth's TwoSum). */
export function additionError(a: number, b: number, sum: number): number {
  const share = sum - a;
  return (a - (sum - share)) + (b - share);
}
