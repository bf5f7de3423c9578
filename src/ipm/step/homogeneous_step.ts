// Mehrotra's predictor and corrector for linear and quadratic objectives, on the homogeneous
// embedding of Andersen and Ye. Its extra pair (tau, kappa) lets the whole iterate grow, so a start
// that is too small does not jam, and an infeasible or unbounded problem runs off along its
// evidence.
//
// The iterate is kept divided by tau, so the Newton equations stay those of the problem itself. A
// change dtau adds dtau times the direction with q = -2 lambda that removes all residuals.

import { Scale } from "../../cones/mod.ts";
import { assign, axpy, dot, zeros } from "../../linalg/mod.ts";
import { Direction } from "./direction.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { NewtonSystem } from "./newton_system.ts";

export class HomogeneousStep {
  private kappa = NaN;
  private dTau = 0;
  private dKappa = 0;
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

  /** Takes one step with the current factors, and returns its length, or 0 when it fails. */
  take(): number {
    const { at, direction, perTau } = this;
    const { cone } = at;
    if (cone.degree === 0) {
      direction.solve(1, false);
      return this.move(1, 1) ? 1 : 0;
    }
    const kappa = this.kappa ||= at.mu;
    const mu = (at.gap + kappa) / (cone.degree + 1);
    cone.scale(at.residual.z, this.scaledResidual, Scale.InverseTranspose);
    assign(cone.lambda, perTau.q, -2);
    perTau.solve(1, false);

    direction.aimAt(0, 0);
    const reach = Math.min(1, this.solve(1, -kappa, true));
    const sigma = Math.max((1 - reach) ** 3, 1e-5);
    const weight = reach > 0.1 ? 1 : reach;

    direction.aimAt(sigma * mu, weight);
    const limit = this.solve(
      1 - sigma,
      sigma * mu - kappa - weight * this.dTau * this.dKappa,
      false,
    );
    const alpha = Math.min(1, direction.boundaryShare(limit) * limit);
    const tau = 1 + alpha * this.dTau;

    // Dividing by the new tau leaves a step along the direction without its multiple of the
    // iterate.
    axpy(cone.lambda, direction.scaledDs, -this.dTau);
    axpy(cone.lambda, direction.step.z, -this.dTau);
    this.kappa = (kappa + alpha * this.dKappa) / tau;
    return alpha > 0 && this.move(alpha / tau, 1 - sigma + this.dTau) ? alpha : 0;
  }

  /**
   * Solves for the embedding's direction, where kappa dtau + dkappa = qKappa. Returns its limit.
   */
  private solve(removed: number, qKappa: number, rough: boolean): number {
    const { kappa, direction, perTau, at: { gap, cone: { lambda } } } = this;
    direction.solve(removed, rough);
    // The embedding's last equation, written in residuals so that nothing large cancels.
    const dTau =
      (qKappa + dot(lambda, direction.q) + removed * (kappa + gap) + this.coupling(direction)) /
      Math.max(kappa, kappa + gap - this.coupling(perTau));
    this.dTau = dTau;
    this.dKappa = qKappa - kappa * dTau;
    axpy(perTau.step.all, direction.step.all, dTau);
    axpy(lambda, direction.step.z, dTau);
    for (let i = 0; i < lambda.length; i++) {
      direction.scaledDs[i] = direction.q[i] - direction.step.z[i];
    }
    direction.measureReach();
    return Math.min(
      direction.primalLimit,
      direction.dualLimit,
      1 / Math.max(0, -dTau, -this.dKappa / kappa),
    );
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
