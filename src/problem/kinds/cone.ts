import { type Program, QuadraticObjective } from "../../ipm/mod.ts";
import { zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { checkKeys, notFinite, readVector } from "../input/fields.ts";
import { readLinear, variablesOf } from "../input/linear.ts";
import { checkFinite, readMatrix } from "../input/matrix.ts";
import type { ConeProblem } from "../types.ts";

const KEYS = ["c", "P", "offset", "G", "h", "dims", "A", "b"];

/** The standard form of: minimize x'P x / 2 + c'x + offset subject to h - G x in C and A x = b. */
export function readCone(problem: ConeProblem, budget: Budget): Program {
  checkKeys(problem, "the problem", KEYS);
  const c = readVector(problem.c, "c", budget);
  const variables = variablesOf(c, "c");
  const { n, because } = variables;
  const offset = problem.offset ?? 0;
  const shape = { rows: n, cols: n, rowsBecause: because, colsBecause: because };
  if (!Number.isFinite(offset)) notFinite("offset", offset);
  const P = problem.P === undefined || problem.P === null
    ? undefined
    : checkFinite(readMatrix(problem.P, "P", shape, true, budget), "P");
  const { G, h, dims, A, b } = readLinear(problem, variables, budget);
  const x0 = zeros(n);
  const functions = new QuadraticObjective(c, P, offset);
  functions.evaluate(x0);
  return { x0, functions, G, h, dims, A, b, kktsolver: undefined };
}
