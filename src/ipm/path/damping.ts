// Levenberg's term. Where the functions are nearly flat, Newton steps are far too long. After a
// sharp cut by the line search, H gets the extra curvature that would have given the accepted step,
// and that fades again with each full step.

import { dot, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";

/** A step cut to this fraction of its length raises the damping. */
const SHARP_CUT = 0.5;
/** A full step divides the weight by this. */
const FADE = 10;
/** The weight is dropped below the first and fitted up to the second, in units of the objective. */
const LEAST_WEIGHT = 1e-8;
const MOST_FITTED_WEIGHT = 10;
/** The fraction of the fitted curvature that is applied, so that the next step may be longer. */
const UNDERSHOOT = 0.3;
/** No variable's radius is below this fraction of their geometric mean, in their own units. */
const LEAST_RADIUS = 0.3;

export class Damping {
  /** Variable j gets the curvature weight / radius[j]^2. */
  weight = 0;
  private readonly radius: Float64Array;
  /** The recent size of each variable. */
  private readonly recent: Float64Array;

  constructor(private readonly at: Iterate) {
    this.radius = zeros(at.point.x.length);
    this.recent = zeros(at.point.x.length);
  }

  curvatureOf(j: number): number {
    return this.weight > 0 ? this.weight / this.radius[j] ** 2 : 0;
  }

  /** Call before x moves by alpha dx, where `accepted` is alpha over the first step tried. */
  adapt(dx: Float64Array, alpha: number, accepted: number): void {
    const { recent } = this;
    const { units } = this.at;
    const { x } = this.at.point;
    for (let j = 0; j < dx.length; j++) {
      recent[j] = Math.max(recent[j] / 2, Math.abs(x[j]), Math.abs(x[j] + alpha * dx[j]));
    }
    if (accepted === 1) {
      const isNegligible = !(this.weight > LEAST_WEIGHT * units.objective);
      this.weight = isNegligible ? 0 : this.weight / (FADE * Math.max(1, alpha));
    }
    if (accepted > SHARP_CUT) return;

    this.measureRadii();
    const fitted = Math.min(this.weightFor(dx, alpha), MOST_FITTED_WEIGHT * units.objective);
    this.weight = Math.max(2 * this.weight, fitted);
  }

  /** The weight w at which t r'dx + w |t dx / radius|^2 / 2 is least for t = alpha. */
  private weightFor(dx: Float64Array, alpha: number): number {
    if (alpha === 0) return Infinity;
    let squares = 0;
    for (let j = 0; j < dx.length; j++) squares += (dx[j] / this.radius[j]) ** 2;
    return UNDERSHOOT * Math.abs(dot(this.at.residual.x, dx)) / (alpha * squares) || 0;
  }

  /** A logarithm moves by its unit, and another variable by its own recent size. */
  private measureRadii(): void {
    const { recent, radius } = this;
    const X = this.at.units.of.x;
    if (this.at.program.functions.kind === "logarithmic") return radius.set(X);
    let logs = 0;
    let count = 0;
    for (let j = 0; j < X.length; j++) {
      if (recent[j] > 0) {
        logs += Math.log(recent[j] / X[j]);
        count++;
      }
    }
    const least = count > 0 ? LEAST_RADIUS * Math.exp(logs / count) : 1;
    for (let j = 0; j < X.length; j++) radius[j] = Math.max(recent[j], least * X[j]);
  }
}
