import type { Hessian } from "../../kkt/mod.ts";
import {
  addSparse,
  addTermSizes,
  type ChangeOfVariables,
  emptyMatrix,
  rowRange,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import type { Curvature, Evaluation, Functions, Minorant, Recession } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BlockGradients, type BlockPattern, blockPattern } from "./block_gradients.ts";
import { allFinite } from "./finite.ts";
import { ShareMinorant } from "./share_minorant.ts";
import { VarianceHessian } from "./variance_hessian.ts";

/** The work of one evaluation: an exponential for each term, and the passes over each exponent. */
const EVALUATION_WORK = {
  perTerm: 60,
  perEntry: 30,
};

/** Added to d^2 in the barrier curvature mu / d^2, to bound it for a term at the top of its sum. */
const LEAST_SQUARED_DISTANCE = 10;

/**
 * The functions of a geometric program, f_i = log sum exp(F_k x + g_k) over the terms k of block i.
 * With p_k the share of term k in its sum, the gradient is the mean of the rows F_k under p, and
 * the Hessian is their variance.
 */
export class LogSumExps implements Functions {
  readonly kind = "logarithmic";
  readonly constraints: number;
  readonly pattern: BlockPattern;

  /** Block i has the terms from firstTerm[i] up to firstTerm[i + 1]. */
  constructor(
    readonly exponents: SparseMatrix,
    readonly g: Float64Array,
    readonly firstTerm: Int32Array,
    readonly budget: Budget,
  ) {
    this.constraints = firstTerm.length - 2;
    this.pattern = blockPattern(exponents, firstTerm, budget);
  }

  newEvaluation(): Evaluation {
    return new Shares(this);
  }

  /** The share of each term in its sum. */
  sharesAt(x: Float64Array): Float64Array {
    const at = new Shares(this);
    at.evaluate(x);
    return at.shares;
  }

  newCurvature(): Curvature {
    return new Variances(this);
  }

  substituted(change: ChangeOfVariables): Functions {
    const { F, g } = change.affine(this.exponents, this.g);
    return new LogSumExps(F, g, this.firstTerm, this.budget);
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

class Shares implements Evaluation {
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;
  /** For each term: its logarithm, and its share of its sum. */
  readonly logs: Float64Array;
  readonly shares: Float64Array;
  private readonly means: BlockGradients;

  constructor(private readonly of: LogSumExps) {
    this.values = zeros(of.constraints);
    this.logs = zeros(of.g.length);
    this.shares = zeros(of.g.length);
    this.means = new BlockGradients(of.pattern);
    this.gradient = this.means.first;
    this.jacobian = this.means.others;
  }

  evaluate(x: Float64Array): boolean {
    const { logs, shares, values } = this;
    const { exponents, g, firstTerm, pattern, budget } = this.of;
    budget.spend(
      EVALUATION_WORK.perTerm * shares.length +
        EVALUATION_WORK.perEntry * pattern.places.length,
    );

    // logs := F x + g
    logs.set(g);
    addSparse(exponents, x, logs, 1);

    // lse(u) = max u + log sum exp(u_k - max u), in which no exponential can overflow.
    for (let i = 0; i <= values.length; i++) {
      const first = firstTerm[i];
      const end = firstTerm[i + 1];
      let largest = logs[first];
      for (let k = first + 1; k < end; k++) {
        if (logs[k] > largest) largest = logs[k];
      }

      let sum = 0;
      for (let k = first; k < end; k++) {
        const term = logs[k] === largest ? 1 : Math.exp(logs[k] - largest);
        shares[k] = term;
        sum += term;
      }
      const inverse = 1 / sum;
      for (let k = first; k < end; k++) shares[k] *= inverse;

      const value = sum === 1 ? largest : largest + Math.log(sum);
      if (i === 0) this.objective = value;
      else values[i - 1] = value;
    }
    return Number.isFinite(this.objective) && allFinite(values, values.length);
  }

  differentiate(): boolean {
    this.means.update(this.shares);
    return true;
  }

  /** The mean of the terms of F_k x + g_k under the shares, and 1 for the logarithm itself. */
  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    const { exponents, firstTerm, g } = this.of;
    const inner = zeros(g.length);
    addTermSizes(exponents, x, inner, false);
    for (let i = 0; i < sizes.length; i++) {
      sizes[i] = 1;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        sizes[i] += this.shares[k] * (inner[k] + Math.abs(g[k]));
      }
    }
  }
}

class Variances implements Curvature {
  readonly hessian: Hessian;
  /** For each term: its weight in the Hessian, and its share where that was computed. */
  private readonly weights: Float64Array;
  private readonly linearizedShares: Float64Array;
  private readonly variance: VarianceHessian;

  constructor(private readonly of: LogSumExps) {
    const { exponents, g, firstTerm, pattern: { merged, places }, budget } = of;
    this.weights = zeros(g.length);
    this.linearizedShares = zeros(g.length);
    this.variance = new VarianceHessian(exponents, firstTerm, merged, places, budget);
    this.hessian = this.variance.hessian;
  }

  /**
   * A term that is a distance d below the top of its sum adds almost no curvature, yet takes over
   * after a step of d. It is given the curvature mu / d^2 that a barrier would have given it.
   */
  update(at: Shares, weight: number, z: Float64Array, mu: number): boolean {
    const { linearizedShares, weights } = this;
    const { firstTerm } = this.of;
    const { objective, values, logs, shares } = at;
    for (let i = 0; i <= values.length; i++) {
      const multiplier = i === 0 ? weight : z[i - 1];
      const top = i === 0 ? objective : Math.max(0, values[i - 1]);
      const barrier = i === 0 ? weight * mu : mu;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        const distance = top - logs[k];
        linearizedShares[k] = shares[k];
        weights[k] = multiplier * shares[k] +
          barrier / (LEAST_SQUARED_DISTANCE + distance * distance);
      }
    }
    this.variance.update(weights);
    return true;
  }

  minorant({ shares }: Shares): Minorant {
    const { of: { exponents: F, firstTerm }, linearizedShares, weights: curvatures } = this;
    return new ShareMinorant({ F, firstTerm, shares, linearizedShares, curvatures });
  }
}
