// The primal-dual interior-point method under Nesterov-Todd scaling: linearise, step, measure.

import type { Stacked } from "../kkt/mod.ts";
import { axpy } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { Direction } from "./direction.ts";
import { HomogeneousStep } from "./homogeneous_step.ts";
import { Iterate } from "./iterate.ts";
import { NewtonSystem } from "./newton.ts";
import { hasExactModel, type Program } from "./program.ts";
import { SearchedStep } from "./searched_step.ts";
import { startAtPoint, startByLeastSquares } from "./start.ts";

export class CentralPath {
  readonly at: Iterate;
  readonly newton: NewtonSystem;
  readonly direction: Direction;
  /** The step rule, when the functions are nonlinear enough to need a line search. */
  readonly searched: SearchedStep | undefined;
  /** The length of the last step, or 0 if it failed. */
  stepLength = 1;
  private readonly rule: SearchedStep | HomogeneousStep;
  private isLinearized = false;
  private hessianIsCurrent = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(program: Program, refinement: number | undefined, budget: Budget) {
    const at = this.at = new Iterate(program, budget), { functions } = program;
    if (functions.values.length === 0) {
      this.hessianIsCurrent = functions.differentiateTwice(1, at.point.znl, 1);
    }
    at.units.estimate();
    const newton = this.newton = new NewtonSystem(at, refinement),
      direction = this.direction = new Direction(at, newton);
    this.searched = hasExactModel(functions) ? undefined : new SearchedStep(at, newton, direction);
    this.rule = this.searched ?? new HomogeneousStep(at, newton, direction);
  }

  start(): void {
    const { at } = this;
    if (this.searched) startAtPoint(at);
    else startByLeastSquares(at, this.newton);
    at.cone.updateScaling(at.s, at.point.z);
    at.measure();
  }

  /** One iteration, or with `dualOnly` one that only restores stationarity. False if it failed. */
  advance(dualOnly: boolean = false): boolean {
    if (!this.linearize()) this.retreat();
    else {this.stepLength = dualOnly && this.searched
        ? this.searched.restoreStationarity()
        : this.rule.take();}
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

  /** The Hessian is not finite here, so this point counts as outside the domain after all. */
  private retreat(): void {
    axpy(this.direction.step.x, this.at.point.x, -(this.stepLength /= 2));
    if (!this.at.evaluate()) this.stepLength = 0;
  }
}
