// The sparse solver: the whole quasi-definite matrix, factored in a fill-reducing order.

import {
  type EliminationTree,
  eliminationTree,
  graphOf,
  integers,
  minimumDegree,
  SparseLdl,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { RegularizedPivots } from "./pivots.ts";
import {
  type Factorization,
  INDEXED_WORK,
  nodesWithoutPivot,
  type Plan,
  type QuasiDefinite,
  storedEntries,
} from "./quasi_definite.ts";

/** The plan, unless the factor would have more than `mostEntries` entries. */
export function planSparse(
  K: QuasiDefinite,
  mostEntries: number,
  budget: Budget,
): Plan | undefined {
  const order = K.diagonal.length;
  const stored = storedEntries(K);
  budget.reserve(36 * stored + 140 * order, "the sparse KKT matrix");
  const { i, j } = listEntries(K, stored);
  const graph = graphOf(order, i, j);
  const sequence = minimumDegree(graph, nodesWithoutPivot(K), budget);
  const tree = eliminationTree(graph, sequence, mostEntries, budget);
  if (!tree) return undefined;
  let factorWork = INDEXED_WORK * stored;
  let entries = 0;
  for (let column = 0; column < order; column++) {
    // A column that extends its child's supernode shares that child's pass over the indices.
    const count = tree.counts[column];
    const extends_ = column > 0 && tree.counts[column - 1] === count + 1;
    factorWork += count * count * (extends_ && count > 24 ? 1.3 : INDEXED_WORK / 2) +
      INDEXED_WORK * (6 + 2 * count);
    entries += count;
  }
  return {
    factorWork,
    solveWork: INDEXED_WORK * 2 * (entries + 2 * order),
    build: (): Factorization => new SparseFactor(K, tree, i, j, budget),
  };
}

/** The nodes of every stored entry, in the order in which `SparseFactor` loads the values. */
function listEntries(K: QuasiDefinite, stored: number): { i: Int32Array; j: Int32Array } {
  const i = integers(stored);
  const j = integers(stored);
  let at = 0;
  function listRows({ rows, rowStart, columns }: SparseMatrix, node: number): void {
    for (let row = 0, k = rowStart[0]; row < rows; row++) {
      for (; k < rowStart[row + 1]; k++) {
        i[at] = node + row;
        j[at++] = columns[k];
      }
    }
  }
  listRows(K.S, 0);
  for (let b = 0, node = K.primalCount; b < K.blocks.length; node += K.blocks[b++].rows) {
    listRows(K.blocks[b], node);
  }
  for (const { columns } of K.cliques) {
    for (let a = 0; a < columns.length; a++) {
      for (let b = a; b < columns.length; b++) {
        i[at] = columns[b];
        j[at++] = columns[a];
      }
    }
  }
  return { i, j };
}

class SparseFactor implements Factorization {
  private readonly ldl: SparseLdl;
  private readonly pivots: RegularizedPivots;
  private readonly nodeOf: Int32Array;
  /** Where each stored entry goes in the factor. */
  private readonly slots: Int32Array;
  private readonly permuted: Float64Array;

  constructor(
    private readonly K: QuasiDefinite,
    tree: EliminationTree,
    i: Int32Array,
    j: Int32Array,
    budget: Budget,
  ) {
    const { layout, values } = this.ldl = new SparseLdl(tree, budget);
    this.pivots = new RegularizedPivots(layout, values);
    this.nodeOf = tree.nodeOf;
    this.permuted = zeros(tree.nodeOf.length);
    this.slots = i;
    for (let k = 0; k < i.length; k++) {
      const a = tree.columnOf[i[k]];
      const b = tree.columnOf[j[k]];
      this.slots[k] = a > b ? layout.slot(a, b) : layout.slot(b, a);
    }
  }

  factor(): boolean {
    const { ldl, pivots, nodeOf, K: { primalCount, S, blocks, cliques, diagonal, floors } } = this;
    const { values, layout: { valuesAt } } = ldl;
    values.fill(0);
    for (let column = 0; column < nodeOf.length; column++) {
      const node = nodeOf[column];
      const sign = node < primalCount ? 1 : -1;
      values[valuesAt[column]] = sign * diagonal[node];
      pivots.floors[column] = sign * floors[node];
    }
    let at = this.load(S.values, 0, S.rowStart[S.rows], 0);
    for (const R of blocks) at = this.load(R.values, R.rowStart[0], R.rowStart[R.rows], at);
    for (const clique of cliques) at = this.load(clique.values, 0, clique.values.length, at);
    pivots.reset();
    ldl.factor(pivots);
    return pivots.sawWrongSign;
  }

  solve(b: Float64Array): void {
    const { nodeOf, permuted } = this;
    for (let j = 0; j < nodeOf.length; j++) permuted[j] = b[nodeOf[j]];
    this.ldl.solve(permuted);
    for (let j = 0; j < nodeOf.length; j++) b[nodeOf[j]] = permuted[j];
  }

  private load(source: Float64Array, first: number, end: number, at: number): number {
    const { slots, ldl: { values } } = this;
    for (let k = first; k < end; k++) values[slots[at++]] += source[k];
    return at;
  }
}
