// The dense solver for few variables: every inequality row is folded into P + R' diag(1 / d) R,
// which is factored together with the equalities. A row's own slack goes with it.

import {
  addProduct,
  block,
  factorPanel,
  integers,
  solveLdl,
  type SparseMatrix,
  squarePanel,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { RegularizedPivots, squareLayout } from "./pivots.ts";
import {
  DENSE_ENTRY_WORK,
  DENSE_SOLVE_SHARE,
  type Factorization,
  INDEXED_WORK,
  type Plan,
} from "./plan.ts";
import { equalitiesOf, type QuasiDefinite, rowEntries } from "./quasi_definite.ts";
import { firstSlack, RowSlacks } from "./row_slacks.ts";

/** Long rows are gathered for the dense kernel this many at a time. */
const BATCH = 128;
/** A row is long from this share of the variables, if it also has this many entries. */
const LONG_ROW_SHARE = 0.45;
const SHORTEST_LONG_ROW = 8;
/** The work of copying and packing one entry of a long row. */
const ROW_ENTRY_WORK = 20;

/** The length from which a row is cheaper to fold in through the dense kernel. */
function longRow(n: number): number {
  return Math.max(SHORTEST_LONG_ROW, Math.ceil(LONG_ROW_SHARE * n));
}

/** How many of the first variables the rows that may be long touch. Auxiliary ones come later. */
function spanOfLongRows({ blocks }: QuasiDefinite, n: number): number {
  let span = 0;
  for (const { rows, rowStart, columns } of blocks.slice(0, -1)) {
    for (let i = 0; i < rows; i++) {
      if (rowStart[i + 1] - rowStart[i] >= SHORTEST_LONG_ROW) {
        span = Math.max(span, Math.min(n, columns[rowStart[i + 1] - 1] + 1));
      }
    }
  }
  return span;
}

/** The plan, which is open to every matrix. */
export function planDensePrimal(K: QuasiDefinite, budget: Budget): Plan {
  const n = firstSlack(K);
  const order = n + equalitiesOf(K).rows;
  const span = spanOfLongRows(K, n);
  const long = longRow(span);

  // The factorisation, and the outer product of each inequality.
  let factorWork = order ** 3 / 3 + DENSE_ENTRY_WORK * order * order;
  let longRows = 0;
  for (let b = 0; b < K.blocks.length - 1; b++) {
    const { rows, rowStart } = K.blocks[b];
    for (let i = 0; i < rows; i++) {
      const length = rowStart[i + 1] - rowStart[i];
      if (length >= long) longRows++;
      else factorWork += INDEXED_WORK * length * (length + 1) / 2;
    }
  }
  factorWork += longRows * span * (span + ROW_ENTRY_WORK);

  return {
    factorWork,
    solveWork: INDEXED_WORK * (DENSE_SOLVE_SHARE * order * order + 2 * rowEntries(K)),
    build(): Factorization {
      const numbers = order * order + BATCH * n;
      budget.reserve(Float64Array.BYTES_PER_ELEMENT * numbers, "the dense KKT matrix");
      return new DensePrimal(K, n, order, span, Math.min(BATCH, longRows));
    },
  };
}

class DensePrimal implements Factorization {
  /** The lower triangle of [P + R' diag(1 / d) R, A'; A, 0], and then its L D L' factors. */
  private readonly F: Float64Array;
  private readonly pivots: RegularizedPivots;
  /** 1 / d for each folded row, by node. */
  private readonly weights: Float64Array;
  /** Where its entries end, without its slack. */
  private readonly ends: Int32Array;
  /** The right-hand side for F. */
  private readonly reduced: Float64Array;
  /** The `batched` long rows that are waiting for the dense kernel, and their weights. */
  private readonly batch: Float64Array;
  private readonly batchWeights: Float64Array;
  private batched = 0;
  private readonly slacks: RowSlacks;

  constructor(
    private readonly K: QuasiDefinite,
    /** The variables before the slacks. */
    private readonly n: number,
    private readonly order: number,
    private readonly span: number,
    batchRows: number,
  ) {
    this.F = zeros(order * order);
    this.pivots = new RegularizedPivots(squareLayout(order), this.F);
    this.weights = zeros(K.diagonal.length);
    this.ends = integers(K.diagonal.length);
    this.reduced = zeros(order);
    this.batch = zeros(batchRows * span);
    this.batchWeights = zeros(batchRows);
    this.slacks = new RowSlacks(K, n);
  }

  factor(): boolean {
    const { F, n, order, pivots } = this;
    const { primalCount, blocks, floors } = this.K;
    this.loadCurvature();
    const hasNegativeSlack = this.slacks.refresh();

    let node = primalCount;
    for (let b = 0; b < blocks.length - 1; b++) {
      this.foldRows(blocks[b], node);
      node += blocks[b].rows;
    }
    this.flushBatch();

    const { rows, rowStart, columns, values } = equalitiesOf(this.K);
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) F[n + i + columns[k] * order] = values[k];
      pivots.floors[n + i] = -floors[node + i];
    }
    for (let j = 0; j < n; j++) pivots.floors[j] = floors[j];

    pivots.reset();
    factorPanel(squarePanel(F, order), pivots);
    return pivots.sawWrongSign || hasNegativeSlack;
  }

  solve(b: Float64Array): void {
    const { n, order, reduced, weights, ends } = this;
    const { primalCount, blocks } = this.K;
    const folded = b.length - order;
    this.slacks.eliminate(b);

    // reduced := (b_primal + R' diag(1 / d) b_R, b_A)
    for (let j = 0; j < order; j++) reduced[j] = b[j < n ? j : j + folded];
    for (let r = 0, node = primalCount; r < blocks.length - 1; r++) {
      const { rows, rowStart, columns, values } = blocks[r];
      for (let i = 0; i < rows; i++) {
        const factor = weights[node] * b[node];
        for (let k = rowStart[i], end = ends[node]; k < end; k++) {
          reduced[columns[k]] += factor * values[k];
        }
        node++;
      }
    }

    solveLdl(this.F, order, reduced, 0);

    // u_R = diag(1 / d) (R u_primal - b_R)
    for (let r = 0, node = primalCount; r < blocks.length - 1; r++) {
      const { rows, rowStart, columns, values } = blocks[r];
      for (let i = 0; i < rows; i++) {
        let sum = -b[node];
        for (let k = rowStart[i], end = ends[node]; k < end; k++) {
          sum += values[k] * reduced[columns[k]];
        }
        b[node] = weights[node] * sum;
        node++;
      }
    }
    for (let j = 0; j < order; j++) b[j < n ? j : j + folded] = reduced[j];
    this.slacks.recover(b);
  }

  /** F := S + diag(d_primal) + the cliques. */
  private loadCurvature(): void {
    const { F, n, order } = this;
    const { S, cliques, diagonal } = this.K;
    const { rowStart, columns, values } = S;
    const rows = Math.min(n, S.rows);
    F.fill(0);
    for (let i = 0, k = 0; i < rows; i++) {
      const end = rowStart[i + 1];
      for (; k < end; k++) F[i + columns[k] * order] = values[k];
    }
    for (let j = 0; j < n; j++) F[j * (order + 1)] += diagonal[j];
    for (const { columns, values } of cliques) {
      for (let a = 0, k = 0; a < columns.length; a++) {
        for (let b = a; b < columns.length; b++) F[columns[b] + columns[a] * order] += values[k++];
      }
    }
  }

  /** F += r r' / d for each row r of a block. A long row joins the batch instead. */
  private foldRows({ rows, rowStart, columns, values }: SparseMatrix, firstNode: number): void {
    const { F, order, batch, span: n } = this;
    const { diagonal, floors } = this.K;
    const long = longRow(n);
    for (let i = 0; i < rows; i++) {
      const node = firstNode + i;
      const start = rowStart[i];
      const hasSlack = start < rowStart[i + 1] && columns[rowStart[i + 1] - 1] >= this.n;
      const end = rowStart[i + 1] - (hasSlack ? 1 : 0);
      this.ends[node] = end;
      const ofSlack = hasSlack ? this.slacks.enter(columns[end], node, values[end]) : 0;
      const weight = 1 / Math.max(diagonal[node] + ofSlack, floors[node]);
      this.weights[node] = weight;

      if (rowStart[i + 1] - start >= long) {
        const at = this.batched * n;
        if (end - start < n) batch.fill(0, at, at + n);
        for (let k = start; k < end; k++) batch[at + columns[k]] = values[k];
        this.batchWeights[this.batched] = weight;
        this.batched++;
        if (this.batched === BATCH) this.flushBatch();
      } else {
        for (let a = start; a < end; a++) {
          const factor = weight * values[a];
          const column = columns[a] * order;
          for (let k = a; k < end; k++) F[column + columns[k]] += factor * values[k];
        }
      }
    }
  }

  /** F += R' diag(1 / d) R for the rows R of the batch, which is then empty. */
  private flushBatch(): void {
    if (this.batched === 0) return;
    const n = this.span;
    const Rt = block(this.batch, 0, 1, n);
    const F = block(this.F, 0, 1, this.order);
    const weights = block(this.batchWeights, 0, 1, 0);
    addProduct(n, n, this.batched, 1, Rt, Rt, F, true, weights);
    this.batched = 0;
  }
}
