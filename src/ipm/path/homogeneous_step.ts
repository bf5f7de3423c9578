// The step for linear and quadratic objectives, on the homogeneous embedding of Andersen and Ye.
// Its extra pair (tau, kappa) lets the whole iterate grow, so a start that is too small does not
// jam, and an infeasible or unbounded problem runs off along its certificate.
//
// The iterate is kept divided by tau, so the Newton equations stay those of the problem itself. A
// change dtau adds dtau times the direction with q = -2 lambda that removes all residuals.

import { Scale } from "../../cones/mod.ts";
import { assign, axpy, dot, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import { Direction } from "./direction.ts";
import type { NewtonSystem } from "./newton_system.ts";
import { type Centring, NO_CENTRING, type StepGoal, type StepRule } from "./step_rule.ts";

/** The least centring parameter sigma, which bounds how far mu can fall in one step. */
const LEAST_SIGMA = 1e-5;
/** A predictor that can go less far than this has its second-order term scaled by its step. */
const SHORT_STEP = 0.1;

export class HomogeneousStep implements StepRule {
  private kappa = NaN;
  private dTau = 0;
  private dKappa = 0;
  /** The step at which the corrector leaves the cone, and the fraction of the residuals it removes. */
  private limit = 0;
  private removed = 1;
  /** What a unit of dtau adds to the direction. */
  private readonly perTau: Direction;
  /** W^-T r_z */
  private readonly scaledResidual: Float64Array;

  constructor(
    private readonly at: Iterate,
    newton: NewtonSystem,
    private readonly direction: Direction,
  ) {
    this.perTau = new Direction(at, newton);
    this.scaledResidual = zeros(at.cone.size);
  }

  /** Mehrotra's rule: sigma = (1 - affineStep)^3. */
  predict(goal: StepGoal): Centring {
    const { at, direction, perTau } = this;
    const { cone } = at;
    if (cone.degree === 0) return NO_CENTRING;
    this.kappa ||= at.mu;
    const mu = (at.gap + this.kappa) / (cone.degree + 1);

    cone.scale(at.residual.z, this.scaledResidual, Scale.InverseTranspose);
    assign(cone.lambda, perTau.q, -2);
    perTau.solve(1, "refined");

    // A step that holds the gap can be a full one, which removes the residuals outright.
    if (goal !== "gap") return { target: mu / 2, secondOrder: 0, removed: 1 };
    direction.aimAt(0, 0);
    const affineStep = Math.min(1, this.solve(1, -this.kappa, "rough"));
    const sigma = Math.max((1 - affineStep) ** 3, LEAST_SIGMA);
    return {
      target: sigma * mu,
      secondOrder: affineStep > SHORT_STEP ? 1 : affineStep,
      removed: 1 - sigma,
    };
  }

  correct({ target, secondOrder, removed }: Centring): void {
    const { at, direction } = this;
    this.removed = removed;
    if (at.cone.degree === 0) return direction.solve(removed, "refined");
    direction.aimAt(target, secondOrder);
    const qKappa = target - this.kappa - secondOrder * this.dTau * this.dKappa;
    this.limit = this.solve(removed, qKappa, "refined");
  }

  step(): number {
    const { direction, limit, dTau } = this;
    const { cone } = this.at;
    if (cone.degree === 0) return this.move(1, 1) ? 1 : 0;
    const alpha = Math.min(1, direction.fractionToBoundary(limit) * limit);
    const tau = 1 + alpha * dTau;

    // (u + alpha du) / tau = u + (alpha / tau) (du - dtau u), and lambda is the scaled s and z.
    axpy(cone.lambda, direction.scaledDs, -dTau);
    axpy(cone.lambda, direction.step.z, -dTau);
    this.kappa = (this.kappa + alpha * this.dKappa) / tau;
    return alpha > 0 && this.move(alpha / tau, this.removed + dTau) ? alpha : 0;
  }

  /**
   * Solves for the embedding's direction, where kappa dtau + dkappa = qKappa. Returns the step at
   * which s, z, tau or kappa leaves its cone.
   */
  private solve(removed: number, qKappa: number, accuracy: "rough" | "refined"): number {
    const { kappa, direction, perTau } = this;
    const { gap } = this.at;
    const { lambda } = this.at.cone;
    direction.solve(removed, accuracy);

    // The embedding's last equation, written in residuals so that nothing large cancels.
    const rhs = qKappa + dot(lambda, direction.q) + removed * (kappa + gap) +
      this.coupling(direction);
    const dTau = rhs / Math.max(kappa, kappa + gap - this.coupling(perTau));
    this.dTau = dTau;
    this.dKappa = qKappa - kappa * dTau;

    axpy(perTau.step.all, direction.step.all, dTau);
    axpy(lambda, direction.step.z, dTau);
    direction.deriveSlackStep();
    direction.longestStep();
    const pairLimit = 1 / Math.max(0, -dTau, -this.dKappa / kappa);
    return Math.min(direction.primalLimit, direction.dualLimit, pairLimit);
  }

  /** dx'r_x - dy'r_y - dz'r_z */
  private coupling({ step }: Direction): number {
    const { residual } = this.at;
    return dot(step.x, residual.x) - dot(step.y, residual.y) - dot(step.z, this.scaledResidual);
  }

  private move(length: number, removed: number): boolean {
    const { at, direction } = this;
    if (!Number.isFinite(length * dot(direction.step.all, direction.step.all))) return false;
    direction.unscale(removed);
    axpy(direction.step.x, at.point.x, length);
    return direction.moveInCone(length, length) && at.evaluate();
  }
}
