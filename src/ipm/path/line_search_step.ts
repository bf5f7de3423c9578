// The step for nonlinear functions, whose Newton model is only a model: the centring waits for the
// residuals, a line search judges the primal step, and y and z take their own.

import { absDot, addTermSizes, axpy, dot, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import { Damping } from "./damping.ts";
import { CAUTIOUS_FRACTION, type Direction } from "./direction.ts";
import { LineSearch } from "./line_search.ts";
import type { NewtonSystem } from "./newton_system.ts";
import { SecantSteps } from "./secant_steps.ts";
import { type Centring, NO_CENTRING, type StepGoal, type StepRule } from "./step_rule.ts";

/** With fewer variables than this, secant steps cost as much in overhead as they save. */
const FEW_VARIABLES = 40;
/** The least centring parameter sigma, which bounds how far mu can fall in one step. */
const LEAST_SIGMA = 1e-4;
/** A predictor that can go less far than this has its second-order term scaled by its step. */
const SHORT_STEP = 0.3;
/** A predictor that can go less far than this is jammed, and mu may then grow by `MOST_GROWTH`. */
const JAMMED_STEP = 0.1;
const MOST_GROWTH = 10;
/** The gap is held above this fraction of what the residuals are worth in the objective. */
const GAP_FLOOR = 0.1;
/** A slack is stale when it is this many times the natural size of its function. */
const STALE = 10;
/** The fraction of a function's linear terms that counts in its natural size. */
const TERMS_FRACTION = 0.1;
/** The least length reported for a step to a kink, which is progress and no stall. */
const KINK_STEP = 1e-3;
/** How often a step may be halved to get back into the domain. */
const MOST_HALVINGS = 60;

export class LineSearchStep implements StepRule {
  readonly lineSearch: LineSearch;
  /** Absent with a custom KKT solver, which has no way to receive it. */
  readonly damping: Damping | undefined;
  /** The descent that the last Newton direction promised. */
  descent = Infinity;
  private readonly secants: SecantSteps | undefined;
  private goal: StepGoal = "gap";
  /** The longest step along the corrector, up to 1, that stays in the cone. */
  private longest = 1;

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

  predict(goal: StepGoal): Centring {
    const { at, direction } = this;
    this.goal = goal;
    if (goal === "stationarity" || at.cone.degree === 0) return NO_CENTRING;
    // Closing the gap further would only cut the steps short, and a full step removes the
    // residuals.
    if (goal === "residuals") return { target: at.mu / 2, secondOrder: 0, removed: 1 };

    direction.aimAt(0, 0);
    direction.solve(1, "rough");
    const affineStep = direction.longestStep();
    return {
      target: this.centringTarget(affineStep),
      secondOrder: affineStep > SHORT_STEP ? 1 : affineStep,
      removed: 1,
    };
  }

  /** The second-order term is dropped if the merit function would not descend with it. */
  correct({ target, secondOrder }: Centring): void {
    const { lineSearch } = this;
    if (this.goal === "stationarity") return this.solveForDualResidual();
    this.solveFor(target, secondOrder);
    const descends = lineSearch.prepare(target);
    if (!descends && secondOrder > 0) {
      this.solveFor(target, 0);
      lineSearch.prepare(target);
    }
    this.descent = Math.abs(lineSearch.slope);
  }

  step(): number {
    if (this.goal === "stationarity") return this.stepWithinDomain();
    const { at, direction, lineSearch } = this;
    this.secants?.rememberGradient();
    const fraction = direction.fractionToBoundary(this.longest);
    // In a curved cone, steps of different lengths turn s and z out of line with each other.
    const common = at.cone.curved.length > 0
      ? Math.min(direction.primalLimit, direction.dualLimit)
      : Infinity;
    const primal = lineSearch.search(fraction * Math.min(direction.primalLimit, common));
    const dual = Math.min(1, fraction * Math.min(direction.dualLimit, common));
    const isOnKink = primal > 0 && lineSearch.seesKinks;
    this.damping?.adapt(direction.step.x, primal, isOnKink ? 1 : lineSearch.accepted);
    if (primal === 0) {
      at.evaluate();
      return 0;
    }

    at.point.x.set(lineSearch.x);
    if (!direction.moveInCone(primal, dual, lineSearch.slacks)) return 0;
    this.shrinkStaleSlacks();
    this.secants?.follow(primal);
    return isOnKink ? Math.max(primal, KINK_STEP) : primal;
  }

  private solveFor(target: number, secondOrder: number): void {
    const { direction } = this;
    direction.aimAt(target, secondOrder);
    direction.solve(1, "refined");
    direction.unscale(1);
    this.longest = direction.longestStep();
  }

  /**
   * The Newton direction for the dual residual alone. Where there is no interior the multipliers
   * grow as fast as the primal residual falls, and every full step leaves a new dual residual.
   */
  private solveForDualResidual(): void {
    const { direction } = this;
    direction.q.fill(0);
    direction.solve(0, "refined", 1);
    direction.longestStep();
    direction.unscale(0);
  }

  /** A step that no merit function judges. */
  private stepWithinDomain(): number {
    const { at, direction } = this;
    const limit = Math.min(direction.primalLimit, direction.dualLimit);
    let alpha = Math.min(1, CAUTIOUS_FRACTION * limit);
    axpy(direction.step.x, at.point.x, alpha);
    for (let trial = 0; !at.evaluate() && trial < MOST_HALVINGS; trial++) {
      alpha /= 2;
      axpy(direction.step.x, at.point.x, -alpha);
    }
    return direction.moveInCone(alpha, alpha) ? alpha : 0;
  }

  /**
   * After a far start a function may fall by many powers of ten in one step, and its slack cannot
   * keep up. A slack that dwarfs every term of its function is cut down, at the same s z.
   */
  private shrinkStaleSlacks(): void {
    const { s, size, cone } = this.at;
    const { z } = this.at.point;
    const { values, jacobian } = this.at.evaluation;
    let terms: Float64Array | undefined;
    let shrank = false;
    for (let k = 0; k < values.length; k++) {
      if (s[k] <= STALE * Math.abs(values[k])) continue;
      if (!terms) {
        terms = zeros(values.length);
        addTermSizes(jacobian, size.x, terms, false);
      }
      const natural = Math.abs(values[k]) + TERMS_FRACTION * terms[k];
      if (natural > 0 && s[k] > STALE * natural) {
        z[k] *= s[k] / natural;
        s[k] = natural;
        shrank = true;
      }
    }
    if (shrank) cone.updateScaling(s, z);
  }

  /**
   * sigma mu by Mehrotra's rule, sigma = (gap after the predictor / gap)^3, held up so that the gap
   * cannot collapse ahead of the residuals.
   */
  private centringTarget(affineStep: number): number {
    const { direction } = this;
    const { gap, mu, cone, point, residual } = this.at;
    const primal = Math.min(1, direction.primalLimit);
    const dual = Math.min(1, direction.dualLimit);
    const sigma = Math.max(LEAST_SIGMA, Math.min(1, direction.gapAfter(primal, dual) / gap) ** 3);

    // A predictor that can hardly move is jammed by residuals, and a larger target frees it.
    const isJammed = affineStep < JAMMED_STEP;
    const nonlinear = absDot(residual.znl, point.znl) + Math.abs(dot(residual.x, direction.step.x));
    const linear = isJammed ? absDot(residual.zl, point.zl) + absDot(residual.y, point.y) : 0;
    const floor = GAP_FLOOR * (nonlinear + linear) / cone.degree;
    return Math.max(sigma * mu, Math.min(isJammed ? MOST_GROWTH * mu : mu, floor));
  }
}
