// The numbers that steer a run that has not ended with a verdict.

// Diagnosis

/** A derivative is blamed when differences at every one of these steps miss it by `MISMATCH`. */
export const STEPS = [1e-4, 1e-6, 1e-8];
export const MISMATCH = 1e-2;
/** d'H d is clearly negative below this share of its terms. */
export const CLEARLY_NEGATIVE = 1e-3;
/** A step that rounding swamps counts for a little less than a miss, so it alone blames nothing. */
export const SWAMPED = 0.99;

// Domain edges

/** Of more candidates than this, a sample is probed first. */
export const SAMPLE = 40;
/** The share of a variable that is left of it in a probe on either side of zero. */
export const NEAR_ZERO = 1e-30;

// Remedy

/** Each change of variables gains up to 16 digits, so few are ever of use. */
export const MOST_REPOSINGS = 3;
