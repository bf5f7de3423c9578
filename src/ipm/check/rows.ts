import type { Stacked } from "../../kkt/mod.ts";
import { assign, CompensatedSums, type LinearMap, zeros } from "../../linalg/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import { conesWithout } from "./membership.ts";

/** The constraints at one point, computed from the data. */
export interface Rows {
  /** A x - b in `y`, and f(x) and G x - h in `z`. */
  readonly values: Stacked;
  /** The total size of the terms in each of those, and in the objective. */
  readonly terms: Stacked;
  readonly objectiveTerms: number;
  /** By how much each row is missed. Outside a curved cone, that is the distance to the slack s. */
  readonly violations: Stacked;
}

/**
 * The rows at the candidate's x. With another point `x`, which need not be in the domain, only the
 * linear ones are read.
 */
export function measureRows(at: Candidate, x?: Float64Array): Rows {
  const { program: { G, h, A, b }, point, s, cone, evaluation } = at;
  const values = point.blank();
  const terms = point.blank();
  const violations = point.blank();
  const ofFunctions = zeros(1 + point.znl.length);
  if (!x) {
    evaluation.sizeTerms(point.x, ofFunctions);
    values.znl.set(evaluation.values);
    for (let k = 0; k < values.znl.length; k++) terms.znl[k] = ofFunctions[k + 1];
  }
  sumRows(A, x ?? point.x, b, values.y, terms.y);
  sumRows(G, x ?? point.x, h, values.zl, terms.zl);
  cone.envelope(terms.z);

  for (let i = 0; i < b.length; i++) violations.y[i] = Math.abs(values.y[i]);
  for (let i = 0; i < cone.orthant.size; i++) violations.z[i] = Math.max(0, values.z[i]);
  if (cone.curved.length > 0) {
    const slack = zeros(cone.size);
    assign(values.z, slack, -1);
    for (const part of conesWithout(cone, "primal", slack, terms.z, Number.EPSILON)) {
      for (let i = part.at; i < part.at + part.size; i++) {
        violations.z[i] = Math.abs(s[i] - slack[i]);
      }
    }
  }
  return { values, terms, objectiveTerms: ofFunctions[0], violations };
}

/** values := M x - rhs */
function sumRows(
  M: LinearMap,
  x: Float64Array,
  rhs: Float64Array,
  values: Float64Array,
  terms: Float64Array,
): void {
  if (rhs.length === 0) return;
  const sums = new CompensatedSums(values, terms);
  sums.add(rhs, -1);
  sums.addTimes(M, x);
  sums.finish();
}
