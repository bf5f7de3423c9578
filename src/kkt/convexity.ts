import { diagonalEntry, emptyMatrix, type SparseMatrix, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { choosePlan } from "./factorizations/choose.ts";

/** Negative curvature up to this share of the diagonal is put down to rounded data. */
const TOLERANCE = 1e-5;

/** Whether the symmetric matrix with lower triangle S is positive semidefinite. */
export function isSemidefinite(S: SparseMatrix, budget: Budget): boolean {
  const { rows: n, rowStart, columns, values } = S;
  const offDiagonal = zeros(n);
  let largest = 0;
  for (let i = 0; i < n; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      const size = Math.abs(values[k]);
      if (j !== i) {
        offDiagonal[i] += size;
        offDiagonal[j] += size;
      }
      largest = Math.max(largest, size);
    }
  }
  if (offDiagonal.every((sum, i) => sum <= diagonalEntry(S, i))) return true;

  const shift = offDiagonal.map((_, i) =>
    TOLERANCE * Math.abs(diagonalEntry(S, i)) + 1e-14 * largest
  );
  const K = {
    primalCount: n,
    blocks: [emptyMatrix(0, n)],
    S,
    cliques: [],
    diagonal: shift,
    floors: shift,
  };
  const reserved = budget.memory;
  const plan = choosePlan(K, budget);
  budget.spend(plan.factorWork);
  const indefinite = plan.build().factor();
  budget.memory = reserved;
  return !indefinite;
}
