import type { CompensatedSums } from "../linalg/mod.ts";

/**
 * An affine function that lies below w_0 f_0 + ... + w_m f_m everywhere, for weights w >= 0. It
 * starts as the tangent at the point x of an evaluation, and can be tilted.
 */
export interface Minorant {
  /** Adds its gradient, term by term. */
  addGradient(weights: Float64Array, sums: CompensatedSums): void;
  /**
   * Changes the gradient by about H dx + Df'(after - before), as the weights change. H and Df are
   * those of the last update of the `Curvature` that made it.
   */
  tilt(dx: Float64Array, before: Float64Array, after: Float64Array): void;
  /**
   * Takes what it can out of the gradient in the marked columns, by levelling the tangents of
   * single terms or else by setting the weights of constraints to zero.
   */
  release(isMarked: Int32Array, weights: Float64Array): void;
  /**
   * How far below the weighted sum it lies at x, or Infinity if it is no minorant after all.
   * Amounts that are far below `tolerance` need not be resolved.
   */
  shortfall(weights: Float64Array, tolerance: number): number;
}

/**
 * A multiplier that a correction cuts to less than this fraction of itself is on its way to zero,
 * and is set to zero.
 */
export const VANISHING = 0.5;
