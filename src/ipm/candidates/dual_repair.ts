// Turns multipliers that nearly balance the gradient into a dual point that does so to rounding.
// Newton's equations give the least change in the metric of the barrier, which spares the small
// multipliers:
//
//     H dx + A'dy + M'dz = -gradient        A dx = 0        M dx - W'W dz = 0
//
// Only the first must hold, so factors that are old or regularised merely take more rounds.

import { Scale } from "../../cones/mod.ts";
import { assign, integers, type LinearMap, touchesMarked, zeros } from "../../linalg/mod.ts";
import {
  ConjugateResiduals,
  type FactoredSystem,
  type KktMethod,
  type Stacked,
} from "../../kkt/mod.ts";
import type { DualPoint } from "../check/mod.ts";
import { ROUNDOFF, VANISHING } from "../../program/mod.ts";
import type { CentralPath } from "../path/central_path.ts";

const MOST_ROUNDS = 12;
/** A round that leaves more than this fraction of the imbalance is slow. Two of those end it. */
const SLOW = 0.25;
const MOST_SLOW_ROUNDS = 2;
/** A column that stays unbalanced by this fraction of its terms cannot be corrected. */
const UNBALANCED = 1e-3;
/** A correction that leaves less than this fraction of a multiplier has wiped it out. */
const WIPED_OUT = 1e-3;

/** Which multipliers are held at zero. One that is held never comes back. */
export interface Holding {
  /** Marks those that are held from the start, in the layout of `Stacked.all`. */
  readonly isHeld?: Int32Array;
  /**
   * Whether to hold only those that are wiped out, and not all that seem to be vanishing, and to
   * accelerate from the first round: along flat directions a plain solve can be far off.
   */
  readonly isCareful?: boolean;
}

/**
 * Corrects the dual point with the last factors of `path`, which is its program's own or that of a
 * relaxation with one more variable and row.
 */
export function balance(
  dual: DualPoint,
  path: CentralPath,
  { isHeld, isCareful = false }: Holding = {},
): boolean {
  if (!isHeld && dual.isBalanced()) return true;
  const correction = new DualCorrection(dual, path, isHeld, isCareful ? WIPED_OUT : VANISHING);
  if (isHeld) correction.zeroHeld();
  let isAccelerated = isCareful;
  let imbalance = dual.imbalance;
  let slowRounds = 0;

  for (let round = 0; imbalance > ROUNDOFF; round++) {
    if (round === MOST_ROUNDS || slowRounds === MOST_SLOW_ROUNDS) return false;
    const before = imbalance;
    const held = correction.held;
    correction.correct(isAccelerated);
    imbalance = dual.imbalance;
    // The first round may leave a second-order error, which a plain round removes.
    if (imbalance <= SLOW * before || round === 0) continue;
    if (isAccelerated && imbalance > UNBALANCED) {
      correction.releaseUnbalanced();
      imbalance = dual.imbalance;
    }
    if (isAccelerated && imbalance > SLOW * before && correction.held === held) slowRounds++;
    isAccelerated = true;
  }
  return imbalance <= ROUNDOFF;
}

class DualCorrection implements FactoredSystem {
  /** How many multipliers have been set to zero. */
  held = 0;
  /** Marks them, in the layout of `Stacked.all`. */
  private readonly isHeld: Int32Array;
  private readonly firstSlack: number;
  /** Scratch space. */
  private readonly step: Stacked;
  private readonly change: Stacked;
  private readonly unscaled: Float64Array;
  private readonly weightsBefore: Float64Array;

  constructor(
    private readonly dual: DualPoint,
    private readonly path: CentralPath,
    isHeld: Int32Array | undefined,
    /** A multiplier that is cut below this fraction of itself is held. */
    private readonly leastFraction: number,
  ) {
    const { all, z } = dual.multipliers;
    this.isHeld = isHeld ?? integers(all.length);
    this.firstSlack = all.length - z.length;
    this.step = path.at.point.blank();
    this.change = dual.multipliers.blank();
    this.unscaled = zeros(this.step.z.length);
    this.weightsBefore = zeros(dual.weights.length);
  }

  get kkt(): KktMethod {
    return this.path.newton.kkt;
  }

  /** v.x -= H dx + A'dy + M'dz, without the multipliers that are held. */
  subtractProduct(u: Stacked, v: Stacked): void {
    const { at } = this.dual;
    const change = this.changeOf(u);
    const image = v.x.subarray(0, change.x.length);
    at.addConstraintGradients(change, image, -1);
    if (this.dual.minorant) at.curvature.hessian.addTimes(change.x, image, -1);
  }

  /** One round. Conjugate residuals make up for raised pivots, at the price of more solves. */
  correct(isAccelerated: boolean): void {
    const { dual, path, isHeld, firstSlack } = this;
    const { y, z, znl } = dual.multipliers;
    const { step } = this;
    step.all.fill(0);
    const error = isAccelerated ? step.blank() : step;
    assign(dual.gradient, error.x, -1);
    if (isAccelerated) {
      const reserved = path.at.budget.memory;
      const weights = zeros(step.all.length).fill(1);
      for (let j = 0; j < dual.terms.length; j++) {
        weights[j] = dual.terms[j] > 0 ? 1 / dual.terms[j] : 1;
      }
      new ConjugateResiduals(this, weights, path.at.budget).improve(step, error, ROUNDOFF);
      path.at.budget.memory = reserved;
    } else {
      this.kkt.solve(step);
    }

    const { x: dx, y: dy, z: dz } = this.changeOf(step);
    this.holdVanishing(dz);
    for (let i = 0; i < y.length; i++) y[i] += dy[i];
    for (let i = 0; i < z.length; i++) z[i] = isHeld[firstSlack + i] ? 0 : z[i] + dz[i];
    const { weightsBefore } = this;
    assign(dual.weights, weightsBefore, 1);
    for (let k = 0; k < znl.length; k++) dual.weights[k + 1] = znl[k];
    dual.minorant?.tilt(dx, weightsBefore, dual.weights);
    dual.measure();
  }

  /**
   * Where the optimal set is unbounded, some columns hold nothing but multipliers that must be
   * exactly zero, and the barrier never lets them get there. They are set to zero outright.
   */
  releaseUnbalanced(): void {
    const { dual, firstSlack } = this;
    const { gradient, terms, weights, multipliers } = dual;
    const { G, A } = dual.at.program;
    const isMarked = integers(gradient.length);
    for (let j = 0; j < gradient.length; j++) {
      if (Math.abs(gradient[j]) > UNBALANCED * terms[j]) isMarked[j] = 1;
    }
    dual.minorant?.release(isMarked, weights);
    for (let k = 1; k < weights.length; k++) if (weights[k] === 0) this.hold(firstSlack + k - 1);
    this.holdRows(A, gradient.length, isMarked);
    this.holdRows(G, firstSlack + multipliers.znl.length, isMarked);
    dual.at.cone.spreadZeros(this.isHeld.subarray(firstSlack));
    this.zeroHeld();
  }

  zeroHeld(): void {
    const { dual, isHeld } = this;
    const { multipliers, weights } = dual;
    for (let i = 0; i < isHeld.length; i++) if (isHeld[i]) multipliers.all[i] = 0;
    weights.set(multipliers.znl, 1);
    dual.measure();
  }

  /** A solution of the path's equations as a change of the dual point, until the next call. */
  private changeOf(step: Stacked): Stacked {
    const { change } = this;
    const { x, y, znl, zl, all } = change;
    const { unscaled: dz } = this;
    this.path.at.cone.scale(step.z, dz, Scale.Inverse);
    for (let j = 0; j < x.length; j++) x[j] = step.x[j];
    y.set(step.y);
    for (let k = 0; k < step.znl.length; k++) znl[k] = dz[k];
    for (let i = 0; i < zl.length; i++) zl[i] = dz[dz.length - zl.length + i];
    for (let i = x.length; i < all.length; i++) if (this.isHeld[i]) all[i] = 0;
    return change;
  }

  private holdVanishing(dz: Float64Array): void {
    const { z } = this.dual.multipliers;
    const { cone } = this.dual.at;
    const holdIfVanishing = (i: number): void => {
      if (z[i] + dz[i] < this.leastFraction * z[i]) this.hold(this.firstSlack + i);
    };
    for (let i = 0; i < cone.orthant.size; i++) holdIfVanishing(i);
    for (const part of cone.semidefinite) {
      for (let i = 0; i < part.order; i++) holdIfVanishing(part.at + i * (part.order + 1));
      part.spreadZeros(this.isHeld.subarray(this.firstSlack));
    }
    // Once the graph of such a cone has no multiplier, those of its arguments lie in an orthant.
    for (const { at, shape } of cone.nonsymmetric) {
      const k = at + shape.k;
      const isInside = shape.isInterior(
        z[at] + dz[at],
        z[at + 1] + dz[at + 1],
        z[at + 2] + dz[at + 2],
        "dual",
      );
      if (isInside || (z[k] + dz[k]) / z[k] >= this.leastFraction) continue;
      this.hold(this.firstSlack + k);
      for (const i of [at + shape.i, at + shape.j]) {
        if (z[i] > 0) holdIfVanishing(i);
        else this.hold(this.firstSlack + i);
      }
    }
    for (const { at, size } of cone.curved) {
      let before = 0;
      let change = 0;
      for (let i = at; i < at + size; i++) {
        before += cone.identity[i] * z[i];
        change += cone.identity[i] * dz[i];
      }
      if (before + change >= this.leastFraction * before) continue;
      for (let i = at; i < at + size; i++) this.hold(this.firstSlack + i);
    }
  }

  private holdRows(M: LinearMap, first: number, isMarked: Int32Array): void {
    if (typeof M === "function") return;
    for (let i = 0; i < M.rows; i++) if (touchesMarked(M, i, isMarked)) this.hold(first + i);
  }

  private hold(entry: number): void {
    if (!this.isHeld[entry]) this.held++;
    this.isHeld[entry] = 1;
  }
}
