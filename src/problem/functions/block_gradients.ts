import {
  accumulate,
  compressed,
  integers,
  integersOf,
  rowRange,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";

/** The memory of the merged pattern and the lists that build it, for each entry and row of F. */
const BYTES = {
  perEntry: 28,
  perRow: 24,
};

/** Where the rows of F go when each block of them is summed into one row. */
export interface BlockPattern {
  readonly F: SparseMatrix;
  /** Has one row for each block. Its values are not used. */
  readonly merged: SparseMatrix;
  /** Where each entry of F goes in `merged`. */
  readonly places: Int32Array;
}

/** Block i has the rows from firstTerm[i] up to firstTerm[i + 1]. */
export function blockPattern(F: SparseMatrix, firstTerm: Int32Array, budget: Budget): BlockPattern {
  const entries = F.rowStart[F.rows];
  // A lone block is summed straight into a vector.
  if (firstTerm.length === 2) {
    const columns = integers(F.cols);
    for (let j = 0; j < F.cols; j++) columns[j] = j;
    const merged = compressed(1, F.cols, integersOf([0, F.cols]), columns, zeros(0));
    return { F, merged, places: F.columns };
  }
  budget.reserve(BYTES.perEntry * entries + BYTES.perRow * F.rows, "its gradients");
  const places = integers(entries);
  return { F, merged: mergeBlocks(F, firstTerm, places), places };
}

/**
 * The gradients of functions that each depend on one block of the rows of F x: weighted sums of
 * those rows.
 */
export class BlockGradients {
  /** The first row as a vector, and the other rows. */
  readonly first: Float64Array;
  readonly others: SparseMatrix;
  /** One row for each block. */
  private readonly matrix: SparseMatrix;

  constructor(private readonly pattern: BlockPattern) {
    const { rows, cols, rowStart, columns } = pattern.merged;
    this.matrix = compressed(rows, cols, rowStart, columns, zeros(rowStart[rows]));
    this.first = rows === 1 ? this.matrix.values : zeros(cols);
    this.others = rowRange(this.matrix, 1, rows);
  }

  /** Row i of `matrix` := the sum of weights[k] F_k over the rows k of block i. */
  update(weights: Float64Array): void {
    const { matrix, first } = this;
    const { F: { rows, rowStart, values }, places } = this.pattern;
    const sums = matrix.values;
    sums.fill(0);
    for (let term = 0, k = 0; term < rows; term++) {
      const end = rowStart[term + 1];
      const weight = weights[term];
      for (; k < end; k++) {
        sums[places[k]] += weight * values[k];
      }
    }
    if (first === sums) return;
    for (let k = 0; k < matrix.rowStart[1]; k++) first[matrix.columns[k]] = sums[k];
  }
}

/** A matrix with one row for each block, on the columns of its terms. Fills `places`. */
function mergeBlocks(
  { cols, rowStart, columns }: SparseMatrix,
  firstTerm: Int32Array,
  places: Int32Array,
): SparseMatrix {
  const blocks = firstTerm.length - 1;
  const entries = places.length;

  // Sort the entries by column, each with its block, and count the columns of each block.
  const firstUse = integers(cols + 1);
  const useEntry = integers(entries);
  const useBlock = integers(entries);
  for (let k = 0; k < entries; k++) firstUse[columns[k] + 1]++;
  accumulate(firstUse);
  const start = integers(blocks + 1);
  const lastBlock = integers(cols).fill(-1);
  for (let i = 0; i < blocks; i++) {
    for (let k = rowStart[firstTerm[i]]; k < rowStart[firstTerm[i + 1]]; k++) {
      const j = columns[k];
      const use = firstUse[j]++;
      useEntry[use] = k;
      useBlock[use] = i;
      if (lastBlock[j] !== i) start[i + 1]++;
      lastBlock[j] = i;
    }
  }
  accumulate(start);

  // In that order the columns of each block rise, so a repeat is next to its first use.
  const next = integersOf(start);
  const merged = integers(start[blocks]);
  for (let use = 0; use < entries; use++) {
    const i = useBlock[use];
    const j = columns[useEntry[use]];
    if (next[i] === start[i] || merged[next[i] - 1] !== j) merged[next[i]++] = j;
    places[useEntry[use]] = next[i] - 1;
  }
  return compressed(blocks, cols, start, merged, zeros(0));
}
