import { block, transposed } from "../dense/block.ts";
import { congruence, mirrorLower } from "../dense/symmetric.ts";
import type { Scaling, Transpose } from "../types.ts";
import { zeros } from "../workspace.ts";
import { checkedOutput, isTransposed } from "./operands.ts";

/**
 * u := W u, W'u, W^-1 u or W^-T u, for the scaling that a custom KKT solver receives. Semidefinite
 * blocks are read from their lower triangle and written in full.
 *
 * @example
 * ```ts
 * import { applyScaling } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const d = Float64Array.of(2);
 * const di = Float64Array.of(0.5);
 * const none = new Float64Array(0);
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
  const length = blocks.reduce((sum, each) => sum + each.length, 0);
  checkedOutput("applyScaling", "u", u, length);

  let at = 0;
  for (const d of inverse ? [W.dnli, W.di] : [W.dnl, W.d]) {
    for (let i = 0; i < d.length; i++) u[at + i] *= d[i];
    at += d.length;
  }

  for (const [k, v] of W.v.entries()) {
    scaleSecondOrder(W.beta[k], v, u, at, inverse);
    at += v.length;
  }

  // W U = r'U r and W'U = r U r', while W^-1 U = rti U rti' and W^-T U = rti'U rti.
  for (const { rows: n, data } of inverse ? W.rti : W.r) {
    const R = block(data, 0, 1, n);
    const left = flipped === inverse ? transposed(R) : R;
    mirrorLower(u, at, n);
    congruence(n, left, u, u, at, zeros(n * n));
    at += n * n;
  }
}

/** u[at..] := beta (2 v v' - J) u[at..]. The inverse has J v for v, and 1 / beta for beta. */
function scaleSecondOrder(
  beta: number,
  v: Float64Array,
  u: Float64Array,
  at: number,
  inverse: boolean,
): void {
  const sign = inverse ? -1 : 1;
  const factor = inverse ? 1 / beta : beta;
  let along = v[0] * u[at];
  for (let i = 1; i < v.length; i++) along += sign * v[i] * u[at + i];
  u[at] = factor * (2 * along * v[0] - u[at]);
  for (let i = 1; i < v.length; i++) u[at + i] = factor * (2 * along * sign * v[i] + u[at + i]);
}
