// What every way of factoring offers, and the costs that more than one of them predicts with. Work
// is counted in flops of the dense kernel.

/** One way of factoring a quasi-definite matrix. */
export interface Factorization {
  /** Returns whether a pivot had clearly the wrong sign. */
  factor(): boolean;
  /** Overwrites b, which has one entry for each node, with the solution. */
  solve(b: Float64Array): void;
}

/** A factorisation with its predicted cost, before anything large is allocated. */
export interface Plan {
  /** The work of one factorisation, and of one solve. */
  readonly factorWork: number;
  readonly solveWork: number;
  build(): Factorization;
}

/** The work of one multiply-add that goes through an index. */
export const INDEXED_WORK = 10;

/**
 * The work of clearing and loading each entry of a dense matrix, and of regularising its pivots.
 */
export const DENSE_ENTRY_WORK = 16;

/** The two triangular solves with a dense factor, in indexed multiply-adds for each entry. */
export const DENSE_SOLVE_SHARE = 0.7;
