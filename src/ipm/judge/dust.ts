// A right-hand side like 0.3 - 0.1 - 0.2 is a zero that was computed inexactly. Two things tell it
// from a small constant. It is tiny beside the rows that it is linked to through shared variables.
// And it is a few units in the last place of the terms that cancelled, so it has only a few binary
// digits, where a constant like 1e-12 has all 53.

import type { Stacked } from "../../kkt/mod.ts";
import { integers, type LinearMap, maxAbs, zeros } from "../../linalg/mod.ts";
import type { Program } from "../standard_form/program.ts";
import { dustBeside } from "../tolerances.ts";
import { DIGITS_LEFT } from "./thresholds.ts";

/** Sets how far each right-hand side that stands for zero may be from it. The others get 0. */
export function findDust(program: Program, dust: Stacked): void {
  markTiny(program, dust, hasFewDigits);
}

/** The same for all that may stand for zero: dust that has been multiplied has all its digits. */
export function findPossibleDust(program: Program, dust: Stacked): void {
  markTiny(program, dust, () => true);
}

function hasFewDigits(value: number): boolean {
  if (value === 0) return true;
  const lastPlace = 2 ** (Math.ceil(Math.log2(Math.abs(value))) - DIGITS_LEFT);
  return value % lastPlace === 0;
}

function markTiny({ G, h, A, b }: Program, dust: Stacked, counts: (rhs: number) => boolean): void {
  const largest = Math.max(maxAbs(h), maxAbs(b));
  const most = dustBeside(largest);
  const isSuspect = (rhs: number): boolean => rhs !== 0 && Math.abs(rhs) <= most && counts(rhs);
  if (!h.some(isSuspect) && !b.some(isSuspect)) return;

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
      if (Math.abs(rhs[i]) <= level && counts(rhs[i])) ofRows[i] = level;
    }
  }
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
