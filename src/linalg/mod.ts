// What the rest of the solver uses. The checked routines for users are in public.ts.

export { dense, diagonal, sparse } from "./checked/constructors.ts";
export { checkSize, checkTriplets, isVector } from "./checked/validation.ts";
export { additionError, CompensatedSums } from "./compensated.ts";
export { type Block, block, transposed } from "./dense/block.ts";
export { EigenSolver } from "./dense/eigen.ts";
export { cholesky, factorPanel, type PivotRule, solveLdl, squarePanel } from "./dense/ldl.ts";
export { addDense, addDenseTransposed } from "./dense/matrix_vector.ts";
export { addProduct } from "./dense/product.ts";
export { congruence, mirrorLower, squareProduct } from "./dense/symmetric.ts";
export { solveLower } from "./dense/triangular.ts";
export { DoubleDouble, productError, WIDE_ZERO } from "./double_double.ts";
export {
  addBothProducts,
  addTermSizes,
  addTimes,
  addTransposeTimes,
  type LinearMap,
} from "./linear_map.ts";
export { BlockSum } from "./sparse/block_sum.ts";
export { ChangeOfVariables, RoundedRows, type WideRow } from "./sparse/change_of_variables.ts";
export { entriesOf, withColumn } from "./sparse/entries.ts";
export { Equilibration, roughLog2 } from "./sparse/equilibration.ts";
export {
  accumulate,
  compressed,
  diagonalEntry,
  emptyMatrix,
  entryCount,
  fromTriplets,
  locate,
  multiplySparse,
  rowOf,
  rowRange,
  supportOf,
  touchesMarked,
  transpose,
} from "./sparse/matrix.ts";
export { addSparse, addSparseTransposed, addSymmetric } from "./sparse/matrix_vector.ts";
export { RowBuilder } from "./sparse/row_builder.ts";
export { type EliminationTree, eliminationTree } from "./sparse_ldl/elimination_tree.ts";
export { SparseLdl, type SparsePivotRule } from "./sparse_ldl/factor.ts";
export { graphOf } from "./sparse_ldl/graph.ts";
export { minimumDegree } from "./sparse_ldl/minimum_degree.ts";
export { absDot, assign, axpy, dot, maxAbs, nrm2 } from "./vector.ts";
export { WideSums } from "./wide_sums.ts";
export { copyOf, integers, integersOf, zeros } from "./workspace.ts";
export type * from "./types.ts";
