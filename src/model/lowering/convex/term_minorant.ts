import { type Minorant, VANISHING } from "../../../program/mod.ts";
import {
  addSparse,
  type CompensatedSums,
  copyOf,
  integers,
  touchesMarked,
  zeros,
} from "../../../linalg/mod.ts";
import { Curve } from "./curves.ts";
import {
  interceptOfLogDeterminant,
  LogDeterminantCurvature,
  triangleSize,
} from "./log_determinant.ts";
import { greatestSlope, hasLevelTangent, intercept, leastSlope, partnerSlope } from "./tangents.ts";
import type { TermList } from "./term_list.ts";

/** For each term at one point: its argument, and the value and the slope of its scaled curve. */
export interface TermValues {
  readonly u: Float64Array;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** The same where the Hessian was last computed, with each term's weight in it. */
export interface TermLinearization {
  readonly u: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

/**
 * A sum of tangents, one for each term. Whatever their slopes, it lies below the functions, so it
 * proves a bound with no trust in any Hessian (Fenchel's inequality).
 */
export class TermMinorant implements Minorant {
  /** The slope of each tangent, its term's scale included. */
  private readonly slopes: Float64Array;
  private readonly isLevel: Int32Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly terms: TermList,
    private readonly here: TermValues,
    private readonly linearization: TermLinearization,
  ) {
    this.slopes = copyOf(here.slopes);
    this.isLevel = integers(here.u.length);
    this.scratch = zeros(here.u.length);
  }

  addGradient(weights: Float64Array, sums: CompensatedSums): void {
    const { slopes, scratch } = this;
    const { F, firstTerm } = this.terms;
    for (let i = 0; i < weights.length; i++) {
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) scratch[k] = weights[i] * slopes[k];
    }
    sums.addTransposeTimes(F, scratch);
  }

  tilt(dx: Float64Array, before: Float64Array, after: Float64Array): void {
    const { slopes, isLevel, linearization } = this;
    const { F, curve, scale, parameter, firstTerm } = this.terms;
    const du = this.scratch.fill(0);
    addSparse(F, dx, du, 1);
    for (let i = 0; i < after.length; i++) {
      if (after[i] === 0) continue;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (curve[k] === Curve.Linear || isLevel[k]) continue;
        if (curve[k] === Curve.Partner) {
          slopes[k] = scale[k] * partnerSlope(slopes[k - 1] / scale[k]);
          continue;
        }
        if (curve[k] === Curve.LogDeterminant) {
          const end = k + triangleSize(parameter[k]);
          new LogDeterminantCurvature(parameter[k], linearization.slopes.subarray(k, end), scale[k])
            .apply(du.subarray(k, end));
          for (let e = k; e < end; e++) {
            const change = (after[i] - before[i]) * (linearization.slopes[e] - slopes[e]) +
              linearization.curvatures[k] * du[e];
            slopes[e] += change / after[i];
          }
          k = end - 1;
          continue;
        }
        if (curve[k] === Curve.RelativeEntropy) {
          du[k] -= linearization.u[k] / linearization.u[k + 1] * du[k + 1];
        }
        const change = (after[i] - before[i]) * (linearization.slopes[k] - slopes[k]) +
          linearization.curvatures[k] * du[k];
        slopes[k] = this.withinRange(k, slopes[k] + change / after[i]);
      }
    }
  }

  release(isMarked: Int32Array, weights: Float64Array): void {
    const { F, curve, parameter, firstTerm } = this.terms;
    for (let i = 0; i < weights.length; i++) {
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (!touchesMarked(F, k, isMarked)) continue;
        if (hasLevelTangent(curve[k], parameter[k])) {
          this.slopes[k] = 0;
          this.isLevel[k] = 1;
        } else if (i > 0) {
          weights[i] = 0;
        }
      }
    }
  }

  shortfall(weights: Float64Array): number {
    const { slopes, here } = this;
    const { curve, scale, firstTerm } = this.terms;
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      let below = 0;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (curve[k] === Curve.Linear) continue;
        below += here.values[k] - (slopes[k] * here.u[k] + scale[k] * this.intercept(k));
      }
      total += weights[i] * below;
    }
    return Number.isFinite(total) ? total : Infinity;
  }

  private intercept(k: number): number {
    const { curve, scale, parameter } = this.terms;
    if (curve[k] !== Curve.LogDeterminant) {
      return intercept(curve[k], parameter[k], this.slopes[k] / scale[k]);
    }
    const slopes = this.slopes.subarray(k, k + triangleSize(parameter[k]));
    return interceptOfLogDeterminant(parameter[k], slopes.map((slope) => slope / scale[k]));
  }

  /** A slope that goes most of the way to the end of its range goes all the way. */
  private withinRange(k: number, wanted: number): number {
    const { curve, scale, parameter } = this.terms;
    const from = this.slopes[k] / scale[k];
    const to = wanted / scale[k];
    const least = leastSlope(curve[k], parameter[k]);
    const greatest = greatestSlope(curve[k], parameter[k]);
    if (from === least || to - least < VANISHING * (from - least)) return scale[k] * least;
    if (from === greatest || greatest - to < VANISHING * (greatest - from)) {
      return scale[k] * greatest;
    }
    return wanted;
  }
}
