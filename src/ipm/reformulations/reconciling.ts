// Equalities that depend on each other and were rounded have no solution, however slightly they
// disagree, and their multipliers drift without end. Their right sides are moved until they agree.

import {
  addTermSizes,
  addTimes,
  addTransposeTimes,
  assign,
  axpy,
  copyOf,
  dot,
  type LinearMap,
  maxAbs,
  zeros,
} from "../../linalg/mod.ts";
import type { CentralPath } from "../path/central_path.ts";
import { allowedDisagreements } from "../../program/mod.ts";
import { type Reformulation, restoreSame } from "./reformulation.ts";

/** Each step on the equalities alone removes what it can, or shows one dependence. */
const STEPS = 5;
/** Rows are dependent when they cancel to this fraction of their terms, and agree within it. */
const DEPENDENT = 1e-12;

/** For a path that has been started, on the user's program or on that of `earlier`. */
export function reconcile(path: CentralPath, earlier?: Reformulation): Reformulation | undefined {
  const { program, residual, units, point } = path.at;
  const isRoundoff = (miss: number, i: number): boolean =>
    Math.abs(miss) <= DEPENDENT * units.of.y[i];
  if (program.kktsolver || residual.y.every(isRoundoff)) return undefined;
  const allowed = allowedDisagreements(program, units.of.x);
  if (!allowed.some(Boolean) || !(path.newton.isFactored || path.factor())) return undefined;

  const misses = copyOf(residual.y);
  const shift = zeros(misses.length);
  const step = point.blank();
  for (let steps = 0; steps < STEPS && !misses.every(isRoundoff); steps++) {
    assign(misses, step.y, -1);
    path.newton.kkt.solve(step);
    addTimes(program.A, step.x, misses, 1);
    if (cancels(program.A, step.y, step.x.length)) {
      // The least shift, in fractions of the allowances, that meets this dependence.
      const spread = step.y.map((weight, i) => weight * allowed[i] ** 2);
      const amount = dot(step.y, misses) / dot(step.y, spread) || 0;
      axpy(spread, shift, amount);
      axpy(spread, misses, -amount);
    } else if (steps > 0) break;
    step.all.fill(0);
  }
  if (shift.every(isRoundoff)) return undefined;
  axpy(misses, shift, 1);
  if (shift.some((miss, i) => !(Math.abs(miss) <= allowed[i] || isRoundoff(miss, i)))) {
    return undefined;
  }
  return {
    program: { ...program, b: program.b.map((value, i) => value + shift[i]) },
    restore: (from, to) => earlier?.restore(from, to) ?? restoreSame(from, to),
    restoreMultipliers: (from, to) =>
      earlier ? earlier.restoreMultipliers!(from, to) : to.all.set(from.all),
  };
}

/** Whether A'y vanishes. */
function cancels(A: LinearMap, y: Float64Array, n: number): boolean {
  const [sums, terms] = [zeros(n), zeros(n)];
  addTransposeTimes(A, y, sums, 1);
  addTermSizes(A, y, terms, true);
  return maxAbs(sums) < DEPENDENT * maxAbs(terms);
}
