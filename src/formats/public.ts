/**
 * Reads the problem files of other tools: MPS, LP, CBF and SDPA. Each reader takes a file's text or
 * its bytes, unpacked. A fault throws a `SyntaxError` that gives the line and the cause, and so
 * does any part that cannot be honoured, such as an integer variable.
 *
 * @example
 * ```ts
 * import { readLp } from "@cvxedge/solver/formats";
 * import assert from "node:assert/strict";
 *
 * const file = readLp("Maximize\n 3 x + y\nSubject To\n wood: x + y <= 4\nEnd\n");
 * const { objective, values, duals } = file.solve();
 * assert.deepEqual([objective, values.x, duals.wood].map((n) => Math.round(+n)), [12, 4, 3]);
 * ```
 *
 * @module
 */

import { decodeFile, isGzip } from "../data_files/mod.ts";
import type { ModelResult } from "../model/mod.ts";
import { type Options, readCone, readOptions, solveProgram } from "../problem/mod.ts";
import type { ConeData } from "../solve.ts";
import { Budget, describe, InputTypeError } from "../support/mod.ts";
import { type Reader, translateCbf, translateLp, translateMps, translateSdpa } from "./readers.ts";

/** The problem of a file. */
export interface FileProblem {
  /** Its standard form, which always minimizes. It can be saved as JSON, or sent to the handler. */
  readonly problem: ConeData;
  /** What was read in a way that its writer may not have meant, each with its line. */
  readonly warnings: readonly string[];
  /** Solves it. The result has a model's shape, in the file's own sense and names. */
  solve(options?: Options): ModelResult;
}

/**
 * Reads MPS, fixed or free. The objective and the constraints may be convex quadratics.
 *
 * @param file The text or the bytes.
 * @returns The problem.
 */
export function readMps(file: string | Uint8Array): FileProblem {
  return read(file, translateMps);
}

/**
 * Reads CPLEX's LP format. The objective and the constraints may be convex quadratics.
 *
 * @param file The text or the bytes.
 * @returns The problem.
 */
export function readLp(file: string | Uint8Array): FileProblem {
  return read(file, translateLp);
}

/**
 * Reads the Conic Benchmark Format. The scalar variables are `values.x`, and the matrices
 * `values.X0`, `values.X1` and so on.
 *
 * @param file The text or the bytes.
 * @returns The problem.
 */
export function readCbf(file: string | Uint8Array): FileProblem {
  return read(file, translateCbf);
}

/**
 * Reads SDPA's sparse format. The variables are `values.x`.
 *
 * @param file The text or the bytes.
 * @returns The problem.
 */
export function readSdpa(file: string | Uint8Array): FileProblem {
  return read(file, translateSdpa);
}

function read(file: string | Uint8Array, reader: Reader): FileProblem {
  const { problem, warnings, report } = reader(textOf(file), new Budget());
  function solve(options?: Options): ModelResult {
    const { kind: _, ...parts } = problem;
    const settings = readOptions(options);
    const budget = new Budget();
    return report(solveProgram(readCone(parts, budget), settings, budget));
  }
  return { problem, warnings, solve };
}

function textOf(file: string | Uint8Array): string {
  if (typeof file === "string") return file;
  if (!(file instanceof Uint8Array)) {
    throw new InputTypeError(
      `Cannot read the file: it is ${describe(file)} but must be a string or a Uint8Array`,
    );
  }
  if (isGzip(file)) {
    throw new InputTypeError("Cannot read the file: it is gzip, so unpack it first");
  }
  return decodeFile(file).text;
}
