// The objective and the nonlinear constraints of a convex program, as the solver evaluates them.

import type { Functions } from "../../../ipm/mod.ts";
import type { Hessian } from "../../../kkt/mod.ts";
import { addSparse, type SparseMatrix, zeros } from "../../../linalg/mod.ts";
import { BlockGradients } from "../../../problem/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { WORK } from "../../costs.ts";
import { Curve, evaluateCurve } from "./curves.ts";
import { TermHessian } from "./term_hessian.ts";
import type { TermList } from "./term_list.ts";

/** Functions that are sums of curves, with exact sparse derivatives. */
export class SmoothTerms implements Functions {
  readonly kind: Functions["kind"];
  readonly exponents = undefined;
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: SparseMatrix;
  readonly hessian: Hessian;

  /** For each term: its argument, and the derivatives of its scaled curve there. */
  private readonly u: Float64Array;
  private readonly firstDerivatives: Float64Array;
  private readonly secondDerivatives: Float64Array;
  /** Receives the two derivatives of one curve. */
  private readonly derivatives = zeros(2);
  private readonly gradients: BlockGradients;
  private readonly termHessian: TermHessian;

  constructor(private readonly terms: TermList, private readonly budget: Budget) {
    const { F, g, firstTerm } = terms;
    this.kind = kindOf(terms);
    this.values = zeros(constraintCount(terms));
    this.u = zeros(g.length);
    this.firstDerivatives = zeros(g.length);
    this.secondDerivatives = zeros(g.length);

    this.gradients = new BlockGradients(F, firstTerm, budget);
    this.gradient = this.gradients.first;
    this.jacobian = this.gradients.others;

    this.termHessian = new TermHessian(terms, budget);
    this.hessian = this.termHessian.hessian;
  }

  evaluate(x: Float64Array): boolean {
    const { u, firstDerivatives, secondDerivatives, derivatives, values } = this;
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
          firstDerivatives[k] = -scale[k] * u[k - 1] / u[k];
        } else {
          const v = curve[k] === Curve.RelativeEntropy ? u[k + 1] : 0;
          value += scale[k] * evaluateCurve(curve[k], u[k], parameter[k], v, derivatives);
          firstDerivatives[k] = scale[k] * derivatives[0];
          secondDerivatives[k] = scale[k] * derivatives[1];
        }
        zeroIfFinite += 0 * (value + firstDerivatives[k] + secondDerivatives[k]);
      }
      if (i === 0) this.objective = value;
      else values[i - 1] = value;
    }
    return zeroIfFinite === 0;
  }

  differentiate(): boolean {
    this.gradients.update(this.firstDerivatives);
    return true;
  }

  differentiateTwice(weight: number, z: Float64Array): boolean {
    this.termHessian.update(weight, z, this.u, this.secondDerivatives);
    return true;
  }

  recession(): undefined {
    return undefined;
  }
}

/** `firstTerm` has an entry for the objective, one for each constraint, and one for the end. */
function constraintCount({ firstTerm }: TermList): number {
  return firstTerm.length - 2;
}

function kindOf(terms: TermList): Functions["kind"] {
  const { curve, parameter } = terms;
  const isLinear = (k: number): boolean => curve[k] === Curve.Linear;
  const isSquare = (k: number): boolean => curve[k] === Curve.Power && parameter[k] === 2;

  if (constraintCount(terms) > 0) return "general";
  if (curve.every((_, k) => isLinear(k))) return "linear";
  return curve.every((_, k) => isLinear(k) || isSquare(k)) ? "quadratic" : "general";
}
