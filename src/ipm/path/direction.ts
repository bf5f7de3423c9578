import { Scale } from "../../cones/mod.ts";
import type { Stacked } from "../../kkt/mod.ts";
import { addTimes, assign, axpy, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import type { Accuracy, NewtonSystem } from "./newton_system.ts";

/** How much of the way to the boundary a step goes where ending close to it would do harm. */
export const CAUTIOUS_FRACTION = 0.9;
/** A curved cone adds up to this. */
const CURVED_BONUS = 0.09;
/** In an orthant, and in an orthant when even that much of a full step fits. */
const USUAL_FRACTION = 0.99;
const FINAL_FRACTION = 0.999;
/** A step that rounding took out of the cone is taken back by doubling fractions within these. */
const FIRST_RETREAT = 0.1;
const LAST_RETREAT = 0.5;

/**
 * A Newton direction that removes the fraction `removed` of the residuals r:
 *
 *     H dx + A'dy + M'dz = -removed r_x        A dx = -removed r_y
 *            M dx + ds   = -removed r_z        W^-T ds + W dz = q
 *
 * with q from the cone's linearisation of s o z = target e.
 */
export class Direction {
  /** dx, dy and W dz. */
  readonly step: Stacked;
  /** W^-T ds */
  readonly scaledDs: Float64Array;
  readonly q: Float64Array;
  /** ds and dz, once `unscale` has run. */
  readonly ds: Float64Array;
  readonly dz: Float64Array;
  /** The eigenvalues of ds relative to s. */
  readonly slackRates: Float64Array;
  /** The steps at which s and z leave the cone. */
  primalLimit = Infinity;
  dualLimit = Infinity;
  private readonly rhs: Stacked;

  constructor(private readonly at: Iterate, private readonly newton: NewtonSystem) {
    const { size } = at.cone;
    this.step = at.point.blank();
    this.rhs = at.scratch[0];
    this.scaledDs = zeros(size);
    this.ds = zeros(size);
    this.dz = zeros(size);
    this.slackRates = zeros(size);
    this.q = zeros(size);
  }

  /** Sets q for `target`, with `weight` times the second-order term of the present direction. */
  aimAt(target: number, weight: number): void {
    const { cone } = this.at;
    if (target === 0 && weight === 0) assign(cone.lambda, this.q, -1);
    else cone.linearize(target, weight, this.scaledDs, this.step.z, this.q);
  }

  /** Solves for the present q. The dual residual may have a fraction of its own. */
  solve(removed: number, accuracy: Accuracy, dualRemoved: number = removed): void {
    const { step, rhs, q } = this;
    const { cone, residual } = this.at;
    assign(residual.x, rhs.x, -dualRemoved);
    assign(residual.y, rhs.y, -removed);
    const from = residual.z;
    const to = rhs.z;
    cone.scale(q, to, Scale.Transpose);
    for (let i = 0; i < to.length; i++) to[i] = -removed * from[i] - to[i];
    this.newton.solve(rhs, step, accuracy);
    this.deriveSlackStep();
  }

  take({ step, q, primalLimit, dualLimit }: Direction): void {
    this.step.all.set(step.all);
    this.q.set(q);
    this.deriveSlackStep();
    this.primalLimit = primalLimit;
    this.dualLimit = dualLimit;
  }

  /** W^-T ds = q - W dz */
  deriveSlackStep(): void {
    const { scaledDs, q } = this;
    const scaledDz = this.step.z;
    for (let i = 0; i < q.length; i++) scaledDs[i] = q[i] - scaledDz[i];
  }

  /** Finds the limits, and returns the longest step, up to 1, that keeps s and z in the cone. */
  longestStep(): number {
    this.primalLimit = this.at.cone.stepToBoundary(this.scaledDs, "primal", this.slackRates);
    this.dualLimit = this.at.cone.stepToBoundary(this.step.z, "dual", this.rhs.z);
    return Math.min(1, this.primalLimit, this.dualLimit);
  }

  /** (s + primal ds)'(z + dual dz) */
  gapAfter(primal: number, dual: number): number {
    const { scaledDs } = this;
    const scaledDz = this.step.z;
    const { lambda } = this.at.cone;
    let gap = 0;
    for (let i = 0; i < lambda.length; i++) {
      gap += (lambda[i] + primal * scaledDs[i]) * (lambda[i] + dual * scaledDz[i]);
    }
    return gap;
  }

  /** How much of the way to the boundary to go, when the step to it is `longest`. */
  fractionToBoundary(longest: number): number {
    const { cone } = this.at;
    const isCurved = cone.size > cone.orthant.size;
    if (isCurved) return CAUTIOUS_FRACTION + CURVED_BONUS * Math.min(1, longest);
    return longest > USUAL_FRACTION ? FINAL_FRACTION : USUAL_FRACTION;
  }

  /** Computes ds and dz from their scaled forms. */
  unscale(removed: number): void {
    const { step, ds, dz, rhs } = this;
    const { cone, residual, program } = this.at;
    cone.scale(this.scaledDs, ds, Scale.Transpose);
    cone.scale(step.z, dz, Scale.Inverse);
    if (cone.semidefiniteAt === cone.size) return;

    // Going through W and back costs the later cones cond(W) in accuracy, so there
    // ds = -removed r_z - G dx is used.
    rhs.zl.fill(0);
    addTimes(program.G, step.x, rhs.zl, 1);
    for (let i = cone.semidefiniteAt; i < cone.size; i++) {
      ds[i] = -removed * residual.z[i] - rhs.z[i];
    }
  }

  /**
   * Moves s, y and z, backing off should rounding take one out of the cone. False if that fails.
   */
  moveInCone(primal: number, dual: number, nonlinearSlacks?: Float64Array): boolean {
    const { step, ds, dz } = this;
    const { point, s, cone } = this.at;
    axpy(ds, s, primal);
    if (nonlinearSlacks) s.set(nonlinearSlacks);
    axpy(step.y, point.y, dual);
    axpy(dz, point.z, dual);
    for (let retreat = FIRST_RETREAT; !cone.updateScaling(s, point.z); retreat *= 2) {
      if (retreat > LAST_RETREAT) return false;
      for (let i = point.znl.length; i < s.length; i++) {
        s[i] -= retreat * primal * ds[i];
        point.z[i] -= retreat * dual * dz[i];
      }
    }
    return true;
  }
}
