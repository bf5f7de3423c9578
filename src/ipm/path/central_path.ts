import { axpy } from "../../linalg/mod.ts";
import { hasExactModel, type Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { copyOfPoint, type PrimalDual } from "../points/candidate.ts";
import type { Change, Hint } from "../points/outcome.ts";
import { Direction } from "./direction.ts";
import { HomogeneousStep } from "./homogeneous_step.ts";
import { Iterate } from "./iterate.ts";
import { LineSearchStep } from "./line_search_step.ts";
import { NewtonSystem } from "./newton_system.ts";
import { drawIn, startAtPoint, startByLeastSquares } from "./start.ts";
import type { StepGoal, StepRule } from "./step_rule.ts";

/** The fraction of the usual floor that is left under the pivots of bare factors. */
const BARE_FLOOR = 1e-30;

export interface Earlier {
  readonly path: CentralPath;
  readonly change: Change;
}

/** An iterate of a program, with the means to move it along the central path. */
export class CentralPath {
  readonly at: Iterate;
  /** The point before the last step. */
  readonly previous: PrimalDual;
  readonly newton: NewtonSystem;
  readonly direction: Direction;
  /** The step rule, when the functions are nonlinear enough to need a line search. */
  readonly searched: LineSearchStep | undefined;
  /** How many steps have been tried. */
  steps = 0;
  /** The length of the last step, or 0 if it failed. */
  stepLength = 1;
  private readonly rule: StepRule;
  private factorsAreCurrent = false;
  private hessianIsCurrent = false;

  /**
   * The iterate is evaluated at x0, and has no slacks or multipliers until `start`. An `earlier`
   * path on the same program, whose numbers have changed since, hands over its buffers and its
   * ordering.
   */
  constructor(program: Program, refinement: number | undefined, budget: Budget, earlier?: Earlier) {
    const kept = earlier?.change === "rows" ? undefined : earlier?.path;
    const isSameHessian = kept && earlier?.change === "vectors" && hasExactModel(program.functions);
    const at = kept?.at ?? new Iterate(program, budget);
    if (kept) at.reset();
    at.evaluate();
    if (program.functions.constraints === 0) {
      this.hessianIsCurrent = isSameHessian || at.differentiateTwice(1);
    }
    at.units.estimate();

    const keepsSystem = kept &&
      (isSameHessian || kept.newton.kkt.takesNewHessian);
    if (keepsSystem) kept.newton.reset();
    this.at = at;
    this.previous = kept?.previous ?? copyOfPoint(at);
    this.newton = keepsSystem ? kept.newton : new NewtonSystem(at, refinement);
    this.direction = keepsSystem ? kept.direction : new Direction(at, this.newton);
    this.searched = hasExactModel(program.functions)
      ? undefined
      : new LineSearchStep(at, this.newton, this.direction);
    this.rule = this.searched ?? new HomogeneousStep(at, this.newton, this.direction);
  }

  /** Chooses slacks and multipliers. A path with a line search always keeps its x. */
  start(keepsX: boolean = false): void {
    const { at } = this;
    at.point.all.fill(0, at.point.x.length);
    at.s.fill(0);
    if (this.searched || keepsX) startAtPoint(at);
    else startByLeastSquares(at, this.newton);
    at.cone.updateScaling(at.s, at.point.z);
    at.measure();
  }

  /** Moves next to an earlier optimum. False if that is outside the domain or the cone. */
  startNear(hint: Hint, fraction: number): boolean {
    const { at } = this;
    at.point.x.set(hint.x);
    if (!at.evaluate()) return false;
    drawIn(at, hint, fraction);
    this.newton.isFactored = false;
    this.hasMoved();
    return at.cone.updateScaling(at.s, at.point.z);
  }

  /** One iteration: Mehrotra's predictor and corrector, under Nesterov-Todd scaling. */
  step(goal: StepGoal): void {
    const { at, rule, previous } = this;
    previous.point.all.set(at.point.all);
    previous.s.set(at.s);
    if (this.factor()) {
      const centring = rule.predict(goal);
      rule.correct(centring);
      this.stepLength = rule.step();
    } else {
      this.retreat();
    }
    this.steps++;
    this.hasMoved();
  }

  /** Moves to another interior point. */
  moveTo(point: PrimalDual): void {
    const { at } = this;
    at.load(point);
    at.evaluate();
    at.cone.updateScaling(at.s, at.point.z);
    this.newton.isFactored = false;
    this.hasMoved();
  }

  /** Factors the Newton equations at the iterate, unless that is done. False if H is not finite. */
  factor(): boolean {
    const { at } = this;
    if (this.factorsAreCurrent) return true;
    if (!this.updateHessian()) return false;
    if (at.units.follow()) at.measureSizes();
    this.newton.factor(this.searched?.damping);
    this.factorsAreCurrent = true;
    return true;
  }

  /**
   * Calls `use` with undamped factors for the scaling of other slacks and multipliers than the
   * iterate's. Undefined if there are no such factors. Bare ones have next to no floor on the
   * pivots.
   */
  withScaling<T>(s: Float64Array, z: Float64Array, isBare: boolean, use: () => T): T | undefined {
    const { at, newton } = this;
    // With no cone there is no scaling, and an exact model has no damping.
    if (at.cone.size === 0 && this.factorsAreCurrent && !this.searched && !isBare) return use();
    const canFactor = at.cone.updateScaling(s, z) && this.updateHessian();
    if (canFactor) {
      newton.factor(undefined, isBare ? BARE_FLOOR : at.units.objective / at.units.floorLevel);
    }
    const result = canFactor ? use() : undefined;
    at.cone.updateScaling(at.s, at.point.z);
    newton.isFactored = false;
    this.factorsAreCurrent = false;
    return result;
  }

  /** Whether the factors that are at hand give dz for the present iterate, if only roughly. */
  get hasUsableFactors(): boolean {
    const { cone, program } = this.at;
    // Other cones, and custom solvers, return W dz for a W that is gone.
    const needsScaling = program.kktsolver ? cone.size > 0 : cone.curved.length > 0;
    return this.factorsAreCurrent || (this.newton.isFactored && !needsScaling);
  }

  /** Takes back half of the last step: where H is not finite, x counts as outside the domain. */
  private retreat(): void {
    this.stepLength /= 2;
    axpy(this.direction.step.x, this.at.point.x, -this.stepLength);
    if (!this.at.evaluate()) this.stepLength = 0;
  }

  private hasMoved(): void {
    this.factorsAreCurrent = false;
    // The Hessian of a quadratic is built once.
    if (this.searched) this.hessianIsCurrent = false;
    this.at.measure();
  }

  private updateHessian(): boolean {
    this.hessianIsCurrent ||= this.at.differentiateTwice(this.at.mu);
    return this.hessianIsCurrent;
  }
}
