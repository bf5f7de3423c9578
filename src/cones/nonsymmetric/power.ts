import type { Side } from "../cone.ts";
import {
  type ConeShape,
  type Graph,
  LAST_NEWTON_STEP,
  MOST_NEWTON_STEPS,
  type Triple,
} from "./shape.ts";

/**
 * |w| <= phi = u^alpha v^(1 - alpha) with u, v >= 0, under Chares' barrier. Its dual is
 * |c| <= (a / alpha)^alpha (b / (1 - alpha))^(1 - alpha).
 */
export class PowerShape implements ConeShape {
  readonly i = 0;
  readonly j = 1;
  readonly k = 2;
  readonly signs = [-1, 1];
  readonly weightI: number;
  readonly weightJ: number;
  readonly centre: readonly number[];

  constructor(readonly alpha: number) {
    this.weightI = 1 - alpha;
    this.weightJ = alpha;
    this.centre = [Math.sqrt(1 + alpha), Math.sqrt(2 - alpha), 0];
  }

  evaluate(u: number, v: number, graph: Graph): void {
    const { alpha } = this;
    const bend = alpha * (1 - alpha);
    graph.phi = this.mean(u, v);
    graph.phiI = alpha * graph.phi / u;
    graph.phiJ = (1 - alpha) * graph.phi / v;
    graph.kappa = bend * graph.phi;
    graph.kappaI = bend * graph.phiI;
    graph.kappaJ = bend * graph.phiJ;
  }

  isInterior(a: number, b: number, c: number, side: Side): boolean {
    if (!(a > 0 && b > 0)) return false;
    return (side === "primal" ? this.mean(a, b) : this.dualMean(a, b)) > Math.abs(c);
  }

  missesFace(a: number, b: number, c: number): boolean {
    return (a === 0 || b === 0) && c !== 0;
  }

  /** With q = -c w, the equations give u and v outright, and leave one equation for q. */
  shadowOf(z: Triple, x: Triple): void {
    const { alpha } = this;
    const q = this.solveForShadow(Math.log(this.dualMean(z[0], z[1]) / Math.abs(z[2])));
    x[0] = (alpha * q + 1 + alpha) / z[0];
    x[1] = ((1 - alpha) * q + 2 - alpha) / z[1];
    x[2] = q === 0 ? 0 : -q / z[2];
  }

  /**
   * Newton's method in log q, from below, on
   *
   *     alpha log(1 + k1 / q) + (1 - alpha) log(1 + k2 / q) - log(1 + 2 / q) / 2 = margin
   */
  private solveForShadow(margin: number): number {
    const { alpha } = this;
    const k1 = (1 + alpha) / alpha;
    const k2 = (2 - alpha) / (1 - alpha);
    let q = 2 / Math.expm1(2 * margin);
    if (q < Number.EPSILON ** 2) return 0;
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      const value = alpha * Math.log1p(k1 / q) + (1 - alpha) * Math.log1p(k2 / q) -
        Math.log1p(2 / q) / 2;
      const fall = alpha * k1 / (q + k1) + (1 - alpha) * k2 / (q + k2) - 1 / (q + 2);
      const step = (value - margin) / fall;
      q *= Math.exp(step);
      if (!(Math.abs(step) > LAST_NEWTON_STEP)) break;
    }
    return q;
  }

  private mean(u: number, v: number): number {
    return v * (u / v) ** this.alpha;
  }

  private dualMean(a: number, b: number): number {
    return this.mean(a / this.alpha, b / (1 - this.alpha));
  }
}
