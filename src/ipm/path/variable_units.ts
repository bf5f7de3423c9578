// The natural size of each variable. The constraint matrix fixes the sizes within each group of
// variables that rows tie together; right-hand sides, or failing them the objective, fix the rest.

import { type ConeSizes, curvedSizes } from "../../cones/mod.ts";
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
 * The balance of the rows: the Jacobian's or the exponents', the orthant's, one for each cone, A's.
 */
export function equilibrate({ program, evaluation }: Candidate): Equilibration {
  const { G, dims, A, b, x0, functions: { exponents } } = program;
  const first = exponents ?? evaluation.jacobian;
  const firstRows = exponents?.rows ?? evaluation.values.length;
  const curved = sizesOfBlocks(dims);
  const scaling = new Equilibration(
    x0.length,
    firstRows + dims.l + curved.length + b.length,
    entriesOf(first) + entriesOf(G) + entriesOf(A),
    exponents?.rows ?? 0,
  );
  if (typeof first !== "function") {
    for (let i = 0; i < firstRows; i++) scaling.addRow(first, i, i + 1);
  }
  if (typeof G !== "function") {
    for (let i = 0; i < dims.l; i++) scaling.addRow(G, i, i + 1);
    let at = dims.l;
    for (const size of curved) {
      scaling.addRow(G, at, at + size);
      at += size;
    }
  }
  if (typeof A !== "function") { for (let i = 0; i < b.length; i++) scaling.addRow(A, i, i + 1); }
  scaling.solve();
  return scaling;
}

/** A power cone keeps its shape when its entries are scaled apart, so each is a row of its own. */
function sizesOfBlocks(dims: ConeSizes): number[] {
  return curvedSizes({ ...dims, p: [] }).concat(Array(3 * dims.p.length).fill(1));
}

/** How far the origin (x0, for a nonlinear row) is from meeting each of those rows, if it is. */
function shortfalls({ program, evaluation }: Candidate, rows: number): Float64Array {
  const { G, h, dims, A, b } = program;
  const shortfall = zeros(rows);
  let row = 0;
  if (typeof evaluation.jacobian !== "function") {
    shortfall.set(evaluation.values);
    row = evaluation.values.length;
  }
  if (typeof G !== "function") {
    for (let i = 0; i < dims.l; i++) shortfall[row++] = -h[i];
    let at = dims.l;
    for (const size of sizesOfBlocks(dims)) {
      for (let i = at; i < at + size; i++) {
        shortfall[row] = Math.max(shortfall[row], Math.abs(h[i]));
      }
      row++;
      at += size;
    }
  }
  if (typeof A !== "function") {
    for (let i = 0; i < b.length; i++) shortfall[row++] = Math.abs(b[i]);
  }
  return shortfall;
}

/**
 * Fills X. `curvature` is the diagonal of the objective's Hessian, where that is known, and `level`
 * is the size of the objective's value.
 */
export function sizeVariables(
  at: Candidate,
  scaling: Equilibration,
  curvature: Float64Array | undefined,
  level: number,
  X: Float64Array,
): void {
  const { program: { functions: { exponents } }, evaluation: { gradient } } = at;
  const n = X.length;
  const shifts = exponents ? undefined : shiftsFromRows(scaling, shortfalls(at, scaling.rows));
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
  if (!X.some((_, j) => Number.isNaN(shifts[scaling.groupOf(j)]))) return;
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
