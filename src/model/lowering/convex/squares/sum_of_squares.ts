// Writes x'P x as a sum of squares: by a sparse L D L' where little cancels in its pivots, else by
// one in twice the precision, and by eigenvalues for rounded data that is not quite semidefinite.

import { integers, type SparseMatrix, transpose, zeros } from "../../../../linalg/mod.ts";
import type { Budget } from "../../../../support/mod.ts";
import { BYTES } from "../../../costs.ts";
import { byEigenvalues } from "./by_eigenvalues.ts";
import { byElimination } from "./by_elimination.ts";
import { byWideElimination } from "./by_wide_elimination.ts";
import { type LowerTriangle, OF_DATA, type Rounding, type Square } from "./square.ts";

/** A pivot of at least this share of its diagonal entry has ten good digits. */
const ACCURATE_PIVOT = 1e-6;
/** Dense work is affordable up to this order, and for a matrix with this share of nonzeros. */
const DENSE = {
  order: 200,
  share: 0.1,
};

/** x'P x as a sum of squares whose weights have one sign, or undefined when P is indefinite. */
export function sumOfSquares(
  P: SparseMatrix,
  rounding: Rounding,
  budget: Budget,
): Square[] | undefined {
  const bytes = BYTES.quadraticNonzero * P.values.length + BYTES.quadraticRow * P.rows;
  budget.reserve(bytes, "a quadratic form");

  // If P is semidefinite, then sign P is positive semidefinite.
  const lower = symmetricPart(P);
  const sign = traceOf(lower) < 0 ? -1 : 1;

  if (!hasProperDiagonal(lower, sign)) return undefined;

  const squares = byElimination(lower, sign, budget);
  const isLargeAndSparse = P.rows > DENSE.order && P.values.length < DENSE.share * P.rows ** 2;
  if (squares && (isLargeAndSparse || areAccurate(squares, lower))) return squares;
  return byWideElimination(lower, sign, rounding, budget) ?? squares ??
    (rounding === OF_DATA ? byEigenvalues(lower, sign, budget) : undefined);
}

/** Whether each nonzero of the diagonal has left a pivot that is not much smaller. */
function areAccurate(squares: readonly Square[], { n, i, j, v }: LowerTriangle): boolean {
  const pivots = zeros(n);
  for (const { weight, indices } of squares) pivots[indices[0]] = Math.abs(weight);
  for (let k = 0; k < v.length; k++) {
    if (i[k] === j[k] && !(pivots[i[k]] >= ACCURATE_PIVOT * Math.abs(v[k]))) return false;
  }
  return true;
}

/** (P + P') / 2, which is all of P that x'P x depends on. */
function symmetricPart(P: SparseMatrix): LowerTriangle {
  const { rows: n, rowStart, columns, values } = P;
  const T = transpose(P);
  const [i, j, v] = [integers(rowStart[n]), integers(rowStart[n]), zeros(rowStart[n])];
  let count = 0;
  for (let row = 0; row < n; row++) {
    // The rows of P and P' are merged, up to the diagonal.
    for (let k = rowStart[row], t = T.rowStart[row];;) {
      const inP = k < rowStart[row + 1] ? columns[k] : n;
      const inT = t < T.rowStart[row + 1] ? T.columns[t] : n;
      const column = Math.min(inP, inT);
      if (column > row) break;
      i[count] = row;
      j[count] = column;
      v[count++] = (inP === column ? values[k++] / 2 : 0) +
        (inT === column ? T.values[t++] / 2 : 0);
    }
  }
  return { n, i: i.subarray(0, count), j: j.subarray(0, count), v: v.subarray(0, count) };
}

/** A positive semidefinite matrix has a positive diagonal in line with each of its nonzeros. */
function hasProperDiagonal({ n, i, j, v }: LowerTriangle, sign: number): boolean {
  const isPositive = integers(n);
  for (let k = 0; k < v.length; k++) if (i[k] === j[k] && sign * v[k] > 0) isPositive[i[k]] = 1;
  for (let k = 0; k < v.length; k++) {
    if (v[k] !== 0 && !(isPositive[i[k]] && isPositive[j[k]])) return false;
  }
  return true;
}

function traceOf({ i, j, v }: LowerTriangle): number {
  let trace = 0;
  for (let k = 0; k < v.length; k++) if (i[k] === j[k]) trace += v[k];
  return trace;
}
