// A right-hand side like 0.3 - 0.1 - 0.2 is a zero that was computed inexactly. It is told from a
// small constant by the rows that it is linked to through shared variables, so that a block in
// small units is never taken for dust beside a separate one in large units.

import type { Stacked } from "../../kkt/mod.ts";
import { integers, type LinearMap, maxAbs, zeros } from "../../linalg/mod.ts";
import type { Program } from "../standard_form/program.ts";
import { dustBeside } from "../tolerances.ts";

/** Sets how far each right-hand side that stands for zero may be from it. The others get 0. */
export function findDust({ G, h, A, b }: Program, dust: Stacked): void {
  const largest = Math.max(maxAbs(h), maxAbs(b));
  if (Math.min(leastNonzero(h), leastNonzero(b)) > dustBeside(largest)) return;

  const blocks = new Blocks(dust.x.length);
  blocks.link(G);
  blocks.link(A);
  const parts = [[G, h, dust.zl], [A, b, dust.y]] as const;
  // A row that shows no variables is in the last block, beside all the others.
  const largestOf = zeros(dust.x.length + 1).fill(largest, dust.x.length);
  for (const [M, rhs] of parts) {
    for (let i = 0; i < rhs.length; i++) {
      const block = blocks.ofRow(M, i);
      largestOf[block] = Math.max(largestOf[block], Math.abs(rhs[i]));
    }
  }
  for (const [M, rhs, ofRows] of parts) {
    for (let i = 0; i < rhs.length; i++) {
      const level = dustBeside(largestOf[blocks.ofRow(M, i)]);
      if (Math.abs(rhs[i]) <= level) ofRows[i] = level;
    }
  }
}

function leastNonzero(u: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < u.length; i++) if (u[i] !== 0) least = Math.min(least, Math.abs(u[i]));
  return least;
}

/** Sets of variables that rows link together, each known by one of its members. */
class Blocks {
  private readonly parent: Int32Array;

  constructor(private readonly n: number) {
    this.parent = integers(n).map((_, j) => j);
  }

  link(M: LinearMap): void {
    if (typeof M === "function") return;
    for (let i = 0; i < M.rows; i++) {
      for (let k = M.rowStart[i] + 1; k < M.rowStart[i + 1]; k++) {
        this.parent[this.ofVariable(M.columns[k])] = this.ofRow(M, i);
      }
    }
  }

  /** n for a row that shows no variables. */
  ofRow(M: LinearMap, i: number): number {
    if (typeof M === "function" || M.rowStart[i] === M.rowStart[i + 1]) return this.n;
    return this.ofVariable(M.columns[M.rowStart[i]]);
  }

  private ofVariable(j: number): number {
    const { parent } = this;
    while (parent[j] !== j) {
      parent[j] = parent[parent[j]];
      j = parent[j];
    }
    return j;
  }
}
