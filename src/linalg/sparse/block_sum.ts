import type { Budget } from "../../support/mod.ts";
import type { SparseMatrix } from "../types.ts";
import { integers, integersOf, zeros } from "../workspace.ts";
import { accumulate, compressed } from "./matrix.ts";

/** The memory for each entry of a block, each entry of the sum, and each column of a block. */
const BYTES = {
  perSlot: 4,
  perEntry: 16,
  perMember: 8,
};

/** Column j is member place[u] of block block[u], for u from start[j] up to start[j + 1]. */
interface ColumnUses {
  readonly start: Int32Array;
  readonly block: Int32Array;
  readonly place: Int32Array;
}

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
      total += size * (size + 1) / 2;
      this.firstSlot[k + 1] = total;
    }

    const mostEntries = Math.min(total, n * (n + 1) / 2);
    budget.reserve(
      BYTES.perSlot * total + BYTES.perEntry * mostEntries + BYTES.perMember * members,
      "its Hessian",
    );
    this.slots = integers(total);
    const uses = usesByColumn(n, start, columns);
    const rowStart = countEntries(n, start, columns, uses);
    const pattern = this.placeEntries(rowStart, start, columns, uses);
    this.matrix = compressed(n, n, rowStart, pattern, zeros(rowStart[n]));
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

    // Rows a and a + 1 share one pass over u. Their entries in a column are `below` slots apart.
    let a = first;
    let slot = this.firstSlot[k];
    for (; a + 1 < end; a += 2) {
      const upper = weight * values[a];
      const lower = weight * values[a + 1];
      const below = a - first + 1;
      for (let b = first; b <= a; b++) {
        const value = values[b];
        sum[slots[slot]] += upper * value;
        // "| 0" spares the index its overflow check.
        sum[slots[(slot + below) | 0]] += lower * value;
        slot++;
      }
      slot += below;
      sum[slots[slot]] += lower * values[a + 1];
      slot++;
    }

    // An odd last row.
    if (a < end) {
      for (let b = first; b <= a; b++) sum[slots[slot++]] += weight * values[a] * values[b];
    }
  }

  /**
   * Fills `slots`, and returns the column of each entry of the sum. Going through the columns in
   * order leaves every row sorted.
   */
  private placeEntries(
    rowStart: Int32Array,
    start: Int32Array,
    columns: Int32Array,
    uses: ColumnUses,
  ): Int32Array {
    const { slots, firstSlot } = this;
    const n = rowStart.length - 1;
    const pattern = integers(rowStart[n]);
    const next = integersOf(rowStart);
    const lastColumn = integers(n).fill(-1);
    for (let j = 0; j < n; j++) {
      for (let use = uses.start[j]; use < uses.start[j + 1]; use++) {
        const k = uses.block[use];
        const b = uses.place[use];
        for (let a = b; a < start[k + 1] - start[k]; a++) {
          const i = columns[start[k] + a];
          if (lastColumn[i] !== j) pattern[next[i]++] = j;
          lastColumn[i] = j;
          slots[firstSlot[k] + ((a * (a + 1)) >> 1) + b] = next[i] - 1;
        }
      }
    }
    return pattern;
  }
}

/** For each column, the blocks that hold it and its place in them. */
function usesByColumn(n: number, start: Int32Array, columns: Int32Array): ColumnUses {
  const blocks = start.length - 1;
  const members = start[blocks];
  const uses = { start: integers(n + 1), block: integers(members), place: integers(members) };
  for (let p = 0; p < members; p++) uses.start[columns[p] + 1]++;
  accumulate(uses.start);

  const next = integersOf(uses.start);
  for (let k = 0; k < blocks; k++) {
    for (let p = start[k]; p < start[k + 1]; p++) {
      const use = next[columns[p]]++;
      uses.block[use] = k;
      uses.place[use] = p - start[k];
    }
  }
  return uses;
}

/** Where each row of the sum starts. It has entry (i, j), j <= i, if a block holds both i and j. */
function countEntries(
  n: number,
  start: Int32Array,
  columns: Int32Array,
  uses: ColumnUses,
): Int32Array {
  const rowStart = integers(n + 1);
  const lastColumn = integers(n).fill(-1);
  for (let j = 0; j < n; j++) {
    for (let use = uses.start[j]; use < uses.start[j + 1]; use++) {
      const k = uses.block[use];
      for (let p = start[k] + uses.place[use]; p < start[k + 1]; p++) {
        const i = columns[p];
        if (lastColumn[i] !== j) rowStart[i + 1]++;
        lastColumn[i] = j;
      }
    }
  }
  accumulate(rowStart);
  return rowStart;
}
