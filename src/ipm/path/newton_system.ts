// The Newton equations K u = rhs at an iterate: regularised for the factorisation, and refined
// against the true matrix. The unknowns are (ux, uy, W uz).

import { Scale } from "../../cones/mod.ts";
import {
  BuiltInKkt,
  ConjugateResiduals,
  CustomKkt,
  type KktMethod,
  type Stacked,
  weightedNorm,
} from "../../kkt/mod.ts";
import {
  addBothProducts,
  axpy,
  entryCount,
  type LinearMap,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import { AGREEMENT, hasExactModel } from "../../program/mod.ts";
import type { Damping } from "./damping.ts";
import type { Iterate } from "./iterate.ts";

/** The least pivot of a variable, in its natural units. */
const PRIMAL_FLOOR = 1e-10;
/**
 * Where flat directions or dependent rows rest on their floors, the factors may be mostly noise.
 * So each time that a refined solve leaves half of what the step must remove, the floors take
 * the next of these factors. If that does not end it they were not the cause, and go back for good.
 */
const RAISED_FLOORS = [1, 100, 1e4];
/** A solve spares one more of the next their checks for each such fraction of the allowed error. */
const VERY_ACCURATE = 1e-4;
const MOST_UNCHECKED = 2;
/** The work of one iteration outside the KKT solver, in products with K. */
const PRODUCTS_PER_ITERATION = 6;

/**
 * A "rough" solve, which only predicts, is checked at most while the factors prove inaccurate. One
 * that is "as before" is checked if the last check led to a refinement.
 */
export type Accuracy = "rough" | "as before" | "refined";

/**
 * `dualFloor` is the least pivot of a row, and a solve is accurate enough when its error is the
 * fraction `inexactness` of what the step must remove. Under a line search the model is rough
 * anyway, and residuals fall ahead of the gap, so that paired inequalities lose their slacks
 * sooner.
 */
const EXACT_MODEL = { dualFloor: 1e-10, inexactness: 1e-4 };
/** Polishing makes up for what the last steps miss. */
const POLYHEDRAL_MODEL = { dualFloor: 1e-10, inexactness: 1e-3 };
const ROUGH_MODEL = { dualFloor: 1e-7, inexactness: 1e-2 };

export class NewtonSystem {
  readonly kkt: KktMethod;
  isFactored = false;
  /** Whether the last checked solve had to be refined. */
  private neededRefinement = false;
  private unchecked = 0;
  /** Whether some refinement could not halve its error. */
  private hasFailed = false;
  /** Whether a solve with the present factors calls for higher floors, and how often one has. */
  private wasLost = false;
  private losses = 0;
  private unrefined: Float64Array | undefined;
  private readonly damping: Float64Array;
  private readonly floors: Stacked;
  private readonly error: Stacked;
  private readonly unscaled: Stacked;
  private readonly krylov: ConjugateResiduals;
  private readonly model: typeof EXACT_MODEL;
  /** A fixed number of refinement steps, or undefined to refine as needed. */
  private readonly steps: number | undefined;
  private readonly productWork: number;
  /** Under a line search, the rows of the orthant in G that have one entry. */
  private readonly bounds: number[] = [];

  constructor(private readonly at: Iterate, refinement: number | undefined) {
    const { cone, point, budget } = at;
    const { G, A, functions, kktsolver } = at.program;
    this.kkt = kktsolver ? new CustomKkt(kktsolver, cone, point) : new BuiltInKkt(
      G as SparseMatrix,
      A as SparseMatrix,
      at.curvature.hessian,
      hasExactModel(functions),
      cone,
      budget,
    );
    const exact = cone.curved.length > 0 ? EXACT_MODEL : POLYHEDRAL_MODEL;
    this.model = hasExactModel(functions) ? exact : ROUGH_MODEL;
    this.steps = refinement ?? (kktsolver ? 1 : undefined);
    this.damping = zeros(point.x.length);
    this.floors = point.blank();
    this.error = at.scratch[1];
    this.unscaled = at.scratch[2];
    this.krylov = new ConjugateResiduals(this, at.size.all, budget);
    this.productWork = workOfProduct(at);
    if (this.model !== ROUGH_MODEL || typeof G === "function") return;
    for (let i = 0; i < at.program.dims.l; i++) {
      if (G.rowStart[i + 1] === G.rowStart[i] + 1) this.bounds.push(i);
    }
  }

  /**
   * With damping, H really gains the least pivots, so no flat direction gets an endless step.
   * `floorFactor` lowers those of the variables.
   */
  factor(damping?: Damping, floorFactor: number = 1): void {
    const { point, units, size: { all: size }, budget } = this.at;
    const { evaluation: { jacobian }, curvature: { hessian } } = this.at;
    if (this.wasLost) this.losses++;
    this.wasLost = false;
    const raised = RAISED_FLOORS[this.losses] ?? 1;
    const floors = this.floors.all;
    const floor = floorFactor * raised * PRIMAL_FLOOR * units.floorLevel;
    // Refinement fails where many rows rest on their floors, and their residuals would stay.
    const { dualFloor } = this.hasFailed ? EXACT_MODEL : this.model;
    const rowFloor = raised * dualFloor;
    const n = point.x.length;
    const unit = units.of.all;
    for (let j = 0; j < n; j++) floors[j] = floor / (size[j] * size[j]);
    for (let i = n; i < floors.length; i++) floors[i] = rowFloor * unit[i] / size[i];
    // A bound has no pivot to protect, and a high floor would let a tiny variable drift off its
    // slack.
    const firstRow = floors.length - point.zl.length;
    for (let k = 0; k < this.bounds.length; k++) {
      floors[firstRow + this.bounds[k]] *= EXACT_MODEL.dualFloor / dualFloor;
    }
    for (let j = 0; j < n; j++) this.damping[j] = damping ? floors[j] + damping.curvatureOf(j) : 0;
    budget.spend(PRODUCTS_PER_ITERATION * this.productWork);
    this.kkt.factor({ point, jacobian, hessian, damping: this.damping, floors: this.floors });
    this.isFactored = true;
  }

  /** Forgets how earlier solves have gone. */
  reset(): void {
    this.isFactored = false;
    this.neededRefinement = false;
    this.unchecked = 0;
    this.hasFailed = false;
    this.wasLost = false;
    this.losses = 0;
  }

  /** u := K^-1 rhs */
  solve(rhs: Stacked, u: Stacked, accuracy: Accuracy): void {
    u.all.set(rhs.all);
    this.kkt.solve(u);
    if (this.steps !== undefined) this.refineBy(this.steps, rhs, u);
    else if (accuracy === "refined" && this.unchecked > 0) this.unchecked--;
    else if (this.checks(accuracy)) this.refineAsNeeded(rhs, u);
  }

  private checks(accuracy: Accuracy): boolean {
    if (accuracy === "rough" && this.model === POLYHEDRAL_MODEL) return false;
    return accuracy === "refined" || this.neededRefinement;
  }

  /** v -= K u */
  subtractProduct(u: Stacked, v: Stacked): void {
    const { at, unscaled, damping } = this;
    const { G, A } = at.program;
    at.budget.spend(this.productWork);
    at.cone.scale(u.z, unscaled.z, Scale.Transpose);
    axpy(unscaled.z, v.z, 1);
    at.cone.scale(u.z, unscaled.z, Scale.Inverse);
    at.curvature.hessian.addTimes(u.x, v.x, -1);
    for (let j = 0; j < damping.length; j++) v.x[j] -= damping[j] * u.x[j];
    addBothProducts(A, u.x, v.y, u.y, v.x, -1);
    addBothProducts(at.evaluation.jacobian, u.x, v.znl, unscaled.znl, v.x, -1);
    addBothProducts(G, u.x, v.zl, unscaled.zl, v.x, -1);
  }

  /** Plain iterative refinement: u += K^-1 (rhs - K u). */
  private refineBy(steps: number, rhs: Stacked, u: Stacked): void {
    const { error } = this;
    for (let step = 0; step < steps; step++) {
      error.all.set(rhs.all);
      this.subtractProduct(u, error);
      this.kkt.solve(error);
      axpy(error.all, u.all, 1);
    }
  }

  /** Errors are weighted by the sizes of the unknowns, so all are in the units of the objective. */
  private refineAsNeeded(rhs: Stacked, u: Stacked): void {
    const { error, model } = this;
    const { size, residual, mu, cone } = this.at;
    const toRemove = weightedNorm(residual.all, size.all) + mu * Math.sqrt(cone.degree);
    const enough = model.inexactness * toRemove;
    error.all.set(rhs.all);
    this.subtractProduct(u, error);
    const whole = weightedNorm(error.all, size.all);
    // Equalities that agree only to their rounded digits leave an error that no step can remove.
    const { b } = this.at.program;
    for (let i = 0; i < b.length && this.hasFailed; i++) {
      if (Math.abs(error.y[i]) <= 10 * AGREEMENT * Math.min(1, Math.abs(b[i]))) error.y[i] = 0;
    }
    const norm = this.hasFailed ? weightedNorm(error.all, size.all) : whole;
    this.neededRefinement = norm > enough;
    const spare = Math.log(norm / enough) / Math.log(VERY_ACCURATE);
    this.unchecked = Math.min(MOST_UNCHECKED, Math.floor(spare));
    if (!this.neededRefinement) return;
    this.unrefined ??= zeros(u.all.length);
    this.unrefined.set(u.all);
    this.krylov.improve(u, error, enough);
    const left = weightedNorm(error.all, size.all);
    if (left <= enough) return;
    this.hasFailed ||= left > norm / 2;
    // The later cones lose digits in their own scaling, which no floor brings back.
    const mayBeFloors = model !== ROUGH_MODEL && cone.semidefiniteAt === cone.size;
    this.wasLost ||= left > toRemove / 2 && mayBeFloors;
    // A search that fails may have run off along a null direction, where its own error is no guide.
    error.all.set(rhs.all);
    this.subtractProduct(u, error);
    if (weightedNorm(error.all, size.all) > 2 * whole) u.all.set(this.unrefined);
  }
}

/** A fixed overhead, a cost for each entry and each unknown, and two scalings of the cones. */
function workOfProduct({ program, point, cone }: Iterate): number {
  const entriesOf = (M: LinearMap): number => typeof M === "function" ? 0 : entryCount(M);
  const entries = entriesOf(program.G) + entriesOf(program.A);
  return 5000 + 20 * entries + 100 * point.all.length + cone.work / PRODUCTS_PER_ITERATION;
}
