import { Hessian } from "../kkt/mod.ts";
import {
  absDot,
  addSymmetric,
  addTermSizes,
  type ChangeOfVariables,
  dot,
  emptyMatrix,
  entryCount,
  RowBuilder,
  rowOf,
  type SparseMatrix,
  transpose,
  zeros,
} from "../linalg/mod.ts";
import type { Curvature, Evaluation, Functions, Recession } from "./program.ts";
import { TangentMinorant } from "./tangent_minorant.ts";

/** x'P x / 2 + c'x + offset, with P given by its lower triangle, and no nonlinear constraints. */
export class QuadraticObjective implements Functions {
  readonly kind: "linear" | "quadratic";
  readonly constraints = 0;

  constructor(
    readonly c: Float64Array,
    readonly P: SparseMatrix = emptyMatrix(c.length, c.length),
    readonly offset: number = 0,
  ) {
    this.kind = entryCount(P) > 0 ? "quadratic" : "linear";
  }

  newEvaluation(): Evaluation {
    return new QuadraticEvaluation(this);
  }

  newCurvature(): Curvature {
    const hessian = new Hessian(this.c.length, this.P);
    return {
      hessian,
      update: () => true,
      minorant: (at, x) => new TangentMinorant(this, at, hessian, x),
    };
  }

  /** c'd < 0 and P d = 0. */
  recession(): Recession {
    const n = this.c.length;
    return { negative: rowOf(this.c), nonpositive: emptyMatrix(0, n), zero: this.wholeP() };
  }

  substituted(change: ChangeOfVariables): Functions {
    const { c, P, offset } = change.quadratic(this.wholeP(), this.c, this.offset);
    return new QuadraticObjective(c, P, offset);
  }

  /** P with both triangles. */
  private wholeP(): SparseMatrix {
    const { P } = this;
    const upper = transpose(P);
    const whole = new RowBuilder();
    for (let i = 0; i < P.rows; i++) {
      whole.addRow(P, i);
      for (let k = upper.rowStart[i]; k < upper.rowStart[i + 1]; k++) {
        if (upper.columns[k] > i) whole.add(upper.columns[k], upper.values[k]);
      }
      whole.endRow();
    }
    return whole.build(P.cols);
  }
}

class QuadraticEvaluation implements Evaluation {
  objective = NaN;
  readonly values: Float64Array = zeros(0);
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;

  constructor(private readonly of: QuadraticObjective) {
    this.gradient = zeros(of.c.length);
    this.jacobian = emptyMatrix(0, of.c.length);
  }

  evaluate(x: Float64Array): boolean {
    const { c, P, offset, kind } = this.of;
    this.gradient.set(c);
    if (kind === "quadratic") addSymmetric(P, x, this.gradient, 1);
    this.objective = (dot(this.gradient, x) + dot(c, x)) / 2 + offset;
    return Number.isFinite(this.objective);
  }

  differentiate(): boolean {
    return true;
  }

  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    const { c, P, offset } = this.of;
    const products = zeros(x.length);
    addTermSizes(P, x, products, false);
    sizes[0] = absDot(products, x) + absDot(c, x) + Math.abs(offset);
  }
}
