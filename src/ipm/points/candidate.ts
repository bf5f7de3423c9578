import type { ProductCone } from "../../cones/mod.ts";
import { Stacked } from "../../kkt/mod.ts";
import {
  absDot,
  addBothProducts,
  addTermSizes,
  addTransposeTimes,
  copyOf,
  dot,
  zeros,
} from "../../linalg/mod.ts";
import type { Curvature, Evaluation, Program } from "../../program/mod.ts";

/** Variables, multipliers and slacks. */
export interface PrimalDual {
  /** x, y and z. */
  readonly point: Stacked;
  /** The slacks, laid out like z. */
  readonly s: Float64Array;
}

/** A primal-dual point of a program, with its own evaluation of the functions and its residuals. */
export class Candidate implements PrimalDual {
  readonly point: Stacked;
  readonly s: Float64Array;
  readonly evaluation: Evaluation;
  /** The dual residual in `x`, A x - b in `y`, and (f(x), G x - h) + s in `z`. */
  readonly residual: Stacked;
  gap = 0;

  /** It starts at x0, not yet evaluated. The cone and the curvature may be shared with others. */
  constructor(
    readonly program: Program,
    readonly cone: ProductCone,
    readonly curvature: Curvature,
  ) {
    const { x0, b, h, functions } = program;
    this.point = new Stacked(x0.length, b.length, functions.constraints, h.length);
    this.s = zeros(cone.size);
    this.evaluation = functions.newEvaluation();
    this.residual = this.point.blank();
    this.point.x.set(x0);
  }

  /** Another candidate for the same program. */
  spare(): Candidate {
    return new Candidate(this.program, this.cone, this.curvature);
  }

  /** Takes a point's values, and neither evaluates nor measures them. */
  load({ point, s }: PrimalDual): void {
    this.point.all.set(point.all);
    this.s.set(s);
  }

  /** Evaluates the functions and their gradients at x. False outside the domain. */
  evaluate(): boolean {
    return this.evaluation.evaluate(this.point.x) && this.evaluation.differentiate();
  }

  /** Brings the residuals and the gap up to date with the evaluation. */
  measure(): void {
    const { point, s, residual } = this;
    const { G, h, A, b } = this.program;
    const { gradient, values } = this.evaluation;
    const { x: dual, y: equalities, z: slacks } = residual;
    const m = values.length;
    dual.set(gradient);
    addTransposeTimes(this.evaluation.jacobian, point.znl, dual, 1);
    for (let i = 0; i < b.length; i++) equalities[i] = -b[i];
    addBothProducts(A, point.x, equalities, point.y, dual, 1);
    for (let i = 0; i < m; i++) slacks[i] = values[i] + s[i];
    for (let i = 0; i < h.length; i++) slacks[m + i] = s[m + i] - h[i];
    addBothProducts(G, point.x, residual.zl, point.zl, dual, 1);
    this.gap = dot(s, point.z);
  }

  /** Sets s to what x leaves of each row, or to zero where it misses a row of the orthant. */
  takeSlacksOfRows(): void {
    const { s, residual, cone } = this;
    s.fill(0);
    this.measure();
    for (let i = 0; i < s.length; i++) {
      s[i] = i < cone.orthant.size ? Math.max(0, -residual.z[i]) : -residual.z[i];
      residual.z[i] += s[i];
    }
    this.gap = dot(s, this.point.z);
  }

  /** v += alpha (Df' znl + G' zl + A' y) */
  addConstraintGradients({ y, znl, zl }: Stacked, v: Float64Array, alpha: number): void {
    const { G, A } = this.program;
    addTransposeTimes(this.evaluation.jacobian, znl, v, alpha);
    addTransposeTimes(G, zl, v, alpha);
    addTransposeTimes(A, y, v, alpha);
  }

  /** v += |Df|' |znl| + |G|' |zl| + |A|' |y| */
  addGradientTerms({ y, znl, zl }: Stacked, v: Float64Array): void {
    const { G, A } = this.program;
    addTermSizes(this.evaluation.jacobian, znl, v, true);
    addTermSizes(G, zl, v, true);
    addTermSizes(A, y, v, true);
  }
}

export function copyOfPoint({ point, s }: PrimalDual): PrimalDual {
  return { point: point.copy(), s: copyOf(s) };
}

/** The sum of |multiplier| times |amount| over the rows: the amounts' worth in the objective. */
export function weighted(amounts: Stacked, { y, z }: Stacked): number {
  return absDot(amounts.y, y) + absDot(amounts.z, z);
}
