import { maxAbs } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { ROUNDING } from "../tolerances.ts";
import { Rows } from "./rows.ts";

/** Variables below this share of the largest, or of 1, are tried at zero. */
const ON_THE_WAY = 1e-5;

/**
 * Whether the objective is at most zero at a feasible point: x, with its small entries set to zero.
 * That rules out an optimum that is tiny but positive.
 */
export function attainsZero(at: Iterate): boolean {
  const { functions } = at.program;
  const least = ON_THE_WAY * Math.max(1, maxAbs(at.point.x));
  const x = at.point.x.map((value) => Math.abs(value) <= least ? 0 : value);
  const rows = new Rows(at);
  rows.measureLinear(x, at.s);
  const { violations, terms } = rows;
  if (!violations.all.every((violation, i) => violation <= ROUNDING * terms.all[i])) return false;

  const isAttained = functions.evaluate(x) && functions.objective <= 0 &&
    functions.values.every((value) => value <= 0);
  at.evaluate();
  return isAttained;
}
