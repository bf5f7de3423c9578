import {
  absDot,
  diagonalEntry,
  dot,
  emptyMatrix,
  type SparseMatrix,
  zeros,
} from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { choosePlan } from "./factorizations/choose.ts";
import type { Hessian } from "./hessian.ts";

/** Negative curvature up to this share of the diagonal is put down to rounded data. */
const CURVATURE_TOLERANCE = 1e-5;
/** So is negative curvature up to this share of the largest entry, which covers a zero diagonal. */
const ROUNDING_TOLERANCE = 1e-14;

/** d'H d is clearly negative below this fraction of its terms. */
const CLEARLY_NEGATIVE = 1e-3;

/**
 * Whether a Hessian has clearly negative curvature, anywhere or, for an operator, along
 * `direction`.
 */
export function hasNegativeCurvature(
  hessian: Hessian,
  direction: Float64Array,
  budget: Budget,
): boolean {
  if (typeof hessian.S !== "function") {
    return hessian.B.rows === 0 && !isSemidefinite(hessian.S, budget);
  }
  const image = zeros(direction.length);
  hessian.addTimes(direction, image, 1);
  return dot(direction, image) < -CLEARLY_NEGATIVE * absDot(direction, image);
}

/** Whether the symmetric matrix with lower triangle S is positive semidefinite. */
export function isSemidefinite(S: SparseMatrix, budget: Budget): boolean {
  const { rows: n, rowStart, columns, values } = S;

  // Gershgorin: it is, if S_ii >= sum over j != i of |S_ij| in every row.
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

  const shift = zeros(n);
  for (let i = 0; i < n; i++) {
    shift[i] = CURVATURE_TOLERANCE * Math.abs(diagonalEntry(S, i)) + ROUNDING_TOLERANCE * largest;
  }
  return !hasNegativePivot(S, shift, budget);
}

/** Whether L D L' = S + diag(shift) has a clearly negative entry in D. */
function hasNegativePivot(S: SparseMatrix, shift: Float64Array, budget: Budget): boolean {
  const n = S.rows;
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
  return indefinite;
}
