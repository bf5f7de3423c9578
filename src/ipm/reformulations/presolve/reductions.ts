// The reductions that follow from the bounds on the variables (Andersen and Andersen, "Presolving
// in linear programming"). Each row is read with its fixed variables moved to the right side:
//
//     empty       it has no other variable, and is dropped
//     singleton   it has one, which it bounds, or fixes if it is an equality or the bounds meet
//     forcing     it holds only with every variable on a bound, which fixes them all
//     redundant   it holds wherever the bounds do, and is dropped

import { integers, zeros } from "../../../linalg/mod.ts";
import { LAST_DIGITS } from "../../../program/mod.ts";
import { Fate, type LinearRows } from "./linear_rows.ts";

/** A chain of fixings that runs against the order of the rows gains one link in each pass. */
const MOST_PASSES = 8;
export const NO_ROW = -1;

/** Variables that were fixed together, and the row that did it, unless their bounds met. */
export interface Fixing {
  readonly variables: readonly number[];
  readonly row: number;
  /** 1 if that row is at its least, -1 if at its greatest, and 0 if it is a singleton equality. */
  readonly sign: number;
}

export class Reductions {
  /** The bounds on each variable, which are equal once it is fixed, and the row behind each. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly lowerRow: Int32Array;
  readonly upperRow: Int32Array;
  readonly isFixed: Int32Array;
  /** In the order in which they were made. */
  readonly fixings: Fixing[] = [];
  private hasTightened = true;

  constructor(readonly rows: LinearRows, n: number, private readonly mayFix: boolean) {
    this.lower = zeros(n).fill(-Infinity);
    this.upper = zeros(n).fill(Infinity);
    this.lowerRow = integers(n).fill(NO_ROW);
    this.upperRow = integers(n).fill(NO_ROW);
    this.isFixed = integers(n);

    // The plain bounds go first, so that one pass is usually enough.
    for (let r = 0; r < rows.count; r++) {
      if (rows.end(r) - rows.start(r) === 1) this.reduce(r, true);
    }
    // The last pass changes nothing, and so leaves every right side up to date.
    for (let pass = 1; this.hasTightened; pass++) {
      this.hasTightened = false;
      for (let r = 0; r < rows.count; r++) {
        if (rows.fate[r] === Fate.Kept) this.reduce(r, pass < MOST_PASSES);
      }
    }
  }

  private reduce(r: number, mayChange: boolean): void {
    const { rows, lower, upper, isFixed } = this;
    const { columns, values } = rows.matrixOf(r);
    let rest = rows.rhs[r];
    let terms = Math.abs(rest);
    let length = 0;
    let last = 0;
    // The least and the greatest that the other terms can add up to, and their sizes there.
    let least = 0;
    let greatest = 0;
    let leastTerms = 0;
    let greatestTerms = 0;
    for (let k = rows.start(r), end = rows.end(r); k < end; k++) {
      const a = values[k];
      const j = columns[k];
      if (a === 0) continue;
      const low = a * (a > 0 ? lower[j] : upper[j]);
      if (isFixed[j]) {
        rest -= low;
        terms += Math.abs(low);
        continue;
      }
      const high = a * (a > 0 ? upper[j] : lower[j]);
      least += low;
      greatest += high;
      leastTerms += Math.abs(low);
      greatestTerms += Math.abs(high);
      length++;
      last = k;
    }
    // What is left of terms that cancel is their round-off.
    if (Math.abs(rest) <= Number.EPSILON * terms) rest = 0;
    rows.rest[r] = rest;
    if (!mayChange || rows.hasConflict) return;

    const isEquality = rows.isEquality(r);
    if (length === 0) {
      if (this.holds(r, isEquality ? -Math.abs(rest) : rest, terms)) rows.drop(r);
    } else if (length === 1) {
      this.bound(r, columns[last], values[last], terms);
    } else if (!isEquality && greatest <= rest) {
      rows.drop(r);
    } else if (!this.force(r, 1, rest - least, terms + leastTerms) && isEquality) {
      this.force(r, -1, greatest - rest, terms + greatestTerms);
    }
  }

  /** A row with no terms but its right side holds if that is the round-off of the others. */
  private holds(r: number, room: number, terms: number): boolean {
    const { rows } = this;
    const isRoundoff = terms === Math.abs(rows.rhs[r]) && terms <= rows.roundoff;
    return isRoundoff || rows.excuse(r, -room, terms);
  }

  /** For the row a x_j <= rest, or = rest. */
  private bound(r: number, j: number, a: number, terms: number): void {
    const { rows, lower, upper } = this;
    // Adding 0 turns -0 into 0.
    const value = rows.rest[r] / a + 0;
    const inside = Math.max(lower[j], Math.min(upper[j], value));
    const miss = a * (inside - value);
    const isEquality = rows.isEquality(r);
    if (!rows.excuse(r, isEquality ? Math.abs(miss) : miss, terms + Math.abs(a * inside))) return;
    if (isEquality) {
      if (this.mayFix) this.fix({ variables: [j], row: r, sign: 0 }, [inside]);
      return;
    }

    const bounds = a > 0 ? upper : lower;
    const boundRows = a > 0 ? this.upperRow : this.lowerRow;
    if (Math.sign(a) * (value - bounds[j]) >= 0) return rows.drop(r);
    if (boundRows[j] !== NO_ROW) rows.drop(boundRows[j]);
    bounds[j] = value;
    boundRows[j] = r;
    rows.fate[r] = Fate.Bound;
    this.hasTightened = true;
    if (this.mayFix && Math.abs(a) * (upper[j] - lower[j]) <= LAST_DIGITS * terms) {
      this.fix({ variables: [j], row: NO_ROW, sign: 0 }, [inside]);
    }
  }

  /** Fixes the variables of a row that has no `room` when sign times its left side is least. */
  private force(r: number, sign: number, room: number, terms: number): boolean {
    const { rows, lower, upper, isFixed } = this;
    const hasRoom = !(room < Infinity && room <= Number.EPSILON * terms);
    if (hasRoom || !this.holds(r, room, terms) || !this.mayFix) return false;
    const { columns, values } = rows.matrixOf(r);
    const variables: number[] = [];
    const places: number[] = [];
    for (let k = rows.start(r); k < rows.end(r); k++) {
      const j = columns[k];
      if (values[k] === 0 || isFixed[j]) continue;
      variables.push(j);
      places.push(sign * values[k] > 0 ? lower[j] : upper[j]);
    }
    this.fix({ variables, row: r, sign }, places);
    return true;
  }

  private fix(fixing: Fixing, places: readonly number[]): void {
    const { rows, lower, upper } = this;
    fixing.variables.forEach((j, k) => {
      lower[j] = places[k];
      upper[j] = places[k];
      this.isFixed[j] = 1;
      for (const r of [this.lowerRow[j], this.upperRow[j]]) if (r !== NO_ROW) rows.drop(r);
    });
    if (fixing.row !== NO_ROW) rows.drop(fixing.row);
    this.fixings.push(fixing);
    this.hasTightened = true;
  }
}
