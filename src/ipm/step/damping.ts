// Levenberg's term. Where the functions are nearly flat, Newton steps are far too long. After a
// sharp cut by the line search, H gets the extra curvature that would have given the accepted step,
// and that fades again with each full step.

import { dot, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";

/** A step cut to this share of its length raises the damping. */
const SHARP_CUT = 0.5;
const FADE = 10;

export class Damping {
  /** Variable j gets the curvature weight / reach[j]^2. */
  weight = 0;
  readonly reach: Float64Array;
  /** The recent size of each variable. */
  private readonly recent: Float64Array;

  constructor(private readonly at: Iterate) {
    this.reach = zeros(at.point.x.length);
    this.recent = zeros(at.point.x.length);
  }

  /** Call before x moves by alpha dx, where `accepted` is alpha over the first step tried. */
  adapt(dx: Float64Array, alpha: number, accepted: number): void {
    const { recent, reach, at: { residual, units, point: { x } } } = this;
    for (let j = 0; j < dx.length; j++) {
      recent[j] = Math.max(recent[j] / 2, Math.abs(x[j]), Math.abs(x[j] + alpha * dx[j]));
    }
    if (accepted === 1) {
      this.weight = this.weight > 1e-8 * units.objective
        ? this.weight / (FADE * Math.max(1, alpha))
        : 0;
    }
    if (accepted > SHARP_CUT) return;
    this.measureReach();
    let length = 0;
    for (let j = 0; j < dx.length; j++) length += (dx[j] / reach[j]) ** 2;
    const fitted = alpha === 0
      ? Infinity
      : 0.3 * Math.abs(dot(residual.x, dx)) / (alpha * length) || 0;
    this.weight = Math.max(2 * this.weight, Math.min(fitted, 10 * units.objective));
  }

  /**
   * A logarithm moves by its unit. Another variable moves by its own size, unless that is far below
   * its peers'.
   */
  private measureReach(): void {
    const { recent, reach, at: { units: { of: { x: X } }, program } } = this;
    if (program.functions.kind === "logarithmic") return reach.set(X);
    let logs = 0;
    let count = 0;
    for (let j = 0; j < X.length; j++) {
      if (recent[j] > 0) {
        logs += Math.log(recent[j] / X[j]);
        count++;
      }
    }
    const least = count > 0 ? 0.3 * Math.exp(logs / count) : 1;
    for (let j = 0; j < X.length; j++) reach[j] = Math.max(recent[j], least * X[j]);
  }
}
