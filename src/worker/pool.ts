// The public face of the pool: promises, signals and callbacks over the scheduler.

import { checkSize } from "../linalg/mod.ts";
import type {
  AnyValues,
  LabelledResult,
  ModelOptions,
  ModelResult,
  ModelSummary,
  Params,
} from "../model/mod.ts";
import { checkKeys, type Options, type Result, wrongType } from "../problem/mod.ts";
import type { ModelData, ProblemData } from "../solve.ts";
import { describe } from "../support/mod.ts";
import { onAbort } from "./abort.ts";
import { countCores } from "./host.ts";
import type { Job } from "./messages.ts";
import { type Order, Scheduler } from "./scheduler.ts";

/** The options of `createPool`. */
export interface PoolOptions {
  /** The most workers. Default: one for each core. */
  readonly size?: number;
}

/** What a pool's `solve` takes beside the usual options. */
export interface PoolSolveOptions {
  /** Aborting it rejects the solve at once, with the signal's reason. */
  readonly signal?: AbortSignal;
  /**
   * Whether the worker may start from its last solve of this model, as `prepare` does. That is
   * faster, but the last digits then depend on what was solved before. Default `false`.
   */
  readonly warm?: boolean;
}

/**
 * Workers that solve problems. They start as they are needed, and hold no process open when idle.
 */
export interface Pool {
  /** Solves a model, and answers by label. */
  solve<Input extends object = Params, Values = AnyValues>(
    problem: ModelData<Input>,
    options: ModelOptions & PoolSolveOptions & { byLabel: true },
  ): Promise<LabelledResult<Values>>;
  /** Solves a model, with types for its params and its values as in `compile`. */
  solve<Input extends object = Params, Values = AnyValues>(
    problem: ModelData<Input>,
    options?: ModelOptions & PoolSolveOptions,
  ): Promise<ModelResult<Values>>;
  /** Gives what the library's `solve` returns, or rejects with what it throws. */
  solve<Problem extends ProblemData>(
    problem: Problem,
    options?: (Problem extends ModelData ? ModelOptions : Options) & PoolSolveOptions,
  ): Promise<Problem extends ModelData ? ModelResult : Result>;
  /** Classifies a problem, or rejects as `solve` would, without solving it. */
  check(
    problem: ProblemData | ModelData<object>,
    options?: Pick<PoolSolveOptions, "signal">,
  ): Promise<ModelSummary>;
  /** Ends the workers. Solves that are under way, and any later ones, reject. */
  close(): void;
}

/**
 * Makes a pool of workers.
 *
 * @param options The number of workers.
 * @returns The pool, which has started no worker yet.
 */
export function createPool(options: PoolOptions = {}): Pool {
  checkKeys(options, "the options of the pool", ["size"]);
  const { size = countCores() } = options;
  checkSize(size, "Cannot create the pool", "size", 1);
  const scheduler = new Scheduler(size);
  let isClosed = false;

  async function run(
    task: Job["task"],
    problem: ProblemData,
    given: ModelOptions & PoolSolveOptions = {},
  ): Promise<unknown> {
    checkKeys(problem, "the problem");
    checkKeys(given, "the options");
    if (problem.options !== undefined) checkKeys(problem.options, "the options");
    const { onIteration: stored, ...storedOptions } = problem.options ?? {};
    const { signal, warm = false, onIteration = stored, ...options } = given;
    checkOwnOptions(signal, warm, onIteration);
    signal?.throwIfAborted();
    if (isClosed) throw closedError();

    const data = stored ? { ...problem, options: storedOptions } : problem;
    const job = copyOf({ task, problem: data, options, warm, reports: !!onIteration });
    return await follow(scheduler, job, signal, onIteration);
  }

  const pool = {
    solve: (problem: ProblemData, options?: ModelOptions) => run("solve", problem, options),
    check: (problem: ProblemData, options?: PoolSolveOptions) => run("check", problem, options),
    close(): void {
      isClosed = true;
      scheduler.close(closedError());
    },
  };
  return pool as Pool;
}

function follow(
  scheduler: Scheduler,
  job: Job,
  signal: AbortSignal | undefined,
  onIteration: Options["onIteration"],
): Promise<unknown> {
  const stopListening = signal && onAbort(signal, () => order.onError(signal.reason));
  let order: Order;
  let reports = 0;
  return new Promise((resolve, reject) => {
    order = {
      job,
      onAnswer: resolve,
      onError(error): void {
        scheduler.drop(order);
        reject(error);
      },
      onIterate(info): void {
        reports++;
        try {
          if (onIteration!(info) !== false || signal?.aborted) return;
        } catch (error) {
          return order.onError(error);
        }
        // The worker has gone past that iterate. The same steps lead to it again.
        scheduler.drop(order);
        order = { ...order, job: { ...job, reports: false, warm: false, haltsAt: reports } };
        scheduler.add(order);
      },
    };
    scheduler.add(order);
  }).finally(stopListening);
}

/** A job may wait, and the caller is free to change its data meanwhile. */
function copyOf(job: Job): Job {
  try {
    return structuredClone(job);
  } catch {
    wrongType(
      "a worker takes plain data, and this holds a function or a proxy; " +
        "copy a framework's reactive state first",
    );
  }
}

function checkOwnOptions(signal: unknown, warm: unknown, onIteration: unknown): void {
  if (signal !== undefined && typeof (signal as AbortSignal)?.throwIfAborted !== "function") {
    wrongType(`"signal" is ${describe(signal)} but must be an AbortSignal`);
  }
  if (typeof warm !== "boolean") wrongType(`"warm" is ${describe(warm)} but must be true or false`);
  if (onIteration !== undefined && typeof onIteration !== "function") {
    wrongType(`"onIteration" is ${describe(onIteration)} but must be a function`);
  }
}

function closedError(): Error {
  return new Error("Cannot solve the problem: the pool is closed");
}
