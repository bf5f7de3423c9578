/// <reference lib="dom" />

import { type IterationInfo, ModelError, type Params } from "@cvxedge/solver";
import { LineFault, readProblemFile, unnamedResult } from "../../src/formats/mod.ts";
import { CompiledModel, readModelOptions } from "../../src/model/mod.ts";
import { solveProgram } from "../../src/problem/mod.ts";
import { type ModelData, type ProgramProblem, readProblem, summarize } from "../../src/solve.ts";
import { Budget } from "../../src/support/mod.ts";
import type { Failed, Job, Reply } from "./messages.ts";
import { readTables } from "./table_params.ts";

/** A slider changes only params, so the last text is not parsed again. */
let last: { source: string; model: CompiledModel } | undefined;

function work(job: Job): Reply {
  if (!job.format) return workOnModel(job, { kind: "model", source: job.source });
  const budget = new Budget();
  const bytes = new TextEncoder().encode(job.source);
  const { data, translation } = readProblemFile(`.${job.format}`, bytes, budget);
  if (data.kind === "model") return workOnModel(job, data);

  const history: IterationInfo[] = [];
  const start = performance.now();
  const options = { onIteration: (info: IterationInfo) => void history.push(info) };
  const problem = readProblem(data, options, budget) as ProgramProblem;
  const solved = solveProgram(problem.program, problem.settings, budget);
  return {
    kind: "solved",
    result: translation?.report(solved) ?? unnamedResult(solved),
    milliseconds: performance.now() - start,
    summary: summarize(problem, budget),
    defaults: {},
    history,
    slots: [],
    warnings: translation?.warnings ?? [],
  };
}

function workOnModel(job: Job, { source, params: stored = {}, options }: ModelData): Reply {
  if (last?.source !== source) last = { source, model: new CompiledModel(source, new Budget()) };
  const { model } = last!;
  const { params: given, slots, warnings } = readTables(model, job.tables, stored);
  const lacking = slots.find(({ fault, shape, hasDefault }) => fault || !(shape || hasDefault));
  if (lacking) {
    const message = lacking.fault
      ? `The table for ${lacking.name} cannot be read.`
      : `${lacking.name} needs a table.`;
    return { kind: "failed", message, slots };
  }

  try {
    const defaults = model.summarize(given, new Budget()).scalars;
    const moved = Object.entries(job.params).filter(([name]) => Object.hasOwn(defaults, name));
    const params = { ...given, ...Object.fromEntries(moved) };
    if (job.sweep) {
      const { name, values } = job.sweep;
      return {
        kind: "swept",
        objectives: values.map((value) => optimum(model, { ...params, [name]: value })),
      };
    }

    const history: IterationInfo[] = [];
    const settings = readModelOptions({
      ...options,
      onIteration: (info) => void history.push(info),
    });
    const start = performance.now();
    const { result, summary } = model.solve(params, settings, new Budget());
    const milliseconds = performance.now() - start;
    return { kind: "solved", result, summary, defaults, history, milliseconds, slots, warnings };
  } catch (error) {
    return { ...failure(error, job), slots };
  }
}

function optimum(model: CompiledModel, params: Params): number {
  try {
    const { status, objective } = model.solve(params, readModelOptions({}), new Budget()).result;
    return status === "optimal" ? objective : NaN;
  } catch (error) {
    if (error instanceof ModelError) return NaN;
    throw error;
  }
}

/** A model inside a problem file has lines of its own, which are not the editor's. */
function failure(error: unknown, { format }: Job): Failed {
  if (error instanceof ModelError && !format) {
    return { kind: "failed", message: error.reason, line: error.line, column: error.column };
  }
  if (error instanceof LineFault) {
    return { kind: "failed", message: error.reason, line: error.line, slots: [] };
  }
  return { kind: "failed", message: (error as Error).message };
}

self.onmessage = ({ data }: MessageEvent<Job>) => {
  try {
    self.postMessage(work(data));
  } catch (error) {
    self.postMessage(failure(error, data));
  }
};
