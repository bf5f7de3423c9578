import { type Minorant, VANISHING } from "../../program/mod.ts";
import {
  addSparse,
  type CompensatedSums,
  copyOf,
  type SparseMatrix,
  touchesMarked,
  zeros,
} from "../../linalg/mod.ts";

/** What a minorant reads of the log-sum-exps. Each array but `firstTerm` has an entry per term. */
export interface TermShares {
  readonly F: SparseMatrix;
  readonly firstTerm: Int32Array;
  /** Each term's share of its sum, at the point of tangency. */
  readonly shares: Float64Array;
  /** The shares where the Hessian was last computed, and the terms' weights in it. */
  readonly linearizedShares: Float64Array;
  readonly curvatures: Float64Array;
}

/**
 * For any shares q >= 0 that add up to 1, lse(u) >= q'u - sum q_k log q_k. At u itself, whose own
 * shares are p, the two sides differ by the relative entropy sum q_k log(q_k / p_k).
 */
export class ShareMinorant implements Minorant {
  private readonly q: Float64Array;
  private readonly scratch: Float64Array;

  constructor(private readonly terms: TermShares) {
    this.q = copyOf(terms.shares);
    this.scratch = zeros(terms.shares.length);
  }

  addGradient(weights: Float64Array, sums: CompensatedSums): void {
    const { q, scratch } = this;
    const { F, firstTerm } = this.terms;
    for (let i = 0; i < weights.length; i++) {
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) scratch[k] = weights[i] * q[k];
    }
    sums.addTransposeTimes(F, scratch);
  }

  /** The Hessian is a variance, so it moves weight to the terms whose du is above the mean. */
  tilt(dx: Float64Array, before: Float64Array, after: Float64Array): void {
    const { q } = this;
    const { F, firstTerm, linearizedShares, curvatures } = this.terms;
    const du = this.scratch.fill(0);
    addSparse(F, dx, du, 1);
    for (let i = 0; i < after.length; i++) {
      const first = firstTerm[i];
      const end = firstTerm[i + 1];
      if (after[i] === 0 || end - first === 1) continue;
      let moment = 0;
      let total = 0;
      for (let k = first; k < end; k++) {
        moment += curvatures[k] * du[k];
        total += curvatures[k];
      }
      for (let k = first; k < end; k++) {
        const change = (after[i] - before[i]) * (linearizedShares[k] - q[k]) +
          curvatures[k] * (du[k] - moment / total);
        const share = q[k] + change / after[i];
        q[k] = q[k] === 0 || share < VANISHING * q[k] ? 0 : share;
      }
      this.normalize(i);
    }
  }

  release(isMarked: Int32Array, weights: Float64Array): void {
    const { q } = this;
    const { F, firstTerm } = this.terms;
    for (let i = 0; i < weights.length; i++) {
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (!touchesMarked(F, k, isMarked)) continue;
        if (q[k] < VANISHING) q[k] = 0;
        else if (i > 0) weights[i] = 0;
      }
      if (!this.normalize(i) && i > 0) weights[i] = 0;
    }
  }

  shortfall(weights: Float64Array): number {
    const { q } = this;
    const { firstTerm, shares } = this.terms;
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      let entropy = 0;
      let mass = 0;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (q[k] > 0 && q[k] !== shares[k]) entropy += q[k] * Math.log(q[k] / shares[k]);
        mass += q[k];
      }
      total += mass > 0 ? weights[i] * entropy : Infinity;
    }
    return total;
  }

  /** Makes the shares of block i add up to 1. False if none is left. */
  private normalize(i: number): boolean {
    const { q } = this;
    const { firstTerm } = this.terms;
    let mass = 0;
    for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) mass += q[k];
    if (mass === 0) return false;
    for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) q[k] /= mass;
    return true;
  }
}
