// What counts as round-off, in sums and in the user's data. The user's tolerances are in
// `Settings`.

import { addTermSizes, integers, maxAbs, zeros } from "../linalg/mod.ts";
import type { Program } from "./program.ts";

/**
 * What "to round-off" means everywhere: a sum counts as zero when it is at most this fraction of
 * the total size of its terms. It is then exactly zero for data that differ from the user's in the
 * 15th digit, in whatever units.
 */
export const ROUNDOFF = 1e-14;

/** The fraction of its terms by which a sum may change when x is written in doubles. */
export const LAST_DIGITS = 4 * Number.EPSILON;

/** A sum is clearly not zero beyond this fraction of its terms. */
export const CLEARLY = 10 * ROUNDOFF;

/** Equalities agree when they do so to nine digits, as totals of rounded data do. */
export const AGREEMENT = 1e-9;

/**
 * However large a row's terms are, or however far the start was, a residual of more than this many
 * times `feastol` is one that a reader would see. It may be a conflict that a shift of x hides.
 */
export const VISIBLE = 100;

/** The most that a right side can be, and still pass for a zero that was computed inexactly. */
const LARGEST_INEXACT_ZERO = 1e-11;

/** The most binary digits that are left of terms which cancel. */
const DIGITS_LEFT = 12;

/** A right side up to this may be the round-off of others that are as large as `largest`. */
export function roundoffBeside(largest: number): number {
  return Math.min(LARGEST_INEXACT_ZERO, CLEARLY * largest);
}

/** The same beside all the right sides of a program. */
export function roundoffOfData({ h, b }: Program): number {
  return roundoffBeside(Math.max(maxAbs(h), maxAbs(b)));
}

/**
 * Whether a right side is a zero that was computed inexactly, as 0.3 - 0.1 - 0.2 is. That leaves a
 * few units in the last place of its terms, and so a few binary digits, where 1e-12 has all 53.
 */
export function isInexactZero(rhs: number, roundoff: number): boolean {
  if (rhs === 0 || Math.abs(rhs) > roundoff) return false;
  return rhs % 2 ** (Math.ceil(Math.log2(Math.abs(rhs))) - DIGITS_LEFT) === 0;
}

/**
 * By how much each equality may be missed for being rounded: nine digits of its right side, or with
 * none of its terms at the sizes X. One with a variable that is in no other can disagree with none.
 */
export function allowedDisagreements({ A, b }: Program, X: Float64Array): Float64Array {
  const allowed = zeros(b.length);
  if (typeof A === "function") return allowed;
  const { rowStart, columns } = A;
  const uses = integers(X.length);
  for (let k = 0; k < rowStart[b.length]; k++) uses[columns[k]]++;
  addTermSizes(A, X, allowed, false);
  for (let i = 0; i < b.length; i++) {
    allowed[i] = AGREEMENT * (Math.abs(b[i]) || allowed[i] / 2);
    if (rowStart[i + 1] - rowStart[i] === 1) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (uses[columns[k]] === 1) allowed[i] = 0;
  }
  return allowed;
}
