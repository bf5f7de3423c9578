// Where there are no inequalities and a Hessian or a factorisation costs many gradients, each
// Newton step is followed by limited-memory BFGS steps that use the same factors as their first
// guess.

import { assign, axpy, copyOf, dot, entryCount, zeros } from "../../linalg/mod.ts";
import type { Direction } from "./direction.ts";
import type { Iterate } from "./iterate.ts";
import type { LineSearch } from "./line_search.ts";
import type { NewtonSystem } from "./newton_system.ts";

/** The cost of a factorisation, in solves, from which secant steps pay. */
const WORTHWHILE = 6;
/** A dense Hessian is likely to have cost so many factorisations, its evaluation included. */
const DENSE_HESSIAN_COST = 3;
const MOST_SECANT_STEPS = 12;
/**
 * A step whose predicted descent is not below this fraction of the last one's calls for new
 * factors.
 */
const PROGRESS = 0.9;

/** A step, the change in the gradient over it, and 1 over their inner product. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly inverseCurvature: number;
}

export class SecantSteps {
  private hasMetEdge = false;
  private readonly gradientBefore: Float64Array;

  constructor(
    private readonly at: Iterate,
    private readonly newton: NewtonSystem,
    private readonly direction: Direction,
    private readonly lineSearch: LineSearch,
  ) {
    this.gradientBefore = zeros(at.point.x.length);
  }

  /** Call before the Newton step. */
  rememberGradient(): void {
    this.gradientBefore.set(this.at.evaluation.gradient);
  }

  /** Goes on from a Newton step of length alpha. */
  follow(alpha: number): void {
    const { at, lineSearch } = this;
    const { step } = this.direction;
    const cost = this.costOfNewFactors();
    // Near the edge of a domain the curvature changes too fast for old factors, until Newton's
    // model fits.
    this.hasMetEdge ||= lineSearch.metDomainEdge;
    const factorsAreStale = !lineSearch.modelFitted && (this.hasMetEdge || at.point.y.length > 0);
    if (cost < WORTHWHILE || factorsAreStale) return;

    at.measure();
    const secants: Secant[] = [];
    let descent = Infinity;
    while (secants.length < Math.min(MOST_SECANT_STEPS, cost / 2) && lineSearch.canResolve) {
      const secant = this.secantOver(alpha);
      if (!secant) return;
      secants.push(secant);
      this.solve(secants);
      if (!lineSearch.prepare(0) || -lineSearch.slope > PROGRESS * descent) return;
      descent = secants.length > 1 ? -lineSearch.slope : Infinity;

      this.rememberGradient();
      alpha = lineSearch.search(1);
      if (alpha === 0) {
        at.evaluate();
        return;
      }
      at.point.x.set(lineSearch.x);
      axpy(step.y, at.point.y, 1);
      at.measure();
    }
  }

  /** In solves. */
  private costOfNewFactors(): number {
    const { S, n } = this.at.curvature.hessian;
    const isDense = typeof S !== "function" && entryCount(S) > n * n / 4;
    return this.newton.kkt.factorCost * (isDense ? DENSE_HESSIAN_COST : 1);
  }

  /** The pair for the last step, unless it shows no positive curvature. */
  private secantOver(alpha: number): Secant | undefined {
    const change = copyOf(this.at.evaluation.gradient);
    const step = copyOf(this.direction.step.x);
    axpy(this.gradientBefore, change, -1);
    assign(step, step, alpha);
    const curvature = dot(step, change);
    return curvature > 0 ? { step, change, inverseCurvature: 1 / curvature } : undefined;
  }

  /** The two-loop recursion, around one KKT solve. */
  private solve(secants: readonly Secant[]): void {
    const { residual } = this.at;
    const { step } = this.direction;
    const alphas = zeros(secants.length);
    assign(residual.all, step.all, -1);
    for (let k = secants.length - 1; k >= 0; k--) {
      alphas[k] = secants[k].inverseCurvature * dot(secants[k].step, step.x);
      axpy(secants[k].change, step.x, -alphas[k]);
    }
    this.newton.kkt.solve(step);
    secants.forEach(({ step: taken, change, inverseCurvature }, k) =>
      axpy(taken, step.x, alphas[k] - inverseCurvature * dot(change, step.x))
    );
  }
}
