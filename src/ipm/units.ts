// The natural size of each variable, each row and the objective. Newton's method is blind to units,
// so the problem itself is never rescaled; the start, the pivot floors and the tolerances are not,
// and read their units from here.

import type { ProductCone } from "../cones/mod.ts";
import type { Stacked } from "../kkt/mod.ts";
import { entryCount, type LinearMap, type SparseMatrix } from "../linalg/mod.ts";
import { Equilibration } from "./equilibration.ts";
import type { Program } from "./program.ts";

/** Units are estimated again when the derivatives have changed in size by this factor. */
const DRIFT = 100;

export class Units {
  /** `x` holds the sizes of the variables; `y` and `z` those of the rows of A and of the cone. */
  readonly of: Stacked;
  /** What one variable, moved by its own size, typically adds to the objective. */
  objective = 1;
  private jacobianSize = 0;

  constructor(private readonly program: Program, private readonly cone: ProductCone, shape: Stacked) {
    this.of = shape.blank();
  }

  /** Reads the data, and the derivatives at x. Without constraints that includes the Hessian. */
  estimate(x: Float64Array): void {
    const { program: { functions, G, h, A, b }, of: units } = this;
    const logarithmic = functions.kind === "logarithmic", curvature = this.objectiveCurvature();
    this.estimateVariables(x, curvature);
    if (logarithmic) units.znl.fill(1);
    else sizeRows(functions.jacobian, functions.values, units.x, units.znl);
    sizeRows(G, h, units.x, units.zl);
    sizeRows(A, b, units.x, units.y);
    for (const parts of [this.cone.secondOrder, this.cone.semidefinite]) {
      for (const { at, size } of parts) {
        let largest = 0;
        for (let i = at; i < at + size; i++) largest = Math.max(largest, units.z[i]);
        for (let i = at; i < at + size; i++) units.z[i] = largest;
      }
    }
    for (let i = 0; i < units.all.length; i++) units.all[i] ||= 1;
    this.objective = logarithmic ? 1 : this.objectiveSize(curvature) || 1;
    this.jacobianSize = this.sizeOfJacobian();
  }

  /** Estimates again if the functions at x no longer fit the units, and says whether it did. */
  follow(x: Float64Array): boolean {
    if (this.program.functions.kind !== "general") return false;
    const objective = this.objectiveSize(this.objectiveCurvature()) || this.objective;
    const drifted = hasDrifted(objective, this.objective) || hasDrifted(this.sizeOfJacobian(), this.jacobianSize);
    if (drifted) this.estimate(x);
    return drifted;
  }

  private objectiveCurvature(): Float64Array | undefined {
    const { kind, values, hessian } = this.program.functions;
    return kind === "quadratic" || (kind === "general" && values.length === 0) ? hessian.diagonal() : undefined;
  }

  private estimateVariables(x: Float64Array, curvature: Float64Array | undefined): void {
    const { functions, G, h, A, b } = this.program, { exponents, gradient, jacobian, values } = functions;
    const n = x.length, X = this.of.x, first = exponents ?? jacobian;
    const rows = (exponents?.rows ?? values.length) + h.length + b.length + 2;
    // Column n holds the right-hand sides, and ties the sizes of all the others down.
    const scaling = new Equilibration(n + 1, rows, entriesOf(first) + entriesOf(G) + entriesOf(A) + rows + 2 * n);
    function addRows(M: LinearMap, rhs: Float64Array, start: number, end: number, together: boolean): void {
      if (typeof M === "function") return;
      for (let i = start; i < end; i++) {
        scaling.addRow(M, i);
        if (!exponents && !isCancellation(rhs[i], M, i, x)) scaling.add(n, rhs[i]);
        if (!together || i === end - 1) scaling.endRow(M === exponents);
      }
    }
    addRows(first, values, 0, exponents?.rows ?? values.length, false);
    addRows(G, h, 0, this.program.dims.l, false);
    for (const parts of [this.cone.secondOrder, this.cone.semidefinite]) {
      for (const { at, size } of parts) addRows(G, h, at - values.length, at - values.length + size, true);
    }
    addRows(A, b, 0, b.length, false);
    if (!exponents) {
      // Where there is curvature, the slope passes through zero and says nothing of the unit.
      for (let j = 0; j < n; j++) if (!(curvature && curvature[j] > 0)) scaling.add(j, gradient[j]);
      scaling.endRow();
      if (curvature) for (let j = 0; j < n; j++) scaling.add(j, Math.sqrt(Math.abs(curvature[j])));
      scaling.endRow();
    }
    const logs = scaling.solve();
    for (let j = 0; j < n; j++) X[j] = 2 ** Math.max(-300, Math.min(300, logs[j] - logs[n]));
    if (!exponents && scaling.counts[n] === 0 && curvature) this.scaleToNewtonStep(curvature);
  }

  /** With no right-hand side to go by, the length of a Newton step sets the common factor. */
  private scaleToNewtonStep(curvature: Float64Array): void {
    const X = this.of.x, { gradient } = this.program.functions;
    let slope = 0, bend = 0;
    for (let j = 0; j < X.length; j++) slope += Math.abs(gradient[j]) * X[j], bend += curvature[j] * X[j] * X[j];
    const factor = Math.max(1e-12, Math.min(1e12, slope / bend));
    if (slope > 0 && bend > 0) for (let j = 0; j < X.length; j++) X[j] *= factor;
  }

  private objectiveSize(curvature: Float64Array | undefined): number {
    const X = this.of.x, { gradient } = this.program.functions;
    let sum = 0, terms = 0;
    for (let j = 0; j < X.length; j++) {
      const term = Math.max(Math.abs(gradient[j]), curvature ? curvature[j] * X[j] : 0) * X[j];
      if (term > 0) sum += term, terms++;
    }
    return terms > 0 && sum < Infinity ? sum / terms : 0;
  }

  private sizeOfJacobian(): number {
    const { jacobian: J } = this.program.functions;
    if (typeof J === "function") return 0;
    let sum = 0;
    for (let k = J.rowStart[0]; k < J.rowStart[J.rows]; k++) sum += Math.abs(J.values[k]) * this.of.x[J.columns[k]];
    return sum;
  }
}

function entriesOf(M: LinearMap): number {
  return typeof M === "function" ? 0 : entryCount(M);
}

function hasDrifted(now: number, before: number): boolean {
  return now > DRIFT * before || before > DRIFT * now;
}

/** Whether a value is so small beside the terms of row i at x that it may be rounding error. */
function isCancellation(value: number, { rowStart, columns, values }: SparseMatrix, i: number, x: Float64Array): boolean {
  return rowStart[i + 1] > rowStart[i] && Math.abs(value) < 1e-13 * Math.abs(values[rowStart[i]] * x[columns[rowStart[i]]]);
}

/** The largest term of each row when the variables have the sizes X. */
function sizeRows(M: LinearMap, rhs: Float64Array, X: Float64Array, sizes: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) {
    let largest = Math.abs(rhs[i]);
    if (typeof M === "function") largest = Math.max(largest, 1);
    else for (let k = M.rowStart[i]; k < M.rowStart[i + 1]; k++) largest = Math.max(largest, Math.abs(M.values[k]) * X[M.columns[k]]);
    sizes[i] = largest;
  }
}
