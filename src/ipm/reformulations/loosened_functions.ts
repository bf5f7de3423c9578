import { Hessian } from "../../kkt/mod.ts";
import {
  compressed,
  emptyMatrix,
  entriesOf,
  integers,
  type LinearMap,
  type SparseMatrix,
  withColumn,
  zeros,
} from "../../linalg/mod.ts";
import {
  type Curvature,
  type Evaluation,
  type Functions,
  type Minorant,
  sizeTermsByDerivatives,
  TangentMinorant,
} from "../../program/mod.ts";

/** A callback must be given a positive weight for its objective; this one changes nothing. */
const NO_WEIGHT = 1e-200;

/** The objective t and the constraints f_k(x) + column_k t, with their Hessian in `curvature`. */
export class LoosenedFunctions implements Functions {
  readonly kind: Functions["kind"];
  readonly constraints: number;
  readonly exponents: SparseMatrix | undefined;

  readonly n: number;

  constructor(
    readonly inner: Functions,
    readonly curvature: Curvature,
    readonly column: Float64Array,
  ) {
    this.n = curvature.hessian.n;
    this.kind = inner.kind;
    this.constraints = inner.constraints;
    this.exponents = inner.exponents;
  }

  newEvaluation(): Evaluation {
    return new LoosenedEvaluation(this);
  }

  newCurvature(): Curvature {
    return new LoosenedCurvature(this);
  }
}

class LoosenedEvaluation implements Evaluation {
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: SparseMatrix;
  readonly inner: Evaluation;
  /** The inner matrix that ours was made from. */
  private innerJacobian: LinearMap | undefined;

  constructor(private readonly of: LoosenedFunctions) {
    this.inner = of.inner.newEvaluation();
    this.values = zeros(of.constraints);
    this.gradient = zeros(of.n + 1).fill(1, of.n);
    this.jacobian = emptyMatrix(0, of.n + 1);
  }

  evaluate(x: Float64Array): boolean {
    const { inner, values, of: { n, column } } = this;
    if (!inner.evaluate(x.subarray(0, n))) return false;
    this.objective = x[n];
    for (let k = 0; k < values.length; k++) values[k] = inner.values[k] + column[k] * x[n];
    return true;
  }

  differentiate(): boolean {
    const { inner, of: { n, column } } = this;
    if (!inner.differentiate()) return false;
    const J = inner.jacobian;
    if (typeof J === "function" || J !== this.innerJacobian) {
      this.jacobian = withColumn(J, n, column);
    } else {
      for (let i = 0; i < J.rows; i++) {
        for (let k = J.rowStart[i]; k < J.rowStart[i + 1]; k++) {
          this.jacobian.values[k - J.rowStart[0] + i] = J.values[k];
        }
      }
    }
    this.innerJacobian = J;
    return true;
  }

  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    sizeTermsByDerivatives(this, x, sizes);
  }
}

class LoosenedCurvature implements Curvature {
  readonly hessian: Hessian;
  private readonly inner: Curvature;
  /** The inner matrix that ours was made from. */
  private innerS: LinearMap | undefined;

  constructor(private readonly of: LoosenedFunctions) {
    const { n } = of;
    this.inner = of.curvature;
    const { rows, cols, rowStart, columns, values } = this.inner.hessian.B;
    const B = compressed(rows, cols + 1, rowStart, columns.map((j) => j < n ? j : j + 1), values);
    this.hessian = new Hessian(n + 1, emptyMatrix(n + 1, n + 1), B);
  }

  update(at: LoosenedEvaluation, _weight: number, z: Float64Array, mu: number): boolean {
    const { inner, of: { n } } = this;
    if (!inner.update(at.inner, NO_WEIGHT, z, mu)) return false;
    if (typeof inner.hessian.S === "function" || inner.hessian.S !== this.innerS) {
      this.innerS = inner.hessian.S;
      const { rowStart, columns, values } = entriesOf(this.innerS, n, n, true);
      const padded = integers(n + 2).fill(rowStart[n]);
      padded.set(rowStart);
      this.hessian.S = compressed(n + 1, n + 1, padded, columns, values);
    }
    return true;
  }

  minorant(at: Evaluation, x: Float64Array): Minorant {
    return new TangentMinorant(this.of, at, this.hessian, x);
  }
}
