import type { Program } from "../../program/mod.ts";
import { checkSize, integers, zeros } from "../../linalg/mod.ts";
import { Budget, count, describe } from "../../support/mod.ts";
import { LogSumExps } from "../functions/log_sum_exps.ts";
import { ACTION, checkKeys, checkVector, entries, readVector, wrongType } from "../input/fields.ts";
import { readLinear } from "../input/linear.ts";
import { readMatrix } from "../input/matrix.ts";
import { checkFinite, columnsOf } from "../input/matrix_checks.ts";
import { readOptions } from "../input/options.ts";
import { shapeFor, type Variables } from "../input/shape.ts";
import { solveProgram } from "../results/result.ts";
import type { GpProblem, Lenient, Options, Result } from "../types.ts";

const KEYS = ["K", "F", "g", "G", "h", "A", "b"];

/** Reserved for each column of F first, as a sparse F can declare any number of them. */
const BYTES_PER_VARIABLE = 60;

/**
 * Solves a geometric program in the logarithms of its variables: minimizes lse(F_0 x + g_0) subject
 * to lse(F_i x + g_i) <= 0, G x <= h and A x = b, where lse(u) = log sum exp(u_k).
 *
 * @example
 * ```ts
 * import { gp } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * // minimize u + 4 / u, with x = log u
 * const { x } = gp({ K: [2], F: [[1], [-1]], g: [0, Math.log(4)] });
 * assert.ok(Math.abs(Math.exp(x[0]) - 2) < 1e-6);
 * ```
 *
 * @param problem The exponents and logarithmic coefficients of the terms, and linear constraints.
 * @param options Tolerances, the iteration limit and progress reports.
 * @returns The status, the solution and its multipliers. Only malformed input throws.
 */
export function gp(problem: Lenient<GpProblem>, options?: Options): Result {
  const settings = readOptions(options);
  const budget = new Budget();
  return solveProgram(readGeometric(problem, budget), settings, budget);
}

/** The standard form of a geometric program, which starts at x = 0. */
export function readGeometric(problem: Lenient<GpProblem>, budget: Budget): Program {
  checkKeys(problem, "the problem", KEYS);
  const g = readVector(problem.g, "g", budget);
  const firstTerm = readBlocks(problem.K, g.length);
  const variables = variablesOfExponents(problem.F, budget);
  const shape = shapeFor("g", g.length, variables);
  const F = checkFinite(readMatrix(problem.F, "F", shape, false, budget), "F");
  const linear = readLinear(problem, variables, budget);

  const x0 = zeros(variables.n);
  const functions = new LogSumExps(F, g, firstTerm, budget);
  return { x0, functions, ...linear, kktsolver: undefined, objectiveSize };
}

/** One variable for each column of F. */
function variablesOfExponents(F: unknown, budget: Budget): Variables {
  const n = columnsOf(F);
  if (!n) wrongType(`"F" is ${describe(F)} but must be a matrix with a column for each variable`);
  checkSize(n, ACTION, "F.cols");
  budget.checkSize(n, 'the number of columns of "F"');
  budget.reserve(BYTES_PER_VARIABLE * n, "its variables");
  return { n, because: () => `"F" has ${count(n, "column")}` };
}

/** The first term of each block, and one past the last. */
function readBlocks(K: unknown, terms: number): Int32Array {
  checkVector(K, "K");
  if (K.length === 0) {
    wrongType('"K" is empty but must start with the number of terms in the objective');
  }

  const firstTerm = integers(K.length + 1);
  let total = 0;
  for (let i = 0; i < K.length; i++) {
    // The name of the entry is only put together for one that will be refused.
    const isCount = Number.isInteger(K[i]) && K[i] >= 1;
    if (!isCount) checkSize(K[i], ACTION, `K[${i}]`, 1);
    total += K[i];
    firstTerm[i + 1] = total;
  }
  if (total !== terms) {
    wrongType(`"K" adds up to ${count(total, "term")} but "g" has ${entries(terms)}`);
  }
  return firstTerm;
}

/** The objective is a logarithm, so its error is relative already, and 0 is no special value. */
function objectiveSize(value: number): number {
  return Math.max(1, Math.abs(value));
}
