// A start from the optimum of a problem nearby. There the barrier weighs the constraints that bind
// like equalities, and the others not at all. So one Newton step solves the new problem if the same
// ones bind. If others do, it leaves the cone, and is moved back in by as much as it missed.

import { axpy, copyOf, dot } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { Hint } from "../standard_form/program.ts";
import type { CentralPath } from "./central_path.ts";

/** The least move into the cone, in the problem's units, with multipliers in the hint and without. */
const LEAST_SHIFT = { known: 1e-13, unknown: 1e-2 };
/** Shifts are tried in steps of this factor, and the first that will do is taken once more. */
const STRIDE = 4;
/** A point that has to be moved further than this is no better than a cold start. */
const MOST_SHIFT = 1e3;
/** No product s_i z_i starts below this share of their mean. */
const LEAST_CENTRALITY = 0.1;

/** False if the hint is of no use. The functions may then be left at any point. */
export function startFromHint(path: CentralPath, hint: Hint): boolean {
  const { at, direction } = path;
  const { point, s } = at;
  point.x.set(hint.x);
  if (!at.evaluate()) return false;
  if (at.units.follow()) at.measureSizes();
  if (hint.duals) {
    point.y.set(hint.duals.y);
    point.z.set(hint.duals.z);
    s.set(hint.duals.s);
  } else {
    at.measure();
    axpy(at.residual.z, s, -1);
  }
  if (!shiftIntoCone(at, hint.duals ? LEAST_SHIFT.known : LEAST_SHIFT.unknown)) return false;
  path.measure();
  if (!hint.duals) return true;

  if (!path.factor()) return false;
  direction.aimAt(at.mu, 0);
  direction.solve(1, "refined");
  direction.unscale(1);
  axpy(direction.step.x, point.x, 1);
  axpy(direction.step.y, point.y, 1);
  axpy(direction.dz, point.z, 1);
  axpy(direction.ds, s, 1);
  if (!at.evaluate() || !shiftIntoCone(at, LEAST_SHIFT.known)) return false;
  path.measure();
  return true;
}

/** Adds the least multiple of the cone's centre that makes s and z interior, and centres them. */
function shiftIntoCone(at: Iterate, least: number): boolean {
  const { cone, s, point: { z }, units } = at;
  const [slacks, multipliers] = [copyOf(s), copyOf(z)];
  function shiftBy(shift: number): boolean {
    for (let i = 0; i < s.length; i++) {
      s[i] = slacks[i] + shift * cone.identity[i] * units.of.z[i];
      z[i] = multipliers[i] + shift * cone.identity[i] * units.objective / units.of.z[i];
    }
    return cone.updateScaling(s, z);
  }

  let shift = least;
  for (; !shiftBy(shift); shift *= STRIDE) if (shift > MOST_SHIFT) return false;
  if (shift === least) return true;

  shiftBy(STRIDE * shift);
  const floor = LEAST_CENTRALITY * dot(s, z) / cone.degree;
  for (let i = 0; i < cone.orthant.size; i++) {
    const factor = Math.sqrt(Math.max(1, floor / (s[i] * z[i])));
    s[i] *= factor;
    z[i] *= factor;
  }
  return cone.updateScaling(s, z);
}
