// Mehrotra's predictor and corrector for nonlinear functions, whose Newton model is only a model:
// the centring waits for the residuals, a line search judges the primal step, and y and z take
// their own.

import { absDot, addTermSizes, axpy, dot, zeros } from "../../linalg/mod.ts";
import { Damping } from "./damping.ts";
import type { Direction } from "./direction.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { LineSearch } from "./line_search.ts";
import type { NewtonSystem } from "./newton_system.ts";
import { SecantSteps } from "./secant_steps.ts";

/** Below this, secant steps cost as much in overhead as they save. */
const FEW_VARIABLES = 40;
const STALE = 10;
/** The least length reported for a step to a kink, which is progress and no stall. */
const KINK_STEP = 1e-3;

/** What keeps an iterate from being optimal. */
export type Lacking = "gap" | "residuals" | "stationarity";

export class SearchedStep {
  readonly lineSearch: LineSearch;
  /** Absent with a custom KKT solver, which has no way to receive it. */
  readonly damping: Damping | undefined;
  /** The descent that the last Newton direction promised. */
  descent = Infinity;
  private readonly secants: SecantSteps | undefined;

  constructor(
    private readonly at: Iterate,
    newton: NewtonSystem,
    private readonly direction: Direction,
  ) {
    this.lineSearch = new LineSearch(at, direction);
    this.damping = newton.kkt.regularizes ? new Damping(at) : undefined;
    this.secants = at.cone.degree === 0 && at.point.x.length >= FEW_VARIABLES
      ? new SecantSteps(at, newton, direction, this.lineSearch)
      : undefined;
  }

  /** Takes one step with the current factors, and returns its length, or 0 when it fails. */
  take(lacking: Lacking): number {
    if (lacking === "stationarity") return this.restoreStationarity();
    const { at, direction, lineSearch } = this;
    let target = 0;
    let weight = 0;
    this.secants?.rememberGradient();
    // Closing the gap further would only cut the steps short, and a full step removes the
    // residuals.
    if (lacking === "residuals") target = at.mu / 2;
    else if (at.cone.degree > 0) {
      direction.aimAt(0, 0);
      direction.solve(1, true);
      // The predictor's second-order term is only as good as the step that it could take.
      const reach = direction.measureReach();
      weight = reach > 0.3 ? 1 : reach;
      target = this.centringTarget(reach);
    }
    let reach = this.correct(target, weight);
    if (!lineSearch.prepare(target) && weight > 0) {
      reach = this.correct(target, 0);
      lineSearch.prepare(target);
    }

    this.descent = Math.abs(lineSearch.slope);
    const share = direction.boundaryShare(reach);
    const primal = lineSearch.search(share * direction.primalLimit);
    const isOnKink = primal > 0 && lineSearch.seesKinks;
    this.damping?.adapt(direction.step.x, primal, isOnKink ? 1 : lineSearch.accepted);
    if (primal === 0) {
      at.evaluate();
      return 0;
    }
    at.point.x.set(lineSearch.x);
    if (
      !direction.moveInCone(primal, Math.min(1, share * direction.dualLimit), lineSearch.slacks)
    ) return 0;
    this.shrinkStaleSlacks();
    this.secants?.follow(primal);
    return isOnKink ? Math.max(primal, KINK_STEP) : primal;
  }

  /**
   * A Newton step on the dual residual alone. Where there is no interior the multipliers grow as
   * fast as the primal residual falls, and every full step leaves a new dual residual behind.
   */
  private restoreStationarity(): number {
    const { at, direction } = this;
    direction.q.fill(0);
    direction.solve(0, false, 1);
    direction.measureReach();
    direction.unscale(0);
    let alpha = Math.min(1, 0.9 * direction.primalLimit, 0.9 * direction.dualLimit);
    axpy(direction.step.x, at.point.x, alpha);
    for (let trial = 0; !at.evaluate() && trial < 60; trial++) {
      axpy(direction.step.x, at.point.x, -(alpha /= 2));
    }
    return direction.moveInCone(alpha, alpha) ? alpha : 0;
  }

  /**
   * After a far start a function may fall by many powers of ten in one step, and its slack cannot
   * keep up. A slack that dwarfs every term of its function is cut down, at the same s z.
   */
  private shrinkStaleSlacks(): void {
    const { s, point: { z }, size, cone, program: { functions: { values, jacobian } } } = this.at;
    let terms: Float64Array | undefined;
    let shrank = false;
    for (let k = 0; k < values.length; k++) {
      if (s[k] <= STALE * Math.abs(values[k])) continue;
      if (!terms) addTermSizes(jacobian, size.x, terms = zeros(values.length), false);
      const natural = Math.abs(values[k]) + 0.1 * terms[k];
      if (natural > 0 && s[k] > STALE * natural) {
        z[k] *= s[k] / natural;
        s[k] = natural;
        shrank = true;
      }
    }
    if (shrank) cone.updateScaling(s, z);
  }

  private correct(target: number, weight: number): number {
    const { direction } = this;
    direction.aimAt(target, weight);
    direction.solve(1, false);
    direction.unscale(1);
    return direction.measureReach();
  }

  /**
   * sigma mu by Mehrotra's rule, held up so that the gap cannot collapse ahead of the residuals.
   */
  private centringTarget(reach: number): number {
    const { direction, at: { gap, mu, cone, point, residual } } = this;
    const ratio =
      direction.gapAfter(Math.min(1, direction.primalLimit), Math.min(1, direction.dualLimit)) /
      gap;
    const sigma = Math.max(1e-4, Math.min(1, ratio) ** 3);
    const unresolved = absDot(residual.znl, point.znl) +
      Math.abs(dot(residual.x, direction.step.x));
    // A predictor that can hardly move is jammed by residuals, and a larger target frees it.
    const isJammed = reach < 0.1;
    const linear = isJammed ? absDot(residual.zl, point.zl) + absDot(residual.y, point.y) : 0;
    return Math.max(
      sigma * mu,
      Math.min(isJammed ? 10 * mu : mu, 0.1 * (unresolved + linear) / cone.degree),
    );
  }
}
