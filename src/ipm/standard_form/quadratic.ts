import { Hessian } from "../../kkt/mod.ts";
import {
  addSymmetric,
  dot,
  emptyMatrix,
  entryCount,
  RowBuilder,
  type SparseMatrix,
  transpose,
  zeros,
} from "../../linalg/mod.ts";
import type { Functions, Recession } from "./program.ts";

/** x'P x / 2 + c'x + offset, with P given by its lower triangle, and no nonlinear constraints. */
export class QuadraticObjective implements Functions {
  readonly kind: "linear" | "quadratic";
  readonly exponents = undefined;
  objective = NaN;
  readonly values = zeros(0);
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
    const { c, P } = this;
    const n = c.length;
    const upper = transpose(P);
    const slope = new RowBuilder();
    const full = new RowBuilder();
    c.forEach((value, j) => value !== 0 && slope.add(j, value));
    slope.endRow();
    for (let i = 0; i < n; i++) {
      full.addRow(P, i);
      for (let k = upper.rowStart[i]; k < upper.rowStart[i + 1]; k++) {
        if (upper.columns[k] > i) full.add(upper.columns[k], upper.values[k]);
      }
      if (P.rowStart[i + 1] > P.rowStart[i] || upper.rowStart[i + 1] > upper.rowStart[i]) {
        full.endRow();
      }
    }
    return { negative: slope.build(n), nonpositive: emptyMatrix(0, n), zero: full.build(n) };
  }
}
