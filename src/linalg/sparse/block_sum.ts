import type { Budget } from "../../support/mod.ts";
import { accumulate, compressed } from "./matrix.ts";
import type { SparseMatrix } from "../types.ts";
import { integers, integersOf, zeros } from "../workspace.ts";

/**
 * The lower triangle of a sum of dense symmetric blocks, each on its own rising list of columns.
 * The place of every entry is worked out once, so that adding a block is one pass.
 */
export class BlockSum {
  readonly matrix: SparseMatrix;
  /** Entry (a, b) of block k, for b <= a, is at slots[firstSlot[k] + a (a + 1) / 2 + b]. */
  readonly slots: Int32Array;
  readonly firstSlot: Int32Array;

  /** Block k is on columns[start[k]..start[k + 1]). */
  constructor(n: number, start: Int32Array, columns: Int32Array, budget: Budget) {
    const blocks = start.length - 1;
    const members = start[blocks];
    this.firstSlot = integers(blocks + 1);
    let total = 0;
    for (let k = 0; k < blocks; k++) {
      const size = start[k + 1] - start[k];
      this.firstSlot[k + 1] = total += size * (size + 1) / 2;
    }
    budget.reserve(4 * total + 16 * Math.min(total, n * (n + 1) / 2) + 8 * members, "its Hessian");
    const slots = integers(total);
    this.slots = slots;

    // For each column, the blocks that hold it and its place in them.
    const firstUse = integers(n + 1);
    const useBlock = integers(members);
    const usePlace = integers(members);
    for (let p = 0; p < members; p++) firstUse[columns[p] + 1]++;
    accumulate(firstUse);
    const next = integersOf(firstUse);
    for (let k = 0; k < blocks; k++) {
      for (let p = start[k]; p < start[k + 1]; p++) {
        useBlock[next[columns[p]]] = k;
        usePlace[next[columns[p]]++] = p - start[k];
      }
    }

    // Going through the columns in order leaves every row sorted: once to count, once to fill.
    const rowStart = integers(n + 1);
    const lastColumn = integers(n);
    let found = rowStart;
    for (let pass = 0; pass < 2; pass++) {
      lastColumn.fill(-1);
      for (let j = 0; j < n; j++) {
        for (let use = firstUse[j]; use < firstUse[j + 1]; use++) {
          const k = useBlock[use];
          const b = usePlace[use];
          for (let a = b; a < start[k + 1] - start[k]; a++) {
            const i = columns[start[k] + a];
            if (lastColumn[i] !== j) pass === 0 ? rowStart[i + 1]++ : found[next[i]++] = j;
            lastColumn[i] = j;
            if (pass === 1) slots[this.firstSlot[k] + ((a * (a + 1)) >> 1) + b] = next[i] - 1;
          }
        }
      }
      if (pass === 1) break;
      accumulate(rowStart);
      next.set(rowStart);
      found = integers(rowStart[n]);
    }
    this.matrix = compressed(n, n, rowStart, found, zeros(rowStart[n]));
  }

  /** Adds weight u u' to block k, where u is values[first..end). */
  addOuterProduct(
    k: number,
    values: Float64Array,
    first: number,
    end: number,
    weight: number,
  ): void {
    const { slots } = this;
    const sum = this.matrix.values;
    // Two rows at a time, which share their passes over u.
    let a = first;
    let slot = this.firstSlot[k];
    for (; a + 1 < end; a += 2) {
      const upper = weight * values[a];
      const lower = weight * values[a + 1];
      const below = a - first + 1;
      for (let b = first; b <= a; b++, slot++) {
        const value = values[b];
        sum[slots[slot]] += upper * value;
        sum[slots[(slot + below) | 0]] += lower * value;
      }
      sum[slots[slot += below]] += lower * values[a + 1];
      slot++;
    }
    for (let b = first; b <= a && a < end; b++) {
      sum[slots[slot++]] += weight * values[a] * values[b];
    }
  }
}
