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
import { type Factorization, INDEXED_WORK, type Plan } from "./plan.ts";
import { nodesWithoutPivot, type QuasiDefinite, storedEntries } from "./quasi_definite.ts";

/** The memory of the graph, the ordering and the tree, for each stored entry and for each node. */
const ANALYSIS_BYTES = {
  perEntry: 36,
  perNode: 140,
};

/** A column runs at nearly the dense kernel's speed once it is longer than this. */
const LONG_COLUMN = 24;
/** The work of a column of c entries is c^2 times one of these: in the dense kernel, or outside. */
const SUPERNODAL_RATE = 1.3;
const INDEXED_RATE = INDEXED_WORK / 2;
/** The rest of a column's work, its pivot and its scaling, in indexed multiply-adds. */
const COLUMN_WORK = {
  fixed: 6,
  perEntry: 2,
};

/** The plan, unless the factor would have more than `mostEntries` entries. */
export function planSparse(
  K: QuasiDefinite,
  mostEntries: number,
  budget: Budget,
): Plan | undefined {
  const order = K.diagonal.length;
  const stored = storedEntries(K);
  const bytes = ANALYSIS_BYTES.perEntry * stored + ANALYSIS_BYTES.perNode * order;
  budget.reserve(bytes, "the sparse KKT matrix");

  const { i, j } = listEntries(K, stored);
  const graph = graphOf(order, i, j);
  const sequence = minimumDegree(graph, nodesWithoutPivot(K), budget);
  const tree = eliminationTree(graph, sequence, mostEntries, budget);
  if (!tree) return undefined;

  const { factorWork, solveWork } = predictWork(tree.counts, stored);
  return {
    factorWork,
    solveWork,
    build: (): Factorization => new SparseFactor(K, tree, i, j, budget),
  };
}

/**
 * The work of loading `stored` entries and factoring them, and of a solve, from L's column counts.
 */
function predictWork(counts: Int32Array, stored: number): Omit<Plan, "build"> {
  const order = counts.length;
  let factorWork = INDEXED_WORK * stored;
  let entries = 0;
  for (let column = 0; column < order; column++) {
    const count = counts[column];
    const rate = count > LONG_COLUMN ? SUPERNODAL_RATE : INDEXED_RATE;
    const overhead = INDEXED_WORK * (COLUMN_WORK.fixed + COLUMN_WORK.perEntry * count);
    factorWork += count * count * rate + overhead;
    entries += count;
  }

  // A solve passes over L twice, and each pass has about two more steps for each node.
  return { factorWork, solveWork: INDEXED_WORK * 2 * (entries + 2 * order) };
}

/** The nodes of every stored entry, in the order in which `SparseFactor` loads the values. */
function listEntries(K: QuasiDefinite, stored: number): { i: Int32Array; j: Int32Array } {
  const i = integers(stored);
  const j = integers(stored);
  let at = 0;

  function listRows({ rows, rowStart, columns }: SparseMatrix, firstNode: number): void {
    for (let row = 0, k = rowStart[0]; row < rows; row++) {
      for (; k < rowStart[row + 1]; k++) {
        i[at] = firstNode + row;
        j[at] = columns[k];
        at++;
      }
    }
  }

  listRows(K.S, 0);
  let node = K.primalCount;
  for (const R of K.blocks) {
    listRows(R, node);
    node += R.rows;
  }
  for (const { columns } of K.cliques) {
    for (let a = 0; a < columns.length; a++) {
      for (let b = a; b < columns.length; b++) {
        i[at] = columns[b];
        j[at] = columns[a];
        at++;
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
    this.ldl = new SparseLdl(tree, budget);
    const { layout, values } = this.ldl;
    this.pivots = new RegularizedPivots(layout, values);
    this.nodeOf = tree.nodeOf;
    this.permuted = zeros(tree.nodeOf.length);

    // The slots overwrite the list i, which is not needed again.
    this.slots = i;
    for (let k = 0; k < i.length; k++) {
      const a = tree.columnOf[i[k]];
      const b = tree.columnOf[j[k]];
      this.slots[k] = a > b ? layout.slot(a, b) : layout.slot(b, a);
    }
  }

  factor(): boolean {
    const { ldl, pivots, nodeOf } = this;
    const { primalCount, S, blocks, cliques, diagonal, floors } = this.K;
    const { values } = ldl;
    const { valuesAt } = ldl.layout;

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

  /**
   * Adds source[first..end) to the factor as the stored entries from `at`. Returns the next one.
   */
  private load(source: Float64Array, first: number, end: number, at: number): number {
    const { slots } = this;
    const { values } = this.ldl;
    for (let k = first; k < end; k++) values[slots[at++]] += source[k];
    return at;
  }
}
