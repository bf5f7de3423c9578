import { diagonalEntry, entryCount, integers, type SparseMatrix } from "../../linalg/mod.ts";

/** A dense symmetric block on some of the variables: its lower triangle, by columns. */
export interface Clique {
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * A dense block of P on the entries of a symmetric matrix X, which is known by its inverse. The
 * rest of P adds a curvature alpha |X|^2 there. A vector has one entry for each of `columns`.
 */
export interface MatrixBlock {
  /** The variables of the lower triangle, by columns. The first is on the diagonal. */
  readonly columns: Int32Array;
  readonly order: number;
  /** Whether alpha may be other than zero. */
  readonly hasCurvature: boolean;
  /**
   * Nodes from `first` up to `end` in the cones' rows, that have one entry of X and then one other.
   */
  readonly norms: { readonly first: number; readonly end: number }[];
  prepare(alpha: number): void;
  /** The lower triangle of B P^-1 B', of order B.rows. */
  gram(B: SparseMatrix, gram: Float64Array): void;
  /** b := P^-1 (b + what the block's own cone has loaded) */
  solve(b: Float64Array): void;
  /** v := that solution less P^-1 v, which the cone recovers from. */
  subtractSolution(v: Float64Array): void;
}

/**
 * The matrix that the built-in solvers factor:
 *
 *     [ P + diag(d_primal)   R'           ]      P = S + the cliques + the matrices
 *     [ R                   -diag(d_dual) ]      R = the row blocks, stacked
 *
 * Its rows and columns are called nodes. The values may change between factorisations; the
 * patterns may not.
 */
export interface QuasiDefinite {
  readonly primalCount: number;
  /** The last block holds the equalities, whose diagonal is zero. */
  readonly blocks: readonly SparseMatrix[];
  readonly S: SparseMatrix;
  readonly cliques: readonly Clique[];
  /** Only the plan for matrix variables can take these. */
  readonly matrices?: readonly MatrixBlock[];
  /** d_primal, then d_dual. */
  readonly diagonal: Float64Array;
  /** The least size of each node's pivot. */
  readonly floors: Float64Array;
}

/** The block of the equalities. */
export function equalitiesOf({ blocks }: QuasiDefinite): SparseMatrix {
  return blocks[blocks.length - 1];
}

/** The entries of R. */
export function rowEntries({ blocks }: QuasiDefinite): number {
  let entries = 0;
  for (const R of blocks) entries += entryCount(R);
  return entries;
}

/** The entries of the lower triangle, those that repeat included, without the extra diagonal. */
export function storedEntries(K: QuasiDefinite): number {
  let entries = rowEntries(K) + entryCount(K.S);
  for (const { columns } of K.cliques) entries += columns.length * (columns.length + 1) / 2;
  return entries;
}

/**
 * Marks the nodes whose own diagonal entry is zero: equalities, and variables without curvature.
 */
export function nodesWithoutPivot(K: QuasiDefinite): Int32Array {
  const { primalCount, S, cliques, diagonal } = K;
  const firstEquality = diagonal.length - equalitiesOf(K).rows;
  const marks = integers(diagonal.length).fill(1, firstEquality);
  for (let j = 0; j < primalCount; j++) {
    const hasCurvature = diagonal[j] > 0 || (j < S.rows && diagonalEntry(S, j) > 0);
    marks[j] = hasCurvature ? 0 : 1;
  }
  for (const { columns } of cliques) {
    for (const j of columns) marks[j] = 0;
  }
  return marks;
}
