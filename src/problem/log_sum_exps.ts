import type { Functions, Recession } from "../ipm/mod.ts";
import type { Hessian } from "../kkt/mod.ts";
import {
  accumulate,
  addSparse,
  compressed,
  emptyMatrix,
  integers,
  integersOf,
  rowRange,
  type SparseMatrix,
  zeros,
} from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { VarianceHessian } from "./variance_hessian.ts";

/**
 * The functions of a geometric program, f_i = log sum exp(F_k x + g_k) over the terms k of block i.
 * With p_k the share of term k in its sum, the gradient is the mean of the rows F_k under p, and
 * the Hessian is their variance.
 */
export class LogSumExps implements Functions {
  readonly kind = "logarithmic";
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: SparseMatrix;
  readonly hessian: Hessian;
  /** For each term: its logarithm, its share of its sum, and its weight in the Hessian. */
  private readonly logs: Float64Array;
  private readonly shares: Float64Array;
  private readonly weights: Float64Array;
  /** One gradient for each block, the objective's first. */
  private readonly means: SparseMatrix;
  /** Where each entry of F goes in `means`. */
  private readonly places: Int32Array;
  private readonly variance: VarianceHessian;

  /** Block i has the terms from firstTerm[i] up to firstTerm[i + 1]. */
  constructor(
    readonly exponents: SparseMatrix,
    private readonly g: Float64Array,
    private readonly firstTerm: Int32Array,
    private readonly budget: Budget,
  ) {
    const blocks = firstTerm.length - 1, entries = exponents.rowStart[exponents.rows];
    budget.reserve(28 * entries + 24 * g.length, "its gradients");
    this.values = zeros(blocks - 1);
    this.gradient = zeros(exponents.cols);
    this.logs = zeros(g.length);
    this.shares = zeros(g.length);
    this.weights = zeros(g.length);
    this.places = integers(entries);
    this.means = mergeBlocks(exponents, firstTerm, this.places);
    this.jacobian = rowRange(this.means, 1, blocks);
    this.variance = new VarianceHessian(exponents, firstTerm, this.means, this.places, budget);
    this.hessian = this.variance.hessian;
  }

  evaluate(x: Float64Array): boolean {
    const { logs, shares, firstTerm, values } = this;
    this.budget.spend(60 * shares.length + 30 * this.places.length);
    logs.set(this.g);
    addSparse(this.exponents, x, logs, 1);
    let zero = 0;
    for (let i = 0; i <= values.length; i++) {
      const first = firstTerm[i], end = firstTerm[i + 1];
      let largest = logs[first], sum = 0;
      for (let k = first + 1; k < end; k++) if (logs[k] > largest) largest = logs[k];
      for (let k = first; k < end; k++) {
        sum += shares[k] = logs[k] === largest ? 1 : Math.exp(logs[k] - largest);
      }
      for (let k = first, inverse = 1 / sum; k < end; k++) shares[k] *= inverse;
      const value = sum === 1 ? largest : largest + Math.log(sum);
      if (i === 0) this.objective = value;
      else values[i - 1] = value;
      zero += 0 * value;
    }
    return zero === 0;
  }

  differentiate(): boolean {
    const { exponents: { rows, rowStart, values }, means, places, shares, gradient } = this;
    means.values.fill(0);
    for (let term = 0, k = 0; term < rows; term++) {
      for (const end = rowStart[term + 1]; k < end; k++) {
        means.values[places[k]] += shares[term] * values[k];
      }
    }
    for (let k = 0; k < means.rowStart[1]; k++) gradient[means.columns[k]] = means.values[k];
    return true;
  }

  /**
   * A term that is a distance d below the top of its sum adds almost no curvature, yet takes over
   * after a step of d. It is given the curvature mu / d^2 that a barrier would have given it.
   */
  differentiateTwice(weight: number, z: Float64Array, mu: number): boolean {
    const { firstTerm, logs, shares, weights, values } = this;
    for (let i = 0; i <= values.length; i++) {
      const multiplier = i === 0 ? weight : z[i - 1],
        top = i === 0 ? this.objective : Math.max(0, values[i - 1]);
      const foresight = i === 0 ? weight * mu : mu;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        const distance = top - logs[k];
        weights[k] = multiplier * shares[k] + foresight / (10 + distance * distance);
      }
    }
    this.variance.update(weights);
    return true;
  }

  /** Every term of the objective falls, and no term of a constraint rises. */
  recession(): Recession {
    const { exponents: F, firstTerm } = this;
    return {
      negative: rowRange(F, 0, firstTerm[1]),
      nonpositive: rowRange(F, firstTerm[1], F.rows),
      zero: emptyMatrix(0, F.cols),
    };
  }
}

/** A matrix with one row for each block, on the columns of its terms. Fills `places`. */
function mergeBlocks(
  { cols, rowStart, columns }: SparseMatrix,
  firstTerm: Int32Array,
  places: Int32Array,
): SparseMatrix {
  const blocks = firstTerm.length - 1, entries = places.length;
  // The entries by column, each with its block; within a column the blocks rise.
  const firstUse = integers(cols + 1), useEntry = integers(entries), useBlock = integers(entries);
  for (let k = 0; k < entries; k++) firstUse[columns[k] + 1]++;
  accumulate(firstUse);
  const start = integers(blocks + 1), lastBlock = integers(cols).fill(-1);
  for (let i = 0; i < blocks; i++) {
    for (let k = rowStart[firstTerm[i]]; k < rowStart[firstTerm[i + 1]]; k++) {
      const j = columns[k], use = firstUse[j]++;
      useEntry[use] = k;
      useBlock[use] = i;
      if (lastBlock[j] !== i) start[i + 1]++;
      lastBlock[j] = i;
    }
  }
  accumulate(start);
  const next = integersOf(start), merged = integers(start[blocks]);
  for (let use = 0; use < entries; use++) {
    const i = useBlock[use], j = columns[useEntry[use]];
    if (next[i] === start[i] || merged[next[i] - 1] !== j) merged[next[i]++] = j;
    places[useEntry[use]] = next[i] - 1;
  }
  return compressed(blocks, cols, start, merged, zeros(start[blocks]));
}
