import type { TimeLimit } from "../../support/mod.ts";
import type { PrimalDual } from "./candidate.ts";

/** The figures of one iterate. */
export interface Figures {
  /** The objective at x. */
  readonly primalObjective: number;
  /** The Lagrangian at the iterate: a lower bound on the optimum once the dual residual is zero. */
  readonly dualObjective: number;
  /** The inner product of the slacks and their multipliers. */
  readonly gap: number;
  /**
   * The gap over whichever objective bounds the size of the optimum, or `null` when neither does.
   */
  readonly relativeGap: number | null;
  /** The norm of the primal residual, relative to that at the start. */
  readonly primalInfeasibility: number;
  /** The norm of the dual residual, relative to that at the start. */
  readonly dualInfeasibility: number;
}

/** What `onIteration` receives. */
export interface IterationInfo extends Figures {
  /** The number of steps taken so far, from 0. */
  readonly iteration: number;
  /** `"main"`, or `"feasibility"` while the figures are those of a search for a verdict. */
  readonly phase: "main" | "feasibility";
}

/** A guess at the optimum. Its slacks and multipliers count only if all are there, and fit. */
export interface Hint {
  readonly x: Float64Array;
  readonly y?: Float64Array;
  readonly z?: Float64Array;
  readonly s?: Float64Array;
}

/** How much of a program has been written over: its vectors alone, its Hessian too, or G or A. */
export type Change = "vectors" | "curvature" | "rows";

export interface Settings {
  readonly start?: Hint;
  readonly maxiters: number;
  readonly timeLimit?: TimeLimit;
  readonly abstol: number;
  readonly reltol: number;
  readonly feastol: number;
  /** Once optimal, go on towards this fraction of the tolerances for as long as that gains. */
  readonly aim: number;
  /** Whether the caller sees the figures, so that they too must be within the tolerances. */
  readonly reportsFigures: boolean;
  /** Where there is another route to try: give way to it after so many iterations, unless close. */
  readonly yieldsAfter?: number;
  /** Whether a second solve may be made, to leave the bystanders out of a conflict. */
  readonly shortenConflict: boolean;
  /** Undefined lets the built-in solvers refine as much as each solve needs. */
  readonly refinement: number | undefined;
  readonly onIteration: ((info: IterationInfo) => unknown) | undefined;
}

/** The constraints that cannot hold together, by zero-based index. */
export interface Conflict {
  /** Indices into `znl`. */
  readonly nonlinear: number[];
  /** Rows of G. A second-order or semidefinite cone goes by its first row. */
  readonly inequalities: number[];
  /** Rows of A. */
  readonly equalities: number[];
  /** Variables that the callback's domain keeps on one side of zero. */
  readonly domain: number[];
}

/** The caller wants an answer now, so nothing more is tried. */
export type Interruption = "halted" | "time limit";

export type StopReason =
  | "iteration limit"
  | Interruption
  | "stalled"
  | "domain edge"
  | "diverging"
  | "not convex";

/** The end of a solve that has no verdict. */
export interface Stop {
  readonly status: "unknown";
  readonly reason: StopReason;
  /** If the iterate is nearly optimal: how many digits of its objective are proven. */
  readonly nearlyOptimal?: { readonly digits: number };
}

export type Ending =
  /** `edges` lists the variables that only the edge of the domain holds in place. */
  | { readonly status: "optimal"; readonly edges: readonly number[] }
  | { readonly status: "infeasible"; readonly conflict: Conflict }
  | { readonly status: "unbounded"; readonly ray: Float64Array }
  | Stop;

export function isInterrupted(ending: Ending): ending is Stop & { reason: Interruption } {
  return ending.status === "unknown" && ["halted", "time limit"].includes(ending.reason);
}

/** An iterate with its figures. */
export interface Snapshot extends PrimalDual {
  readonly figures: Figures;
}

export interface Verdict extends Snapshot {
  readonly ending: Ending;
}

export interface Outcome extends Verdict {
  readonly iterations: number;
}
