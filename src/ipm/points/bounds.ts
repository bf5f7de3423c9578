// Plain bounds: the rows of the orthant, and the equalities, that have one variable.

import { zeros } from "../../linalg/mod.ts";
import type { Program } from "../../program/mod.ts";

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The tightest of each variable. */
export function plainBounds({ x0, G, h, dims, A, b }: Program): Bounds {
  const lower = zeros(x0.length).fill(-Infinity);
  const upper = zeros(x0.length).fill(Infinity);
  for (const [M, rhs, rows] of [[G, h, dims.l], [A, b, b.length]] as const) {
    if (typeof M === "function") continue;
    const { rowStart, columns, values } = M;
    for (let i = 0; i < rows; i++) {
      const k = rowStart[i];
      if (rowStart[i + 1] !== k + 1 || values[k] === 0) continue;
      const j = columns[k];
      // Adding 0 turns -0 into 0.
      const bound = rhs[i] / values[k] + 0;
      if (M === A || values[k] > 0) upper[j] = Math.min(upper[j], bound);
      if (M === A || values[k] < 0) lower[j] = Math.max(lower[j], bound);
    }
  }
  return { lower, upper };
}

export function isWithin(x: Float64Array, { lower, upper }: Bounds): boolean {
  for (let j = 0; j < x.length; j++) if (x[j] < lower[j] || x[j] > upper[j]) return false;
  return true;
}

/** Moves each variable onto a bound that it has crossed. */
export function clip(x: Float64Array, { lower, upper }: Bounds): void {
  for (let j = 0; j < x.length; j++) x[j] = Math.max(lower[j], Math.min(upper[j], x[j]));
}
