// The step for linear and quadratic objectives, on the homogeneous embedding of Andersen and Ye.
// Its extra pair (tau, kappa) lets the whole iterate grow, so a start that is too small does not
// jam, and an infeasible or unbounded problem runs off along its certificate.
//
// The iterate is kept divided by tau, so the Newton equations stay those of the problem itself. A
// change dtau adds dtau times the direction with q = -2 lambda that removes all residuals.
//
// That takes a third solve, and one step length for both sides. So while steps are long, tau is
// left alone, and in an orthant the primal and the dual each go as far as they can.

import { Scale } from "../../cones/mod.ts";
import { assign, axpy, dot, zeros } from "../../linalg/mod.ts";
import { Direction } from "./direction.ts";
import type { Iterate } from "./iterate.ts";
import type { Accuracy, NewtonSystem } from "./newton_system.ts";
import { type Centring, NO_CENTRING, type StepGoal, type StepRule } from "./step_rule.ts";

/** The least centring parameter sigma, which bounds how far mu can fall in one step. */
const LEAST_SIGMA = 1e-5;
/** A predictor that can go less far than this has its second-order term scaled by its step. */
const SHORT_STEP = 0.1;
/** The embedding is taken up after a shorter step, and left after a longer one that keeps tau. */
const EMBEDDING = { below: 0.3, above: 0.5, leastTau: 0.9 };
/** Further correctors pay where a factorisation costs this many solves for each. */
const SOLVES_PER_CORRECTOR = 3;
const MOST_CORRECTORS = 2;
/** They are for steps shorter than this, and each aims so much further. */
const LONG_STEP = 0.9;
const STRETCH = 0.3;
/** A step shorter than this gets one whatever it costs. */
const POOR_STEP = 0.5;

export class HomogeneousStep implements StepRule {
  private isEmbedded: boolean;
  private kappa = NaN;
  private dTau = 0;
  private dKappa = 0;
  /** The corrector's step to the boundary, and the fraction of the residuals that it removes. */
  private limit = 0;
  private removed = 1;
  private readonly spares: Direction[] = [];
  /** W^-T r_z */
  private readonly scaledResidual: Float64Array;

  constructor(
    private readonly at: Iterate,
    private readonly newton: NewtonSystem,
    private readonly direction: Direction,
  ) {
    this.scaledResidual = zeros(at.cone.size);
    this.isEmbedded = at.cone.semidefiniteAt < at.cone.size;
  }

  /** What a unit of dtau adds to the direction. Many solves never need it. */
  private get perTau(): Direction {
    return this.spares[0] ??= new Direction(this.at, this.newton);
  }

  /** Scratch space for a corrector. */
  private get trial(): Direction {
    if (!this.isEmbedded) return this.perTau;
    return this.spares[1] ??= new Direction(this.at, this.newton);
  }

  /** Mehrotra's rule: sigma = (1 - affineStep)^3. */
  predict(goal: StepGoal): Centring {
    const { at, direction } = this;
    const { cone } = at;
    if (cone.degree === 0) return NO_CENTRING;
    if (!this.isEmbedded || !this.kappa) this.kappa = at.mu;
    const mu = (at.gap + this.kappa) / (cone.degree + 1);
    if (this.isEmbedded) {
      cone.scale(at.residual.z, this.scaledResidual, Scale.InverseTranspose);
      assign(cone.lambda, this.perTau.q, -2);
      this.perTau.solve(1, "refined");
    }

    // A step that holds the gap can be a full one, which removes the residuals outright.
    if (goal !== "gap") return { target: mu / 2, secondOrder: 0, removed: 1 };
    direction.aimAt(0, 0);
    const affineStep = Math.min(1, this.solve(direction, 1, -this.kappa, "rough"));
    const left = this.isEmbedded
      ? 1 - affineStep
      : direction.gapAfter(...this.lengths(direction, 1)) / at.gap;
    const sigma = Math.max(Math.min(1, left) ** 3, LEAST_SIGMA);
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
    this.limit = this.solve(direction, removed, qKappa, "refined");
    this.improve(target, qKappa);
  }

  step(): number {
    const { direction, limit, dTau } = this;
    const { cone } = this.at;
    if (cone.degree === 0) return this.move(1, 1, 1) ? 1 : 0;
    const fraction = direction.fractionToBoundary(limit);
    const alpha = Math.min(1, fraction * limit);
    if (!this.isEmbedded) {
      this.isEmbedded = alpha < EMBEDDING.below;
      this.kappa = NaN;
      return this.move(...this.lengths(direction, fraction), this.removed) ? alpha : 0;
    }
    const tau = 1 + alpha * dTau;
    this.isEmbedded = cone.semidefiniteAt < cone.size || alpha < EMBEDDING.above ||
      tau < EMBEDDING.leastTau;

    // (u + alpha du) / tau = u + (alpha / tau) (du - dtau u), and lambda is the scaled s and z.
    axpy(cone.lambda, direction.scaledDs, -dTau);
    axpy(cone.lambda, direction.step.z, -dTau);
    this.kappa = (this.kappa + alpha * this.dKappa) / tau;
    return alpha > 0 && this.move(alpha / tau, alpha / tau, this.removed + dTau) ? alpha : 0;
  }

  /**
   * Solves for the embedding's direction, where kappa dtau + dkappa = qKappa. Returns the step at
   * which s, z, tau or kappa leaves its cone.
   */
  private solve(direction: Direction, removed: number, qKappa: number, accuracy: Accuracy): number {
    const { kappa } = this;
    const { gap } = this.at;
    const { lambda } = this.at.cone;
    direction.solve(removed, accuracy);
    if (!this.isEmbedded) {
      direction.longestStep();
      return Math.min(direction.primalLimit, direction.dualLimit);
    }

    // The embedding's last equation, written in residuals so that nothing large cancels.
    const { perTau } = this;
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

  /** The primal and the dual step, at this fraction of the way to the boundary. */
  private lengths({ primalLimit, dualLimit }: Direction, fraction: number): [number, number] {
    const primal = Math.min(1, fraction * primalLimit);
    const dual = Math.min(1, fraction * dualLimit);
    if (this.at.cone.curved.length === 0) return [primal, dual];
    return [Math.min(primal, dual), Math.min(primal, dual)];
  }

  /** Further correctors, each kept only if it lengthens the step. */
  private improve(target: number, qKappa: number): void {
    const { direction, at: { cone } } = this;
    // In the later cones a solve scales as dearly as a factorisation does.
    if (cone.semidefiniteAt < cone.size) return;
    const affordable = Math.min(MOST_CORRECTORS, this.newton.kkt.factorCost / SOLVES_PER_CORRECTOR);
    const most = Math.max(affordable, this.limit < POOR_STEP ? 1 : 0);
    for (let k = 1; k <= most && this.limit < LONG_STEP; k++) {
      const { dTau, dKappa, trial } = this;
      const [primal, dual] = this.reach(direction, this.limit);
      const { scaledDs, step } = direction;
      if (cone.curved.length > 0) {
        // Mehrotra's corrector again, with the second-order term of the present direction.
        cone.linearize(target, 1, scaledDs, step.z, trial.q);
        qKappa = target - this.kappa - dTau * dKappa;
      } else {
        // Gondzio's: the products s z that a longer step would leave far off are drawn in.
        const aims = [Math.min(1, primal + STRETCH), Math.min(1, dual + STRETCH)] as const;
        trial.q.set(direction.q);
        cone.orthant.drawIn(cone.lambda, target, aims, scaledDs, step.z, trial.q);
      }
      const limit = this.solve(trial, this.removed, qKappa, "as before");
      const [newPrimal, newDual] = this.reach(trial, limit);
      if (!(newPrimal + newDual > primal + dual)) {
        this.dTau = dTau;
        this.dKappa = dKappa;
        return;
      }
      direction.take(trial);
      this.limit = limit;
    }
  }

  /** How far each side could go along a direction for which `solve` has returned `limit`. */
  private reach(direction: Direction, limit: number): [number, number] {
    return this.isEmbedded ? [Math.min(1, limit), Math.min(1, limit)] : this.lengths(direction, 1);
  }

  /** dx'r_x - dy'r_y - dz'r_z */
  private coupling({ step }: Direction): number {
    const { residual } = this.at;
    return dot(step.x, residual.x) - dot(step.y, residual.y) - dot(step.z, this.scaledResidual);
  }

  private move(length: number, dual: number, removed: number): boolean {
    const { at, direction } = this;
    if (!Number.isFinite(length * dot(direction.step.all, direction.step.all))) return false;
    direction.unscale(removed);
    axpy(direction.step.x, at.point.x, length);
    return direction.moveInCone(length, dual) && at.evaluate();
  }
}
