/**
 * Solves problems on other threads, so that a page or a server stays responsive. It runs in Deno,
 * Node and browsers.
 *
 * @example
 * ```ts
 * import { createPool } from "@cvxedge/solver/worker";
 *
 * const pool = createPool();
 * const source = "param k; positive x; minimize x + k/x";
 * const { objective } = await pool.solve({ kind: "model", source, params: { k: 9 } }); // 6
 * pool.close();
 * ```
 *
 * @module
 */

export { createPool } from "./pool.ts";
export type { Pool, PoolOptions, PoolSolveOptions } from "./pool.ts";
