import type { ProductCone } from "../../cones/mod.ts";
import type { Stacked } from "../../kkt/mod.ts";
import { axpy } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { Iterate } from "../iterate/iterate.ts";
import { hasExactModel, type Program } from "../standard_form/program.ts";
import { Direction } from "./direction.ts";
import { HomogeneousStep } from "./homogeneous_step.ts";
import { LineSearchStep } from "./line_search_step.ts";
import { NewtonSystem } from "./newton_system.ts";
import { startAtPoint, startByLeastSquares } from "./start.ts";
import type { StepRule } from "./step_rule.ts";
import { BARE_FLOOR, ROUNDER } from "./thresholds.ts";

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
    if (!this.differentiateTwice()) return false;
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

  /** Factors with no damping and next to no floor on the pivots, which sees the flattest slopes. */
  factorBare(): boolean {
    if (!this.factorsAreCurrent && !this.differentiateTwice()) return false;
    this.newton.factor(undefined, BARE_FLOOR);
    this.factorsAreCurrent = false;
    return true;
  }

  /**
   * Calls `use` with the factors of a point that is further inside the curved cones. They lose
   * fewer digits than the iterate's own. Undefined if there is no such point.
   */
  withRounderCones<T>(use: () => T): T | undefined {
    const { cone, s, point: { z }, program } = this.at;
    if (cone.curved.length === 0 || program.kktsolver) return undefined;
    const isFactored = cone.updateScaling(drawnInwards(cone, s), drawnInwards(cone, z)) &&
      this.factorBare();
    const result = isFactored ? use() : undefined;
    cone.updateScaling(s, z);
    return result;
  }

  /** Whether the factors that are at hand give dz for the present iterate, if only roughly. */
  get hasUsableFactors(): boolean {
    const { cone, program } = this.at;
    // Other cones, and custom solvers, return W dz for a W that is gone.
    const needsScaling = program.kktsolver ? cone.size > 0 : cone.curved.length > 0;
    return this.factorsAreCurrent || (this.newton.isFactored && !needsScaling);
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
    this.measure();
    this.hessianIsCurrent = false;
    this.newton.isFactored = false;
  }

  private differentiateTwice(): boolean {
    const { program, point, mu } = this.at;
    const wasCurrent = this.hessianIsCurrent;
    this.hessianIsCurrent = false;
    return wasCurrent || program.functions.differentiateTwice(1, point.znl, mu);
  }
}

function drawnInwards({ orthant, identity }: ProductCone, u: Float64Array): Float64Array {
  return u.map((value, i) =>
    value + (i < orthant.size ? 0 : ROUNDER * Math.abs(value) * identity[i])
  );
}
