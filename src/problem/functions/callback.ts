import type { Functions } from "../../ipm/mod.ts";
import { Hessian } from "../../kkt/mod.ts";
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
import { entries, notFinite, outOfRange, wrongType } from "../input/fields.ts";
import type { Variables } from "../input/linear.ts";
import { checkFinite } from "../input/matrix.ts";
import { guardOperator } from "../input/operators.ts";
import type { Callback, Evaluation } from "../types.ts";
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
  private last: Evaluation;
  private readonly point: Float64Array;
  /** The callback's own copies of x and z. */
  private readonly x: Float64Array;
  private readonly z: Float64Array;
  private atStart = true;

  /** Evaluates and differentiates at x0, where every fault is an error. */
  constructor(
    private readonly F: Callback,
    x0: Float64Array,
    variables: Variables,
    private readonly cost: Float64Array | undefined,
    private readonly kktsolver: unknown,
    budget: Budget,
  ) {
    if (typeof F !== "function") wrongType(`"F" is ${describe(F)} but must be a function (x, z?)`);
    const { n, because: colsBecause } = variables;
    this.point = zeros(n);
    this.point.set(x0);
    this.x = x0.slice();
    const start = this.call(undefined);
    if (!start) {
      outOfRange('"x0" is outside the domain, as "F" returned null there, but must be inside it');
    }
    this.last = start;
    const f = valuesOf(start);
    const rows = f.length;
    this.first = cost ? 0 : 1;
    if (rows < this.first) wrongType('"f" is empty but must start with the objective');
    for (let k = 0; k < rows; k++) if (!Number.isFinite(f[k])) notFinite(`F(x0).f[${k}]`, f[k]);
    this.z = new Float64Array(rows);
    this.values = zeros(rows - this.first);
    this.gradient = cost ?? zeros(n);
    this.Df = new GrowingMatrix(
      "Df",
      {
        rows,
        cols: n,
        colsBecause,
        rowsBecause: () => `"f" has ${entries(rows)}`,
      },
      false,
      budget,
    );
    this.H = new GrowingMatrix(
      "H",
      { rows: n, cols: n, colsBecause, rowsBecause: colsBecause },
      true,
      budget,
    );
    this.jacobian = this.Df.matrix;
    this.hessian = new Hessian(n, emptyMatrix(n, n));
    this.readValues(start);
    if (!this.differentiate()) checkFinite(this.Df.matrix, "F(x0).Df");
  }

  evaluate(x: Float64Array): boolean {
    this.point.set(x);
    const evaluation = this.call(undefined);
    return evaluation !== null && this.readValues(this.last = evaluation);
  }

  differentiate(): boolean {
    const { first, gradient, z: { length: rows }, last: { Df } } = this;
    if (typeof Df === "function") return this.adoptOperator(Df);
    const isOneRow = rows === 1 && isVector(Df) && typeof Df[0] === "number";
    if (!this.Df.load(isOneRow ? [Df] : Df)) return false;
    const { matrix } = this.Df;
    if (matrix !== this.wholeJacobian) {
      this.jacobian = rowRange(this.wholeJacobian = matrix, first, rows);
    }
    if (first > 0) {
      for (let k = 0; k < matrix.rowStart[1]; k++) gradient[matrix.columns[k]] = matrix.values[k];
    }
    return true;
  }

  differentiateTwice(weight: number, multipliers: Float64Array): boolean {
    const { first, z, hessian, atStart, point: { length: n } } = this;
    this.atStart = false;
    z.fill(weight, 0, first).set(multipliers, first);
    const evaluation = this.call(z);
    if (!evaluation) {
      return atStart
        ? wrongType('"F" returned null with z at a point that it accepted without z')
        : false;
    }
    const { H, Df } = this.last = evaluation;
    if (H === undefined || H === null) {
      wrongType('"H" is missing but "F" must return it when it is called with z');
    }
    // The callback may have reused the buffers behind its last operator.
    if (typeof Df === "function") this.adoptOperator(Df);
    if (typeof H === "function") return !!(hessian.S = guardOperator(H, "H", n, n, this.kktsolver));
    const finite = this.H.load(H);
    hessian.S = this.H.matrix;
    if (!finite && atStart) checkFinite(this.H.matrix, "F(x0, z).H");
    return finite;
  }

  recession(): undefined {
    return undefined;
  }

  private call(z: Float64Array | undefined): Evaluation | null {
    const { F, x } = this;
    x.set(this.point);
    const evaluation = z ? F(x, z) : F(x);
    if (evaluation === null) return null;
    if (typeof evaluation === "object" && "f" in evaluation) return evaluation;
    wrongType(
      `"F" returned ${
        evaluation === undefined ? "nothing" : describe(evaluation)
      } but must return { f, Df, H? } or null`,
    );
  }

  private readValues(evaluation: Evaluation): boolean {
    const { first, values, cost } = this;
    const f = valuesOf(evaluation);
    if (f.length !== this.z.length) {
      wrongType(
        `"f" has ${entries(f.length)} but there ${this.z.length === 1 ? "was" : "were"} ${
          count(this.z.length, "function")
        } at x0`,
      );
    }
    let zero = 0 * (this.objective = cost ? dot(cost, this.point) : f[0]);
    for (let k = 0; k < values.length; k++) zero += 0 * (values[k] = f[first + k]);
    return zero === 0;
  }

  private adoptOperator(operator: Operator): boolean {
    const { first, gradient, z: { length: rows } } = this;
    const padded = zeros(rows);
    const Df = guardOperator(operator, "Df", rows, gradient.length, this.kktsolver);
    if (first > 0) Df(padded.fill(1, 0, 1), gradient.fill(0), 1, 0, "T");
    this.wholeJacobian = undefined;
    this.jacobian = first === 0 ? Df : (u, v, alpha, beta, trans) => {
      padded.fill(0, 0, 1).set(trans === "N" ? v : u, 1);
      if (trans === "T") return Df(padded, v, alpha, beta, trans);
      Df(u, padded, alpha, beta, trans);
      v.set(padded.subarray(1));
    };
    return Number.isFinite(dot(gradient, gradient));
  }
}

export function valuesOf({ f }: Evaluation): Vector {
  if (typeof f === "number") return [f];
  return isVector(f)
    ? f
    : wrongType(`"f" is ${describe(f)} but must be a number or an array of numbers`);
}
