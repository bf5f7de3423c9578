import { Hessian } from "../../kkt/mod.ts";
import {
  absDot,
  addSymmetric,
  addTermSizes,
  dot,
  emptyMatrix,
  entryCount,
  RowBuilder,
  rowOf,
  type SparseMatrix,
  transpose,
  zeros,
} from "../../linalg/mod.ts";
import type { Functions, Recession } from "./program.ts";
import type { Minorant } from "./minorant.ts";
import type { Substitution } from "./substitution.ts";
import { TangentMinorant } from "./tangent_minorant.ts";

/** x'P x / 2 + c'x + offset, with P given by its lower triangle, and no nonlinear constraints. */
export class QuadraticObjective implements Functions {
  readonly kind: "linear" | "quadratic";
  readonly exponents = undefined;
  objective = NaN;
  readonly values: Float64Array = zeros(0);
  readonly gradient: Float64Array;
  jacobian: SparseMatrix;
  readonly hessian: Hessian;

  constructor(
    private readonly c: Float64Array,
    private readonly P: SparseMatrix = emptyMatrix(c.length, c.length),
    private readonly offset: number = 0,
  ) {
    this.kind = entryCount(P) > 0 ? "quadratic" : "linear";
    this.gradient = zeros(c.length);
    this.jacobian = emptyMatrix(0, c.length);
    this.hessian = new Hessian(c.length, P);
  }

  evaluate(x: Float64Array): boolean {
    this.gradient.set(this.c);
    addSymmetric(this.P, x, this.gradient, 1);
    this.objective = (dot(this.gradient, x) + dot(this.c, x)) / 2 + this.offset;
    return Number.isFinite(this.objective);
  }

  differentiate(): boolean {
    return true;
  }

  differentiateTwice(): boolean {
    return true;
  }

  /** c'd < 0 and P d = 0. */
  recession(): Recession {
    const n = this.c.length;
    return { negative: rowOf(this.c), nonpositive: emptyMatrix(0, n), zero: this.wholeP() };
  }

  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    const products = zeros(x.length);
    addTermSizes(this.P, x, products, false);
    sizes[0] = absDot(products, x) + absDot(this.c, x) + Math.abs(this.offset);
  }

  minorant(x: Float64Array): Minorant {
    return new TangentMinorant(this, x);
  }

  substituted(substitution: Substitution): Functions {
    const { c, P, offset } = substitution.quadratic(this.wholeP(), this.c, this.offset);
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
