// A callback shows its domain only by refusing points. Where the objective does not repel x from an
// edge, as with x^3 or x log x on x > 0, Newton's steps jam against it. The commonest edge is a
// variable's change of sign, which probing can find and an ordinary bound can then hold.

import { Stacked } from "../../kkt/mod.ts";
import { copyOf, RowBuilder, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Snapshot } from "../standard_form/outcome.ts";
import type { Functions, Program } from "../standard_form/program.ts";
import { NEAR_ZERO, SAMPLE } from "./thresholds.ts";

/** Whether, with the rest of x as it is, the domain ends exactly where x[j] changes sign. */
function endsAtZero(functions: Functions, x: Float64Array, j: number): boolean {
  const probe = copyOf(x);
  probe[j] = -NEAR_ZERO * x[j];
  if (functions.evaluate(probe)) return false;
  probe[j] = NEAR_ZERO * x[j];
  return functions.evaluate(probe);
}

/** Whether each of these variables has an edge at zero, seen from two points of the domain. */
export function areEdges(
  { functions, x0 }: Program,
  x: Float64Array,
  variables: readonly number[],
): boolean {
  return variables.every((j) => endsAtZero(functions, x0, j) && endsAtZero(functions, x, j));
}

/** The variables that seem to have an edge at zero. x is a second point of the domain. */
export function findEdges({ functions, x0 }: Program, x: Float64Array): number[] {
  const candidates = [...x0.keys()].filter((j) => x0[j] * x[j] > 0);
  const stride = Math.ceil(candidates.length / SAMPLE);
  const sample = candidates.filter((_, k) => k % stride === 0);
  const hasEdge = (j: number): boolean => endsAtZero(functions, x0, j);
  return sample.every(hasEdge) ? candidates : candidates.filter(hasEdge);
}

/** The program with a bound on each of these variables, as its first rows. */
export function withBounds(program: Program, variables: readonly number[]): Program {
  const { x0, G, h, dims } = program;
  const rows = new RowBuilder();
  const padded = zeros(variables.length + h.length);
  for (const j of variables) {
    rows.add(j, -Math.sign(x0[j]));
    rows.endRow();
  }
  rows.append(G as SparseMatrix);
  padded.set(h, variables.length);
  return {
    ...program,
    G: rows.build(x0.length),
    h: padded,
    dims: { ...dims, l: dims.l + variables.length },
  };
}

/** An iterate of the bounded program, without its first `count` rows. */
export function withoutBounds({ point, s, figures }: Snapshot, count: number): Snapshot {
  const m = point.znl.length;
  const kept = new Stacked(point.x.length, point.y.length, m, point.zl.length - count);
  const slacks = zeros(s.length - count);
  kept.x.set(point.x);
  kept.y.set(point.y);
  kept.znl.set(point.znl);
  kept.zl.set(point.zl.subarray(count));
  slacks.set(s.subarray(0, m));
  slacks.set(s.subarray(m + count), m);
  return { point: kept, s: slacks, figures };
}
