// What a pool must do wherever it runs. It is copied into a project that has installed the package.

import { ModelError, solve } from "@cvxedge/solver";
import { createPool } from "@cvxedge/solver/worker";

/** Returns what was seen, as JSON can hold it. */
export async function scenario(slow) {
  const pool = createPool({ size: 2 });
  const root = (k) => ({
    kind: "model",
    source: "param k; positive x; minimize x + k/x",
    params: { k },
  });
  const results = await Promise.all([1, 4, 9].map((k) => pool.solve(root(k))));
  const fault = await pool.solve({ kind: "model", source: "\nminimize y" }).catch((error) => error);

  const controller = new AbortController();
  const options = { signal: controller.signal, onIteration: () => controller.abort("enough") };
  const reasons = await Promise.all(
    Array.from({ length: 20 }, () => pool.solve(slow, options).catch((reason) => reason)),
  );
  return {
    objectives: results.map(({ objective }) => +objective.toFixed(6)),
    isAsSolve: JSON.stringify(results[2]) === JSON.stringify(solve(root(9))),
    fault: [fault instanceof ModelError, fault.line],
    reasons: [...new Set(reasons)],
    limited: (await pool.solve(slow, { timeLimit: 0.05 })).status,
    afterwards: (await pool.solve(root(16))).status,
  };
}
