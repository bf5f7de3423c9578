import type { Stacked } from "../../kkt/mod.ts";
import { axpy, dot } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { Iterate } from "../iterate/iterate.ts";
import { hasExactModel, type Program } from "../standard_form/program.ts";
import { Direction } from "./direction.ts";
import { HomogeneousStep } from "./homogeneous_step.ts";
import { LineSearchStep } from "./line_search_step.ts";
import { NewtonSystem } from "./newton_system.ts";
import { startAtPoint, startByLeastSquares } from "./start.ts";
import type { StepRule } from "./step_rule.ts";

/** An iterate of a program, with the means to move it along the central path. */
export class CentralPath {
  readonly at: Iterate;
  readonly newton: NewtonSystem;
  readonly direction: Direction;
  readonly rule: StepRule;
  /** The same rule, when the functions are nonlinear enough to need a line search. */
  readonly searched: LineSearchStep | undefined;
  /** How many steps have been tried. */
  attempts = 0;
  /** The length of the last step, or 0 if it failed. */
  stepLength = 1;
  /** K^-1 r from the last `decrement`. Its x is minus the Newton step for the dual residual r. */
  reversedNewtonStep: Stacked | undefined;
  private factorsAreCurrent = false;
  private hessianIsCurrent = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(program: Program, refinement: number | undefined, budget: Budget) {
    const { functions } = program;
    const at = new Iterate(program, budget);
    if (functions.values.length === 0) {
      this.hessianIsCurrent = functions.differentiateTwice(1, at.point.znl, 1);
    }
    at.units.estimate();

    this.at = at;
    this.newton = new NewtonSystem(at, refinement);
    this.direction = new Direction(at, this.newton);
    this.searched = hasExactModel(functions)
      ? undefined
      : new LineSearchStep(at, this.newton, this.direction);
    this.rule = this.searched ?? new HomogeneousStep(at, this.newton, this.direction);
  }

  /** Chooses slacks and multipliers. A path with a line search keeps its x, and may start again. */
  start(): void {
    const { at } = this;
    at.point.all.fill(0, at.point.x.length);
    at.s.fill(0);
    if (this.searched) startAtPoint(at);
    else startByLeastSquares(at, this.newton);
    at.cone.updateScaling(at.s, at.point.z);
    this.measure();
  }

  /** Factors the Newton equations at the iterate, unless that is done. False if H is not finite. */
  factor(): boolean {
    const { at } = this;
    if (this.factorsAreCurrent) return true;
    const hasHessian = this.hessianIsCurrent ||
      at.program.functions.differentiateTwice(1, at.point.znl, at.mu);
    if (!hasHessian) return false;
    this.hessianIsCurrent = false;
    if (at.units.follow()) at.measureSizes();
    this.newton.factor(this.searched?.damping);
    this.factorsAreCurrent = true;
    return true;
  }

  /** Moves along the corrected direction. */
  step(): void {
    this.attempts++;
    this.stepLength = this.rule.step();
  }

  /** Takes back half of the last step: where H is not finite, x counts as outside the domain. */
  retreat(): void {
    this.attempts++;
    this.stepLength /= 2;
    axpy(this.direction.step.x, this.at.point.x, -this.stepLength);
    if (!this.at.evaluate()) this.stepLength = 0;
  }

  /** Computes the residuals and the gap at a new iterate. */
  measure(): void {
    this.factorsAreCurrent = false;
    this.at.measure();
  }

  /**
   * Newton's decrement r'K^-1 r for the dual residual r, with the last factors: twice the descent
   * that r still allows.
   */
  decrement(): number {
    const { point, residual } = this.at;
    const step = point.blank();
    step.x.set(residual.x);
    this.newton.kkt.solve(step);
    this.reversedNewtonStep = step;
    return Math.abs(dot(residual.x, step.x));
  }

  /** Moves to an iterate, which may be the current one after the functions were called elsewhere. */
  moveTo({ point, s }: { point: Stacked; s: Float64Array }): void {
    const { at } = this;
    at.point.all.set(point.all);
    at.s.set(s);
    at.evaluate();
    at.cone.updateScaling(at.s, at.point.z);
    this.measure();
    this.hessianIsCurrent = false;
    this.newton.isFactored = false;
  }
}
