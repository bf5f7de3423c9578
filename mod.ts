/**
 * Convex optimization in pure TypeScript: `cp`, `cpl` and `gp` for problems given by callbacks and
 * matrices, `compile` for problems written as on paper, and `solve` for problems stored as JSON.
 *
 * @example
 * ```ts
 * import { compile } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * const { objective } = compile("positive x; minimize x + 4/x").solve();
 * assert.ok(Math.abs(objective - 4) < 1e-6);
 * ```
 *
 * @module
 */

export type { Conflict, Figures, IterationInfo } from "./src/ipm/mod.ts";
export type { KktSolver } from "./src/kkt/mod.ts";
export { dense, diagonal, sparse } from "./src/linalg/mod.ts";
export type {
  DenseMatrix,
  Matrix,
  Operator,
  Scaling,
  SparseMatrix,
  Transpose,
  Triplets,
  Vector,
} from "./src/linalg/mod.ts";
export { compile, ModelError } from "./src/model/mod.ts";
export type {
  AnyValues,
  AsObjects,
  ByLabel,
  ConstraintReport,
  Keyed,
  LabelledResult,
  LabelledValue,
  Model,
  ModelOptions,
  ModelResult,
  ModelSummary,
  ParamInfo,
  Params,
  ParamValue,
  Prepared,
  Records,
  SizeNames,
  Value,
} from "./src/model/mod.ts";
export { checkDerivatives, cp, cpl, gp } from "./src/problem/mod.ts";
export type {
  Callback,
  ConeProblem,
  CplProblem,
  CpProblem,
  DerivativeEntry,
  DerivativeReport,
  Dims,
  Evaluation,
  GpProblem,
  Lenient,
  LenientCallback,
  LinearConstraints,
  Options,
  Result,
  Start,
  Status,
} from "./src/problem/mod.ts";
export { solve } from "./src/solve.ts";
export type { ConeData, Envelope, GpData, ModelData, ProblemData } from "./src/solve.ts";
export { warmUp } from "./src/warm_up.ts";
