import {
  addProduct,
  block,
  entryCount,
  type SparseMatrix,
  supportOf,
  zeros,
} from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import type { Clique } from "./factorizations/quasi_definite.ts";

/** The rows are spread out for the dense kernel this many at a time. */
const BATCH = 256;

/** Whether rows are dense, with nearly as many entries as their Gram matrix or more, as those of a fit or of a triangular factor are. */
export function suitsGram(rows: number, variables: number, entries: number): boolean {
  return variables * variables <= 2.5 * entries && 4 * entries >= variables * rows;
}

/** B'B as a clique, where that suits. */
export function gramClique(B: SparseMatrix, budget: Budget): Clique | undefined {
  if (B.rows === 0) return undefined;
  const columns = supportOf(B, 0, B.rows);
  if (!suitsGram(B.rows, columns.length, entryCount(B))) return undefined;
  return { columns, values: gramOf(B, columns, budget) };
}

/** The lower triangle of B'B by columns, on some columns that include all of its own. */
export function gramOf(B: SparseMatrix, columns: Int32Array, budget: Budget): Float64Array {
  const n = columns.length;
  const height = Math.min(BATCH, B.rows);
  budget.reserve(Float64Array.BYTES_PER_ELEMENT * n * (height + 2 * n), "its Hessian");
  budget.spend(B.rows * n * n);

  const gram = zeros(n * n);
  const batch = zeros(height * n);
  const Bt = block(batch, 0, 1, n);
  for (let first = 0; first < B.rows; first += height) {
    const count = Math.min(height, B.rows - first);
    batch.fill(0);
    for (let i = 0; i < count; i++) {
      for (let k = B.rowStart[first + i], place = 0; k < B.rowStart[first + i + 1]; k++) {
        while (columns[place] < B.columns[k]) place++;
        batch[place + i * n] = B.values[k];
      }
    }
    addProduct(n, n, count, 1, Bt, Bt, block(gram, 0, 1, n), true);
  }

  const values = zeros(n * (n + 1) / 2);
  for (let j = 0, at = 0; j < n; j++) for (let i = j; i < n; i++) values[at++] = gram[i + j * n];
  return values;
}
