// What the rest of the solver uses. The checked routines for users are in public.ts.

export { BlockSum } from "./block_sum.ts";
export { addDense, addDenseTransposed } from "./dense_vector.ts";
export { EigenSolver } from "./eigen.ts";
export { type EliminationTree, eliminationTree } from "./elimination_tree.ts";
export { cholesky, factorPanel, type PivotRule, solveLdl, squarePanel } from "./ldl.ts";
export { addTermSizes, addTimes, addTransposeTimes, type LinearMap } from "./linear_map.ts";
export { checkSize, checkTriplets, dense, diagonal, isVector, sparse } from "./matrices.ts";
export { graphOf, minimumDegree } from "./ordering.ts";
export { addProduct, type Block, block, transposed } from "./product.ts";
export {
  accumulate,
  addSparse,
  addSparseTransposed,
  addSymmetric,
  compressed,
  diagonalEntry,
  emptyMatrix,
  entryCount,
  fromTriplets,
  locate,
  RowBuilder,
  rowRange,
  supportOf,
  transpose,
} from "./sparse.ts";
export { SparseLdl } from "./sparse_ldl.ts";
export { congruence, mirrorLower, squareProduct } from "./symmetric.ts";
export type * from "./types.ts";
export { absDot, assign, axpy, dot, maxAbs, nrm2 } from "./vector.ts";
export { copyOf, integers, integersOf, zeros } from "./workspace.ts";
