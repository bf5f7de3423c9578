import { type Program, QuadraticObjective } from "../../program/mod.ts";
import { type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { checkKeys, notFinite, readVector } from "../input/fields.ts";
import { readLinear } from "../input/linear.ts";
import { readMatrix } from "../input/matrix.ts";
import { checkFinite } from "../input/matrix_checks.ts";
import { squareShape, type Variables, variablesOf } from "../input/shape.ts";
import type { ConeProblem } from "../types.ts";

const KEYS = ["c", "P", "offset", "G", "h", "dims", "A", "b"];

/** The standard form of: minimize x'P x / 2 + c'x + offset subject to h - G x in C and A x = b. */
export function readCone(problem: ConeProblem, budget: Budget): Program {
  checkKeys(problem, "the problem", KEYS);
  const c = readVector(problem.c, "c", budget);
  const variables = variablesOf(c, "c");
  const offset = problem.offset ?? 0;
  if (!Number.isFinite(offset)) notFinite("offset", offset);
  const P = readQuadratic(problem.P, variables, budget);
  const linear = readLinear(problem, variables, budget);

  const x0 = zeros(variables.n);
  const functions = new QuadraticObjective(c, P, offset);
  return { x0, functions, ...linear, kktsolver: undefined };
}

/** The lower triangle of P, when there is one. */
function readQuadratic(P: unknown, variables: Variables, budget: Budget): SparseMatrix | undefined {
  if (P === undefined || P === null) return undefined;
  return checkFinite(readMatrix(P, "P", squareShape(variables), true, budget), "P");
}
