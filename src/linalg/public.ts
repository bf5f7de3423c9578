/**
 * BLAS and LAPACK-level routines on `Float64Array` and `dense` matrices, for callbacks and custom
 * KKT solvers. Symmetric and triangular matrices are read from their lower triangle. Every routine
 * checks its sizes, and an output must not share memory with an input.
 *
 * @example
 * ```ts
 * import { dense, potrf, potrs } from "@cvxedge/solver/linalg";
 * import assert from "node:assert/strict";
 *
 * const A = dense(2, 2, [4, 2, 2, 10]);
 * const b = Float64Array.of(6, 12);
 * potrf(A);
 * potrs(A, b);
 * assert.deepEqual([...b], [1, 1]);
 * ```
 *
 * @module
 */

export { applyScaling } from "./checked/apply_scaling.ts";
export { axpy, dot, gemm, gemv, ger, nrm2, scal, symv, syrk, trsm } from "./checked/blas.ts";
export { ldl, ldls, potrf, potrs, syev } from "./checked/lapack.ts";
export { dense, diagonal, sparse } from "./checked/constructors.ts";
export type { DenseMatrix, Scaling, SparseMatrix, Transpose, Vector } from "./types.ts";
