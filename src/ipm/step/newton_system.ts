// The Newton equations at an iterate: regularised for the factorisation, and refined against the
// true matrix. The unknowns are (ux, uy, W uz).

import { Scale } from "../../cones/mod.ts";
import { BuiltInKkt, CustomKkt, type KktMethod, type Stacked } from "../../kkt/mod.ts";
import {
  addTimes,
  assign,
  axpy,
  dot,
  entryCount,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import type { Damping } from "./damping.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { hasExactModel } from "../standard_form/program.ts";

/** The least pivot of a variable, in its natural units. */
const PRIMAL_FLOOR = 1e-10;
/**
 * `dualFloor` is the least pivot of a row, and a solve is accurate enough when its error is the
 * share `inexactness` of what the step must remove. Under a line search the model is rough anyway,
 * and residuals fall ahead of the gap, so that paired inequalities lose their slacks sooner.
 */
const EXACT_MODEL = { dualFloor: 1e-10, inexactness: 1e-4 };
const ROUGH_MODEL = { dualFloor: 1e-7, inexactness: 1e-2 };
const MOST_KRYLOV_STEPS = 12;

export class NewtonSystem {
  readonly kkt: KktMethod;
  isFactored = false;
  /** Whether the last checked solve had to be refined. */
  neededRefinement = false;
  /** Under a line search, a solve that follows a very accurate one goes unchecked. */
  private skipsCheck = false;
  private readonly damping: Float64Array;
  private readonly floors: Stacked;
  private readonly error: Stacked;
  private readonly unscaled: Stacked;
  /** Corrections, and their orthonormal weighted images under the true matrix. */
  private readonly corrections: Stacked[] = [];
  private readonly images: Stacked[] = [];
  private readonly accuracy: typeof EXACT_MODEL;
  private readonly steps: number | undefined;
  private readonly productWork: number;

  constructor(private readonly at: Iterate, refinement: number | undefined) {
    const { program: { G, A, functions, kktsolver }, cone, point, budget } = at;
    this.kkt = kktsolver
      ? new CustomKkt(kktsolver, cone, point)
      : new BuiltInKkt(G as SparseMatrix, A as SparseMatrix, functions.hessian, cone, budget);
    this.accuracy = hasExactModel(functions) ? EXACT_MODEL : ROUGH_MODEL;
    this.steps = refinement ?? (kktsolver ? 1 : undefined);
    this.damping = zeros(point.x.length);
    this.floors = point.blank();
    this.error = point.blank();
    this.unscaled = point.blank();
    const entries = [G, A].reduce(
      (sum, M) => sum + (typeof M === "function" ? 0 : entryCount(M)),
      0,
    );
    this.productWork = 5000 + 20 * entries + 100 * point.all.length + cone.work / 6;
  }

  /**
   * With damping, H really gains the least pivots, so that no flat direction gets an endless step.
   */
  factor(damping?: Damping): void {
    const { point, units, size, program: { functions: { jacobian, hessian } } } = this.at;
    const { all: floors } = this.floors;
    const { all: unit } = units.of;
    const n = point.x.length;
    for (let j = 0; j < n; j++) {
      floors[j] = PRIMAL_FLOOR * units.objective / (size.x[j] * size.x[j]);
      if (damping) {
        this.damping[j] = floors[j] +
          (damping.weight > 0 ? damping.weight / damping.reach[j] ** 2 : 0);
      }
    }
    for (let i = n; i < floors.length; i++) {
      floors[i] = this.accuracy.dualFloor * unit[i] / size.all[i];
    }
    this.at.budget.spend(6 * this.productWork);
    this.kkt.factor({ point, jacobian, hessian, damping: this.damping, floors: this.floors });
    this.isFactored = true;
  }

  /** Solves for u. A rough solve is checked only while the factors are proving inaccurate. */
  solve(rhs: Stacked, u: Stacked, rough: boolean): void {
    u.all.set(rhs.all);
    this.kkt.solve(u);
    if (this.steps !== undefined) this.refineBy(this.steps, rhs, u);
    else if (!rough && this.skipsCheck) this.skipsCheck = false;
    else if (!rough || this.neededRefinement) this.refineAsNeeded(rhs, u);
  }

  private refineBy(steps: number, rhs: Stacked, u: Stacked): void {
    const { error } = this;
    for (let step = 0; step < steps; step++) {
      error.all.set(rhs.all);
      this.subtractProduct(u, error);
      this.kkt.solve(error);
      axpy(error.all, u.all, 1);
    }
  }

  /**
   * Generalised conjugate residuals, preconditioned by the factors. Each raised pivot is an error
   * of rank one, which this removes in about one step where plain refinement would crawl. Errors
   * are weighted by the sizes of the unknowns, so that all are in the units of the objective.
   */
  private refineAsNeeded(rhs: Stacked, u: Stacked): void {
    const {
      error,
      corrections,
      images,
      at: { size: { all: weights }, residual, mu, cone, budget },
    } = this;
    const enough = this.accuracy.inexactness *
      (weightedNorm(residual.all, weights) + mu * Math.sqrt(cone.degree));
    error.all.set(rhs.all);
    this.subtractProduct(u, error);
    let norm = weightedNorm(error.all, weights);
    this.neededRefinement = norm > enough;
    this.skipsCheck = this.accuracy === ROUGH_MODEL && norm < 1e-5 * enough;
    for (let k = 0, slowSteps = 0; norm > enough && k < MOST_KRYLOV_STEPS && slowSteps < 2; k++) {
      if (k === images.length) {
        budget.reserve(16 * weights.length, "its iterates");
        corrections.push(u.blank());
        images.push(u.blank());
      }
      const correction = corrections[k].all;
      const image = images[k].all;
      correction.set(error.all);
      this.kkt.solve(corrections[k]);
      image.fill(0);
      this.subtractProduct(corrections[k], images[k]);
      for (let i = 0; i < image.length; i++) image[i] *= -weights[i];
      for (let j = 0; j < k; j++) {
        const overlap = dot(images[j].all, image);
        axpy(images[j].all, image, -overlap);
        axpy(corrections[j].all, correction, -overlap);
      }
      const length = Math.sqrt(dot(image, image));
      // An image lost in rounding belongs to a null direction: the equations have no solution
      // there.
      if (!(length > 1e-7 * norm && length < Infinity)) break;
      assign(image, image, 1 / length);
      assign(correction, correction, 1 / length);
      let step = 0;
      for (let i = 0; i < image.length; i++) step += image[i] * weights[i] * error.all[i];
      if (Math.abs(step) < 0.01 * norm) break;
      axpy(correction, u.all, step);
      for (let i = 0; i < image.length; i++) error.all[i] -= step * image[i] / weights[i];
      const before = norm;
      norm = weightedNorm(error.all, weights);
      if (norm > 0.9 * before) slowSteps++;
    }
  }

  /** v -= K u */
  private subtractProduct(u: Stacked, v: Stacked): void {
    const { at, unscaled, damping } = this;
    const { cone, program: { functions, G, A } } = at;
    at.budget.spend(this.productWork);
    cone.scale(u.z, unscaled.z, Scale.Transpose);
    axpy(unscaled.z, v.z, 1);
    cone.scale(u.z, unscaled.z, Scale.Inverse);
    for (let i = 0; i < u.y.length; i++) unscaled.y[i] = u.y[i];
    at.addConstraintGradients(unscaled, v.x, -1);
    functions.hessian.addTimes(u.x, v.x, -1);
    for (let j = 0; j < damping.length; j++) v.x[j] -= damping[j] * u.x[j];
    addTimes(A, u.x, v.y, -1);
    addTimes(functions.jacobian, u.x, v.znl, -1);
    addTimes(G, u.x, v.zl, -1);
  }
}

function weightedNorm(u: Float64Array, weights: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < u.length; i++) squares += (u[i] * weights[i]) ** 2;
  return Math.sqrt(squares);
}
