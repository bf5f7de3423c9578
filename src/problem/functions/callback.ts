import {
  type Functions,
  type Minorant,
  sizeTermsByDerivatives,
  TangentMinorant,
} from "../../ipm/mod.ts";
import { Hessian } from "../../kkt/mod.ts";
import {
  copyOf,
  dot,
  emptyMatrix,
  isVector,
  type LinearMap,
  type Operator,
  rowRange,
  type SparseMatrix,
  type Vector,
  zeros,
} from "../../linalg/mod.ts";
import { type Budget, count, describe } from "../../support/mod.ts";
import { entries, notFinite, outOfRange, unwrapColumn, wrongType } from "../input/fields.ts";
import { checkFinite } from "../input/matrix_checks.ts";
import { guardOperator } from "../input/operators.ts";
import { shapeFor, squareShape, type Variables } from "../input/shape.ts";
import type { Evaluation, LenientCallback } from "../types.ts";
import { allFinite } from "./finite.ts";
import { GrowingMatrix } from "./growing_matrix.ts";

/**
 * A user's callback as the solver's functions. With `cost`, the objective is linear and every
 * function of the callback is a constraint; without it, function 0 is the objective.
 */
export class CallbackFunctions implements Functions {
  readonly kind = "general";
  readonly exponents = undefined;
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: LinearMap;
  readonly hessian: Hessian;
  /** The callback's number for the first constraint. */
  private readonly first: number;
  private readonly Df: GrowingMatrix;
  private readonly H: GrowingMatrix;
  /** The matrix that `jacobian` is a part of. */
  private wholeJacobian: SparseMatrix | undefined;
  /** What the callback returned last, and the point at which it is called. */
  private last: Evaluation;
  private readonly point: Float64Array;
  /** The callback's own copies of x and z. */
  private readonly x: Float64Array;
  private readonly z: Float64Array;
  /** True until the first Hessian is asked for. A fault at x0 is an error, and later a refusal. */
  private atStart = true;

  /** Evaluates and differentiates at x0, where every fault is an error. */
  constructor(
    private readonly F: LenientCallback,
    x0: Float64Array,
    variables: Variables,
    private readonly cost: Float64Array | undefined,
    private readonly kktsolver: unknown,
    budget: Budget,
  ) {
    if (typeof F !== "function") wrongType(`"F" is ${describe(F)} but must be a function (x, z?)`);
    const { n } = variables;
    this.first = cost ? 0 : 1;
    this.point = copyOf(x0);
    this.x = x0.slice();
    this.last = this.callAtStart();
    const rows = countFunctions(this.last, this.first);

    this.z = new Float64Array(rows);
    this.values = zeros(rows - this.first);
    this.gradient = cost ?? zeros(n);

    this.Df = new GrowingMatrix("Df", shapeFor("f", rows, variables), false, budget);
    this.H = new GrowingMatrix("H", squareShape(variables), true, budget);
    this.jacobian = this.Df.matrix;
    this.hessian = new Hessian(n, emptyMatrix(n, n));

    this.readValues(this.last);
    if (!this.differentiate()) checkFinite(this.Df.matrix, "F(x0).Df");
  }

  evaluate(x: Float64Array): boolean {
    this.point.set(x);
    const evaluation = this.call(undefined);
    if (evaluation === null) return false;
    this.last = evaluation;
    return this.readValues(evaluation);
  }

  differentiate(): boolean {
    const { first, gradient } = this;
    const { Df } = this.last;
    if (typeof Df === "function") return this.adoptOperator(Df);

    const rows = this.z.length;
    const isOneRow = rows === 1 && isVector(Df) && typeof Df[0] === "number";
    if (!this.Df.load(isOneRow ? [Df] : Df)) return false;

    // The rows from `first` are the Jacobian, and a row before them is the objective's gradient.
    const { matrix } = this.Df;
    if (matrix !== this.wholeJacobian) {
      this.wholeJacobian = matrix;
      this.jacobian = rowRange(matrix, first, rows);
    }
    if (first > 0) {
      for (let k = 0; k < matrix.rowStart[1]; k++) gradient[matrix.columns[k]] = matrix.values[k];
    }
    return true;
  }

  differentiateTwice(weight: number, multipliers: Float64Array): boolean {
    const { first, z, hessian, atStart } = this;
    this.atStart = false;

    z.fill(weight, 0, first);
    z.set(multipliers, first);
    const evaluation = this.call(z);
    if (!evaluation) {
      if (atStart) wrongType('"F" returned null with z at a point that it accepted without z');
      return false;
    }
    this.last = evaluation;

    const { H, Df } = evaluation;
    if (H === undefined || H === null) {
      wrongType('"H" is missing but "F" must return it when it is called with z');
    }
    // The callback may have reused the buffers behind its last operator.
    if (typeof Df === "function") this.adoptOperator(Df);
    if (typeof H === "function") {
      hessian.S = guardOperator(H, "H", hessian.n, hessian.n, this.kktsolver);
      return true;
    }

    const finite = this.H.load(H);
    hessian.S = this.H.matrix;
    if (!finite && atStart) checkFinite(this.H.matrix, "F(x0, z).H");
    return finite;
  }

  bookmark(): (() => boolean) | undefined {
    const { wholeJacobian, objective } = this;
    // An operator, and a custom solver, may read what the callback's last call left behind.
    if (!wholeJacobian || this.kktsolver) return undefined;
    const arrays = [this.point, this.values, this.gradient, wholeJacobian.values];
    const copies = arrays.map(copyOf);
    return () => {
      if (this.wholeJacobian !== wholeJacobian) return false;
      this.objective = objective;
      for (let k = 0; k < arrays.length; k++) if (arrays[k] !== this.cost) arrays[k].set(copies[k]);
      return true;
    };
  }

  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    sizeTermsByDerivatives(this, x, sizes);
  }

  minorant(x: Float64Array): Minorant {
    return new TangentMinorant(this, x);
  }

  recession(): undefined {
    return undefined;
  }

  private callAtStart(): Evaluation {
    const evaluation = this.call(undefined);
    if (evaluation) return evaluation;
    outOfRange('"x0" is outside the domain, as "F" returned null there, but must be inside it');
  }

  /** The callback at `point`, on a fresh copy of it. Null outside the domain. */
  private call(z: Float64Array | undefined): Evaluation | null {
    const { F, x } = this;
    x.set(this.point);
    const evaluation = z ? F(x, z) : F(x);
    if (evaluation === null) return null;
    if (typeof evaluation === "object" && "f" in evaluation) {
      // CVXOPT marks a point outside the domain in this way too.
      return evaluation.f === null ? null : evaluation as Evaluation;
    }
    const found = evaluation === undefined ? "nothing" : describe(evaluation);
    wrongType(`"F" returned ${found} but must return { f, Df, H? } or null`);
  }

  /** Sets `objective` and `values`. False when one of them is not finite. */
  private readValues(evaluation: Evaluation): boolean {
    const { first, values, cost } = this;
    const f = valuesOf(evaluation);
    const rows = this.z.length;
    if (f.length !== rows) {
      const before = `there ${rows === 1 ? "was" : "were"} ${count(rows, "function")} at x0`;
      wrongType(`"f" has ${entries(f.length)} but ${before}`);
    }

    this.objective = cost ? dot(cost, this.point) : f[0];
    for (let k = 0; k < values.length; k++) values[k] = f[first + k];
    return isFinite(this.objective) && allFinite(values, values.length);
  }

  /** Sets `gradient` and `jacobian` from an operator Df. False when the gradient is not finite. */
  private adoptOperator(operator: Operator): boolean {
    const { first, gradient } = this;
    const rows = this.z.length;
    const Df = guardOperator(operator, "Df", rows, gradient.length, this.kktsolver);
    this.wholeJacobian = undefined;
    if (first === 0) {
      this.jacobian = Df;
    } else {
      // The objective's gradient is Df'e_0.
      const unit = zeros(rows).fill(1, 0, 1);
      gradient.fill(0);
      Df(unit, gradient, 1, 0, "T");
      this.jacobian = withoutFirstRow(Df, rows);
    }
    return Number.isFinite(dot(gradient, gradient));
  }
}

function valuesOf(evaluation: Evaluation): Vector {
  const f = unwrapColumn(evaluation.f);
  if (typeof f === "number") return [f];
  if (isVector(f)) return f;
  wrongType(`"f" is ${describe(f)} but must be a number or an array of numbers`);
}

/** The number of functions at x0, where there must be `least` of them or more, and all finite. */
function countFunctions(start: Evaluation, least: number): number {
  const f = valuesOf(start);
  if (f.length < least) wrongType('"f" is empty but must start with the objective');
  for (let k = 0; k < f.length; k++) {
    if (!Number.isFinite(f[k])) notFinite(`F(x0).f[${k}]`, f[k]);
  }
  return f.length;
}

/** Rows 1 up to `rows` of M, by padding each vector over those rows with a leading zero. */
function withoutFirstRow(M: Operator, rows: number): Operator {
  const padded = zeros(rows);
  return (u, v, alpha, beta, trans) => {
    padded[0] = 0;
    if (trans === "T") {
      padded.set(u, 1);
      M(padded, v, alpha, beta, trans);
    } else {
      padded.set(v, 1);
      M(u, padded, alpha, beta, trans);
      v.set(padded.subarray(1));
    }
  };
}
