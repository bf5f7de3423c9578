import type { ProductCone } from "../../cones/mod.ts";
import type { Stacked } from "../../kkt/mod.ts";
import { assign, CompensatedSums, type LinearMap, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { Program } from "../standard_form/program.ts";
import { findDust } from "./dust.ts";
import { conesWithout } from "./membership.ts";

/** The constraints at one point, computed from the data. */
export class Rows {
  readonly program: Program;
  readonly cone: ProductCone;
  /** A x - b in `y`, and f(x) and G x - h in `z`. */
  readonly values: Stacked;
  /** The total size of the terms in each of those, and in the objective. */
  readonly terms: Stacked;
  objectiveTerms = 0;
  /** By how much each row is missed. Outside a curved cone, that is the distance to the slack s. */
  readonly violations: Stacked;
  /** For a right-hand side that stands for zero, its rounding error. */
  readonly dust: Stacked;
  private readonly equalities: CompensatedSums;
  private readonly inequalities: CompensatedSums;
  private readonly functionTerms: Float64Array;

  constructor({ program, cone, point }: Iterate) {
    this.program = program;
    this.cone = cone;
    this.values = point.blank();
    this.terms = point.blank();
    this.violations = point.blank();
    this.dust = point.blank();
    findDust(program, this.dust);
    this.equalities = new CompensatedSums(this.values.y, this.terms.y);
    this.inequalities = new CompensatedSums(this.values.zl, this.terms.zl);
    this.functionTerms = zeros(1 + point.znl.length);
  }

  /** Reads the objective and the nonlinear rows. The functions must be differentiated at x. */
  measureFunctions(x: Float64Array): void {
    const { functions } = this.program;
    functions.sizeTerms(x, this.functionTerms);
    this.objectiveTerms = this.functionTerms[0];
    for (let k = 0; k < functions.values.length; k++) {
      this.values.znl[k] = functions.values[k];
      this.terms.znl[k] = this.functionTerms[k + 1];
      this.violations.znl[k] = Math.max(0, functions.values[k]);
    }
  }

  /** Computes the linear rows. The slacks s matter only for the curved cones that x misses. */
  measureLinear(x: Float64Array, s: Float64Array): void {
    const { values, violations, cone } = this;
    const { G, h, A, b } = this.program;
    sumRows(this.equalities, A, x, b);
    sumRows(this.inequalities, G, x, h);
    cone.envelope(this.terms.z);
    for (let i = 0; i < b.length; i++) violations.y[i] = Math.abs(values.y[i]);
    for (let i = values.znl.length; i < cone.size; i++) {
      violations.z[i] = i < cone.orthant.size ? Math.max(0, values.z[i]) : 0;
    }
    if (cone.curved.length === 0) return;

    const slack = zeros(cone.size);
    assign(values.z, slack, -1);
    for (const part of conesWithout(cone, "primal", slack, this.terms.z, Number.EPSILON)) {
      const { at, size } = part;
      for (let i = at; i < at + size; i++) {
        violations.z[i] = Math.abs(s[i] - slack[i]);
      }
    }
  }
}

/** sums := M x - rhs */
function sumRows(sums: CompensatedSums, M: LinearMap, x: Float64Array, rhs: Float64Array): void {
  sums.clear();
  sums.add(rhs, -1);
  sums.addTimes(M, x);
  sums.finish();
}
