// An optimum of zero looks like a tiny one for as long as it is followed. What tells them apart is
// whether anything stands in the way, so the way is taken to its end, and the data are read there.

import { maxAbs } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { ROUNDING } from "../tolerances.ts";
import { Rows } from "./rows.ts";
import { GONE, ON_THE_WAY, SETTLED, TO_THE_END } from "./thresholds.ts";

/**
 * Whether the objective vanishes at a feasible point where the iterates are heading: at zero, or
 * just inside a domain that ends there, or far along the step from the `previous` x.
 */
export function hasZeroWitness(at: Iterate, previous: Float64Array | undefined): boolean {
  const { x } = at.point;
  const least = ON_THE_WAY * Math.max(1, maxAbs(x));
  const shrunk = (by: number): Float64Array =>
    x.map((value) => Math.abs(value) <= least ? value / by : value);
  const ends = [shrunk(Infinity), shrunk(TO_THE_END)];
  if (previous) ends.push(x.map((value, j) => endOfWay(previous[j], value)));

  const most = GONE * Math.abs(at.program.functions.objective);
  const objectives = ends.filter((end) => meetsLinearRows(at, end)).map((end) =>
    objectiveAt(at, end)
  );
  // A feasible point below zero shows that the optimum is not zero.
  return objectives.some((value) => value <= most) && !objectives.some((value) => value < 0);
}

function endOfWay(previous: number, value: number): number {
  const step = value - previous;
  if (Math.abs(step) <= SETTLED * Math.abs(value)) return value;
  return Math.abs(value) < Math.abs(previous) ? value / TO_THE_END : value + TO_THE_END * step;
}

/** A row that the iterates close in on must bind at their end, or the optimum lies beyond it. */
function meetsLinearRows(at: Iterate, end: Float64Array): boolean {
  const rows = new Rows(at);
  rows.measureLinear(end, at.s);
  const { values, violations, terms } = rows;
  if (!violations.all.every((violation, i) => violation <= ROUNDING * terms.all[i])) return false;

  for (let i = values.znl.length; i < at.cone.orthant.size; i++) {
    const slack = -values.z[i];
    const binds = slack <= ROUNDING * terms.z[i] + GONE * at.s[i];
    if (!binds && slack < at.s[i] / 2) return false;
  }
  return true;
}

/** Infinity where the nonlinear constraints do not hold. */
function objectiveAt(at: Iterate, end: Float64Array): number {
  const { functions } = at.program;
  const isFeasible = functions.evaluate(end) && functions.values.every((value) => value <= 0);
  const objective = isFeasible ? functions.objective : Infinity;
  at.evaluate();
  return objective;
}
