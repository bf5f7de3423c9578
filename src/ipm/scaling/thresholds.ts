// The numbers behind the estimates of units.

// Equilibration

export const MOST_PASSES = 20;
/** The factors are settled once none moves by more than this. */
export const SETTLED = 0.7;

// Units

/** Units are estimated again when the derivatives have changed in size by this factor. */
export const DRIFT = 100;
/** A nonlinear problem's variable has a unit of at most this, or `MOST_GROWTH` times its value. */
export const LONGEST_REACH = 1e9;
export const MOST_GROWTH = 1e3;

// Variable units

/** Right-hand sides further apart than this many powers of two are rounding error or "infinity". */
export const IMPLAUSIBLE = 30;
/** A bound this far off, such as the customary 1e20 or 1e30, stands for no bound. */
export const NO_BOUND = 1e19;
/** Units stay within 2 to the power of plus or minus this, so their squares are numbers too. */
export const WIDEST_LOG = 300;
/** A factor from the objective beyond this, or below its inverse, comes from a vanishing slope. */
export const WILDEST_FACTOR = 1e60;
/** With no level to go by, a Newton step is trusted to gain at most so many times the slope. */
export const MOST_GAIN = 1e12;
