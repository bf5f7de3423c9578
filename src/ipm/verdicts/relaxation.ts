// Phase-one programs: each has one more variable t than the original, minimises it, and is feasible
// and bounded by construction. The bound on t is the first row of G.

import type { Iterate } from "../iterate/iterate.ts";
import { Hessian } from "../../kkt/mod.ts";
import {
  compressed,
  copyOf,
  emptyMatrix,
  integers,
  type LinearMap,
  RowBuilder,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import type { Functions, Program } from "../standard_form/program.ts";
import { QuadraticObjective } from "../standard_form/quadratic.ts";
import type { Minorant } from "../standard_form/minorant.ts";
import { sizeTermsByDerivatives, TangentMinorant } from "../standard_form/tangent_minorant.ts";
import { NO_WEIGHT, START_MARGIN } from "./thresholds.ts";

/**
 * minimize t >= 0 subject to h + t r - G x in C and A x = (1 - t) b, where h + r is well inside C.
 */
export function relaxLinear({ program, cone, units, point }: Iterate): Program {
  const { G, h, A, b } = program;
  const n = point.x.length;
  const m = point.znl.length;
  const slackShift = h.map((value, i) => value - cone.identity[m + i] * units.of.zl[i]);
  // An orthant row needs only to be loosened.
  for (let i = 0; i < program.dims.l; i++) slackShift[i] = Math.min(h[i], 0) - units.of.zl[i];
  for (const { at, size } of cone.curved) {
    const block = h.subarray(at - m, at - m + size);
    const norm = Math.sqrt(block.reduce((sum, value) => sum + value * value, 0));
    for (let i = at; i < at + size; i++) {
      slackShift[i - m] = -cone.identity[i] * (2 * norm + units.of.z[i]);
    }
  }
  const cost = zeros(n + 1).fill(1, n);
  return relaxed(
    program,
    zeros(n + 1),
    new QuadraticObjective(cost),
    withColumn(G, n, slackShift, true),
    0,
    withColumn(A, n, b),
  );
}

/** minimize t >= -1 subject to f_k(x) <= t unit_k and the linear constraints, from the point x. */
export function relaxNonlinear(at: Iterate, x: Float64Array): Program {
  const { program } = at;
  const { functions, G, h, A, b } = program;
  const n = x.length;
  const scale = copyOf(at.units.of.znl);
  const start = zeros(n + 1);
  start.set(x);
  start[n] = functions.values.reduce(
    (t, value, k) => Math.max(t, START_MARGIN * value / scale[k] + 1),
    0,
  );
  const loosened = new LoosenedFunctions(functions, scale);
  return relaxed(
    program,
    start,
    loosened,
    withColumn(G, n, zeros(h.length), true),
    1,
    withColumn(A, n, zeros(b.length)),
  );
}

function relaxed(
  { h, dims, b }: Program,
  x0: Float64Array,
  functions: Functions,
  G: SparseMatrix,
  bound: number,
  A: SparseMatrix,
): Program {
  const bounded = zeros(h.length + 1).fill(bound, 0, 1);
  bounded.set(h, 1);
  functions.evaluate(x0);
  functions.differentiate();
  return {
    x0,
    functions,
    G,
    h: bounded,
    dims: { ...dims, l: dims.l + 1 },
    A,
    b,
    kktsolver: undefined,
  };
}

/** [M, column], below the row of -t when `bounded`. */
function withColumn(
  map: LinearMap,
  n: number,
  column: Float64Array,
  bounded: boolean = false,
): SparseMatrix {
  const M = entriesOf(map, column.length, n);
  const rows = new RowBuilder();
  if (bounded) {
    rows.add(n, -1);
    rows.endRow();
  }
  for (let i = 0; i < M.rows; i++) {
    rows.addRow(M, i);
    if (column[i] !== 0) rows.add(n, column[i]);
    rows.endRow();
  }
  return rows.build(n + 1);
}

/** The entries of a map, or of its lower triangle. An operator is applied to each unit vector. */
export function entriesOf(
  M: LinearMap,
  rows: number,
  cols: number,
  symmetric: boolean = false,
): SparseMatrix {
  if (typeof M !== "function") return M;
  const found = new RowBuilder();
  const unit = zeros(rows);
  const row = zeros(cols);
  for (let i = 0; i < rows; i++) {
    unit[i] = 1;
    M(unit, row.fill(0), 1, 1, symmetric ? "N" : "T");
    unit[i] = 0;
    for (let j = 0; j < (symmetric ? i + 1 : cols); j++) if (row[j] !== 0) found.add(j, row[j]);
    found.endRow();
  }
  return found.build(cols);
}

/** The objective t and the constraints f_k(x) - t scale_k. */
class LoosenedFunctions implements Functions {
  readonly kind: Functions["kind"];
  readonly exponents: SparseMatrix | undefined;
  objective = NaN;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  jacobian: SparseMatrix;
  readonly hessian: Hessian;
  private readonly n: number;
  private readonly column: Float64Array;
  /** The inner matrices that ours were made from. */
  private innerJacobian: LinearMap | undefined;
  private innerS: LinearMap | undefined;

  constructor(private readonly inner: Functions, scale: Float64Array) {
    const n = inner.gradient.length;
    this.n = n;
    const { rows, cols, rowStart, columns, values } = inner.hessian.B;
    this.kind = inner.kind;
    this.exponents = inner.exponents;
    this.column = scale.map((value) => -value);
    this.values = zeros(scale.length);
    this.gradient = zeros(n + 1).fill(1, n);
    this.jacobian = emptyMatrix(0, n + 1);
    const B = compressed(rows, cols + 1, rowStart, columns.map((j) => j < n ? j : j + 1), values);
    this.hessian = new Hessian(n + 1, emptyMatrix(n + 1, n + 1), B);
  }

  evaluate(x: Float64Array): boolean {
    const { inner, n, values, column } = this;
    if (!inner.evaluate(x.subarray(0, n))) return false;
    this.objective = x[n];
    for (let k = 0; k < values.length; k++) values[k] = inner.values[k] + column[k] * x[n];
    return true;
  }

  differentiate(): boolean {
    const { inner } = this;
    if (!inner.differentiate()) return false;
    const J = inner.jacobian;
    if (typeof J === "function" || J !== this.innerJacobian) {
      this.jacobian = withColumn(J, this.n, this.column);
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

  differentiateTwice(_weight: number, z: Float64Array, mu: number): boolean {
    const { inner, n } = this;
    if (!inner.differentiateTwice(NO_WEIGHT, z, mu)) return false;
    if (typeof inner.hessian.S === "function" || inner.hessian.S !== this.innerS) {
      this.innerS = inner.hessian.S;
      const { rowStart, columns, values } = entriesOf(this.innerS, n, n, true);
      const padded = integers(n + 2).fill(rowStart[n]);
      padded.set(rowStart);
      this.hessian.S = compressed(n + 1, n + 1, padded, columns, values);
    }
    return true;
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
}
