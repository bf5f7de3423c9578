import type { Hessian } from "../kkt/mod.ts";
import {
  absDot,
  addTermSizes,
  addTransposeTimes,
  assign,
  axpy,
  type CompensatedSums,
  copyOf,
  dot,
  maxAbs,
  touchesMarked,
  zeros,
} from "../linalg/mod.ts";
import type { Minorant } from "./minorant.ts";
import { type Evaluation, evaluationAt, type Functions } from "./program.ts";
import { ROUNDOFF } from "./roundoff.ts";

/** A callback is probed at least this many times as far out as the point of tangency. */
const LEAST_DISTANCE = 16;
/**
 * And far enough for the function to rise by this fraction of the tolerance, clear of its noise.
 */
const LEAST_RISE = 1e-12;
/**
 * A slope that is still downhill at the probe must have faded: t f'(t) to this fraction of f'(0).
 */
const FADED = 0.5;
/** The fraction by which a gradient may lag behind its model, and still be said to follow it. */
const MODEL_ERROR = 0.1;
const MOST_PROBES = 4;

/**
 * The minorant of functions that are known only by their derivatives: the tangent at x + dx, whose
 * gradient is g + H dx. That is exact for a quadratic. For a callback it is a model, which is put
 * to the test by a call well beyond x + dx.
 */
export class TangentMinorant implements Minorant {
  private readonly dx: Float64Array;
  /** H dx */
  private readonly bend: Float64Array;
  /** |H| |x|: terms that cancel inside the gradient, where they cannot be seen. */
  private readonly hiddenTerms: Float64Array;

  constructor(
    private readonly functions: Functions,
    private readonly at: Evaluation,
    private readonly hessian: Hessian,
    private readonly x: Float64Array,
  ) {
    this.dx = zeros(x.length);
    this.bend = zeros(x.length);
    this.hiddenTerms = zeros(x.length);
    hessian.addTermSizes(x, this.hiddenTerms);
  }

  addGradient(weights: Float64Array, sums: CompensatedSums): void {
    if (isZero(weights)) return;
    sums.add(this.at.gradient, weights[0]);
    if (weights.length > 1) sums.addTransposeTimes(this.at.jacobian, weights.subarray(1));
    sums.add(this.bend, 1);
    axpy(this.hiddenTerms, sums.terms, 1);
  }

  tilt(dx: Float64Array): void {
    axpy(dx, this.dx, 1);
    this.hessian.addTimes(dx, this.bend, 1);
  }

  release(isMarked: Int32Array, weights: Float64Array): void {
    const { jacobian } = this.at;
    if (typeof jacobian === "function") return;
    for (let k = 0; k < jacobian.rows; k++) {
      if (touchesMarked(jacobian, k, isMarked)) weights[k + 1] = 0;
    }
  }

  shortfall(weights: Float64Array, tolerance: number): number {
    const curvature = Math.abs(dot(this.dx, this.bend));
    if (isZero(weights) || curvature === 0) return 0;
    if (this.functions.kind !== "general") return curvature / 2;

    // A stiff variable can hide one whose slope never turns, so those that lag are probed alone.
    const direction = copyOf(this.dx);
    let total = 0;
    for (let probes = 0; probes < MOST_PROBES; probes++) {
      total += this.fallAlong(direction, weights, tolerance);
      if (total === Infinity || isZero(direction)) return total;
    }
    return Infinity;
  }

  /**
   * Along x + t d, the function less the minorant has the slope -d'H dx at t = 0 and is convex. If
   * it has turned by t = distance, it has fallen by less than distance d'H dx. Otherwise the result
   * is Infinity. Sets d to zero for each variable whose own slope has turned.
   */
  private fallAlong(d: Float64Array, weights: Float64Array, tolerance: number): number {
    const curvature = Math.abs(dot(d, this.bend));
    if (curvature === 0) {
      d.fill(0);
      return 0;
    }
    const distance = Math.max(LEAST_DISTANCE, Math.sqrt(LEAST_RISE * tolerance / curvature));
    const rise = this.riseInGradient(d, distance, weights);
    if (!rise) return this.holdsUpToEdge(d, weights) ? distance * curvature : Infinity;
    if (!(distance * (dot(rise, d) - curvature) >= -FADED * curvature)) return Infinity;

    this.keepLagging(d, rise, FADED / distance);
    return distance * curvature;
  }

  /**
   * Where the domain ends before the probe, the gradient must follow the model for half of the way
   * to x + d. False if the domain ends sooner still. Sets d to zero for each variable in which it
   * does.
   */
  private holdsUpToEdge(d: Float64Array, weights: Float64Array): boolean {
    const rise = this.riseInGradient(d, 1 / 2, weights);
    if (!rise) return false;
    assign(rise, rise, 2);
    this.keepLagging(d, rise, MODEL_ERROR);
    return true;
  }

  /**
   * Sets d to zero for each variable whose rise is not short of H dx by more than this fraction.
   */
  private keepLagging(d: Float64Array, rise: Float64Array, fraction: number): void {
    const { bend, hiddenTerms } = this;
    for (let j = 0; j < d.length; j++) {
      const lag = Math.sign(d[j]) * (bend[j] - rise[j]) - ROUNDOFF * hiddenTerms[j];
      if (!(d[j] * bend[j] > 0 && lag > fraction * Math.abs(bend[j]))) d[j] = 0;
    }
  }

  /** The change in the gradient from x to x + distance d, unless the domain ends first. */
  private riseInGradient(
    d: Float64Array,
    distance: number,
    weights: Float64Array,
  ): Float64Array | undefined {
    const x = copyOf(this.x);
    axpy(d, x, distance);
    const probe = evaluationAt(this.functions, x);
    const rise = probe && weightedGradient(probe, weights);
    if (rise) axpy(weightedGradient(this.at, weights), rise, -1);
    return rise;
  }
}

function weightedGradient({ gradient, jacobian }: Evaluation, weights: Float64Array): Float64Array {
  const sum = zeros(gradient.length);
  axpy(gradient, sum, weights[0]);
  if (weights.length > 1) addTransposeTimes(jacobian, weights.subarray(1), sum, 1);
  return sum;
}

function isZero(weights: Float64Array): boolean {
  return maxAbs(weights) === 0;
}

/** |f| + |Df| |x| for each function, which is all that derivatives show of its terms. */
export function sizeTermsByDerivatives(
  { objective, values, gradient, jacobian }: Evaluation,
  x: Float64Array,
  sizes: Float64Array,
): void {
  sizes[0] = Math.abs(objective) + absDot(gradient, x);
  if (values.length === 0) return;
  for (let k = 0; k < values.length; k++) sizes[k + 1] = Math.abs(values[k]);
  addTermSizes(jacobian, x, sizes.subarray(1), false);
}
