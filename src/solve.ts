// Problems as data: the one door for parsed JSON, which the command and the handler share.

import type { Settings } from "./ipm/mod.ts";
import type { Program } from "./program/mod.ts";
import {
  type AnyValues,
  CompiledModel,
  type LabelledResult,
  type ModelOptions,
  type ModelResult,
  type ModelSettings,
  type ModelSummary,
  type Params,
  readModelOptions,
  summarizeProgram,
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
export interface ModelData<Input = Params> extends Envelope {
  /** Marks the kind of problem. */
  readonly kind: "model";
  /** The text of the model. */
  readonly source: string;
  /** Values for its params. */
  readonly params?: Input;
  /** Options stored with the model. Those passed to `solve` take precedence. */
  readonly options?: ModelOptions;
}

/** Any problem that JSON can hold. */
export type ProblemData = GpData | ConeData | ModelData;

/** A model that is parsed, with what it is to be solved for. */
export interface ModelProblem {
  readonly model: CompiledModel;
  readonly params: Params;
  readonly settings: ModelSettings;
}

/** A problem in standard form. */
export interface ProgramProblem {
  readonly program: Program;
  readonly settings: Settings;
}

/** A problem whose data has been checked and read. */
export type ReadyProblem = ModelProblem | ProgramProblem;

const KINDS = ["gp", "cone", "model"];

/**
 * Solves a model that is given as data, and answers by label.
 *
 * @param problem A problem of the kind `"model"`.
 * @param options Options that override those stored in the problem.
 * @returns What the model's `solve` would return.
 */
export function solve<Input extends object = Params, Values = AnyValues>(
  problem: ModelData<Input>,
  options: ModelOptions & { byLabel: true },
): LabelledResult<Values>;
/**
 * Solves a model that is given as data, with types for its params and its values as in `compile`.
 *
 * @param problem A problem of the kind `"model"`.
 * @param options Options that override those stored in the problem.
 * @returns What the model's `solve` would return.
 */
export function solve<Input extends object = Params, Values = AnyValues>(
  problem: ModelData<Input>,
  options?: ModelOptions,
): ModelResult<Values>;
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
  options?: Problem extends ModelData ? ModelOptions : Options,
): Problem extends ModelData ? ModelResult : Result;
export function solve(
  problem: ProblemData,
  options?: Options,
): Result | ModelResult<unknown, unknown> {
  return solveWithin(problem, options, new Budget());
}

/** `solve`, with its memory and work charged to a budget. */
export function solveWithin(
  data: ProblemData,
  options: Options | undefined,
  budget: Budget,
): Result | ModelResult {
  const problem = readProblem(data, options, budget);
  if ("program" in problem) return solveProgram(problem.program, problem.settings, budget);
  return problem.model.solve(problem.params, problem.settings, budget).result;
}

/** The class and size of a problem, which is not solved. */
export function summarize(problem: ReadyProblem, budget: Budget): ModelSummary {
  if ("program" in problem) return summarizeProgram(problem.program);
  return problem.model.summarize(problem.params, budget);
}

/**
 * Checks a problem and its options, and reads it. A caller that has compiled a model's source
 * already passes that as `compiled`, and it is not parsed again.
 */
export function readProblem(
  data: ProblemData,
  options: Options | undefined,
  budget: Budget,
  compiled?: CompiledModel,
): ReadyProblem {
  checkKeys(data, "the problem");
  const { version = 1, kind, options: storedOptions, ...body } = data;
  checkVersion(version);
  checkKind(kind);
  if (kind === "model") checkKeys(body, "the problem", ["source", "params"]);
  const merged = mergeOptions(storedOptions, options);

  switch (data.kind) {
    case "gp":
      return { settings: readOptions(merged), program: readGeometric(body as GpProblem, budget) };
    case "cone":
      return { settings: readOptions(merged), program: readCone(body as ConeProblem, budget) };
    case "model": {
      const settings = readModelOptions(merged);
      const model = compiled ?? new CompiledModel(data.source, budget);
      return { model, params: data.params ?? {}, settings };
    }
  }
}

function checkVersion(version: unknown): void {
  if (version === 1) return;
  wrongType(`"version" is ${describe(version)} but this release reads version 1`);
}

function checkKind(kind: unknown): void {
  if (typeof kind === "string" && KINDS.includes(kind)) return;
  const hint = typeof kind === "string" ? didYouMean(kind, KINDS) : "";
  wrongType(`"kind" is ${describe(kind)} but must be "gp", "cone" or "model"${hint}`);
}

/**
 * The options stored with a problem, overridden by those of the caller's that are not undefined.
 */
function mergeOptions(stored: Options | undefined, given: Options | undefined): Options {
  if (stored !== undefined) checkKeys(stored, "the options");
  if (given !== undefined) checkKeys(given, "the options");

  const overrides = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  return { ...stored, ...Object.fromEntries(overrides) };
}
