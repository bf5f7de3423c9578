// Mehrotra's predictor and corrector for nonlinear functions, whose Newton model is only a model:
// the centring waits for the residuals, a line search judges the primal step, and y and z take their own.

import { absDot, axpy, dot } from "../linalg/mod.ts";
import { Damping } from "./damping.ts";
import type { Direction } from "./direction.ts";
import type { Iterate } from "./iterate.ts";
import { LineSearch } from "./line_search.ts";

const T = (globalThis as any).T ?? {};

export class SearchedStep {
  readonly lineSearch: LineSearch;
  /** Absent with a custom KKT solver, which has no way to receive it. */
  readonly damping: Damping | undefined;

  constructor(private readonly at: Iterate, private readonly direction: Direction, damped: boolean) {
    this.lineSearch = new LineSearch(at, direction);
    this.damping = damped ? new Damping(at) : undefined;
  }

  /** Takes one step with the current factors, and returns its length, or 0 when it fails. */
  take(): number {
    const { at, direction, lineSearch } = this;
    let target = 0, weight = 0;
    if (at.cone.degree > 0) {
      direction.aimAt(0, 0);
      direction.solve(1, true);
      // The predictor's second-order term is only as good as the step that it could take.
      const reach = direction.measureReach();
      weight = reach > (T.cw ?? 0.3) ? 1 : reach;
      target = this.centringTarget(reach);
    }
    let reach = this.correct(target, weight);
    if (!lineSearch.prepare(target) && weight > 0) reach = this.correct(target, 0), lineSearch.prepare(target);

    const share = direction.boundaryShare(reach), primal = lineSearch.search(share * direction.primalLimit);
    this.damping?.adapt(direction.step.x, primal, lineSearch.accepted);
    if (T.trace) console.log("  a", primal.toExponential(1), "lim", direction.primalLimit.toExponential(1), direction.dualLimit.toExponential(1), "t/mu", (target / at.mu).toExponential(1), "damp", this.damping?.weight.toExponential(1), "phi", at.units.objective.toExponential(1), T.x ? [...at.point.x].map((v) => v.toPrecision(3)).join(" ") + " z " + [...at.point.z].map((v) => v.toPrecision(3)).join(" ") : "");
    if (primal === 0) return at.evaluate(), 0;
    at.point.x.set(lineSearch.x);
    return direction.moveInCone(primal, Math.min(1, share * direction.dualLimit, T.tie ? primal * T.tie : 1), lineSearch.slacks) ? primal : 0;
  }

  /**
   * A Newton step on the dual residual alone. Where there is no interior the multipliers grow as fast
   * as the primal residual falls, and every full step leaves a new dual residual behind.
   */
  restoreStationarity(): number {
    const { at, direction } = this;
    direction.q.fill(0);
    direction.solve(0, false, 1);
    direction.measureReach();
    direction.unscale(0);
    let alpha = Math.min(1, 0.9 * direction.primalLimit, 0.9 * direction.dualLimit);
    axpy(direction.step.x, at.point.x, alpha);
    for (let trial = 0; !at.evaluate() && trial < 60; trial++) axpy(direction.step.x, at.point.x, -(alpha /= 2));
    return direction.moveInCone(alpha, alpha) ? alpha : 0;
  }

  private correct(target: number, weight: number): number {
    const { direction } = this;
    direction.aimAt(target, weight);
    direction.solve(1, false);
    direction.unscale(1);
    return direction.measureReach();
  }

  /** sigma mu by Mehrotra's rule, held up so that the gap cannot collapse ahead of the residuals. */
  private centringTarget(reach: number): number {
    const { direction, at: { gap, mu, cone, point, residual } } = this;
    const ratio = direction.gapAfter(Math.min(1, direction.primalLimit), Math.min(1, direction.dualLimit)) / gap;
    const sigma = Math.max(T.smin ?? 1e-4, Math.min(1, ratio) ** (T.pow ?? 3));
    const unresolved = absDot(residual.znl, point.znl) + (T.dec ?? 1) * Math.abs(dot(residual.x, direction.step.x));
    if (reach < (T.jam ?? 0.1)) return Math.max(sigma * mu, Math.min((T.up ?? 10) * mu, (T.jh ?? 0.1) * (unresolved + absDot(residual.zl, point.zl) + absDot(residual.y, point.y)) / cone.degree));
    return Math.max(sigma * mu, Math.min((T.cap ?? 1) * mu, (T.hold2 ?? 0.1) * unresolved / cone.degree));
  }
}
