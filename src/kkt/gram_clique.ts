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

/** B'B as a clique, if that has no more entries than B, as for the tall matrix of a fit. */
export function gramClique(B: SparseMatrix, budget: Budget): Clique | undefined {
  if (B.rows === 0) return undefined;
  const columns = supportOf(B, 0, B.rows);
  const n = columns.length;
  if (n * n > 2 * entryCount(B) || 4 * entryCount(B) < n * B.rows) return undefined;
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
  return { columns, values };
}
