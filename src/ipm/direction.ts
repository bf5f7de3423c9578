import { Scale } from "../cones/mod.ts";
import type { Stacked } from "../kkt/mod.ts";
import { addTimes, assign, zeros } from "../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton.ts";

/**
 * A Newton direction towards the central point at some target:
 *
 *     H dx + A'dy + M'dz = -r_x,    A dx = -r_y,    M dx + ds = -r_z,    W^-T ds + W dz = q
 *
 * with q from the cone's linearisation of s o z = target e.
 */
export class Direction {
  /** dx, dy and W dz. */
  readonly step: Stacked;
  /** W^-T ds */
  readonly scaledDs: Float64Array;
  /** ds and dz, once `unscale` has run. */
  readonly ds: Float64Array;
  readonly dz: Float64Array;
  /** The eigenvalues of ds relative to s. */
  readonly slackRates: Float64Array;
  /** The steps at which s and z reach the boundary of the cone. */
  primalLimit = Infinity;
  dualLimit = Infinity;
  private readonly rhs: Stacked;
  private readonly q: Float64Array;
  private readonly multiplierRates: Float64Array;

  constructor(private readonly at: Iterate, private readonly newton: NewtonSystem) {
    const { size } = at.cone;
    this.step = at.point.blank();
    this.rhs = at.point.blank();
    this.scaledDs = zeros(size);
    this.ds = zeros(size);
    this.dz = zeros(size);
    this.slackRates = zeros(size);
    this.multiplierRates = zeros(size);
    this.q = zeros(size);
  }

  /** The affine direction, which aims at zero gap. */
  predict(): void {
    this.solve(0, 0, true);
  }

  /** The direction to `target`, with `weight` times the predictor's second-order term. */
  correct(target: number, weight: number): void {
    this.solve(target, weight, false);
    this.unscale(1);
  }

  /** The direction that removes the dual residual and changes nothing else. */
  holdPrimalResidual(): void {
    const { rhs, q, at: { residual } } = this;
    q.fill(0);
    rhs.all.fill(0);
    assign(residual.x, rhs.x, -1);
    this.solveForRhs(false);
    this.unscale(0);
  }

  /** The gap after steps of these lengths. */
  gapAfter(primal: number, dual: number): number {
    const { scaledDs, step: { z: scaledDz }, at: { cone: { lambda } } } = this;
    let gap = 0;
    for (let i = 0; i < lambda.length; i++) gap += (lambda[i] + primal * scaledDs[i]) * (lambda[i] + dual * scaledDz[i]);
    return gap;
  }

  private solve(target: number, weight: number, rough: boolean): void {
    const { step, rhs, q, scaledDs, ds: unscaledQ, at: { cone, residual } } = this;
    cone.linearize(target, weight, scaledDs, step.z, q);
    cone.scale(q, unscaledQ, Scale.Transpose);
    for (let i = 0; i < rhs.all.length; i++) rhs.all[i] = -residual.all[i];
    for (let i = 0; i < q.length; i++) rhs.z[i] -= unscaledQ[i];
    this.solveForRhs(rough);
  }

  private solveForRhs(rough: boolean): void {
    const { step, rhs, q, scaledDs, at: { cone } } = this;
    this.newton.solve(rhs, step, rough);
    for (let i = 0; i < q.length; i++) scaledDs[i] = q[i] - step.z[i];
    this.primalLimit = cone.stepToBoundary(scaledDs, this.slackRates);
    this.dualLimit = cone.stepToBoundary(step.z, this.multiplierRates);
  }

  /** `removed` is the share of the primal residual that the direction removes. */
  private unscale(removed: number): void {
    const { step, ds, dz, rhs, at: { cone, residual, program } } = this;
    cone.scale(this.scaledDs, ds, Scale.Transpose);
    cone.scale(step.z, dz, Scale.Inverse);
    if (cone.semidefinite.length === 0 || (globalThis as any).T?.nods) return;
    // Going through W and back costs a semidefinite block cond(W) in accuracy; G dx costs nothing.
    addTimes(program.G, step.x, rhs.zl.fill(0), 1);
    for (let i = cone.semidefiniteAt; i < cone.size; i++) ds[i] = -removed * residual.z[i] - rhs.z[i];
  }
}
