// The public factorisations.

import { InputRangeError } from "../../support/mod.ts";
import { block } from "../dense/block.ts";
import { EigenSolver } from "../dense/eigen.ts";
import { cholesky, factorPanel, type PivotRule, solveLdl, squarePanel } from "../dense/ldl.ts";
import { solveLower, solveLowerTransposed } from "../dense/triangular.ts";
import type { DenseMatrix } from "../types.ts";
import { checkedBlock, checkedOutput, checkedSquare } from "./operands.ts";

/**
 * The Cholesky factorisation A = L L', in place in the lower triangle. Throws a `RangeError` when A
 * is not positive definite.
 *
 * @example
 * ```ts
 * import { dense, potrf } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const A = dense(2, 2, [4, 2, 0, 10]);
 * potrf(A);
 * assert.deepEqual([...A.data], [2, 1, 0, 3]);
 * ```
 *
 * @param A The matrix, overwritten by L. Its strict upper triangle is left alone.
 */
export function potrf(A: DenseMatrix): void {
  const refused = cholesky(checkedSquare("potrf", "A", A).data, A.rows);
  if (refused < 0) return;
  throw new InputRangeError(
    `Cannot run potrf: pivot ${refused} of "A" is not positive, so it is not positive definite`,
  );
}

/**
 * b := (L L')^-1 b, for the factor that `potrf` left.
 *
 * @example
 * ```ts
 * import { dense, potrs } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const b = Float64Array.of(6, 12);
 * potrs(dense(2, 2, [2, 1, 0, 3]), b);
 * assert.deepEqual([...b], [1, 1]);
 * ```
 *
 * @param L The Cholesky factor.
 * @param b One right-hand side, or a matrix of them, overwritten.
 */
export function potrs(L: DenseMatrix, b: Float64Array | DenseMatrix): void {
  const factor = checkedSquare("potrs", "L", L);
  const n = L.rows;
  const { cols, data } = rightHandSides("potrs", b, n);
  solveLower(n, cols, factor, block(data, 0, 1, n));
  solveLowerTransposed(n, cols, factor, block(data, 0, 1, n));
}

const NONZERO_PIVOTS: PivotRule = { choose: (_, pivot) => Number.isFinite(pivot) ? pivot : 0 };

/**
 * The factorisation A = L D L', in place: D on the diagonal and the unit triangle L below it. It
 * does not pivot, so it suits definite and quasi-definite matrices, such as a KKT matrix with a
 * definite leading block. Throws a `RangeError` at a zero pivot.
 *
 * @example
 * ```ts
 * import { dense, ldl } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const A = dense(2, 2, [2, 4, 0, -1]);
 * ldl(A);
 * assert.deepEqual([...A.data], [2, 2, 0, -9]);
 * ```
 *
 * @param A The matrix, overwritten by D and L. Its strict upper triangle is left alone.
 */
export function ldl(A: DenseMatrix): void {
  const { data } = checkedSquare("ldl", "A", A);
  const refused = factorPanel(squarePanel(data, A.rows), NONZERO_PIVOTS);
  if (refused < 0) return;
  throw new InputRangeError(
    `Cannot run ldl: pivot ${refused} of "A" is zero or not finite, and ldl does not reorder`,
  );
}

/**
 * b := (L D L')^-1 b, for the factors that `ldl` left.
 *
 * @example
 * ```ts
 * import { dense, ldls } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const b = Float64Array.of(6, 3);
 * ldls(dense(2, 2, [2, 2, 0, -9]), b);
 * assert.deepEqual([...b], [1, 1]);
 * ```
 *
 * @param F The factors.
 * @param b One right-hand side, or a matrix of them, overwritten.
 */
export function ldls(F: DenseMatrix, b: Float64Array | DenseMatrix): void {
  const factors = checkedSquare("ldls", "F", F).data;
  const n = F.rows;
  const { cols, data } = rightHandSides("ldls", b, n);
  for (let j = 0; j < cols; j++) solveLdl(factors, n, data, j * n);
}

/**
 * The eigenvalues of a symmetric matrix, and on request its eigenvectors.
 *
 * @example
 * ```ts
 * import { dense, syev } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const [least, greatest] = syev(dense(2, 2, [2, 1, 1, 2]));
 * assert.ok(Math.abs(least - 1) + Math.abs(greatest - 3) < 1e-14);
 * ```
 *
 * @param A The matrix, which is not changed.
 * @param vectors Receives orthonormal eigenvectors as its columns, in the order of the values.
 * @returns The eigenvalues in rising order.
 */
export function syev(A: DenseMatrix, vectors?: DenseMatrix): Float64Array {
  const { data } = checkedSquare("syev", "A", A);
  const n = A.rows;
  const solver = new EigenSolver(n);
  if (vectors) checkedBlock("syev", "vectors", vectors, false, n, n);

  const unsorted = vectors && new Float64Array(n * n);
  solver.solve(data.slice(), unsorted);

  const { values } = solver;
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  if (unsorted) {
    order.forEach((j, to) => vectors.data.set(unsorted.subarray(j * n, (j + 1) * n), to * n));
  }
  return Float64Array.from(order, (j) => values[j]);
}

/** One right-hand side or many, as a matrix that is checked to have `rows` rows. */
function rightHandSides(routine: string, b: Float64Array | DenseMatrix, rows: number): DenseMatrix {
  if (!(b instanceof Object && "data" in b)) {
    return { rows, cols: 1, data: checkedOutput(routine, "b", b, rows) };
  }
  checkedBlock(routine, "b", b, false, rows);
  return b;
}
