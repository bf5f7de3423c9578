import { type Evaluation, sizeTermsByDerivatives } from "../../program/mod.ts";
import {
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
import { shapeFor, type Variables } from "../input/shape.ts";
import type { Evaluation as Returned, LenientCallback } from "../types.ts";
import { allFinite } from "./finite.ts";
import { GrowingMatrix } from "./growing_matrix.ts";

/** Makes the calls of one callback, for all of its evaluations. */
export class Caller {
  /** The number of functions, and the callback's number for the first constraint. */
  readonly rows: number;
  readonly first: number;
  /** The evaluation that made the last call. */
  last: CallbackEvaluation | undefined;
  /** The last pattern of Df that any evaluation has seen, which spares a new one the search. */
  pattern: SparseMatrix;
  /** The callback's own copy of x. */
  private readonly x: Float64Array;
  /** What it returned at x0, until it is called again. */
  private atX0: Returned | undefined;

  constructor(
    private readonly F: LenientCallback,
    private readonly x0: Float64Array,
    readonly variables: Variables,
    readonly cost: Float64Array | undefined,
    readonly kktsolver: unknown,
    readonly budget: Budget,
  ) {
    if (typeof F !== "function") wrongType(`"F" is ${describe(F)} but must be a function (x, z?)`);
    this.first = cost ? 0 : 1;
    this.x = x0.slice();
    const start = this.call(x0, undefined);
    if (!start) {
      outOfRange('"x0" is outside the domain, as "F" returned null there, but must be inside it');
    }
    this.atX0 = start;
    this.rows = countFunctions(start, this.first);
    this.pattern = emptyMatrix(this.rows, variables.n);
  }

  /** Null outside the domain. */
  call(point: Float64Array, z: Float64Array | undefined): Returned | null {
    const { F, x, x0, atX0 } = this;
    if (atX0 && !z && point.every((value, j) => value === x0[j])) return atX0;
    this.atX0 = undefined;
    x.set(point);
    const returned = z ? F(x, z) : F(x);
    if (returned === null) return null;
    if (typeof returned === "object" && "f" in returned) {
      // CVXOPT marks a point outside the domain in this way too.
      return returned.f === null ? null : returned as Returned;
    }
    const found = returned === undefined ? "nothing" : describe(returned);
    wrongType(`"F" returned ${found} but must return { f, Df, H? } or null`);
  }
}

export class CallbackEvaluation implements Evaluation {
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: LinearMap;
  private readonly Df: GrowingMatrix;
  /** The matrix that `jacobian` is a part of. */
  private wholeJacobian: SparseMatrix | undefined;
  /** The last call: its point, the callback's own copy of z if it had one, and its result. */
  readonly point: Float64Array;
  private z: Float64Array | undefined;
  private hadWeights = false;
  private returned!: Returned;

  constructor(private readonly caller: Caller) {
    const { rows, first, variables, cost, budget, pattern } = caller;
    this.point = zeros(variables.n);
    this.values = zeros(rows - first);
    this.gradient = cost ?? zeros(variables.n);
    this.Df = new GrowingMatrix("Df", shapeFor("f", rows, variables), false, budget, pattern);
    this.jacobian = this.Df.matrix;
  }

  /** Throws unless the derivatives at x0 are finite. */
  checkStart(x0: Float64Array): void {
    this.evaluate(x0);
    if (!this.differentiate()) checkFinite(this.Df.matrix, "F(x0).Df");
  }

  evaluate(x: Float64Array): boolean {
    this.point.set(x);
    this.hadWeights = false;
    return this.call() && this.readValues();
  }

  differentiate(): boolean {
    const { caller, gradient } = this;
    const { first, rows } = caller;
    const { Df } = this.returned;
    if (typeof Df === "function") return this.adoptOperator();

    const isOneRow = rows === 1 && isVector(Df) && typeof Df[0] === "number";
    if (!this.Df.load(isOneRow ? [Df] : Df)) return false;

    // The rows from `first` are the Jacobian, and a row before them is the objective's gradient.
    const { matrix } = this.Df;
    if (matrix !== this.wholeJacobian) {
      this.wholeJacobian = matrix;
      this.jacobian = rowRange(matrix, first, rows);
      caller.pattern = matrix;
    }
    if (first > 0) {
      for (let k = 0; k < matrix.rowStart[1]; k++) gradient[matrix.columns[k]] = matrix.values[k];
    }
    return true;
  }

  sizeTerms(x: Float64Array, sizes: Float64Array): void {
    sizeTermsByDerivatives(this, x, sizes);
  }

  /** Calls again at the same point, for the Hessian. */
  callWithWeights(weight: number, multipliers: Float64Array): Returned | undefined {
    const { first, rows } = this.caller;
    this.z ??= new Float64Array(rows);
    this.z.fill(weight, 0, first);
    this.z.set(multipliers, first);
    this.hadWeights = true;
    return this.call() ? this.returned : undefined;
  }

  /**
   * Repeats the last call if another evaluation has made one since. An operator may read buffers
   * that the callback reuses.
   */
  reclaim(): void {
    if (this.caller.last !== this) this.call();
  }

  private call(): boolean {
    this.caller.last = this;
    const returned = this.caller.call(this.point, this.hadWeights ? this.z : undefined);
    if (returned) this.returned = returned;
    return returned !== null;
  }

  /** Sets `objective` and `values`. False when one of them is not finite. */
  private readValues(): boolean {
    const { values } = this;
    const { first, rows, cost } = this.caller;
    const f = valuesOf(this.returned);
    if (f.length !== rows) {
      const before = `there ${rows === 1 ? "was" : "were"} ${count(rows, "function")} at x0`;
      wrongType(`"f" has ${entries(f.length)} but ${before}`);
    }

    this.objective = cost ? dot(cost, this.point) : f[0];
    for (let k = 0; k < values.length; k++) values[k] = f[first + k];
    return isFinite(this.objective) && allFinite(values, values.length);
  }

  /** Sets `gradient` and `jacobian` from an operator Df. False when the gradient is not finite. */
  private adoptOperator(): boolean {
    const { gradient } = this;
    const { first, rows, kktsolver } = this.caller;
    const latest: Operator = (...operands) => {
      this.reclaim();
      (this.returned.Df as Operator)(...operands);
    };
    const Df = guardOperator(latest, "Df", rows, gradient.length, kktsolver);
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

function valuesOf(returned: Returned): Vector {
  const f = unwrapColumn(returned.f);
  if (typeof f === "number") return [f];
  if (isVector(f)) return f;
  wrongType(`"f" is ${describe(f)} but must be a number or an array of numbers`);
}

/** The number of functions at x0, where there must be `least` of them or more, and all finite. */
function countFunctions(start: Returned, least: number): number {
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
