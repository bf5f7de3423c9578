// The numbers that steer the search for a proof. A poor one costs a verdict, and never spoils one.

// Bound propagation

/** Bounds may go on creeping for ever, and a conflict that takes long to reach is a long one. */
export const MOST_PASSES = 4;
/** A bound must improve, or a row be missed, by this share of the row's terms to count. */
export const LEAST_CHANGE = 1e-9;
export const BYTES_PER_BOUND = 80;

// Certificate search

/** Phase one writes operators out entry by entry, so it is tried only up to this many entries. */
export const LARGEST_OPERATOR = 2e7;
/** x has not run away while each variable is within so many times its first size. */
export const NEAR = 300;

// Dual correction

export const MOST_ROUNDS = 12;
/** A round that leaves more than this share of the imbalance is slow, and two of those end it. */
export const SLOW = 0.25;
export const MOST_SLOW_ROUNDS = 2;
/** A column that a correction leaves unbalanced by this share of its terms has nothing to give. */
export const UNBALANCED = 1e-3;
/** A correction that leaves less than this share of a multiplier has wiped it out. */
export const WIPED_OUT = 1e-3;

// Faint multipliers

/** A term is faint while it is within this many times the imbalance, and that is small itself. */
export const FAINT = 1e3;
export const SMALL_IMBALANCE = 1e-6;

// Infeasibility

/** Multipliers are worth correcting once their gradient is below this share of its terms. */
export const NEARLY_CANCELLED = 1e-4;
/** x minimizes L when L is nowhere lower by more than this share. */
export const AT_MINIMUM = 1e-9;

// Optimality

/** What is left of the gradient needs no more work once it is worth this share of the tolerance. */
export const AMPLE = 1e-3;

// Phase one

/** A relaxation is given up after this many iterations in a row that do not halve its error. */
export const PATIENCE = 10;
/** An error below this has nothing left to gain. */
export const EXHAUSTED = 1e-20;
/** Multipliers are tried as a certificate once the gap is below this share of the optimum t. */
export const TRIAL_GAP = 0.01;
/** The search ends at these shares, with a certificate that is clear-cut and with any other. */
export const CLEAR_CUT_GAP = 2e-4;
export const LAST_GAP = 1e-12;

// Relaxation

/** t starts at this many times the worst violation, and one more. */
export const START_MARGIN = 1.5;
/** A callback must be given a positive weight for its objective; this one changes nothing. */
export const NO_WEIGHT = 1e-200;

// Unboundedness

/** The search has found no ray once its gap is this share of a positive optimum. */
export const SETTLED_GAP = 1e-3;
/** Its iterates are tried as rays once they miss the conditions by less than this. */
export const NEAR_RAY = 1e-2;
/** A row along which a candidate is level to this share of its terms is made exactly level. */
export const NEARLY_LEVEL = 1e-4;
export const MOST_PROJECTIONS = 3;
