// What the rest of the solver uses. The checked routines for users are in public.ts.

export { BlockSum } from "./sparse/block_sum.ts";
export { addDense, addDenseTransposed } from "./dense/matrix_vector.ts";
export { EigenSolver } from "./dense/eigen.ts";
export { type EliminationTree, eliminationTree } from "./sparse_ldl/elimination_tree.ts";
export { cholesky, factorPanel, type PivotRule, solveLdl, squarePanel } from "./dense/ldl.ts";
export { addTermSizes, addTimes, addTransposeTimes, type LinearMap } from "./linear_map.ts";
export {
  checkSize,
  checkTriplets,
  dense,
  diagonal,
  isVector,
  sparse,
} from "./checked/constructors.ts";
export { graphOf, minimumDegree } from "./sparse_ldl/minimum_degree.ts";
export { addProduct, type Block, block, transposed } from "./dense/product.ts";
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
} from "./sparse/matrix.ts";
export { SparseLdl } from "./sparse_ldl/factor.ts";
export { congruence, mirrorLower, squareProduct } from "./dense/symmetric.ts";
export type * from "./types.ts";
export { absDot, assign, axpy, dot, maxAbs, nrm2 } from "./vector.ts";
export { copyOf, integers, integersOf, zeros } from "./workspace.ts";
