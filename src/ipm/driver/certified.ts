// From a certificate of the first stage to a verdict, once it has passed on the user's own data.

import type { Stacked } from "../../kkt/mod.ts";
import { assign } from "../../linalg/mod.ts";
import { isRayOf } from "../candidates/rays.ts";
import { assess, type DualPoint, proveInfeasible } from "../check/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import { figuresOf } from "../points/figures.ts";
import type { Conflict, Verdict } from "../points/outcome.ts";
import { moveWithinBounds, restoreDual } from "./answers.ts";
import type { Stage } from "./stage.ts";

/** The multipliers are scaled to make L = 1 at x. */
export function infeasibleVerdict(stage: Stage, found: DualPoint): Verdict | undefined {
  const [source] = stage.sources;
  const at = (source ?? stage.path).at.spare();
  // A linear certificate holds at any x, and its own may lie outside the domain.
  at.point.x.set(found.minorant ? found.at.point.x : at.program.x0);
  at.evaluate();
  const dual = source ? restoreDual(found, { ...source, at })! : found;
  const proof = proveInfeasible(dual);
  if (!proof) return undefined;

  assign(dual.multipliers.y, at.point.y, 1 / proof.atX);
  assign(dual.multipliers.z, at.point.z, 1 / proof.atX);
  at.measure();
  const { point, s } = at;
  const ending = { status: "infeasible", conflict: conflictOf(at, point) } as const;
  return { ending, point, s, figures: figuresOf(at, stage.criteria.norms) };
}

/** x must be strictly feasible in the stage's own program. */
export function unboundedVerdict(
  { sources: [source], path, criteria, bounds }: Stage,
  x: Float64Array,
  ray: Float64Array,
): Verdict | undefined {
  const at = (source ?? path).at.spare();
  at.point.x.set(x);
  // A variable that presolve has fixed must have that very value, or the rows that it left miss.
  moveWithinBounds(at, bounds);
  at.takeSlacksOfRows();
  const figures = figuresOf(at, criteria.norms);
  const holds = !source ||
    (assess(at, figures, criteria).feasibility.excess <= 1 && isRayOf(at, criteria.X, ray));
  const { point, s } = at;
  return holds ? { ending: { status: "unbounded", ray }, point, s, figures } : undefined;
}

function conflictOf({ cone }: Candidate, { y, znl, zl }: Stacked): Conflict {
  const inequalities = nonzero(zl.subarray(0, cone.orthant.size - znl.length));
  for (const { at, size } of cone.curved) {
    const first = at - znl.length;
    if (zl.subarray(first, first + size).some((z) => z !== 0)) inequalities.push(first);
  }
  return { nonlinear: nonzero(znl), inequalities, equalities: nonzero(y), domain: [] };
}

function nonzero(u: Float64Array): number[] {
  const indices = [];
  for (let i = 0; i < u.length; i++) if (u[i] !== 0) indices.push(i);
  return indices;
}
