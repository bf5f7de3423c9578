// The primal-dual interior-point method under Nesterov-Todd scaling: linearise, step, measure.

import type { Stacked } from "../../kkt/mod.ts";
import { axpy, dot } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { Direction } from "./direction.ts";
import { HomogeneousStep } from "./homogeneous_step.ts";
import { Iterate } from "../iterate/iterate.ts";
import { NewtonSystem } from "./newton_system.ts";
import { hasExactModel, type Program } from "../standard_form/program.ts";
import { type Lacking, SearchedStep } from "./line_search_step.ts";
import { startAtPoint, startByLeastSquares } from "./start.ts";

export class CentralPath {
  readonly at: Iterate;
  readonly newton: NewtonSystem;
  readonly direction: Direction;
  /** The step rule, when the functions are nonlinear enough to need a line search. */
  readonly searched: SearchedStep | undefined;
  /** The length of the last step, or 0 if it failed. */
  stepLength = 1;
  /** K^-1 r from the last `decrement`: minus the step that the dual residual still calls for. */
  ascent: Stacked | undefined;
  private readonly rule: SearchedStep | HomogeneousStep;
  private isLinearized = false;
  private hessianIsCurrent = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(program: Program, refinement: number | undefined, budget: Budget) {
    const at = new Iterate(program, budget);
    this.at = at;
    const { functions } = program;
    if (functions.values.length === 0) {
      this.hessianIsCurrent = functions.differentiateTwice(1, at.point.znl, 1);
    }
    at.units.estimate();
    const newton = new NewtonSystem(at, refinement);
    this.newton = newton;
    const direction = new Direction(at, newton);
    this.direction = direction;
    this.searched = hasExactModel(functions) ? undefined : new SearchedStep(at, newton, direction);
    this.rule = this.searched ?? new HomogeneousStep(at, newton, direction);
  }

  /** Chooses slacks and multipliers. A path with a line search keeps its x, and may start again. */
  start(): void {
    const { at } = this;
    at.point.all.fill(0, at.point.x.length);
    at.s.fill(0);
    if (this.searched) startAtPoint(at);
    else startByLeastSquares(at, this.newton);
    at.cone.updateScaling(at.s, at.point.z);
    at.measure();
    this.isLinearized = false;
  }

  /** One iteration. False if it failed. */
  advance(lacking: Lacking = "gap"): boolean {
    if (this.linearize()) this.stepLength = this.rule.take(lacking);
    else this.retreat();
    this.isLinearized = false;
    this.at.measure();
    return this.stepLength > 0;
  }

  /** Factors the Newton equations at the iterate, unless that is done. False if H is not finite. */
  linearize(): boolean {
    const { at } = this;
    if (this.isLinearized) return true;
    if (
      !this.hessianIsCurrent && !at.program.functions.differentiateTwice(1, at.point.znl, at.mu)
    ) return false;
    this.hessianIsCurrent = false;
    if (at.units.follow()) at.measureSizes();
    this.newton.factor(this.searched?.damping);
    return this.isLinearized = true;
  }

  /**
   * r'K^-1 r for the dual residual r, with the last factors: twice the descent that r still allows.
   */
  decrement(): number {
    const { point, residual } = this.at;
    const step = point.blank();
    this.ascent = step;
    step.x.set(residual.x);
    this.newton.kkt.solve(step);
    return Math.abs(dot(residual.x, step.x));
  }

  /**
   * Moves to an iterate, which may be the current one after the functions were called elsewhere.
   */
  moveTo({ point, s }: { point: Stacked; s: Float64Array }): void {
    const { at } = this;
    at.point.all.set(point.all);
    at.s.set(s);
    at.evaluate();
    at.cone.updateScaling(at.s, at.point.z);
    at.measure();
    this.isLinearized = this.hessianIsCurrent = this.newton.isFactored = false;
  }

  /** The Hessian is not finite here, so this point counts as outside the domain after all. */
  private retreat(): void {
    axpy(this.direction.step.x, this.at.point.x, -(this.stepLength /= 2));
    if (!this.at.evaluate()) this.stepLength = 0;
  }
}
