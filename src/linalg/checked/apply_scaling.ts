import { isTransposed, output } from "./operands.ts";
import { block } from "../dense/product.ts";
import { congruence, mirrorLower } from "../dense/symmetric.ts";
import type { Scaling, Transpose } from "../types.ts";
import { zeros } from "../workspace.ts";

/**
 * u := W u, W'u, W^-1 u or W^-T u, for the scaling that a custom KKT solver receives. Semidefinite
 * blocks are read from their lower triangle and written in full.
 *
 * @example
 * ```ts
 * import { applyScaling } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const d = Float64Array.of(2), di = Float64Array.of(0.5), none = new Float64Array(0);
 * const W = { dnl: none, dnli: none, d, di, beta: [], v: [], r: [], rti: [] };
 * const u = Float64Array.of(6);
 * applyScaling(W, u, "N", true);
 * assert.equal(u[0], 3);
 * ```
 *
 * @param W The scaling.
 * @param u A vector laid out as (nonlinear, l, q blocks, s blocks), overwritten.
 * @param trans `"T"` applies the transpose.
 * @param inverse Whether to apply the inverse.
 */
export function applyScaling(
  W: Scaling,
  u: Float64Array,
  trans: Transpose = "N",
  inverse: boolean = false,
): void {
  const flipped = isTransposed("applyScaling", trans);
  const blocks = [W.dnl, W.d, ...W.v, ...W.r.map((r) => r.data)];
  output("applyScaling", "u", u, blocks.reduce((sum, each) => sum + each.length, 0));
  let at = 0;
  for (const d of inverse ? [W.dnli, W.di] : [W.dnl, W.d]) {
    for (let i = 0; i < d.length; i++) u[at++] *= d[i];
  }
  // The inverse is the same reflection about J v, divided by beta.
  const sign = inverse ? -1 : 1;
  W.v.forEach((v, k) => {
    const beta = inverse ? 1 / W.beta[k] : W.beta[k];
    let along = v[0] * u[at];
    for (let i = 1; i < v.length; i++) along += sign * v[i] * u[at + i];
    u[at] = beta * (2 * along * v[0] - u[at]);
    for (let i = 1; i < v.length; i++) u[at + i] = beta * (2 * along * sign * v[i] + u[at + i]);
    at += v.length;
  });
  for (const { rows: n, data } of inverse ? W.rti : W.r) {
    mirrorLower(u, at, n);
    congruence(
      n,
      flipped === inverse ? block(data, 0, n, 1) : block(data, 0, 1, n),
      u,
      u,
      at,
      zeros(n * n),
    );
    at += n * n;
  }
}
