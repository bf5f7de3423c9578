import type { Conflict, Figures, IterationInfo } from "../ipm/mod.ts";
import type { KktSolver } from "../kkt/mod.ts";
import type { DenseMatrix, Matrix, Operator, Vector } from "../linalg/mod.ts";

/** The cone C: an orthant, then second-order, semidefinite, exponential and power cones. */
export interface Dims {
  /** The size of the orthant. */
  readonly l?: number;
  /** The sizes of the second-order cones, each at least 1. */
  readonly q?: readonly number[];
  /** The orders of the semidefinite cones. Each takes its square in rows, stored by columns. */
  readonly s?: readonly number[];
  /** The number of exponential cones, v exp(u / v) <= w, of three rows (u, v, w) each. */
  readonly e?: number;
  /** The exponents a of the power cones, u^a v^(1 - a) >= |w|, of three rows (u, v, w) each. */
  readonly p?: readonly number[];
}

/** What a callback returns at a point of its domain. */
export interface Evaluation {
  /** The values of the functions. A number will do for one function. */
  readonly f: Vector | number;
  /** One gradient in each row. A vector will do for one function. */
  readonly Df: Matrix | Vector | Operator;
  /**
   * When z is passed: the sum of z[k] times the Hessian of function k. Its lower triangle is read.
   * Left out, it is found by differences of `Df`, at two more calls for each variable.
   */
  readonly H?: Matrix | Operator;
}

/** Evaluates the nonlinear functions at x, or returns `null` when x is outside their domain. */
export type Callback = (x: Float64Array, z?: Float64Array) => Evaluation | null;

/** A callback that may give `f` as one column, and `{ f: null, Df: null }` outside the domain. */
export type LenientCallback = (x: Float64Array, z?: Float64Array) =>
  | (Omit<Evaluation, "f"> & { readonly f: Evaluation["f"] | DenseMatrix })
  | { readonly f: null; readonly Df?: null; readonly H?: null }
  | null;

/** A problem as CVXOPT's users write it, in which a vector may be a dense matrix of one column. */
export type Lenient<Problem> = {
  [Key in keyof Problem]: Key extends "c" | "g" | "h" | "b" | "x0" ? Problem[Key] | DenseMatrix
    : NonNullable<Problem[Key]> extends Callback
      ? LenientCallback | Extract<Problem[Key], undefined>
    : Problem[Key];
};

/** The constraints h - G x in C and A x = b, with matrices of type `M`. */
export interface LinearConstraints<M = Matrix> {
  /** The matrix of the inequalities. */
  readonly G?: M;
  /** The right-hand side of the inequalities. In the orthant, `Infinity` is no bound. */
  readonly h?: Vector;
  /** The matrix of the equalities. Its rows may be dependent. */
  readonly A?: M;
  /** The right-hand side of the equalities. */
  readonly b?: Vector;
}

/** minimize f_0(x) subject to f_k(x) <= 0, h - G x in C and A x = b. */
export interface CpProblem extends LinearConstraints<Matrix | Operator> {
  /** A point of the domain of `F`. It need not be feasible. */
  readonly x0: Vector;
  /** The objective, then the nonlinear constraints. */
  readonly F: Callback;
  /** The cone. By default every row of `G` is a plain inequality. */
  readonly dims?: Dims;
  /** Replaces the built-in KKT solver. Required when any matrix is an operator. */
  readonly kktsolver?: KktSolver;
}

/** minimize c'x subject to f_k(x) <= 0, h - G x in C and A x = b. */
export interface CplProblem extends Partial<CpProblem> {
  /** The cost of each variable. */
  readonly c: Vector;
}

/** minimize lse(F_0 x + g_0) subject to lse(F_i x + g_i) <= 0, G x <= h and A x = b. */
export interface GpProblem extends LinearConstraints {
  /** The number of terms in the objective, then in each constraint. */
  readonly K: Vector;
  /** The exponents: one row for each term. */
  readonly F: Matrix;
  /** The logarithm of each term's coefficient. */
  readonly g: Vector;
}

/** minimize x'P x / 2 + c'x + offset subject to h - G x in C and A x = b. */
export interface ConeProblem extends LinearConstraints {
  /** The linear cost of each variable. */
  readonly c: Vector;
  /** A positive semidefinite matrix. Its lower triangle is read. */
  readonly P?: Matrix;
  /** A constant added to the objective. */
  readonly offset?: number;
  /** The cone. By default every row of `G` is a plain inequality. */
  readonly dims?: Dims;
}

/** A guess at the optimum: an earlier result, or just `{ x }`. */
export interface Start {
  /** The variables. In a model, the one that is called x. */
  readonly x?: Vector;
  /** A model's variables, by name. */
  readonly values?: Readonly<Record<string, unknown>>;
  /** The multipliers of A x = b. These and the rest are used if all have the right sizes. */
  readonly y?: Vector;
  /** The multipliers of the nonlinear constraints. */
  readonly znl?: Vector;
  /** The multipliers of the cone constraints. */
  readonly zl?: Vector;
  /** The slacks of the nonlinear constraints. */
  readonly snl?: Vector;
  /** The slacks of the cone constraints. */
  readonly sl?: Vector;
}

/** The options of one solve. */
export interface Options {
  /** The most iterations, those spent on a verdict included. Default 100. */
  readonly maxiters?: number;
  /**
   * Seconds after which the solve ends with its best iterate. The time is checked between
   * iterations. Default: no limit, and no clock is read.
   */
  readonly timeLimit?: number;
  /** The absolute tolerance on the gap. Default 1e-7. */
  readonly abstol?: number;
  /** The relative tolerance on the gap. Default 1e-6. */
  readonly reltol?: number;
  /** The tolerance on the residuals. Default 1e-7. */
  readonly feastol?: number;
  /**
   * Steps of iterative refinement for each KKT solve. Default: 1 for a custom solver, else as
   * needed.
   */
  readonly refinement?: number;
  /**
   * Whether a second solve may be made, to leave the bystanders out of a conflict. Default `true`
   * for models and in the command, and `false` for matrices.
   */
  readonly shortenConflict?: boolean;
  /** Where to look first. A poor start costs time, and never the answer. */
  readonly start?: Start;
  /** Whether to print the iteration table with `console.log`. Default `false`. */
  readonly showProgress?: boolean;
  /** Gets the figures of each iterate. Returning `false` stops the solve. */
  readonly onIteration?: (info: IterationInfo) => unknown;
}

/** How a solve ended. A verdict is never a guess: in doubt it is `"unknown"`. */
export type Status = "optimal" | "infeasible" | "unbounded" | "unknown";

/** The result of `cp`, `cpl` and `gp`. */
export interface Result extends Figures {
  /** How the solve ended. */
  readonly status: Status;
  /** What happened, and for anything but an optimum, what to look at. */
  readonly message: string;
  /** The solution; when unbounded, a feasible point; when unknown, the best iterate. */
  readonly x: Float64Array;
  /** The slacks of the nonlinear constraints. */
  readonly snl: Float64Array;
  /** The slacks of the cone constraints. */
  readonly sl: Float64Array;
  /** The multipliers of A x = b. When infeasible, the multipliers are the evidence. */
  readonly y: Float64Array;
  /** The multipliers of the nonlinear constraints. */
  readonly znl: Float64Array;
  /** The multipliers of the cone constraints. */
  readonly zl: Float64Array;
  /** The number of iterations taken. */
  readonly iterations: number;
  /** When unknown: whether x passes the test for optimal with tolerances 100 times wider. */
  readonly nearlyOptimal?: boolean;
  /** When infeasible: the constraints that cannot hold together. */
  readonly conflict?: Conflict;
  /** When unbounded: a direction from x that stays feasible while the objective falls for ever. */
  readonly ray?: Float64Array;
}
