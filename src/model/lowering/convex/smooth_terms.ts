import type { Functions } from "../../../ipm/mod.ts";
import { Hessian } from "../../../kkt/mod.ts";
import {
  addSparse,
  BlockSum,
  integers,
  integersOf,
  RowBuilder,
  type SparseMatrix,
  zeros,
} from "../../../linalg/mod.ts";
import { BlockGradients } from "../../../problem/mod.ts";
import type { Budget } from "../../../support/mod.ts";

/**
 * The functions of one affine argument u, with a parameter p, that the convex models are made of.
 */
export const Curve = {
  Linear: 0,
  Exp: 1,
  Log: 2,
  /** u^p */
  Power: 3,
  /** u log u */
  XLogX: 4,
  Softplus: 5,
  /** sqrt(p + u^2) */
  Hyperbola: 6,
  /** u log(u / v), where v is the argument of the next term. Each has one variable. */
  RelativeEntropy: 7,
  /** The second argument of the term before. */
  Partner: 8,
} as const;

/** Term k is scale[k] times its curve at F_k x + g_k. */
export interface Terms {
  readonly F: SparseMatrix;
  readonly g: Float64Array;
  readonly curve: Int32Array;
  readonly scale: Float64Array;
  readonly parameter: Float64Array;
  /**
   * Function i has the terms from firstTerm[i] up to firstTerm[i + 1]. The objective comes first.
   */
  readonly firstTerm: Int32Array;
}

/** A term on more variables than this enters the Hessian as a row of B, which keeps S sparse. */
const FEW_VARIABLES = 12;

/** The value, slope and curvature of the last curve evaluated. */
const at = /* @__PURE__ */ new Float64Array(3);

/** The value of a curve, or NaN outside its domain. v is a relative entropy's second argument. */
export function evaluateCurve(curve: number, u: number, p: number, v: number): number {
  let value = u;
  let slope = 1;
  let bend = 0;
  if (curve === Curve.Exp) value = slope = bend = Math.exp(u);
  else if (curve === Curve.Log) {
    value = Math.log(u);
    slope = 1 / u;
    bend = -slope * slope;
  } else if (curve === Curve.Power && p === 2) {
    value = u * u;
    slope = 2 * u;
    bend = 2;
  } else if (curve === Curve.Power) {
    const reduced = u > 0 || (p > 0 && p % 2 === 0)
      ? (p === -1 ? 1 / (u * u * u) : u ** (p - 2))
      : NaN;
    value = reduced * u * u;
    slope = p * reduced * u;
    bend = p * (p - 1) * reduced;
  } else if (curve === Curve.XLogX || curve === Curve.RelativeEntropy) {
    const log = u > 0 ? Math.log(curve === Curve.XLogX ? u : u / v) : NaN;
    value = u * log;
    slope = log + 1;
    bend = 1 / u;
  } else if (curve === Curve.Softplus) {
    const small = Math.exp(-Math.abs(u));
    const share = 1 / (1 + small);
    value = Math.max(u, 0) + (small > 1e-3 ? -Math.log(share) : Math.log1p(small));
    slope = u > 0 ? share : small * share;
    bend = small * share * share;
  } else if (curve === Curve.Hyperbola) {
    value = Math.sqrt(p + u * u);
    slope = u / value;
    bend = p / (value * value * value);
  }
  at[1] = slope;
  at[2] = bend;
  return value;
}

/** Functions that are sums of curves, with exact sparse derivatives. */
export class SmoothTerms implements Functions {
  readonly kind: Functions["kind"];
  readonly exponents = undefined;
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: SparseMatrix;
  readonly hessian: Hessian;
  private readonly u: Float64Array;
  private readonly slopes: Float64Array;
  private readonly bends: Float64Array;
  private readonly gradients: BlockGradients;
  private readonly sum: BlockSum;
  private readonly blockOf: Int32Array;
  private readonly pair = zeros(2);

  constructor(private readonly terms: Terms, private readonly budget: Budget) {
    const { F, g, curve, parameter, firstTerm } = terms;
    const { cols: n, rowStart, columns } = F;
    const isQuadratic = firstTerm.length === 2 &&
      curve.every((each, k) =>
        each === Curve.Linear || (each === Curve.Power && parameter[k] === 2)
      );
    this.kind = isQuadratic ? (curve.length > 1 ? "quadratic" : "linear") : "general";
    this.values = zeros(firstTerm.length - 2);
    this.u = zeros(g.length);
    this.slopes = zeros(g.length);
    this.bends = zeros(g.length);
    this.gradients = new BlockGradients(F, firstTerm, budget);
    this.gradient = this.gradients.first;
    this.jacobian = this.gradients.others;
    this.blockOf = integers(curve.length);
    const start = [0];
    const members: number[] = [];
    const long = new RowBuilder();
    for (let k = 0; k < curve.length; k++) {
      const first = rowStart[k];
      const end = rowStart[k + 1];
      const last = start.at(-2) ?? 0;
      if (curve[k] === Curve.Linear || curve[k] === Curve.Partner) continue;
      // The rows of a dense matrix all fall on the same block.
      let repeats = start.length > 1 && curve[k] !== Curve.RelativeEntropy &&
        members.length - last === end - first;
      for (let p = first; repeats && p < end; p++) {
        repeats = members[last + p - first] === columns[p];
      }
      if (curve[k] === Curve.RelativeEntropy) {
        members.push(
          Math.min(columns[first], columns[end]),
          Math.max(columns[first], columns[end]),
        );
      } else if (end - first > FEW_VARIABLES) {
        long.addRow(F, k);
        long.endRow();
      } else if (!repeats) {
        for (let p = first; p < end; p++) members.push(columns[p]);
      }
      if (members.length > start.at(-1)!) start.push(members.length);
      this.blockOf[k] = start.length - 2;
    }
    this.sum = new BlockSum(n, integersOf(start), integersOf(members), budget);
    this.hessian = new Hessian(n, this.sum.matrix, long.build(n));
  }

  evaluate(x: Float64Array): boolean {
    const { u, slopes, bends, values, terms: { F, g, curve, scale, parameter, firstTerm } } = this;
    this.budget.spend(150 * u.length + 30 * F.values.length);
    u.set(g);
    addSparse(F, x, u, 1);
    let zero = 0;
    for (let i = 0, k = 0; i <= values.length; i++) {
      let value = 0;
      for (; k < firstTerm[i + 1]; k++) {
        if (curve[k] === Curve.Partner) slopes[k] = -scale[k] * u[k - 1] / u[k];
        else {
          value += scale[k] *
            evaluateCurve(
              curve[k],
              u[k],
              parameter[k],
              curve[k] === Curve.RelativeEntropy ? u[k + 1] : 0,
            );
          slopes[k] = scale[k] * at[1];
          bends[k] = scale[k] * at[2];
        }
        zero += 0 * (value + slopes[k] + bends[k]);
      }
      if (i === 0) this.objective = value;
      else values[i - 1] = value;
    }
    return zero === 0;
  }

  differentiate(): boolean {
    this.gradients.update(this.slopes);
    return true;
  }

  differentiateTwice(weight: number, z: Float64Array): boolean {
    const { u, bends, sum, pair, terms: { F: { rowStart, columns, values }, curve, firstTerm } } =
      this;
    const factor = this.hessian.B.values;
    this.budget.spend(60 * values.length);
    sum.matrix.values.fill(0);
    for (let i = 0, k = 0, filled = 0; i <= z.length; i++) {
      for (const multiplier = i === 0 ? weight : z[i - 1]; k < firstTerm[i + 1]; k++) {
        const first = rowStart[k];
        const end = rowStart[k + 1];
        const bend = multiplier * bends[k];
        if (curve[k] === Curve.Linear || curve[k] === Curve.Partner) continue;
        if (curve[k] === Curve.RelativeEntropy) {
          const own = columns[first] < columns[end] ? 0 : 1;
          pair[own] = values[first];
          pair[1 - own] = -values[end] * u[k] / u[k + 1];
          sum.addOuterProduct(this.blockOf[k], pair, 0, 2, bend);
        } else if (end - first <= FEW_VARIABLES) {
          sum.addOuterProduct(this.blockOf[k], values, first, end, bend);
        } else {
          const root = Math.sqrt(bend);
          for (let p = first; p < end; p++) factor[filled++] = root * values[p];
        }
      }
    }
    return true;
  }

  recession(): undefined {
    return undefined;
  }
}
