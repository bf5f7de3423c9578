// The tolerances that more than one part of the method shares. The user's own are in `Settings`.

/**
 * What "to rounding" means everywhere: a sum counts as zero when it is at most this share of the
 * total size of its terms. It is then exactly zero for data that differ from the user's in the 15th
 * digit, in whatever units.
 */
export const ROUNDING = 1e-14;

/** The share of its terms by which a sum may change when x is written in doubles. */
export const LAST_DIGITS = 4 * Number.EPSILON;

/** A sum is clearly not zero beyond this share of its terms. */
export const CLEARLY = 10 * ROUNDING;

/**
 * However large a row's terms are, or however far the start was, a residual of more than this many
 * times `feastol` is one that a reader would see. It may be a conflict that a shift of x hides.
 */
export const VISIBLE = 100;

/**
 * The most that a right-hand side can be, and still pass for a zero that was computed inexactly.
 */
const LARGEST_DUST = 1e-11;

/** A right-hand side up to this, beside others as large as `largest`, stands for zero. */
export function dustBeside(largest: number): number {
  return Math.min(LARGEST_DUST, CLEARLY * largest);
}
