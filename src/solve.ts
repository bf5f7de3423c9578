// Problems as data: the one door for parsed JSON, which the command and the handler share.

import type { Program, Settings } from "./ipm/mod.ts";
import {
  type ModelResult,
  type ModelSummary,
  type Params,
  parseModel,
  solveModel,
  summarizeModel,
  summaryOf,
} from "./model/mod.ts";
import {
  checkKeys,
  type ConeProblem,
  type GpProblem,
  type Options,
  readCone,
  readGeometric,
  readOptions,
  type Result,
  solveProgram,
  wrongType,
} from "./problem/mod.ts";
import { Budget, describe, didYouMean } from "./support/mod.ts";

/** What every problem file may carry. */
export interface Envelope {
  /** The version of the format. A missing one means 1. */
  readonly version?: 1;
  /** Options stored with the problem. Those passed to `solve` take precedence. */
  readonly options?: Options;
}

/** A geometric program as data. */
export interface GpData extends GpProblem, Envelope {
  /** Marks the kind of problem. */
  readonly kind: "gp";
}

/** A linear or quadratic cone program as data. */
export interface ConeData extends ConeProblem, Envelope {
  /** Marks the kind of problem. */
  readonly kind: "cone";
}

/** A model as data. */
export interface ModelData extends Envelope {
  /** Marks the kind of problem. */
  readonly kind: "model";
  /** The text of the model. */
  readonly source: string;
  /** Values for its params. */
  readonly params?: Params;
}

/** Any problem that JSON can hold. */
export type ProblemData = GpData | ConeData | ModelData;

const KINDS = ["gp", "cone", "model"];

/**
 * Solves a problem that is given as data, such as parsed JSON.
 *
 * @example
 * ```ts
 * import { solve } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * // minimize x subject to -x <= -3
 * const { x } = solve({ kind: "cone", c: [1], G: [[-1]], h: [-3] });
 * assert.ok(Math.abs(x[0] - 3) < 1e-5);
 * ```
 *
 * @param problem A problem of the kind `"gp"`, `"cone"` or `"model"`.
 * @param options Options that override those stored in the problem.
 * @returns What `gp`, `cpl` or a model's `solve` would return.
 */
export function solve<Problem extends ProblemData>(
  problem: Problem,
  options?: Options,
): Problem extends ModelData ? ModelResult : Result {
  return solveWithin(problem, options, new Budget()) as Problem extends ModelData ? ModelResult
    : Result;
}

export function solveWithin(
  problem: ProblemData,
  options: Options | undefined,
  budget: Budget,
): Result | ModelResult {
  const { settings, body } = open(problem, options);
  if (problem.kind !== "model") {
    return solveProgram(readProgram(problem.kind, body, budget), settings, budget);
  }
  return solveModel(parseModel(problem.source, budget), problem.params ?? {}, settings, budget);
}

/** The class and size of a problem, which is checked but not solved. */
export function summarize(problem: ProblemData): ModelSummary {
  const { body } = open(problem, undefined);
  const budget = new Budget();
  if (problem.kind === "model") {
    return summarizeModel(parseModel(problem.source, budget), problem.params ?? {}, budget);
  }
  const program = readProgram(problem.kind, body, budget);
  const { dims: { l, q, s }, b, functions } = program;
  return summaryOf(
    program,
    program.x0.length,
    functions.values.length + l + q.length + s.length + b.length,
    [],
  );
}

/** Checks the envelope, and returns what is inside it. */
function open(
  problem: ProblemData,
  options: Options | undefined,
): { settings: Settings; body: object } {
  checkKeys(problem, "the problem");
  const { version = 1, kind, options: stored, ...body } = problem;
  if (version !== 1) {
    wrongType(`"version" is ${describe(version)} but this release reads version 1`);
  }
  if (!KINDS.includes(kind)) {
    wrongType(
      `"kind" is ${describe(kind)} but must be "gp", "cone" or "model"${
        typeof kind === "string" ? didYouMean(kind, KINDS) : ""
      }`,
    );
  }
  if (kind === "model") checkKeys(body, "the problem", ["source", "params"]);
  for (const each of [stored, options]) if (each !== undefined) checkKeys(each, "the options");
  const overrides = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  return { settings: readOptions({ ...stored, ...Object.fromEntries(overrides) }), body };
}

function readProgram(kind: "gp" | "cone", body: object, budget: Budget): Program {
  return kind === "gp"
    ? readGeometric(body as GpProblem, budget)
    : readCone(body as ConeProblem, budget);
}
