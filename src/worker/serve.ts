// Inside a worker: answers the pool's jobs, and keeps the last few models.

import type { IterationInfo } from "../ipm/mod.ts";
import type { CompiledModel, ModelResult, Prepared } from "../model/mod.ts";
import { solveProgram } from "../problem/mod.ts";
import { type ModelProblem, readProblem, summarize } from "../solve.ts";
import { Budget } from "../support/mod.ts";
import { host, nodeModule } from "./host.ts";
import { type Job, type Reply, type Request, sourceOf, toPlainError } from "./messages.ts";

const MOST_MODELS = 8;

interface KeptModel {
  readonly model: CompiledModel;
  /** With the options and the names of the params that it was prepared for. */
  warm?: { readonly key: string; readonly prepared: Prepared };
}

export function serve(): void {
  const port = host.postMessage ? undefined : nodeModule("node:worker_threads")!.parentPort;
  const server = new Server((reply) => port ? port.postMessage(reply) : host.postMessage!(reply));
  if (port) port.on("message", (request: Request) => server.answer(request));
  else host.onmessage = ({ data }) => server.answer(data);
}

class Server {
  /** By source, the one that was last used last. */
  private readonly models = new Map<string, KeptModel>();
  private request: Request | undefined;
  private reports = 0;

  constructor(private readonly send: (reply: Reply) => void) {}

  answer(request: Request): void {
    this.request = request;
    this.reports = 0;
    try {
      this.send({ kind: "answer", answer: this.work(request.job) });
    } catch (error) {
      this.send({ kind: "error", error: toPlainError(error) });
    }
    this.request = undefined;
  }

  private work(job: Job): unknown {
    const { problem: data } = job;
    const budget = new Budget();
    const source = sourceOf(data);
    const kept = source === undefined ? undefined : this.models.get(source);
    const options = { ...job.options, onIteration: this.onIteration };
    const problem = readProblem(data, options, budget, kept?.model);
    const own = "model" in problem
      ? this.keep(source!, kept ?? { model: problem.model })
      : undefined;

    if (job.task === "check") return summarize(problem, budget);
    if ("program" in problem) return solveProgram(problem.program, problem.settings, budget);
    return job.warm && !problem.settings.startingValues
      ? solveWarm(own!, problem, JSON.stringify([data.options, job.options]))
      : problem.model.solve(problem.params, problem.settings, budget).result;
  }

  /** A prepared model keeps this function from job to job. */
  private readonly onIteration = (info: IterationInfo): boolean => {
    const { job: { reports, haltsAt }, dropped } = this.request!;
    if (reports) this.send({ kind: "iterate", info });
    this.reports++;
    return this.reports !== haltsAt && !(dropped && Atomics.load(dropped, 0));
  };

  private keep(source: string, model: KeptModel): KeptModel {
    const { models } = this;
    models.delete(source);
    models.set(source, model);
    if (models.size > MOST_MODELS) models.delete(models.keys().next().value!);
    return model;
  }
}

/**
 * A param that a job leaves out must go back to its default, so other names are prepared afresh.
 */
function solveWarm(
  kept: KeptModel,
  { model, params, settings }: ModelProblem,
  options: string,
): ModelResult {
  const key = JSON.stringify([options, Object.keys(params)]);
  if (kept.warm?.key === key) return kept.warm.prepared.solve(params);
  kept.warm = { key, prepared: model.prepare(params, settings) };
  return kept.warm.prepared.solve();
}
