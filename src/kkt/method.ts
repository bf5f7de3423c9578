import type { LinearMap } from "../linalg/mod.ts";
import type { Hessian } from "./hessian.ts";
import type { Stacked } from "./stacked.ts";

/** The parts of the KKT matrix that change from one iteration to the next, W aside. */
export interface Linearization {
  readonly point: Stacked;
  readonly jacobian: LinearMap;
  readonly hessian: Hessian;
  /** Added to the diagonal of H. */
  readonly damping: Float64Array;
  /** The least size of each pivot. Raising a pivot is an error that refinement removes. */
  readonly floors: Stacked;
}

/**
 * A solver for
 *
 *     [ H   A'   M'   ] [ux]   [bx]
 *     [ A   0    0    ] [uy] = [by]      M = the Jacobian stacked on G
 *     [ M   0   -W'W  ] [uz]   [bz]
 *
 * that takes W from the cone it was made with.
 */
export interface KktMethod {
  /** Whether `damping` and `floors` are honoured. */
  readonly regularizes: boolean;
  /** Whether the last factorisation met a pivot of clearly the wrong sign. */
  readonly sawWrongInertia: boolean;
  /** The work of one factorisation, in solves. */
  readonly factorCost: number;
  /** Whether it can go on when a constant Hessian has been given other values. */
  readonly takesNewHessian?: boolean;
  factor(at: Linearization): void;
  /** Overwrites (bx, by, bz) with (ux, uy, W uz). */
  solve(b: Stacked): void;
}
