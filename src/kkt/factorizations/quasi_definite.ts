import { diagonalEntry, entryCount, integers, type SparseMatrix } from "../../linalg/mod.ts";

/** A dense symmetric block on some of the variables: its lower triangle, by columns. */
export interface Clique {
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * The matrix that the built-in solvers factor:
 *
 *     [ P + diag(d_primal)   R'           ]      P = S + the cliques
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
  /** d_primal, then d_dual. */
  readonly diagonal: Float64Array;
  /** The least size of each node's pivot. */
  readonly floors: Float64Array;
}

/** One way of factoring a quasi-definite matrix. */
export interface Factorization {
  /** Returns whether a pivot had clearly the wrong sign. */
  factor(): boolean;
  /** Overwrites b, which has one entry for each node, with the solution. */
  solve(b: Float64Array): void;
}

/** A factorisation with its predicted cost, before anything large is allocated. */
export interface Plan {
  /** The work of one factorisation and of one solve, in flops of the dense kernel. */
  readonly factorWork: number;
  readonly solveWork: number;
  build(): Factorization;
}

/** What one multiply-add costs when it goes through an index, in flops of the dense kernel. */
export const INDEXED_WORK = 10;

export function rowEntries({ blocks }: QuasiDefinite): number {
  let entries = 0;
  for (const R of blocks) entries += entryCount(R);
  return entries;
}

/** The entries of the lower triangle, those that repeat included, without the extra diagonal. */
export function storedEntries(K: QuasiDefinite): number {
  let entries = rowEntries(K) + entryCount(K.S);
  for (const { columns: { length } } of K.cliques) entries += length * (length + 1) / 2;
  return entries;
}

/**
 * Marks the nodes whose own diagonal entry is zero: equalities, and variables without curvature.
 */
export function nodesWithoutPivot(
  { primalCount, S, cliques, blocks, diagonal }: QuasiDefinite,
): Int32Array {
  const marks = integers(diagonal.length).fill(1, diagonal.length - blocks[blocks.length - 1].rows);
  for (let j = 0; j < primalCount; j++) {
    marks[j] = diagonal[j] > 0 || (j < S.rows && diagonalEntry(S, j) > 0) ? 0 : 1;
  }
  for (const { columns } of cliques) for (const j of columns) marks[j] = 0;
  return marks;
}
