import { absDot, dot, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import type { Direction } from "./direction.ts";

/** Each weight is this many times its multiplier, so that a centring direction descends. */
const PENALTY_MARGIN = 1.5;
/** Changes in the merit below this fraction of the objective's terms are round-off. */
const RESOLUTION = 1e-11;
/** Nor can changes below this fraction of the problem's own units. */
const UNIT_RESOLUTION = 100 * Number.EPSILON;

/** A running product is moved into a sum of logarithms before it can leave the range of numbers. */
const SMALLEST_PRODUCT = 1e-100;
const LARGEST_PRODUCT = 1e100;

/**
 * The merit function along a direction, over all primal residuals r:
 *
 *     f_0(x) + target * barrier(s) + sum of w_i |r_i|
 */
export class Merit {
  /** The last point tried, with its step and the slacks of its nonlinear constraints. */
  readonly x: Float64Array;
  readonly slacks: Float64Array;
  lastTried = 0;
  /** The derivative at step 0. */
  slope = 0;
  /** The change that rounding alone may cause. */
  noise = 0;
  /** The sum of w_i |r_i| over the linear rows, at step 0. */
  linearPenalty = 0;
  private nonlinearPenalty = 0;
  private readonly weights: Float64Array;
  private target = 0;
  private objective = 0;

  constructor(private readonly at: Iterate, private readonly direction: Direction) {
    this.x = zeros(at.point.x.length);
    this.slacks = zeros(at.point.znl.length);
    this.weights = zeros(at.point.znl.length);
  }

  /** Chooses the weights for the current direction, and measures the merit at step 0. */
  prepare(target: number): void {
    const { weights } = this;
    const { point, residual, units } = this.at;
    const { evaluation } = this.at;
    const { step, dz, slackRates } = this.direction;
    const { z, y } = point;
    let nonlinear = 0;
    let linear = 0;
    let rates = 0;
    for (let i = 0; i < z.length; i++) {
      const weight = weightFor(z[i], dz[i]);
      if (i < weights.length) {
        weights[i] = weight;
        nonlinear += weight * Math.abs(residual.z[i]);
      } else {
        linear += weight * Math.abs(residual.z[i]);
      }
      rates += slackRates[i];
    }
    for (let i = 0; i < y.length; i++) {
      linear += weightFor(y[i], step.y[i]) * Math.abs(residual.y[i]);
    }

    this.target = target;
    this.objective = evaluation.objective;
    this.nonlinearPenalty = nonlinear;
    this.linearPenalty = linear;
    this.slope = dot(evaluation.gradient, step.x) - target * rates - nonlinear - linear;
    this.noise = RESOLUTION * (Math.abs(this.objective) + absDot(evaluation.gradient, point.x)) +
      UNIT_RESOLUTION * (units.objective + absDot(weights, units.of.znl));
  }

  /** The merit at step alpha less that at 0, or Infinity outside the domain. */
  changeAt(alpha: number): number {
    const { x, slacks, weights, target } = this;
    const { point, s } = this.at;
    const { evaluation } = this.at;
    const { step, ds, slackRates } = this.direction;
    this.lastTried = alpha;
    for (let j = 0; j < x.length; j++) x[j] = point.x[j] + alpha * step.x[j];
    if (!evaluation.evaluate(x)) return Infinity;

    // The barrier falls by the sum of log(new slack / old slack). One logarithm serves many
    // factors.
    let penalty = 0;
    let logarithms = 0;
    let product = 1;
    for (let i = 0; i < slackRates.length; i++) {
      if (i < slacks.length) {
        // A constraint that holds with room to spare takes -f_k(x) as its slack, and so has no
        // residual.
        const linear = s[i] + Math.min(alpha, 1) * ds[i];
        const own = -evaluation.values[i];
        const keepsResidual = own < linear && (own < linear / 2 || weights[i] * own < target);
        slacks[i] = keepsResidual ? linear : own;
        penalty += weights[i] * (slacks[i] - own);
        product *= slacks[i] / s[i];
      } else {
        product *= 1 + alpha * slackRates[i];
      }
      if (product < SMALLEST_PRODUCT || product > LARGEST_PRODUCT) {
        logarithms += Math.log(product);
        product = 1;
      }
    }
    const change = evaluation.objective - this.objective -
      target * (logarithms + Math.log(product)) +
      penalty - this.nonlinearPenalty + (Math.abs(1 - alpha) - 1) * this.linearPenalty;
    return change < Infinity ? change : Number.MAX_VALUE;
  }
}

function weightFor(multiplier: number, step: number): number {
  return PENALTY_MARGIN * Math.max(Math.abs(multiplier), Math.abs(multiplier + step));
}
