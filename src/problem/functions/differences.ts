// The Hessian of a callback that gives none, by differences of its gradients inside its domain.

import {
  addTransposeTimes,
  assign,
  copyOf,
  maxAbs,
  type Triplets,
  zeros,
} from "../../linalg/mod.ts";
import type { Evaluation } from "../../program/mod.ts";

/** The cube root of the unit round-off, which balances the two errors of a central difference. */
const STEP = 6e-6;
/** A step suits a variable when the differences on its two sides agree to this fraction. */
const AGREEMENT = 1e-3;
/** Where a variable's own size and 1 both fail as its scale, the smaller is cut by these. */
const CUTS = [1e-3, 1e-6, 1e-9];

/** The lower triangle of the Hessian of weight f_0 + z'f at x. `probe` is scratch space. */
export function hessianByDifferences(
  probe: Evaluation,
  x: Float64Array,
  weight: number,
  z: Float64Array,
): Triplets {
  const n = x.length;
  const moved = copyOf(x);
  const [here, ahead, behind, column] = [0, 1, 2, 3].map(() => zeros(n));

  function gradientAt(j: number, value: number, gradient: Float64Array): boolean {
    moved[j] = value;
    const isInside = probe.evaluate(moved) && probe.differentiate();
    moved[j] = x[j];
    if (!isInside) return false;
    assign(probe.gradient, gradient, weight);
    addTransposeTimes(probe.jacobian, z, gradient, 1);
    return true;
  }

  /** Sets `column` by the step whose two sides agree best. One side alone is the last resort. */
  function differentiate(j: number): void {
    const size = Math.abs(x[j]) || 1;
    const scales = [size, ...size === 1 ? [] : [1], ...CUTS.map((cut) => cut * Math.min(size, 1))];
    let least = Infinity;
    column.fill(0);
    for (const scale of scales) {
      const step = (x[j] + STEP * scale) - x[j];
      const sides = [gradientAt(j, x[j] + step, ahead), gradientAt(j, x[j] - step, behind)];
      const count = sides.filter(Boolean).length;
      if (count === 0 || step === 0) continue;
      if (!sides[0]) ahead.set(here);
      if (!sides[1]) behind.set(here);
      let bend = 0;
      for (let i = 0; i < n; i++) {
        bend = Math.max(bend, Math.abs(ahead[i] - 2 * here[i] + behind[i]));
        ahead[i] -= behind[i];
      }
      // No change at all shows a flat function, unless the step was too short to see any.
      const change = maxAbs(ahead);
      const mismatch = change > 0 ? bend / change : scale >= 1 && count === 2 ? 0 : 2;
      if (mismatch < least) assign(ahead, column, 1 / (count * step));
      least = Math.min(least, mismatch);
      if (least <= AGREEMENT) return;
    }
  }

  const H = { rows: n, cols: n, i: [] as number[], j: [] as number[], v: [] as number[] };
  gradientAt(0, x[0], here);
  for (let j = 0; j < n; j++) {
    differentiate(j);
    for (let i = 0; i < n; i++) {
      if (column[i] === 0) continue;
      H.i.push(Math.max(i, j));
      H.j.push(Math.min(i, j));
      H.v.push(i === j ? column[i] : column[i] / 2);
    }
  }
  return H;
}
