// The natural size of each variable. The constraint matrix fixes the sizes within each group of
// variables that rows tie together; right-hand sides, or failing them the objective, fix the rest.

import { curvedSizes } from "../../cones/mod.ts";
import {
  entryCount,
  Equilibration,
  type LinearMap,
  maxAbs,
  roughLog2,
  zeros,
} from "../../linalg/mod.ts";
import { roundoffBeside } from "../../program/mod.ts";
import type { Candidate } from "../points/candidate.ts";

/** Right-hand sides further apart than this many powers of two are rounding error or "infinity". */
const IMPLAUSIBLE = 30;
/** A bound this far off, such as the customary 1e20 or 1e30, stands for no bound. */
const NO_BOUND = 1e19;
/** Units stay within 2 to the power of plus or minus this, so their squares are numbers too. */
const WIDEST_LOG = 300;
/** A factor from the objective beyond this, or below its inverse, comes from a vanishing slope. */
const WILDEST_FACTOR = 1e60;
/** With no level to go by, a Newton step is trusted to gain at most so many times the slope. */
const MOST_GAIN = 1e12;

/**
 * Fills X. `curvature` is the diagonal of the objective's Hessian, where that is known, and `level`
 * is the size of the objective's value.
 */
export function sizeVariables(
  { program, evaluation }: Candidate,
  curvature: Float64Array | undefined,
  level: number,
  X: Float64Array,
): void {
  const { G, h, dims, A, b } = program;
  const { exponents } = program.functions;
  const { jacobian, values, gradient } = evaluation;
  const n = X.length;
  const first = exponents ?? jacobian;
  const firstRows = exponents?.rows ?? values.length;
  // A power cone keeps its shape when its entries are scaled apart, so each is a row of its own.
  const curved = curvedSizes({ ...dims, p: [] }).concat(Array(3 * dims.p.length).fill(1));
  const rows = firstRows + dims.l + curved.length + b.length;
  const scaling = new Equilibration(
    n,
    rows,
    entriesOf(first) + entriesOf(G) + entriesOf(A),
    exponents?.rows ?? 0,
  );
  // How far the origin (x0, for a nonlinear row) is from meeting each row; negative when it has
  // room.
  const shortfall = zeros(rows);
  function add(M: LinearMap, start: number, end: number, distance: number): void {
    if (typeof M === "function") return;
    shortfall[scaling.rows] = distance;
    scaling.addRow(M, start, end);
  }
  for (let i = 0; i < firstRows; i++) add(first, i, i + 1, exponents ? 0 : values[i]);
  for (let i = 0; i < dims.l; i++) add(G, i, i + 1, -h[i]);
  let at = dims.l;
  for (const size of curved) {
    let largest = 0;
    for (let i = at; i < at + size; i++) largest = Math.max(largest, Math.abs(h[i]));
    add(G, at, at + size, largest);
    at += size;
  }
  for (let i = 0; i < b.length; i++) add(A, i, i + 1, Math.abs(b[i]));
  scaling.solve();

  const shifts = exponents ? undefined : shiftsFromRows(scaling, shortfall);
  for (let j = 0; j < n; j++) {
    const log = scaling.columnFactors[j] + (shifts?.[scaling.groupOf(j)] || 0);
    X[j] = Math.exp(Math.LN2 * Math.max(-WIDEST_LOG, Math.min(WIDEST_LOG, log)));
  }
  if (shifts) scaleByObjective(scaling, shifts, gradient, curvature, level, X);
}

function entriesOf(M: LinearMap): number {
  return typeof M === "function" ? 0 : entryCount(M);
}

/** The logarithm of each group's common factor, or NaN where its right-hand sides are all zero. */
function shiftsFromRows(scaling: Equilibration, shortfall: Float64Array): Float64Array {
  // A row that the origin misses forces a size on x; one that it meets only allows one.
  const n = scaling.columnFactors.length;
  const forced = zeros(n).fill(-Infinity);
  const allowed = zeros(n);
  const allowing = zeros(n);
  const noise = roundoffBeside(maxAbs(shortfall));
  for (let i = 0; i < scaling.rows; i++) {
    const group = scaling.groupOfRow(i);
    if (group < 0 || Math.abs(shortfall[i]) <= noise || shortfall[i] < -NO_BOUND) continue;
    const size = roughLog2(Math.abs(shortfall[i])) - scaling.rowFactors[i];
    if (shortfall[i] > 0) forced[group] = Math.max(forced[group], size);
    else {
      allowed[group] += size;
      allowing[group]++;
    }
  }
  for (let group = 0; group < n; group++) {
    const least = forced[group];
    const typical = allowed[group] / allowing[group];
    if (least === -Infinity) forced[group] = typical;
    else if (typical > least + IMPLAUSIBLE) forced[group] = Math.max(least, Math.min(typical, 0));
    else if (typical > least) forced[group] = least + 0.5 * (typical - least);
  }
  return forced;
}

/**
 * Sizes the groups that no row sizes, so that each weighs as much in the objective as the others.
 */
function scaleByObjective(
  scaling: Equilibration,
  shifts: Float64Array,
  gradient: Float64Array,
  curvature: Float64Array | undefined,
  level: number,
  X: Float64Array,
): void {
  const n = X.length;
  const slope = zeros(n);
  const bend = zeros(n);
  for (let j = 0; j < n; j++) {
    const group = scaling.groupOf(j);
    slope[group] = Math.max(slope[group], Math.abs(gradient[j]) * X[j]);
    if (curvature) bend[group] = Math.max(bend[group], curvature[j] * X[j] * X[j]);
  }
  let weight = 0;
  let fallback = 0;
  for (let group = 0; group < n; group++) {
    if (!Number.isNaN(shifts[group])) {
      weight = Math.max(weight, slope[group], bend[group]);
    } else if (bend[group] > 0) {
      // The descent of a Newton step, within reason: the function may be nearly flat here.
      const descent = slope[group] ** 2 / bend[group];
      weight = Math.max(weight, Math.min(level || MOST_GAIN * slope[group], descent));
    }
    fallback = Math.max(fallback, slope[group], bend[group]);
  }
  weight ||= fallback;
  for (let j = 0; j < n; j++) {
    const group = scaling.groupOf(j);
    const factor = Math.min(weight / slope[group], Math.sqrt(weight / bend[group]));
    if (Number.isNaN(shifts[group]) && factor > 1 / WILDEST_FACTOR && factor < WILDEST_FACTOR) {
      X[j] *= factor;
    }
  }
}
