// The tolerances that more than one part of the method shares. The user's own are in `Settings`.

/** The share of a sum's terms that rounding may leave in it. */
export const ROUNDING = 1e-13;

/**
 * A sum in a certificate that should vanish must do so to this share of its own terms. The
 * certificate is then exact for data that differ from the user's in the 12th digit.
 */
export const CANCELLATION = 1e-12;

/**
 * A candidate certificate is tried with the entries below each of these shares of its largest set
 * to zero, so that the one found names as few rows or variables as it can.
 */
export const CUTOFFS = [1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 0];
