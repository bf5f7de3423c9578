// Weak duality, which is behind both "optimal" and "infeasible". For multipliers z in the dual cone
// and any y, and an affine minorant m of w f_0 + znl'f,
//
//     L(u) = m(u) + zl'(G u - h) + y'(A u - b)
//
// is at most w f_0(u) wherever u is feasible. If its gradient vanishes, L is a constant. With w = 1
// that bounds the optimum from below. With w = 0, a positive constant shows that no u is feasible.

import type { Stacked } from "../../kkt/mod.ts";
import { addTermSizes, CompensatedSums, copyOf, maxAbs, zeros } from "../../linalg/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import { type Minorant, ROUNDOFF } from "../../program/mod.ts";

/** A proposal for L. How it was found does not matter: everything here is read from the data. */
export class DualPoint {
  /** y and zl. The weights stand in for znl. */
  readonly multipliers: Stacked;
  /** w, then znl. */
  readonly weights: Float64Array;
  /** Absent when no function has any weight. */
  readonly minorant: Minorant | undefined;
  /** The gradient of L, and the size of its terms, as of the last `measure`. */
  readonly gradient: Float64Array;
  readonly terms: Float64Array;
  private readonly sums: CompensatedSums;
  /** No entry of `terms` is less than this. */
  private readonly leastTerms: Float64Array | undefined;

  /** The functions must be differentiated at the candidate's x, unless none has any weight. */
  constructor(
    readonly at: Candidate,
    objectiveWeight: number,
    multipliers: Stacked,
    earlier?: DualPoint,
  ) {
    const { x } = at.point;
    this.multipliers = multipliers.copy();
    this.weights = zeros(1 + multipliers.znl.length);
    this.weights[0] = objectiveWeight;
    this.weights.set(multipliers.znl, 1);
    const hasWeight = maxAbs(this.weights) !== 0;
    this.minorant = hasWeight
      ? earlier?.minorant ?? at.curvature.minorant(at.evaluation, x)
      : undefined;
    this.gradient = zeros(x.length);
    this.terms = zeros(x.length);
    this.sums = new CompensatedSums(this.gradient, this.terms);
    this.leastTerms = hasWeight ? earlier?.leastTerms ?? this.termsOfObjective() : undefined;
    this.measure();
  }

  /** The same minorant with other multipliers, for a program with the same functions and x. */
  movedTo(at: Candidate, multipliers: Stacked): DualPoint {
    return new DualPoint(at, this.weights[0], multipliers, this);
  }

  /**
   * At the minimum of the objective its terms may all vanish, so those of the first proposal go on
   * counting. A multiplier's do not: its least slope may be all that tells log u from a constant.
   */
  private termsOfObjective(): Float64Array {
    const { sums, terms, weights } = this;
    sums.clear();
    this.minorant!.addGradient(
      weights[0] === 0 ? weights : zeros(weights.length).fill(1, 0, 1),
      sums,
    );
    return copyOf(terms);
  }

  /** Call after any change. */
  measure(): void {
    const { sums, multipliers, terms, leastTerms } = this;
    const { cone } = this.at;
    const { G, A } = this.at.program;
    for (let k = 0; k < multipliers.znl.length; k++) multipliers.znl[k] = this.weights[k + 1];
    sums.clear();
    this.minorant?.addGradient(this.weights, sums);
    sums.addTransposeTimes(G, multipliers.zl);
    sums.addTransposeTimes(A, multipliers.y);
    sums.finish();
    if (cone.curved.length > 0) {
      // In a curved cone, an entry is known only to the rounding of its natural size.
      const surplus = this.multiplierSizes().subarray(multipliers.znl.length);
      for (let i = 0; i < surplus.length; i++) surplus[i] -= Math.abs(multipliers.zl[i]);
      addTermSizes(G, surplus, terms, true);
    }
    if (!leastTerms) return;
    for (let j = 0; j < terms.length; j++) terms[j] = Math.max(terms[j], leastTerms[j]);
  }

  /** The largest entry of the gradient, as a fraction of its own terms. */
  get imbalance(): number {
    const { gradient, terms } = this;
    let worst = 0;
    for (let j = 0; j < gradient.length; j++) {
      if (gradient[j] !== 0) worst = Math.max(worst, Math.abs(gradient[j]) / terms[j]);
    }
    return worst;
  }

  /** Whether the gradient vanishes to rounding, once each z_i is allowed to move by `slack[i]`. */
  isBalanced(slack?: Float64Array): boolean {
    if (this.imbalance <= ROUNDOFF) return true;
    if (!slack) return false;
    const { gradient, terms, at } = this;
    const allowed = terms.map((size) => ROUNDOFF * size);
    addTermSizes(at.program.G, slack.subarray(at.point.znl.length), allowed, true);
    return gradient.every((slope, j) => Math.abs(slope) <= allowed[j]);
  }

  /** Whether the multipliers of the nonlinear constraints and the orthant are nonnegative. */
  get hasProperSigns(): boolean {
    const { z } = this.multipliers;
    for (let i = 0; i < this.at.cone.orthant.size; i++) if (!(z[i] >= 0)) return false;
    return true;
  }

  multiplierSizes(): Float64Array {
    return this.at.cone.sizesOf(this.multipliers.z);
  }
}
