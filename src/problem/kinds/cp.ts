import { QuadraticObjective } from "../../program/mod.ts";
import type { KktSolver } from "../../kkt/mod.ts";
import { zeros } from "../../linalg/mod.ts";
import { Budget, describe } from "../../support/mod.ts";
import { CallbackFunctions } from "../functions/callback.ts";
import { checkSymmetric } from "../input/dims.ts";
import { checkKeys, entries, readVector, wrongType } from "../input/fields.ts";
import { readLinear } from "../input/linear.ts";
import { readOptions } from "../input/options.ts";
import { variablesOf } from "../input/shape.ts";
import { solveProgram } from "../results/result.ts";
import type { CplProblem, CpProblem, Lenient, Options, Result } from "../types.ts";

const CP_KEYS = ["x0", "F", "G", "h", "dims", "A", "b", "kktsolver"];
const CPL_KEYS = ["c", "x0", "F", "G", "h", "dims", "A", "b", "kktsolver"];

/**
 * Minimizes a convex function f_0(x) subject to f_k(x) <= 0, h - G x in C and A x = b.
 *
 * @example
 * ```ts
 * import { cp, diagonal } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * // minimize -log u - log v subject to u + 2 v = 4
 * const { x } = cp({
 *   x0: [1, 1],
 *   F: ([u, v], z) => u <= 0 || v <= 0 ? null : {
 *     f: -Math.log(u * v),
 *     Df: [-1 / u, -1 / v],
 *     H: z && diagonal([z[0] / u ** 2, z[0] / v ** 2]),
 *   },
 *   A: [[1, 2]],
 *   b: [4],
 * });
 * assert.ok(Math.hypot(x[0] - 2, x[1] - 1) < 1e-6);
 * ```
 *
 * @param problem The callback, a point of its domain and the linear constraints.
 * @param options Tolerances, the iteration limit and progress reports.
 * @returns The status, the solution and its multipliers. Only malformed input throws.
 */
export function cp(problem: Lenient<CpProblem>, options?: Options): Result {
  checkKeys(problem, "the problem", CP_KEYS);
  const settings = readOptions(options);
  const budget = new Budget();
  const solver = readSolver(problem.kktsolver);
  const x0 = readVector(problem.x0, "x0", budget);
  const variables = variablesOf(x0, "x0");
  const linear = readLinear(problem, variables, budget);
  checkSymmetric(linear.dims, "F");

  const functions = new CallbackFunctions(problem.F, x0, variables, undefined, solver, budget);
  const kktsolver = solver && functions.guardSolver(withObjectiveWeight(solver));
  const program = { x0, functions, ...linear, kktsolver };
  return solveProgram(program, settings, budget, 1);
}

/**
 * Minimizes c'x subject to f_k(x) <= 0, h - G x in C and A x = b. With no nonlinear constraints,
 * `F` and `x0` may be left out.
 *
 * @example
 * ```ts
 * import { cpl } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * // minimize -3 u - 4 v subject to u^2 + v^2 <= 1
 * const { primalObjective } = cpl({
 *   c: [-3, -4],
 *   x0: [0, 0],
 *   F: ([u, v], z) => ({
 *     f: u * u + v * v - 1,
 *     Df: [2 * u, 2 * v],
 *     H: z && [[2 * z[0], 0], [0, 2 * z[0]]],
 *   }),
 * });
 * assert.ok(Math.abs(primalObjective + 5) < 1e-5);
 * ```
 *
 * @param problem The costs, the constraints and a point of the callback's domain.
 * @param options Tolerances, the iteration limit and progress reports.
 * @returns The status, the solution and its multipliers. Only malformed input throws.
 */
export function cpl(problem: Lenient<CplProblem>, options?: Options): Result {
  checkKeys(problem, "the problem", CPL_KEYS);
  const settings = readOptions(options);
  const budget = new Budget();
  const solver = readSolver(problem.kktsolver);
  const c = readVector(problem.c, "c", budget);
  const variables = variablesOf(c, "c");
  const { F } = problem;
  const startsAtZero = F === undefined && problem.x0 === undefined;
  const x0 = startsAtZero ? zeros(c.length) : readVector(problem.x0, "x0", budget);
  if (x0.length !== c.length) {
    wrongType(`"x0" has ${entries(x0.length)} but ${variables.because()}`);
  }
  const linear = readLinear(problem, variables, budget);
  if (F !== undefined) checkSymmetric(linear.dims, "F");
  if (solver) checkSymmetric(linear.dims, "kktsolver");

  const callback = F === undefined
    ? undefined
    : new CallbackFunctions(F, x0, variables, c, solver, budget);
  const functions = callback ?? new QuadraticObjective(c);
  const kktsolver = solver && callback ? callback.guardSolver(solver) : solver;
  const program = { x0, functions, ...linear, kktsolver };
  return solveProgram(program, settings, budget, 0);
}

/** The solver of `cp` gets z = (1, znl), as its callback does: the objective has the weight 1. */
function withObjectiveWeight(solver: KktSolver): KktSolver {
  return (x, znl, W) => solver(x, Float64Array.from([1, ...znl]), W);
}

function readSolver(kktsolver: KktSolver | undefined): KktSolver | undefined {
  if (kktsolver === undefined || typeof kktsolver === "function") return kktsolver;
  wrongType(`"kktsolver" is ${describe(kktsolver)} but must be a function (x, z, W)`);
}
