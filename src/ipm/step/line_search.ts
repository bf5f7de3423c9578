// The primal step for nonlinear functions, chosen on the merit function
//
//     f_0(x) + target * barrier(s) + sum of w_i |r_i|
//
// over all primal residuals r. Each weight exceeds its multiplier, so a centring direction
// descends.

import { absDot, dot, zeros } from "../../linalg/mod.ts";
import type { Direction } from "./direction.ts";
import type { Iterate } from "../iterate/iterate.ts";

const PENALTY_MARGIN = 1.5;
const SUFFICIENT_DECREASE = 1e-4;
/** Changes in the merit below this share of its terms cannot be told from rounding. */
const RESOLUTION = 1e-11;
const MOST_TRIALS = 120;
/** With no inequalities to blame, this many steps cut by the merit mean kinks. */
const MANY_CUTS = 4;

export class LineSearch {
  /** The accepted point, with the slacks of its nonlinear constraints. */
  readonly x: Float64Array;
  readonly slacks: Float64Array;
  /** The share of the first trial step that the merit function allowed. */
  accepted = 1;
  /** Whether the domain cut the last step short. */
  metDomainEdge = false;
  /** Whether the last step was a full one that gained what a quadratic would have. */
  modelFitted = false;
  private readonly weights: Float64Array;
  private target = 0;
  /** The derivative of the merit along the direction. */
  slope = 0;
  private objective = 0;
  private nonlinearPenalty = 0;
  private linearPenalty = 0;
  private noise = 0;
  private lastTried = 0;
  private wasExtended = false;
  private cuts = 0;

  constructor(private readonly at: Iterate, private readonly direction: Direction) {
    this.x = zeros(at.point.x.length);
    this.slacks = zeros(at.point.znl.length);
    this.weights = zeros(at.point.znl.length);
  }

  /** Whether the last direction promised a descent that rounding would not hide. */
  get canResolve(): boolean {
    return -this.slope > 1e-4 * this.noise;
  }

  /**
   * Whether the objective is flat but for sharp bends, as a smoothed 1-norm is. Each step must then
   * end right on a bend, however small a share of Newton's step that is, for H to show it.
   */
  get seesKinks(): boolean {
    return this.cuts > MANY_CUTS && this.at.cone.degree === 0;
  }

  /** Sets the merit function up for the current direction. False unless that descends. */
  prepare(target: number): boolean {
    const {
      weights,
      at: { point, residual, program: { functions } },
      direction: { step, dz, slackRates },
    } = this;
    const { z, y } = point;
    let nonlinear = 0;
    let linear = 0;
    let rates = 0;
    for (let i = 0; i < z.length; i++) {
      const weight = PENALTY_MARGIN * Math.max(Math.abs(z[i]), Math.abs(z[i] + dz[i]));
      if (i < weights.length) nonlinear += (weights[i] = weight) * Math.abs(residual.z[i]);
      else linear += weight * Math.abs(residual.z[i]);
      rates += slackRates[i];
    }
    for (let i = 0; i < y.length; i++) {
      linear += PENALTY_MARGIN * Math.max(Math.abs(y[i]), Math.abs(y[i] + step.y[i])) *
        Math.abs(residual.y[i]);
    }
    this.target = target;
    this.objective = functions.objective;
    this.nonlinearPenalty = nonlinear;
    this.linearPenalty = linear;
    this.slope = dot(functions.gradient, step.x) - target * rates - nonlinear - linear;
    this.noise = RESOLUTION * (Math.abs(this.objective) + absDot(functions.gradient, point.x)) +
      Number.EPSILON * 100 * (this.at.units.objective + absDot(weights, this.at.units.of.znl));
    return this.slope < this.noise;
  }

  /**
   * The step to take, at most `longest`, or 0 when none will do. The functions are left evaluated
   * and differentiated at that step.
   */
  search(longest: number): number {
    const { slope, noise, at: { program: { functions } } } = this;
    const first = Math.min(1, longest);
    let alpha = first;
    let rejected = 0;
    let outside = false;
    let wasCutByMerit = false;
    this.metDomainEdge = false;
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const change = this.meritChange(alpha);
      const unresolved = Math.abs(alpha * slope) <= noise;
      if (change <= SUFFICIENT_DECREASE * alpha * slope || (unresolved && change <= noise)) {
        let best = alpha;
        if (rejected > 0) best = this.narrow(alpha, change, rejected, outside);
        else if (alpha === 1 && !unresolved) best = this.extend(change);
        if (best !== this.lastTried) this.meritChange(best);
        this.accepted = wasCutByMerit ? best / first : 1;
        this.wasExtended = best > 1;
        if (wasCutByMerit) this.cuts++;
        this.modelFitted = best === 1 && Math.abs(change / slope - 0.5) < 0.1;
        if (functions.differentiate()) return best;
      }
      outside = change === Infinity;
      if (!outside && alpha * Math.abs(slope) < 1e-3 * noise) break;
      this.metDomainEdge ||= outside;
      wasCutByMerit ||= !outside;
      rejected = alpha;
      // The minimiser of the parabola through what is known, within bounds.
      const fitted = outside
        ? (trial < 4 ? 0.5 : 0.1)
        : -alpha * slope / (2 * (change - alpha * slope));
      alpha *= Math.max(trial < 2 ? 0.3 : 0.1, Math.min(0.5, fitted || 0));
    }
    return this.accepted = 0;
  }

  /**
   * Improves on an acceptable step below a rejected one, by halving the wider side of the bracket.
   * Ending near the line's minimum puts x where the curvature that stopped the step can be seen.
   */
  private narrow(alpha: number, change: number, above: number, outside: boolean): number {
    let below = 0;
    for (let trial = 0; trial < (outside ? 6 : this.seesKinks ? 30 : 4); trial++) {
      const upwards = outside || above - alpha >= alpha - below;
      const middle = (alpha + (upwards ? above : below)) / 2;
      const there = this.meritChange(middle);
      if (there < change + (outside ? this.noise : 0)) {
        if (upwards) below = alpha;
        else above = alpha;
        alpha = middle;
        change = there;
      } else if (upwards) {
        above = middle;
        outside = there === Infinity;
      } else below = middle;
    }
    return alpha;
  }

  /**
   * Far from the optimum, a Newton step on exp or log covers a fixed distance. When the merit falls
   * by clearly more than its quadratic model said, the step is doubled for as long as that helps.
   */
  private extend(change: number): number {
    const { slackRates, step: { x: dx } } = this.direction;
    // Going past a full step brings the linear residuals back, so the next step must clear them.
    let longest = this.wasExtended && this.linearPenalty > 0 ? 1 : 1e6;
    for (let j = 0; j < dx.length; j++) {
      longest = Math.min(longest, 1e3 * this.at.size.x[j] / Math.abs(dx[j]));
    }
    for (let i = this.slacks.length; i < slackRates.length; i++) {
      if (slackRates[i] * longest < -0.9) longest = -0.9 / slackRates[i];
    }
    if (longest < 2 || change > 0.57 * this.slope || this.linearPenalty > -0.1 * change) return 1;
    let alpha = 1;
    for (; 2 * alpha <= longest; alpha *= 2) {
      const further = this.meritChange(2 * alpha);
      if (!(further < change)) break;
      change = further;
    }
    return alpha;
  }

  /** The merit at step alpha less that at 0, or Infinity outside the domain. */
  private meritChange(alpha: number): number {
    const {
      x,
      slacks,
      weights,
      target,
      at: { point, s, program: { functions } },
      direction: { step, ds, slackRates },
    } = this;
    this.lastTried = alpha;
    for (let j = 0; j < x.length; j++) x[j] = point.x[j] + alpha * step.x[j];
    if (!functions.evaluate(x)) return Infinity;
    let penalty = 0;
    let logarithms = 0;
    let product = 1;
    for (let i = 0; i < slackRates.length; i++) {
      if (i < slacks.length) {
        // A constraint that holds with room to spare takes its own value as its slack.
        const linear = s[i] + Math.min(alpha, 1) * ds[i];
        const own = -functions.values[i];
        const keepsResidual = own < linear && (own < 0.5 * linear || weights[i] * own < target);
        slacks[i] = keepsResidual ? linear : own;
        penalty += weights[i] * (slacks[i] - own);
        product *= slacks[i] / s[i];
      } else product *= 1 + alpha * slackRates[i];
      // One logarithm serves many factors.
      if (product < 1e-100 || product > 1e100) {
        logarithms += Math.log(product);
        product = 1;
      }
    }
    const change = functions.objective - this.objective -
      target * (logarithms + Math.log(product)) +
      penalty - this.nonlinearPenalty + (Math.abs(1 - alpha) - 1) * this.linearPenalty;
    return change < Infinity ? change : Number.MAX_VALUE;
  }
}
