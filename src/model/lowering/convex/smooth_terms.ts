// The objective and the nonlinear constraints of a convex program, as the solver evaluates them.

import type { Hessian } from "../../../kkt/mod.ts";
import {
  addSparse,
  addTermSizes,
  assign,
  type ChangeOfVariables,
  integers,
  type SparseMatrix,
  zeros,
} from "../../../linalg/mod.ts";
import { BlockGradients, type BlockPattern, blockPattern } from "../../../problem/mod.ts";
import type { Curvature, Evaluation, Functions, Minorant } from "../../../program/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { WORK } from "../../costs.ts";
import { Curve, evaluateCurve, needsPositive } from "./curves.ts";
import { logDeterminant, triangleSize } from "./log_determinant.ts";
import { TermHessian } from "./term_hessian.ts";
import { isSquare, type TermList } from "./term_list.ts";
import { type TermLinearization, TermMinorant, type TermValues } from "./term_minorant.ts";

/** Functions that are sums of curves, with exact sparse derivatives. */
export class SmoothTerms implements Functions {
  readonly kind: Functions["kind"];
  readonly constraints: number;
  readonly isKnownConvex = true;
  private readonly pattern: BlockPattern;

  constructor(private readonly terms: TermList, private readonly budget: Budget) {
    this.kind = kindOf(terms);
    this.constraints = constraintCount(terms);
    this.pattern = blockPattern(terms.F, terms.firstTerm, budget);
  }

  newEvaluation(): Evaluation {
    return new TermEvaluation(this.terms, this.pattern, this.budget);
  }

  newCurvature(): Curvature {
    return new TermCurvature(this.terms, this.budget);
  }

  edges(): number[] {
    const { F: { cols, rowStart, columns }, g, curve, parameter } = this.terms;
    const isEdge = integers(cols);
    for (let k = 0; k < g.length; k++) {
      const isLone = g[k] === 0 && rowStart[k + 1] === rowStart[k] + 1;
      if (isLone && needsPositive(curve[k], parameter[k])) isEdge[columns[rowStart[k]]] = 1;
    }
    return [...isEdge.keys()].filter((j) => isEdge[j]);
  }

  substituted(change: ChangeOfVariables): Functions {
    const { terms, budget } = this;
    return new SmoothTerms({ ...terms, ...change.affine(terms.F, terms.g) }, budget);
  }
}

class TermEvaluation implements Evaluation {
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;
  readonly here: TermValues;
  readonly secondDerivatives: Float64Array;
  /** Receives the two derivatives of one curve. */
  private readonly derivatives = zeros(2);
  private readonly gradients: BlockGradients;

  constructor(
    private readonly terms: TermList,
    pattern: BlockPattern,
    private readonly budget: Budget,
  ) {
    const count = terms.g.length;
    this.values = zeros(constraintCount(terms));
    this.here = { u: zeros(count), values: zeros(count), slopes: zeros(count) };
    this.secondDerivatives = zeros(count);
    this.gradients = new BlockGradients(pattern);
    this.gradient = this.gradients.first;
    this.jacobian = this.gradients.others;
  }

  evaluate(x: Float64Array): boolean {
    const { secondDerivatives, derivatives, values } = this;
    const { u, values: termValues, slopes } = this.here;
    const { F, g, curve, scale, parameter, firstTerm } = this.terms;
    this.budget.spend(WORK.curve * u.length + WORK.multiplyAdd * F.values.length);

    // u = F x + g
    u.set(g);
    addSparse(F, x, u, 1);

    // 0 times a number is NaN unless that is finite, which tests every term without a branch.
    let zeroIfFinite = 0;
    for (let i = 0; i <= values.length; i++) {
      let value = 0;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (curve[k] === Curve.Partner) {
          // The derivative of u log(u / v) in v is -u / v.
          slopes[k] = -scale[k] * u[k - 1] / u[k];
        } else if (curve[k] === Curve.LogDeterminant) {
          value += this.evaluateLogDeterminant(k);
        } else if (curve[k] !== Curve.MatrixEntry) {
          const v = curve[k] === Curve.RelativeEntropy ? u[k + 1] : 0;
          termValues[k] = scale[k] * evaluateCurve(curve[k], u[k], parameter[k], v, derivatives);
          value += termValues[k];
          slopes[k] = scale[k] * derivatives[0];
          secondDerivatives[k] = scale[k] * derivatives[1];
        }
        zeroIfFinite += 0 * (value + slopes[k] + secondDerivatives[k]);
      }
      if (i === 0) this.objective = value;
      else values[i - 1] = value;
    }
    return zeroIfFinite === 0;
  }

  differentiate(): boolean {
    this.gradients.update(this.here.slopes);
    return true;
  }

  private evaluateLogDeterminant(k: number): number {
    const { u, values, slopes } = this.here;
    const { parameter: { [k]: n }, scale: { [k]: scale } } = this.terms;
    const end = k + triangleSize(n);
    const gradient = slopes.subarray(k, end);
    this.budget.spend(WORK.inverse * n ** 3);
    values[k] = scale * logDeterminant(n, u.subarray(k, end), gradient);
    assign(gradient, gradient, scale);
    // The factor on the Hessian of -logdet.
    this.secondDerivatives[k] = -scale;
    return values[k];
  }

  /** A term counts with its value, and with its slope times the terms of its argument. */
  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    const { F, g, curve, firstTerm } = this.terms;
    const { values, slopes } = this.here;
    const inner = zeros(g.length);
    addTermSizes(F, x, inner, false);
    for (let i = 0; i < sizes.length; i++) {
      sizes[i] = 0;
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        sizes[i] += Math.abs(slopes[k]) * (inner[k] + Math.abs(g[k]));
        if (curve[k] !== Curve.Linear) sizes[i] += Math.abs(values[k]);
      }
    }
  }
}

class TermCurvature implements Curvature {
  readonly hessian: Hessian;
  private readonly linearization: TermLinearization;
  private readonly termHessian: TermHessian;

  constructor(private readonly terms: TermList, budget: Budget) {
    const count = terms.g.length;
    this.linearization = { u: zeros(count), slopes: zeros(count), curvatures: zeros(count) };
    this.termHessian = new TermHessian(terms, budget);
    this.hessian = this.termHessian.hessian;
  }

  update({ here, secondDerivatives }: TermEvaluation, weight: number, z: Float64Array): boolean {
    const { linearization } = this;
    const { firstTerm } = this.terms;
    linearization.u.set(here.u);
    linearization.slopes.set(here.slopes);
    for (let i = 0; i <= z.length; i++) {
      const multiplier = i === 0 ? weight : z[i - 1];
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        linearization.curvatures[k] = multiplier * secondDerivatives[k];
      }
    }
    this.termHessian.update(linearization);
    return true;
  }

  minorant({ here }: TermEvaluation): Minorant {
    return new TermMinorant(this.terms, here, this.linearization);
  }
}

/** `firstTerm` has an entry for the objective, one for each constraint, and one for the end. */
function constraintCount({ firstTerm }: TermList): number {
  return firstTerm.length - 2;
}

function kindOf(terms: TermList): Functions["kind"] {
  const { curve } = terms;
  const isLinear = (k: number): boolean => curve[k] === Curve.Linear;

  if (constraintCount(terms) > 0) return "general";
  if (curve.every((_, k) => isLinear(k))) return "linear";
  return curve.every((_, k) => isLinear(k) || isSquare(terms, k)) ? "quadratic" : "general";
}
