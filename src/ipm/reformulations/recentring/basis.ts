// Columns that are nearly parallel, like those of a and b in a + b t for timestamps t, leave pivots
// that are all rounding. Gram-Schmidt in the inner product of the Newton matrix
//
//     N = H + M'(W'W)^-1 M + A'D A
//
// replaces each such column by what is new in it. The other columns stay as they are, and so does
// most of the sparsity.

import { Scale } from "../../../cones/mod.ts";
import {
  addTimes,
  fromTriplets,
  integers,
  type LinearMap,
  type SparseMatrix,
  zeros,
} from "../../../linalg/mod.ts";
import type { Iterate } from "../../path/iterate.ts";

/** Only this many columns, those with the most entries, are compared with each other. */
const MOST_COLUMNS = 200;
/** A column is replaced when less than this fraction of its squared length is new. */
const NEARLY_DEPENDENT = 1e-4;
/** Below this fraction, what is left of a column is round-off, and reduces no other. */
const LOST = 1e-14;
/** An equality weighs as much as an inequality whose slack is this fraction of its unit. */
const EQUALITY_SLACK = 1e-3;

/** The new columns, unless the old ones will do. The Hessian must be that of the iterate. */
export function orthogonalBasis(at: Iterate): SparseMatrix | undefined {
  const n = at.point.x.length;
  const chosen = fullestColumns(at);
  const replaced = reduceDependentColumns(gramMatrix(at, chosen));
  if (replaced.size === 0) return undefined;

  const i: number[] = [];
  const j: number[] = [];
  const v: number[] = [];
  function enter(row: number, column: number, value: number): void {
    i.push(row);
    j.push(column);
    v.push(value);
  }
  for (let column = 0; column < n; column++) enter(column, column, 1);
  for (const [b, combination] of replaced) {
    combination.forEach((value, a) => {
      if (a !== b && value !== 0) enter(chosen[a], chosen[b], value);
    });
  }
  return fromTriplets({ rows: n, cols: n, i, j, v });
}

function fullestColumns(
  { program: { G, A }, evaluation, curvature: { hessian }, point }: Iterate,
): number[] {
  const counts = integers(point.x.length);
  const maps: LinearMap[] = [G, A, evaluation.jacobian, hessian.S, hessian.B];
  for (const M of maps) {
    if (typeof M === "function") continue;
    for (let k = M.rowStart[0]; k < M.rowStart[M.rows]; k++) counts[M.columns[k]]++;
  }
  return [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, MOST_COLUMNS);
}

/** The rows and columns of N for these variables. */
function gramMatrix(at: Iterate, chosen: readonly number[]): Float64Array[] {
  const { cone, units, budget } = at;
  const { G, A } = at.program;
  const unit = zeros(at.point.x.length);
  const image = at.point.blank();
  return chosen.map((column) => {
    budget.spend(cone.work / 6 + 100 * image.all.length);
    image.all.fill(0);
    unit[column] = 1;
    at.curvature.hessian.addTimes(unit, image.x, 1);
    addTimes(A, unit, image.y, 1);
    addTimes(at.evaluation.jacobian, unit, image.znl, 1);
    addTimes(G, unit, image.zl, 1);
    unit[column] = 0;

    for (let i = 0; i < image.y.length; i++) {
      image.y[i] *= units.objective / (EQUALITY_SLACK * units.of.y[i]) ** 2;
    }
    cone.scale(image.z, image.z, Scale.InverseTranspose);
    cone.scale(image.z, image.z, Scale.Inverse);
    at.addConstraintGradients(image, image.x, 1);
    return Float64Array.from(chosen, (row) => image.x[row]);
  });
}

/**
 * Symmetric elimination, always on the column of which most is left. Returns, for each nearly
 * dependent column, the combination of columns that is orthogonal to the earlier ones.
 */
function reduceDependentColumns(N: Float64Array[]): Map<number, Float64Array> {
  const squaredLengths = N.map((column, a) => column[a]);
  const combinations = N.map((_, a) => zeros(N.length).fill(1, a, a + 1));
  const fractionLeft = (a: number): number => N[a][a] / squaredLengths[a];
  const open = [...N.keys()].filter((a) => squaredLengths[a] > 0 && squaredLengths[a] < Infinity);
  const replaced = new Map<number, Float64Array>();
  while (open.length > 0) {
    open.sort((a, b) => fractionLeft(a) - fractionLeft(b));
    const pivot = open.pop()!;
    if (fractionLeft(pivot) < NEARLY_DEPENDENT) replaced.set(pivot, combinations[pivot]);
    if (!(fractionLeft(pivot) > LOST)) continue;
    for (const b of open) {
      const factor = N[b][pivot] / N[pivot][pivot];
      if (factor === 0) continue;
      for (const a of open) N[b][a] -= factor * N[pivot][a];
      for (let a = 0; a < N.length; a++) combinations[b][a] -= factor * combinations[pivot][a];
    }
  }
  return replaced;
}
