// The numbers that a verdict rests on, beside those of ../tolerances.ts.

// Dust

/** The most binary digits that are left of terms which cancel. */
export const DIGITS_LEFT = 12;

// Far out

/** A row is far out once its terms have grown by this factor more than the objective's. */
export const FAR_GROWTH = 1e10;

// Feasibility

/** As a last resort, a violation that is not visible may be this share of the terms. */
export const END_GAME = 1e-11;
/** A row has no terms left when they are below this share of its natural size. */
export const VANISHED_TERMS = 1e-3;
/** A violation below this share of its allowance has no use for a larger one. */
export const NEGLIGIBLE = 1e-3;

// Give

/** The give that multipliers need is found to within this factor. */
export const STRIDE = 4;

// Membership

/** Puts an entry that has no terms, and so is exactly zero, inside its cone. */
export const NUDGE = 1e-150;

// Natural sizes

/** A size is handed on through at most so many rows. */
export const MOST_HANDOVERS = 3;

// Objective tolerance

/** The optimum may be zero while the objective is within this many times its own error. */
export const NEAR_ZERO = 2;
/** The terms have vanished once they are below this share of the starting size. */
export const VANISHED = 1e-3;

// Optimality

/** What is left of the dual point's gradient is priced over this many times the size of x. */
export const REACH = 10;
/** The share of the objective that writing x in doubles may cost. */
export const EXPRESSIBLE = 4e-3;
/**
 * With no objective, nothing prices the violation of a row that a curved constraint magnifies. Rows
 * are then held to this share of `feastol`, which costs little where there is an interior.
 */
export const UNPRICED = 1e-5;

// Unboundedness

/** Functions with no closed form are followed at least this far, in multiples of the first step. */
export const FAR = 1e60;
/** Beyond this, powers inside the objective may underflow, so only the constraints are followed. */
export const LAST_DESCENT = 1e150;
/** The slope must be clear at this many probes, which lie closer together than the later ones. */
export const CLEAR_PROBES = 3;
/** Each probe is so many times further out than the last, at first and then, up to `LAST_PROBE`. */
export const NEAR_STRIDE = 1e3;
export const FAR_STRIDE = 1e9;
export const LAST_PROBE = 1e300;
/** -t f'(t) must keep this share of its value from one probe to the next. */
export const LEAST_FADE = 0.9;

// Zero witness

/** Variables below this share of the largest, or of 1, are on their way to zero. */
export const ON_THE_WAY = 1e-5;
/** A variable that a step changes by less than this share has settled. */
export const SETTLED = 1e-3;
/** A factor that takes a variable near the end of the range of doubles. */
export const TO_THE_END = 1e200;
/** There the objective must be down to this share of the iterate's. */
export const GONE = 1e-50;
