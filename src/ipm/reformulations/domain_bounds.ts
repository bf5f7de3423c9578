// A callback shows its domain only by refusing points. Where the objective does not repel x from an
// edge, as with x^3 or x log x on x > 0, Newton's steps jam against it. The commonest edge is a
// variable's change of sign, which probing can find and an ordinary bound can then hold.

import { copyOf, RowBuilder, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Candidate, PrimalDual } from "../points/candidate.ts";
import type { Evaluation, Program } from "../../program/mod.ts";
import type { Reformulation } from "./reformulation.ts";

/** Of more candidates than this, a sample is probed first. */
const SAMPLE = 40;
/** The fraction of a variable that is left of it in a probe on either side of zero. */
const NEAR_ZERO = 1e-30;

/** Whether, with the rest of x as it is, the domain ends exactly where x[j] changes sign. */
function endsAtZero(at: Evaluation, x: Float64Array, j: number): boolean {
  const probe = copyOf(x);
  probe[j] = -NEAR_ZERO * x[j];
  if (at.evaluate(probe)) return false;
  probe[j] = NEAR_ZERO * x[j];
  return at.evaluate(probe);
}

/** Whether each of these, from `findEdges`, has an edge at zero as seen from x0 and from x. */
export function areEdges(
  { functions, x0 }: Program,
  x: Float64Array,
  variables: readonly number[],
): boolean {
  if (functions.edges) return true;
  const at = functions.newEvaluation();
  return variables.every((j) => endsAtZero(at, x0, j) && endsAtZero(at, x, j));
}

/** The variables that seem to have an edge at zero. x is a second point of the domain. */
export function findEdges({ functions, x0 }: Program, x: Float64Array): number[] {
  if (functions.edges) return functions.edges();
  const candidates = [...x0.keys()].filter((j) => x0[j] * x[j] > 0);
  const stride = Math.ceil(candidates.length / SAMPLE);
  const sample = candidates.filter((_, k) => k % stride === 0);
  const at = functions.newEvaluation();
  const hasEdge = (j: number): boolean => endsAtZero(at, x0, j);
  return sample.every(hasEdge) ? candidates : candidates.filter(hasEdge);
}

/** The program with a bound on each of these variables, as its first rows. */
export function withBounds(
  program: Program,
  variables: readonly number[],
): Reformulation & { restore: typeof withoutBounds } {
  const { x0, G, h, dims } = program;
  const rows = new RowBuilder();
  const padded = zeros(variables.length + h.length);
  for (const j of variables) {
    rows.add(j, -Math.sign(x0[j]));
    rows.endRow();
  }
  rows.append(G as SparseMatrix);
  padded.set(h, variables.length);
  const bounded = {
    ...program,
    G: rows.build(x0.length),
    h: padded,
    dims: { ...dims, l: dims.l + variables.length },
  };
  return { program: bounded, restore: withoutBounds };
}

function withoutBounds({ point, s }: PrimalDual, to: Candidate): boolean {
  const m = point.znl.length;
  const count = s.length - to.s.length;
  to.point.all.set(point.all.subarray(0, point.all.length - point.zl.length));
  to.point.zl.set(point.zl.subarray(count));
  to.s.set(s.subarray(0, m));
  to.s.set(s.subarray(m + count), m);
  if (!to.evaluate()) return false;
  to.measure();
  return true;
}
