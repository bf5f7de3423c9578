// All of the page's solves, on one pool.

import { type IterationInfo, ModelError, type ModelSummary } from "@cvxedge/solver";
import { createPool } from "@cvxedge/solver/worker";
import type { Job, Solved } from "./job.ts";
import type { Posed } from "./problem.ts";

/** One worker solves, while the other classifies the model or draws the trade-off. */
const pool = createPool({ size: 2 });

export function check(
  posed: Posed,
  params: Job["params"],
  signal: AbortSignal,
): Promise<ModelSummary> {
  return pool.check(posed.with(params), { signal });
}

/** A slider changes only params, so each solve starts from the last. */
export async function solve(
  posed: Posed,
  params: Job["params"],
  signal: AbortSignal,
  onProgress: (history: readonly IterationInfo[]) => void,
): Promise<Omit<Solved, "summary">> {
  const history: IterationInfo[] = [];
  const start = performance.now();
  function onIteration(info: IterationInfo): void {
    history.push(info);
    onProgress(history);
  }
  const result = await pool.solve(posed.with(params), {
    signal,
    onIteration,
    warm: true,
    ...inArrays(posed),
  });
  return { result: posed.report(result), history, milliseconds: performance.now() - start };
}

/** The optimal value for each set of params, or NaN where there is none. */
export async function optima(
  posed: Posed,
  sets: readonly Job["params"][],
  signal: AbortSignal,
): Promise<number[]> {
  const found: number[] = [];
  for (const params of sets) {
    try {
      const options = { signal, warm: true, ...inArrays(posed) };
      const { status, objective } = posed.report(await pool.solve(posed.with(params), options));
      found.push(status === "optimal" ? objective : NaN);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      found.push(NaN);
    }
  }
  return found;
}

/** A problem file may ask for objects by label, but the page finds the labels by itself. */
function inArrays({ data }: Posed): object {
  return data.kind === "model" ? { byLabel: false } : {};
}
