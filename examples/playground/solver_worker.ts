/// <reference lib="dom" />

import {
  compile,
  type IterationInfo,
  type Model,
  ModelError,
  type ModelSummary,
} from "@cvxedge/solver";
import type { Job, Reply } from "./messages.ts";

/** A slider changes only params, so the last text is not parsed again. */
let last: { source: string; model: Model; defaults: ModelSummary["scalars"] } | undefined;

function work({ source, params: moved, sweep }: Job): Reply {
  if (last?.source !== source) {
    const model = compile(source);
    last = { source, model, defaults: model.check().scalars };
  }
  const { model, defaults } = last;
  const params = Object.fromEntries(
    Object.entries(moved).filter(([name]) => Object.hasOwn(defaults, name)),
  );
  if (sweep) {
    return {
      kind: "swept",
      objectives: sweep.values.map((value) => optimum(model, { ...params, [sweep.name]: value })),
    };
  }
  const history: IterationInfo[] = [];
  const start = performance.now();
  const result = model.solve(params, { onIteration: (info) => void history.push(info) });
  const milliseconds = performance.now() - start;
  return { kind: "solved", result, summary: model.check(params), defaults, history, milliseconds };
}

function optimum(model: Model, params: Record<string, number>): number {
  try {
    const { status, objective } = model.solve(params);
    return status === "optimal" ? objective : NaN;
  } catch (error) {
    if (error instanceof ModelError) return NaN;
    throw error;
  }
}

function failure(error: unknown): Reply {
  if (error instanceof ModelError) {
    return { kind: "failed", message: error.reason, line: error.line, column: error.column };
  }
  return { kind: "failed", message: (error as Error).message };
}

self.onmessage = ({ data }: MessageEvent<Job>) => {
  try {
    self.postMessage(work(data));
  } catch (error) {
    self.postMessage(failure(error));
  }
};
