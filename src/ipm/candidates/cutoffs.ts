/**
 * A candidate certificate is tried with the entries below each of these fractions of its largest
 * set to zero, so that the one found names as few rows or variables as it can.
 */
export const CUTOFFS = [1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 0];
