// The public level 1, 2 and 3 routines: each checks its operands and calls a kernel.

import { describe } from "../../support/mod.ts";
import { transposed } from "../dense/block.ts";
import { addDense, addDenseTransposed } from "../dense/matrix_vector.ts";
import { addProduct } from "../dense/product.ts";
import { solveLower, solveLowerTransposed } from "../dense/triangular.ts";
import { addSparse, addSparseTransposed } from "../sparse/matrix_vector.ts";
import type { DenseMatrix, SparseMatrix, Transpose, Vector } from "../types.ts";
import {
  checkedBlock,
  checkedInput,
  checkedOutput,
  checkedSquare,
  isTransposed,
  refuse,
  rescale,
} from "./operands.ts";
import * as vector from "../vector.ts";

/**
 * The inner product u'v.
 *
 * @example
 * ```ts
 * import { dot } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * assert.equal(dot([1, 2], [3, 4]), 11);
 * ```
 *
 * @param u A vector.
 * @param v A vector of the same length.
 * @returns The inner product.
 */
export function dot(u: Vector, v: Vector): number {
  return vector.dot(checkedInput("dot", "u", u), checkedInput("dot", "v", v, u.length));
}

/**
 * The Euclidean norm, free of overflow and underflow.
 *
 * @example
 * ```ts
 * import { nrm2 } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * assert.equal(nrm2([3, 4]), 5);
 * ```
 *
 * @param u A vector.
 * @returns The norm.
 */
export function nrm2(u: Vector): number {
  return vector.nrm2(checkedInput("nrm2", "u", u));
}

/**
 * v := alpha u + v.
 *
 * @example
 * ```ts
 * import { axpy } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const v = Float64Array.of(1, 1);
 * axpy([1, 2], v, 10);
 * assert.deepEqual([...v], [11, 21]);
 * ```
 *
 * @param u A vector.
 * @param v A vector of the same length, overwritten.
 * @param alpha The weight of u.
 */
export function axpy(u: Vector, v: Float64Array, alpha: number = 1): void {
  vector.axpy(checkedInput("axpy", "u", u), checkedOutput("axpy", "v", v, u.length), alpha);
}

/**
 * u := alpha u.
 *
 * @example
 * ```ts
 * import { scal } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const u = Float64Array.of(1, 2);
 * scal(3, u);
 * assert.deepEqual([...u], [3, 6]);
 * ```
 *
 * @param alpha The factor.
 * @param u A vector, overwritten.
 */
export function scal(alpha: number, u: Float64Array): void {
  checkedOutput("scal", "u", u);
  vector.assign(u, u, alpha);
}

/**
 * v := alpha op(A) u + beta v, for a dense or sparse A.
 *
 * @example
 * ```ts
 * import { dense, gemv } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const v = new Float64Array(2);
 * gemv(dense(2, 2, [1, 2, 3, 4]), [1, 1], v);
 * assert.deepEqual([...v], [4, 6]);
 * ```
 *
 * @param A The matrix.
 * @param u The vector to multiply.
 * @param v The result, overwritten.
 * @param alpha The weight of the product.
 * @param beta The weight of the old v.
 * @param trans `"T"` multiplies by the transpose.
 */
export function gemv(
  A: DenseMatrix | SparseMatrix,
  u: Vector,
  v: Float64Array,
  alpha: number = 1,
  beta: number = 0,
  trans: Transpose = "N",
): void {
  const flipped = isTransposed("gemv", trans);
  const isSparse = A instanceof Object && "rowStart" in A;
  if (!isSparse) checkedBlock("gemv", "A", A);
  const x = checkedInput("gemv", "u", u, flipped ? A.rows : A.cols);
  checkedOutput("gemv", "v", v, flipped ? A.cols : A.rows);

  rescale(v, beta);
  if (isSparse && flipped) addSparseTransposed(A, x, v, alpha);
  else if (isSparse) addSparse(A, x, v, alpha);
  else if (flipped) addDenseTransposed(A, x, v, alpha);
  else addDense(A, x, v, alpha);
}

/**
 * v := alpha A u + beta v, for a symmetric A given by its lower triangle.
 *
 * @example
 * ```ts
 * import { dense, symv } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const v = new Float64Array(2);
 * symv(dense(2, 2, [1, 2, NaN, 3]), [1, 1], v);
 * assert.deepEqual([...v], [3, 5]);
 * ```
 *
 * @param A The matrix.
 * @param u The vector to multiply.
 * @param v The result, overwritten.
 * @param alpha The weight of the product.
 * @param beta The weight of the old v.
 */
export function symv(
  A: DenseMatrix,
  u: Vector,
  v: Float64Array,
  alpha: number = 1,
  beta: number = 0,
): void {
  const { data } = checkedSquare("symv", "A", A);
  const n = A.rows;
  const x = checkedInput("symv", "u", u, n);
  checkedOutput("symv", "v", v, n);

  rescale(v, beta);
  for (let j = 0; j < n; j++) {
    const factor = alpha * x[j];
    let sum = data[j * n + j] * x[j];
    for (let i = j + 1; i < n; i++) {
      v[i] += factor * data[j * n + i];
      sum += data[j * n + i] * x[i];
    }
    v[j] += alpha * sum;
  }
}

/**
 * A := alpha u v' + A.
 *
 * @example
 * ```ts
 * import { dense, ger } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const A = dense(2, 2);
 * ger([1, 2], [3, 4], A);
 * assert.deepEqual([...A.data], [3, 6, 4, 8]);
 * ```
 *
 * @param u One entry for each row.
 * @param v One entry for each column.
 * @param A The matrix, overwritten.
 * @param alpha The weight of the product.
 */
export function ger(u: Vector, v: Vector, A: DenseMatrix, alpha: number = 1): void {
  const { data } = checkedBlock("ger", "A", A);
  const { rows, cols } = A;
  const x = checkedInput("ger", "u", u, rows);
  const y = checkedInput("ger", "v", v, cols);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) data[j * rows + i] += alpha * y[j] * x[i];
  }
}

/**
 * C := alpha op(A) op(B) + beta C.
 *
 * @example
 * ```ts
 * import { dense, gemm } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const C = dense(1, 1);
 * gemm(dense(1, 2, [1, 2]), dense(2, 1, [3, 4]), C);
 * assert.equal(C.data[0], 11);
 * ```
 *
 * @param A The left factor.
 * @param B The right factor.
 * @param C The result, overwritten.
 * @param alpha The weight of the product.
 * @param beta The weight of the old C.
 * @param transA `"T"` uses the transpose of A.
 * @param transB `"T"` uses the transpose of B.
 */
export function gemm(
  A: DenseMatrix,
  B: DenseMatrix,
  C: DenseMatrix,
  alpha: number = 1,
  beta: number = 0,
  transA: Transpose = "N",
  transB: Transpose = "N",
): void {
  const flipA = isTransposed("gemm", transA);
  const flipB = isTransposed("gemm", transB);
  const left = checkedBlock("gemm", "A", A, flipA);
  const m = flipA ? A.cols : A.rows;
  const k = flipA ? A.rows : A.cols;
  const right = checkedBlock("gemm", "B", B, flipB, k);
  const n = flipB ? B.rows : B.cols;
  const result = checkedBlock("gemm", "C", C, false, m, n);

  rescale(C.data, beta);
  addProduct(m, n, k, alpha, left, transposed(right), result);
}

/**
 * The lower triangle of C := alpha A A' + beta C, or with `"T"` of alpha A'A + beta C.
 *
 * @example
 * ```ts
 * import { dense, syrk } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const C = dense(2, 2);
 * syrk(dense(2, 1, [1, 2]), C);
 * assert.deepEqual([...C.data], [1, 2, 0, 4]);
 * ```
 *
 * @param A The factor.
 * @param C The result. Its strict upper triangle is left alone.
 * @param alpha The weight of the product.
 * @param beta The weight of the old C.
 * @param trans `"T"` forms A'A.
 */
export function syrk(
  A: DenseMatrix,
  C: DenseMatrix,
  alpha: number = 1,
  beta: number = 0,
  trans: Transpose = "N",
): void {
  const flipped = isTransposed("syrk", trans);
  const factor = checkedBlock("syrk", "A", A, flipped);
  const n = flipped ? A.cols : A.rows;
  const k = flipped ? A.rows : A.cols;
  const result = checkedBlock("syrk", "C", C, false, n, n);

  // Only the lower triangle is scaled.
  for (let j = 0; j < n; j++) rescale(C.data, beta, j * n + j, (j + 1) * n);
  addProduct(n, n, k, alpha, factor, factor, result, true);
}

/**
 * B := alpha op(L)^-1 B, or on the right B := alpha B op(L)^-1, for a lower triangular L.
 *
 * @example
 * ```ts
 * import { dense, trsm } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const B = dense(2, 1, [2, 5]);
 * trsm(dense(2, 2, [2, 1, 0, 4]), B);
 * assert.deepEqual([...B.data], [1, 1]);
 * ```
 *
 * @param L The triangular matrix.
 * @param B The right-hand sides, overwritten.
 * @param alpha The weight of the result.
 * @param trans `"T"` solves with the transpose of L.
 * @param side `"L"` or `"R"`: the side of B on which the inverse stands.
 */
export function trsm(
  L: DenseMatrix,
  B: DenseMatrix,
  alpha: number = 1,
  trans: Transpose = "N",
  side: "L" | "R" = "L",
): void {
  if (side !== "L" && side !== "R") {
    refuse("trsm", `"side" is ${describe(side)} but must be "L" or "R"`);
  }
  const triangle = checkedSquare("trsm", "L", L);
  const flipped = isTransposed("trsm", trans);

  // X op(L) = B is op(L)' X' = B', so a solve on the right transposes both matrices.
  const onRight = side === "R";
  const sides = checkedBlock("trsm", "B", B, onRight, L.rows);
  const sideCount = onRight ? B.rows : B.cols;
  rescale(B.data, alpha);
  if (flipped === onRight) solveLower(L.rows, sideCount, triangle, sides);
  else solveLowerTransposed(L.rows, sideCount, triangle, sides);
}
