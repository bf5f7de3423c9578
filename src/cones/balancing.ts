// A cone is lopsided at a solution like (e + t, e - t, 2) for e >> t, or at a matrix with
// eigenvalues of very different sizes: the slack's distance from the boundary is lost in rounding.
// A map R of the cone onto itself takes that slack to the centre. It is applied here to the cone's
// rows, in twice the working precision.

import { DoubleDouble, WIDE_ZERO, type WideRow } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { type Cone, Scale } from "./cone.ts";
import { SecondOrderCone } from "./second_order.ts";
import { SemidefiniteCone } from "./semidefinite.ts";

/** The work of one multiply-add on wide numbers. */
const WIDE_WORK = 200;
/** A cone whose balancing would cost more than this, or fill in more entries, is left as it is. */
const MOST_WORK = 2e8;
const MOST_ENTRIES = 2e5;

type WideMap = (u: DoubleDouble[]) => DoubleDouble[];

export interface Balancing {
  readonly cone: Cone;
  /** R u */
  readonly apply: WideMap;
  /** s := R s and z := R^-T z, for the point that the cone was balanced at. */
  pose(s: Float64Array, z: Float64Array): void;
  /** z := R'z and r := R^-1 r, in the cone's own entries. */
  restore(z: Float64Array, r: Float64Array): void;
}

/** Balances a symmetric cone that has these rows, at its present scaling, if that is cheap. */
export function balanceCone(
  cone: Cone,
  rows: readonly WideRow[],
  lambda: Float64Array,
  budget: Budget,
): { balancing: Balancing; rows: WideRow[] } | undefined {
  const columns = new Set(rows.flatMap((row) => [...row.keys()]));
  const order = cone instanceof SemidefiniteCone ? cone.order : 1;
  const work = WIDE_WORK * 2 * order * cone.size * columns.size;
  if (work > MOST_WORK || cone.size * columns.size > MOST_ENTRIES) return undefined;

  budget.spend(work);
  const balancing = balancingOf(cone, lambda);
  const balanced = rows.map((): WideRow => new Map());
  for (const column of columns) {
    const image = balancing.apply(rows.map((row) => row.get(column) ?? WIDE_ZERO));
    image.forEach((value, i) => balanced[i].set(column, value));
  }
  return { balancing, rows: balanced };
}

/** R is the Nesterov-Todd scaling W^-T. */
function balancingOf(cone: Cone, lambda: Float64Array): Balancing {
  return {
    cone,
    apply: cone instanceof SecondOrderCone
      ? hyperbolicRotation(cone)
      : congruence(cone as SemidefiniteCone),
    pose(s, z): void {
      for (const u of [s, z]) u.set(lambda.subarray(cone.at, cone.at + cone.size), cone.at);
    },
    restore(z, r): void {
      cone.scale(z, z, Scale.Inverse);
      cone.scale(r, r, Scale.Transpose);
    },
  };
}

/** W^-1 u. It keeps the cone only if w'Jw = 1 to the last wide digit, so w_0 is computed again. */
function hyperbolicRotation(cone: SecondOrderCone): WideMap {
  const one = new DoubleDouble(1);
  const tail = Array.from(cone.w.subarray(cone.at + 1, cone.at + cone.size));
  const w0 = tail.reduce((sum, w) => sum.plus(new DoubleDouble(w).times(w)), one).sqrt();
  return ([head, ...rest]) => {
    const along = rest.reduce((sum, u, i) => sum.plus(u.times(tail[i])), WIDE_ZERO);
    const shift = along.over(w0.plus(one)).plus(head.times(-1));
    const image = [
      w0.timesWide(head).plus(along.times(-1)),
      ...rest.map((u, i) => u.plus(shift.times(tail[i]))),
    ];
    return image.map((value) => value.times(1 / cone.beta));
  };
}

/** R'U R for R = rti. Any invertible R keeps the cone. */
function congruence({ order: n, rti }: SemidefiniteCone): WideMap {
  /** (U R)' for a matrix by columns. */
  function halfway(U: DoubleDouble[]): DoubleDouble[] {
    return U.map((_, entry) => {
      const j = entry % n;
      const i = (entry - j) / n;
      let sum = WIDE_ZERO;
      for (let k = 0; k < n; k++) {
        if (U[i + k * n].high !== 0) sum = sum.plus(U[i + k * n].times(rti[k + j * n]));
      }
      return sum;
    });
  }
  return (U) => {
    const image = halfway(halfway(U));
    // Both triangles must round alike.
    return image.map((_, entry) => image[Math.min(entry, entry % n * n + Math.floor(entry / n))]);
  };
}
