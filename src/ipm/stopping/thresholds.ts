// The numbers that tell a run that gains from one that has stalled or runs away.

// Progress monitor

/** A run has stalled after so many iterations with no gain of any kind. */
export const PATIENCE = 12;
/** It is still gaining if it has done so within this many. */
export const RECENT = 3;
/** Multipliers look like a certificate within this distance of one. */
export const NEAR_CERTIFICATE = 0.01;
/** Growth of x beyond its first sizes, after which boundedness is in doubt. */
export const RUNAWAY = 1e5;
export const LOGARITHMIC_RUNAWAY = 500;
/** This many steps in a row, cut this short by the domain, make a jam. */
export const MOST_CUTS = 3;
export const SHORT_STEP = 0.2;
/** So many steps in a row, this short, make a stall. */
export const MOST_TINY_STEPS = 5;
export const TINY_STEP = 1e-5;
/** A failed line search is retried so often, with more damping each time. */
export const MOST_FAILURES = 3;
/** Primal residuals below this share of their rows' units have nothing left to gain. */
export const SETTLED_VIOLATION = 1e-9;
/** Below this share, the iterate is kept as a candidate for a feasible point. */
export const FEASIBLE_VIOLATION = 1e-10;
/** Growth beyond which no optimum is expected any more. */
export const LONG_RUNAWAY = 1e12;
export const LOGARITHMIC_LONG_RUNAWAY = 1e3;

// Stopping rule

/** A run that is close is given up after so many steps that do not halve its error. */
export const PATIENCE_WHEN_CLOSE = 5;
/** An iterate is close to optimal when its errors are within this many tolerances. */
export const CLOSE = 1e3;
/** A gap below this share of its tolerance needs no more closing. */
export const AMPLE_GAP = 1e-3;
