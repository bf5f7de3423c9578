import type { SparseMatrix } from "../../linalg/mod.ts";

/**
 * A change of variables x = origin + T u, applied to data in twice the working precision, so that
 * each new coefficient is right to its last digit however much cancels in it.
 */
export interface Substitution {
  /** F x + g as a function of u. */
  affine(F: SparseMatrix, g: Float64Array): { F: SparseMatrix; g: Float64Array };
  /**
   * x'P x / 2 + c'x + offset as a function of u. P comes whole, and returns as a lower triangle.
   */
  quadratic(
    P: SparseMatrix,
    c: Float64Array,
    offset: number,
  ): { P: SparseMatrix; c: Float64Array; offset: number };
}
