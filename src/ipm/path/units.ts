// The natural size of each variable, each row and the objective. Newton's method is blind to units,
// so the problem itself is never rescaled; the start, the pivot floors and the tolerances are not,
// and read their units from here.

import type { Stacked } from "../../kkt/mod.ts";
import { absDot, dot, type Equilibration, type LinearMap } from "../../linalg/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import { hasExactModel } from "../../program/mod.ts";
import { equilibrate, sizeVariables } from "./variable_units.ts";

/** Units are estimated again when the derivatives have changed in size by this factor. */
const DRIFT = 100;
/** A nonlinear problem's variable has a unit of at most this, or `MOST_GROWTH` times its value. */
const LARGEST_UNIT = 1e9;
const MOST_GROWTH = 1e3;

export class Units {
  /** `x` holds the sizes of the variables; `y` and `z` those of the rows of A and of the cone. */
  readonly of: Stacked;
  /** What one variable, moved by its own size, typically adds to the objective. */
  objective = 1;
  private jacobianSize = 0;
  private level = 0;
  private hasEstimated = false;
  /** Kept once it has been needed twice, if the rows are constant. */
  private scaling: Equilibration | undefined;

  constructor(private readonly at: Candidate) {
    this.of = at.point.blank();
  }

  /** Reads the data and the last derivatives. */
  estimate(): void {
    const { program: { functions, G, h, dims, A, b }, evaluation, cone } = this.at;
    const units = this.of;
    const logarithmic = functions.kind === "logarithmic";
    const curvature = this.objectiveCurvature();
    this.level = this.objectiveLevel();
    const scaling = this.scaling ?? equilibrate(this.at);
    if (this.hasEstimated && (logarithmic || functions.constraints === 0)) this.scaling = scaling;
    this.hasEstimated = true;
    sizeVariables(this.at, scaling, curvature, this.level, units.x);
    if (functions.kind === "general") {
      this.capUnits(curvature ?? this.at.curvature.hessian.diagonal());
    }
    if (logarithmic) units.znl.fill(1);
    else sizeRows(evaluation.jacobian, evaluation.values, units.x, units.znl);
    sizeRows(G, h, units.x, units.zl);
    sizeRows(A, b, units.x, units.y);
    for (const { at, size } of cone.curved.slice(0, cone.curved.length - dims.p.length)) {
      let largest = 0;
      for (let i = at; i < at + size; i++) largest = Math.max(largest, units.z[i]);
      for (let i = at; i < at + size; i++) units.z[i] = largest;
    }
    for (let i = 0; i < units.all.length; i++) units.all[i] ||= 1;
    this.objective = logarithmic ? 1 : this.objectiveSize(curvature) || 1;
    this.jacobianSize = this.sizeOfJacobian();
  }

  /** Estimates again if the last derivatives no longer fit the units, and says whether it did. */
  follow(): boolean {
    if (this.at.program.functions.kind !== "general") return false;
    const objective = this.objectiveSize(this.objectiveCurvature()) || this.objective;
    const drifted = hasDrifted(objective, this.objective) ||
      hasDrifted(this.sizeOfJacobian(), this.jacobianSize) ||
      hasDrifted(this.objectiveLevel(), this.level);
    if (drifted) this.estimate();
    return drifted;
  }

  /** The objective's unit, or its present level if that is far below. Pivot floors go by this. */
  get floorLevel(): number {
    if (!hasExactModel(this.at.program.functions)) return this.objective;
    const level = this.objectiveLevel();
    return level > 0 ? Math.min(this.objective, DRIFT * level) : this.objective;
  }

  /** The size of the objective's value: the largest of |f_0|, |g_0|'|x| and the gap. */
  private objectiveLevel(): number {
    const { evaluation: { objective, gradient }, point, s } = this.at;
    return Math.max(Math.abs(objective), absDot(gradient, point.x), dot(s, point.z));
  }

  /** A callback's derivative may be near zero by accident, which makes its variable look huge. */
  private capUnits(curvature: Float64Array): void {
    const { level } = this;
    const { x } = this.at.point;
    const X = this.of.x;
    for (let j = 0; j < X.length; j++) {
      const bends = level > 0 && curvature[j] > 0 ? Math.sqrt(level / curvature[j]) : Infinity;
      X[j] = Math.min(
        X[j],
        Math.max(Math.abs(x[j]), bends),
        Math.max(MOST_GROWTH * Math.abs(x[j]), LARGEST_UNIT),
      );
    }
  }

  /** The diagonal of the objective's Hessian, where no constraint is mixed into H. */
  private objectiveCurvature(): Float64Array | undefined {
    const { kind, constraints } = this.at.program.functions;
    return kind === "quadratic" || (kind === "general" && constraints === 0)
      ? this.at.curvature.hessian.diagonal()
      : undefined;
  }

  /** The mean over the variables of max(|g_j| X_j, H_jj X_j^2), or 0 if nothing counts. */
  private objectiveSize(curvature: Float64Array | undefined): number {
    const X = this.of.x;
    const { x } = this.at.point;
    const { kind } = this.at.program.functions;
    const { gradient } = this.at.evaluation;
    let sum = 0;
    let terms = 0;
    for (let j = 0; j < X.length; j++) {
      // A callback's curvature may blow up near zero, and holds only on the scale of x itself.
      const extent = kind === "general" ? Math.min(X[j], Math.abs(x[j]) || Infinity) : X[j];
      const term = Math.max(
        Math.abs(gradient[j]) * X[j],
        curvature ? curvature[j] * extent * extent : 0,
      );
      if (term > 0) {
        sum += term;
        terms++;
      }
    }
    return terms > 0 && sum < Infinity ? sum / terms : 0;
  }

  /** The sum of |Df_kj| X_j. */
  private sizeOfJacobian(): number {
    const { jacobian: J } = this.at.evaluation;
    if (typeof J === "function") return 0;
    let sum = 0;
    for (let k = J.rowStart[0]; k < J.rowStart[J.rows]; k++) {
      sum += Math.abs(J.values[k]) * this.of.x[J.columns[k]];
    }
    return sum;
  }
}

function hasDrifted(now: number, before: number): boolean {
  return now > DRIFT * before || before > DRIFT * now;
}

/** The largest term of each row when the variables have the sizes X. */
function sizeRows(M: LinearMap, rhs: Float64Array, X: Float64Array, sizes: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) {
    let largest = Math.abs(rhs[i]);
    if (typeof M === "function") {
      largest = Math.max(largest, 1);
    } else {
      for (let k = M.rowStart[i]; k < M.rowStart[i + 1]; k++) {
        largest = Math.max(largest, Math.abs(M.values[k]) * X[M.columns[k]]);
      }
    }
    sizes[i] = largest;
  }
}
