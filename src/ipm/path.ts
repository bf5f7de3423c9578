// The primal-dual interior-point method: Mehrotra's predictor and corrector under Nesterov-Todd
// scaling, with a line search and damping when the functions are not quadratic.

import type { Stacked } from "../kkt/mod.ts";
import { absDot, axpy, dot } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { Damping } from "./damping.ts";
import { Direction } from "./direction.ts";
import { Iterate } from "./iterate.ts";
import { LineSearch } from "./line_search.ts";
import { NewtonSystem } from "./newton.ts";
import type { Program } from "./program.ts";
import { startAtPoint, startByLeastSquares } from "./start.ts";

const T = (globalThis as any).T ?? {};

export class CentralPath {
  readonly at: Iterate;
  readonly newton: NewtonSystem;
  readonly direction: Direction;
  /** Absent when the Newton model is exact. */
  readonly lineSearch: LineSearch | undefined;
  /** The length of the last primal step. */
  stepLength = 1;
  readonly damping: Damping | undefined;
  /** Whether the factors are those of the current iterate. */
  isLinearized = false;
  private hessianIsCurrent = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(program: Program, refinement: number | undefined, budget: Budget) {
    const at = this.at = new Iterate(program, budget), { functions } = program;
    if (functions.values.length === 0) this.hessianIsCurrent = functions.differentiateTwice(1, at.point.znl);
    at.units.estimate();
    this.newton = new NewtonSystem(at, refinement);
    this.direction = new Direction(at, this.newton);
    if (functions.kind !== "linear" && functions.kind !== "quadratic") this.lineSearch = new LineSearch(at, this.direction);
    if (this.lineSearch && this.newton.kkt.regularizes) this.damping = new Damping(at);
  }

  start(): void {
    const { at } = this;
    if (this.lineSearch) startAtPoint(at);
    else startByLeastSquares(at, this.newton);
    at.cone.updateScaling(at.s, at.point.z);
    at.measure();
  }

  /** Moves to an iterate, which may be the current one after the functions were called elsewhere. */
  moveTo({ point, s }: { point: Stacked; s: Float64Array }): void {
    const { at } = this;
    at.point.all.set(point.all);
    at.s.set(s);
    at.evaluate();
    at.cone.updateScaling(at.s, at.point.z);
    at.measure();
    this.isLinearized = this.hessianIsCurrent = this.newton.isFactored = false;
  }

  /** Factors the Newton equations at the iterate, unless that is done. False if H is not finite. */
  linearize(): boolean {
    const { at, newton } = this;
    if (this.isLinearized) return true;
    if (!this.hessianIsCurrent && !at.program.functions.differentiateTwice(1, at.point.znl)) return false;
    this.hessianIsCurrent = false;
    if (at.units.follow()) at.measureSizes();
    newton.factor(this.damping);
    return this.isLinearized = true;
  }

  /** One iteration. False when no step could be taken. */
  advance(): boolean {
    const { at, direction } = this;
    if (!this.linearize()) return this.retreat();
    this.isLinearized = false;
    let target = 0;
    if (at.cone.degree > 0) {
      direction.predict();
      target = this.centringTarget();
    }
    direction.correct(target, this.correctorWeight());
    const moved = this.lineSearch ? this.searchAndStep(this.lineSearch, target) : this.stepExactly();
    at.measure();
    return moved;
  }

  /**
   * A Newton step on the dual residual alone. Where there is no interior the multipliers grow as fast
   * as the primal residual falls, and every full iteration leaves a new dual residual behind.
   */
  restoreStationarity(): boolean {
    const { at, direction } = this;
    if (!this.linearize()) return this.retreat();
    this.isLinearized = false;
    direction.holdPrimalResidual();
    let alpha = Math.min(1, 0.9 * direction.primalLimit, 0.9 * direction.dualLimit);
    axpy(direction.step.x, at.point.x, alpha);
    for (let trial = 0; !at.evaluate() && trial < 60; trial++) axpy(direction.step.x, at.point.x, -(alpha /= 2));
    const moved = this.moveInCone(this.stepLength = alpha, alpha);
    at.measure();
    return moved;
  }

  /** The Hessian is not finite here, so this point counts as outside the domain after all. */
  private retreat(): boolean {
    const { at } = this;
    axpy(this.direction.step.x, at.point.x, -(this.stepLength /= 2));
    const inside = at.evaluate();
    at.measure();
    return inside;
  }

  /** sigma mu by Mehrotra's rule, held up so that the gap cannot collapse ahead of the residuals. */
  private centringTarget(): number {
    const { direction, at: { gap, mu, cone, point, residual } } = this;
    let primal = Math.min(1, direction.primalLimit), dual = Math.min(1, direction.dualLimit);
    if (this.at.program.functions.kind === "quadratic") primal = dual = Math.min(primal, dual);
    const ratio = Math.max(0, Math.min(1, direction.gapAfter(primal, dual) / gap));
    const target = mu * ratio ** (cone.semidefinite.length > 0 ? Math.max(1, 3 * Math.min(primal, dual) ** 2) : T.pow ?? 3);
    if (!this.lineSearch) return target;
    const unresolved = absDot(residual.znl, point.znl) + (T.dec ?? 1) * Math.abs(dot(residual.x, direction.step.x));
    return Math.max(target, Math.min((T.cap ?? 1) * mu, (T.hold2 ?? 0.1) * unresolved / cone.degree), (T.smin ?? 1e-4) * mu);
  }

  /** The predictor's second-order term is only as good as the step that the predictor could take. */
  private correctorWeight(): number {
    const { primalLimit, dualLimit } = this.direction, reach = Math.min(1, primalLimit, dualLimit);
    const cut = this.lineSearch ? T.cw ?? 0.3 : T.cwq ?? 0.1;
    return this.at.cone.degree === 0 ? 0 : reach > cut ? 1 : reach;
  }

  /** How much of the way to the boundary to go. */
  private boundaryShare(): number {
    const { primalLimit, dualLimit } = this.direction, reach = Math.min(1, primalLimit, dualLimit);
    const { cone } = this.at;
    if (cone.size > cone.orthant.size) return (T.sb ?? 0.9) + (0.99 - (T.sb ?? 0.9)) * reach;
    return reach > 0.99 ? T.hi ?? 0.999 : T.lo ?? 0.99;
  }

  private stepExactly(): boolean {
    const { at, direction } = this, share = this.boundaryShare();
    let primal = Math.min(1, share * direction.primalLimit), dual = Math.min(1, share * direction.dualLimit);
    if (at.program.functions.kind === "quadratic" || T.eq) primal = dual = Math.min(primal, dual);
    if (!(primal > 0 && dual > 0 && Number.isFinite(dot(direction.step.all, direction.step.all)))) return false;
    axpy(direction.step.x, at.point.x, this.stepLength = primal);
    return this.moveInCone(primal, dual) && at.evaluate();
  }

  private searchAndStep(lineSearch: LineSearch, target: number): boolean {
    const { at, direction } = this;
    if (!lineSearch.prepare(target) && at.cone.degree > 0) {
      direction.correct(target, 0);
      lineSearch.prepare(target);
    }
    const share = this.boundaryShare(), primal = this.stepLength = lineSearch.search(share * direction.primalLimit);
    this.damping?.adapt(direction.step.x, primal, lineSearch.accepted);
    if (T.trace) console.log("  a", primal.toExponential(1), "lim", direction.primalLimit.toExponential(1), direction.dualLimit.toExponential(1), "t/mu", (target / at.mu).toExponential(1), "damp", this.damping?.weight.toExponential(1), "phi", at.units.objective.toExponential(1), T.x ? [...at.point.x].map((v) => v.toPrecision(3)).join(" ") + " z " + [...at.point.z].map((v) => v.toPrecision(3)).join(" ") : "");
    if (primal === 0) return at.evaluate() && false;
    at.point.x.set(lineSearch.x);
    return this.moveInCone(primal, Math.min(1, share * direction.dualLimit, T.tie ? Math.max(primal * T.tie, 0) : 1), lineSearch.slacks);
  }

  /** Steps s, y and z, backing off should rounding take one of them out of the cone. */
  private moveInCone(primal: number, dual: number, nonlinearSlacks?: Float64Array): boolean {
    const { at: { point, s, cone }, direction: { step, ds, dz } } = this;
    axpy(ds, s, primal);
    if (nonlinearSlacks) s.set(nonlinearSlacks);
    axpy(step.y, point.y, dual);
    axpy(dz, point.z, dual);
    for (let retreat = 0.1; !cone.updateScaling(s, point.z); retreat *= 2) {
      if (retreat > 0.5) return false;
      for (let i = point.znl.length; i < s.length; i++) s[i] -= retreat * primal * ds[i], point.z[i] -= retreat * dual * dz[i];
    }
    return true;
  }
}
