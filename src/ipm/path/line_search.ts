// The primal step length for nonlinear functions: a backtracking search on the merit function.

import type { Iterate } from "./iterate.ts";
import { CAUTIOUS_FRACTION, type Direction } from "./direction.ts";
import { Merit } from "./merit.ts";

/** Armijo's condition: the merit must fall by this fraction of what its slope promises. */
const SUFFICIENT_DECREASE = 1e-4;
const MOST_TRIALS = 120;
/** With no inequalities to blame, this many steps cut by the merit mean kinks. */
const MANY_CUTS = 4;
/** The search gives up once the promised descent is below this fraction of the merit's noise. */
const LOST_IN_NOISE = 1e-3;
/** A direction is worth searching while its slope is above this fraction of the noise. */
const WORTH_SEARCHING = 1e-4;
/** A quadratic gains half of its slope in a full step. Within this of that, the model fitted. */
const MODEL_FIT = 0.1;
/** A rejected step is cut to between these fractions of itself: gently at first, then faster. */
const MILDEST_CUT = 0.5;
const EARLY_CUT = 0.3;
const SHARPEST_CUT = 0.1;
/** A full step is extended when it gains more than this fraction of its slope. */
const EXTENSION_GAIN = 0.57;
/** But not while the linear residuals are worth more than this fraction of that gain. */
const EXTENSION_PENALTY = 0.1;
/** An extended step is at most this long, and moves no variable by more than so many sizes. */
const LONGEST_EXTENSION = 1e6;
const LONGEST_MOVE = 1e3;

/** How often a bracket is halved: against the domain's edge, onto a kink, and otherwise. */
const BISECTIONS = {
  edge: 6,
  kink: 30,
  smooth: 4,
};

export class LineSearch {
  /** The fraction of the first trial step that the merit function allowed. */
  accepted = 1;
  /** Whether the domain cut the last step short. */
  metDomainEdge = false;
  /** Whether the last step was a full one that gained what a quadratic would have. */
  modelFitted = false;
  private readonly merit: Merit;
  private wasExtended = false;
  private cuts = 0;

  constructor(private readonly at: Iterate, private readonly direction: Direction) {
    this.merit = new Merit(at, direction);
  }

  /** The accepted point. */
  get x(): Float64Array {
    return this.merit.x;
  }

  /** The slacks of the nonlinear constraints at the accepted point. */
  get slacks(): Float64Array {
    return this.merit.slacks;
  }

  /** The derivative of the merit along the direction. */
  get slope(): number {
    return this.merit.slope;
  }

  /** Whether the last direction promised a descent that rounding would not hide. */
  get canResolve(): boolean {
    return -this.merit.slope > WORTH_SEARCHING * this.merit.noise;
  }

  /**
   * Whether the objective is flat but for sharp bends, as a smoothed 1-norm is. Each step must then
   * end right on a bend, however small a fraction of Newton's step that is, for H to show it.
   */
  get seesKinks(): boolean {
    return this.cuts > MANY_CUTS && this.at.cone.degree === 0;
  }

  /** Sets the merit function up for the current direction. False unless that descends. */
  prepare(target: number): boolean {
    this.merit.prepare(target);
    return this.merit.slope < this.merit.noise;
  }

  /**
   * The step to take, at most `longest`, or 0 when none will do. The iterate's evaluation is left
   * at that step, with its derivatives.
   */
  search(longest: number): number {
    const { merit } = this;
    const { slope, noise } = merit;
    const first = Math.min(1, longest);
    let alpha = first;
    let rejected = 0;
    let outside = false;
    let wasCutByMerit = false;
    this.metDomainEdge = false;
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const change = merit.changeAt(alpha);
      const isInNoise = Math.abs(alpha * slope) <= noise;
      if (change <= SUFFICIENT_DECREASE * alpha * slope || (isInNoise && change <= noise)) {
        let best = alpha;
        if (rejected > 0) best = this.narrow(alpha, change, rejected, outside);
        else if (alpha === 1 && !isInNoise) best = this.extend(change);
        if (best !== merit.lastTried) merit.changeAt(best);
        this.accepted = wasCutByMerit ? best / first : 1;
        this.wasExtended = best > 1;
        if (wasCutByMerit) this.cuts++;
        this.modelFitted = best === 1 && Math.abs(change / slope - 0.5) < MODEL_FIT;
        if (this.at.evaluation.differentiate()) return best;
      }

      outside = change === Infinity;
      if (!outside && alpha * Math.abs(slope) < LOST_IN_NOISE * noise) break;
      this.metDomainEdge ||= outside;
      wasCutByMerit ||= !outside;
      rejected = alpha;
      alpha *= cutAfter(trial, alpha * slope, change);
    }
    this.accepted = 0;
    return 0;
  }

  /**
   * Improves on an acceptable step below a rejected one, by halving the wider side of the bracket.
   * Ending near the line's minimum puts x where the curvature that stopped the step can be seen.
   */
  private narrow(alpha: number, change: number, above: number, outside: boolean): number {
    const { merit } = this;
    const inside = this.seesKinks ? BISECTIONS.kink : BISECTIONS.smooth;
    let below = 0;
    for (let trial = 0; trial < (outside ? BISECTIONS.edge : inside); trial++) {
      const upwards = outside || above - alpha >= alpha - below;
      const middle = (alpha + (upwards ? above : below)) / 2;
      const there = merit.changeAt(middle);
      if (there < change + (outside ? merit.noise : 0)) {
        if (upwards) below = alpha;
        else above = alpha;
        alpha = middle;
        change = there;
      } else if (upwards) {
        above = middle;
        outside = there === Infinity;
      } else {
        below = middle;
      }
    }
    return alpha;
  }

  /**
   * Far from the optimum, a Newton step on exp or log covers a fixed distance. When the merit falls
   * by clearly more than its quadratic model said, the step is doubled for as long as that helps.
   */
  private extend(change: number): number {
    const { merit } = this;
    const longest = this.longestExtension();
    const isPromising = change <= EXTENSION_GAIN * merit.slope &&
      merit.linearPenalty <= -EXTENSION_PENALTY * change;
    if (!isPromising) return 1;
    let alpha = 1;
    for (; 2 * alpha <= longest; alpha *= 2) {
      const further = merit.changeAt(2 * alpha);
      if (!(further < change)) break;
      change = further;
    }
    return alpha;
  }

  private longestExtension(): number {
    const { slackRates } = this.direction;
    const dx = this.direction.step.x;
    // Going past a full step brings the linear residuals back, so the next step must clear them.
    let longest = this.wasExtended && this.merit.linearPenalty > 0 ? 1 : LONGEST_EXTENSION;
    for (let j = 0; j < dx.length; j++) {
      longest = Math.min(longest, LONGEST_MOVE * this.at.size.x[j] / Math.abs(dx[j]));
    }
    for (let i = this.slacks.length; i < slackRates.length; i++) {
      if (slackRates[i] * longest < -CAUTIOUS_FRACTION) {
        longest = -CAUTIOUS_FRACTION / slackRates[i];
      }
    }
    return longest;
  }
}

/**
 * The fraction of a rejected step to try next: the minimiser of the parabola with the promised
 * descent as its slope and the change that was found, within bounds.
 */
function cutAfter(trial: number, promised: number, change: number): number {
  if (change === Infinity) return trial < 4 ? MILDEST_CUT : SHARPEST_CUT;
  const fitted = -promised / (2 * (change - promised));
  return Math.max(trial < 2 ? EARLY_CUT : SHARPEST_CUT, Math.min(MILDEST_CUT, fitted || 0));
}
