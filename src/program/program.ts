import type { ConeSizes } from "../cones/mod.ts";
import type { Hessian, KktSolver } from "../kkt/mod.ts";
import type { ChangeOfVariables, LinearMap, SparseMatrix } from "../linalg/mod.ts";
import type { Minorant } from "./minorant.ts";

/**
 * The one standard form:
 *
 *     minimize f_0(x)   subject to   f_k(x) <= 0,   h - G x in C,   A x = b
 *
 * x0 is in the domain. Semidefinite blocks of G and h have both triangles filled.
 */
export interface Program {
  readonly x0: Float64Array;
  readonly functions: Functions;
  readonly G: LinearMap;
  readonly h: Float64Array;
  readonly dims: ConeSizes;
  readonly A: LinearMap;
  readonly b: Float64Array;
  /** The rows of G that were given with no bound. Each stands here as 0 <= 1. */
  readonly openRows?: readonly number[];
  /** Receives the multipliers of the constraints only. */
  readonly kktsolver: KktSolver | undefined;
  /** What the error of f_0 is relative to at a given value, where that is not |f_0|. */
  readonly objectiveSize?: (value: number) => number;
  /** Whether the coefficients were rounded on their way from the user's own numbers. */
  readonly isRounded?: boolean;
}

/**
 * The objective and the nonlinear constraints. They have no current point: whoever evaluates them
 * owns the `Evaluation`, so a probe takes a new one and disturbs no other.
 */
export interface Functions {
  /**
   * "linear" and "quadratic" have no constraints and an exact Newton model. "logarithmic" functions
   * are measured in natural logarithms, so that 1 is their unit.
   */
  readonly kind: "linear" | "quadratic" | "logarithmic" | "general";
  /** The number of nonlinear constraints. */
  readonly constraints: number;
  /** Whether they are convex by construction, so that no Hessian need be tested. */
  readonly isKnownConvex?: boolean;
  /** For logarithmic functions, the matrix whose rows have unit scale. */
  readonly exponents?: SparseMatrix;

  newEvaluation(): Evaluation;
  newCurvature(): Curvature;
  /** The variables at whose change of sign the domain ends, where that is known without probing. */
  edges?(): number[];
  /** The directions of endless descent, where they are known in closed form. */
  recession?(): Recession;
  /** The same functions of new variables, where they are known well enough to be rewritten. */
  substituted?(change: ChangeOfVariables): Functions;
}

/**
 * The values and first derivatives at one point. A matrix stays the same object for as long as its
 * pattern stays the same.
 */
export interface Evaluation {
  readonly objective: number;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: LinearMap;

  /** Sets `objective` and `values`. False outside the domain. */
  evaluate(x: Float64Array): boolean;
  /** Sets `gradient` and `jacobian` at the same point. False when an entry is not finite. */
  differentiate(): boolean;
  /**
   * Sets the total size of the terms in the objective, then in each constraint, at that point x.
   */
  sizeTerms(x: Float64Array, sizes: Float64Array): void;
}

/** The second derivatives at one point. It takes evaluations of the functions that made it. */
export interface Curvature {
  readonly hessian: Hessian;

  /**
   * Sets `hessian` for weight f_0 + z'f, and may add curvature of the order of the barrier
   * parameter `mu` to guard against long steps. False when an entry is not finite.
   */
  update(at: Evaluation, weight: number, z: Float64Array, mu: number): boolean;
  /** The tangent at x, the point of `at`. This Hessian tilts it, wherever that was computed. */
  minorant(at: Evaluation, x: Float64Array): Minorant;
}

/**
 * The objective falls for ever along d, with no f_k rising, when these products have these signs.
 */
export interface Recession {
  readonly negative: SparseMatrix;
  readonly nonpositive: SparseMatrix;
  /** The objective's Hessian, or no rows. */
  readonly zero: SparseMatrix;
}

export function hasExactModel({ kind }: Functions): boolean {
  return kind === "linear" || kind === "quadratic";
}

/** A new evaluation at x with its first derivatives, unless x is outside the domain. */
export function evaluationAt(functions: Functions, x: Float64Array): Evaluation | undefined {
  const at = functions.newEvaluation();
  return at.evaluate(x) && at.differentiate() ? at : undefined;
}
