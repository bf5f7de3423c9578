// The numbers that shape a change of variables.

// Basis

/** Only this many columns, those with the most entries, are compared with each other. */
export const MOST_COLUMNS = 200;
/** A column is replaced when less than this share of its squared length is new. */
export const NEARLY_DEPENDENT = 1e-4;
/** Below this share, what is left of a column is rounding, and no other is reduced against it. */
export const LOST = 1e-14;
/** An equality weighs as much as an inequality whose slack is this share of its unit. */
export const EQUALITY_SLACK = 1e-3;

// Change of variables

/** The work and the memory of one term of a wide row. */
export const TERM_WORK = 400;
export const TERM_BYTES = 30;

// Cone balance

/** The work of one multiply-add on wide numbers. */
export const WIDE_WORK = 200;
/** A cone whose balancing would cost more than this, or fill in more entries, is left as it is. */
export const MOST_WORK = 2e8;
export const MOST_ENTRIES = 2e5;

// Reposed program

/** One pass of Gram-Schmidt resolves no more than the Newton matrix holds, so it is repeated. */
export const MOST_PASSES = 3;
