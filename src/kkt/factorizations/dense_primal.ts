// The dense solver for few variables: every inequality row is folded into P + R' diag(1 / d) R,
// which is factored together with the equalities.

import {
  addProduct,
  block,
  factorPanel,
  solveLdl,
  type SparseMatrix,
  squarePanel,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { RegularizedPivots, squareLayout } from "./pivots.ts";
import {
  type Factorization,
  INDEXED_WORK,
  type Plan,
  type QuasiDefinite,
  rowEntries,
} from "./quasi_definite.ts";

/** Long rows are gathered for the dense kernel this many at a time. */
const BATCH = 128;

/** The length from which a row is cheaper to fold in through the dense kernel. */
function longRow(n: number): number {
  return Math.max(8, Math.ceil(0.45 * n));
}

export function planDensePrimal(K: QuasiDefinite, budget: Budget): Plan {
  const n = K.primalCount;
  const order = n + K.blocks[K.blocks.length - 1].rows;
  const long = longRow(n);
  let factorWork = order ** 3 / 3 + 16 * order * order;
  let longRows = 0;
  for (let b = 0; b < K.blocks.length - 1; b++) {
    const { rows, rowStart } = K.blocks[b];
    for (let i = 0; i < rows; i++) {
      const length = rowStart[i + 1] - rowStart[i];
      if (length >= long) longRows++;
      else factorWork += INDEXED_WORK * length * (length + 1) / 2;
    }
  }
  return {
    factorWork: factorWork + longRows * n * (n + 20),
    solveWork: INDEXED_WORK * (0.7 * order * order + 2 * rowEntries(K)),
    build(): Factorization {
      budget.reserve(8 * (order * order + BATCH * n), "the dense KKT matrix");
      return new DensePrimal(K, order, Math.min(BATCH, longRows));
    },
  };
}

class DensePrimal implements Factorization {
  private readonly F: Float64Array;
  private readonly pivots: RegularizedPivots;
  /** 1 / d for each folded row, by node. */
  private readonly weights: Float64Array;
  private readonly reduced: Float64Array;
  private readonly batch: Float64Array;
  private readonly batchWeights: Float64Array;
  private batched = 0;

  constructor(
    private readonly K: QuasiDefinite,
    private readonly order: number,
    batchRows: number,
  ) {
    this.F = zeros(order * order);
    this.pivots = new RegularizedPivots(squareLayout(order), this.F);
    this.weights = zeros(K.diagonal.length);
    this.reduced = zeros(order);
    this.batch = zeros(batchRows * K.primalCount);
    this.batchWeights = zeros(batchRows);
  }

  factor(): boolean {
    const { F, order, pivots, K: { primalCount: n, blocks, floors } } = this;
    this.loadCurvature();
    let node = n;
    for (let b = 0; b < blocks.length - 1; node += blocks[b++].rows) this.foldRows(blocks[b], node);
    this.flushBatch();
    const { rows, rowStart, columns, values } = blocks[blocks.length - 1];
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) F[n + i + columns[k] * order] = values[k];
      pivots.floors[n + i] = -floors[node + i];
    }
    for (let j = 0; j < n; j++) pivots.floors[j] = floors[j];
    pivots.reset();
    factorPanel(squarePanel(F, order), pivots);
    return pivots.sawWrongSign;
  }

  solve(b: Float64Array): void {
    const { order, reduced, weights, K: { primalCount: n, blocks } } = this;
    const shift = b.length - order;
    for (let j = 0; j < order; j++) reduced[j] = b[j < n ? j : j + shift];
    for (let r = 0, node = n; r < blocks.length - 1; r++) {
      const { rows, rowStart, columns, values } = blocks[r];
      for (let i = 0, k = rowStart[0]; i < rows; i++, node++) {
        const factor = weights[node] * b[node];
        for (const end = rowStart[i + 1]; k < end; k++) reduced[columns[k]] += factor * values[k];
      }
    }
    solveLdl(this.F, order, reduced, 0);
    for (let r = 0, node = n; r < blocks.length - 1; r++) {
      const { rows, rowStart, columns, values } = blocks[r];
      for (let i = 0, k = rowStart[0]; i < rows; i++, node++) {
        let sum = -b[node];
        for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * reduced[columns[k]];
        b[node] = weights[node] * sum;
      }
    }
    for (let j = 0; j < order; j++) b[j < n ? j : j + shift] = reduced[j];
  }

  private loadCurvature(): void {
    const {
      F,
      order,
      K: { primalCount, S: { rows, rowStart, columns, values }, cliques, diagonal },
    } = this;
    F.fill(0);
    for (let i = 0, k = 0; i < rows; i++) {
      for (const end = rowStart[i + 1]; k < end; k++) F[i + columns[k] * order] = values[k];
    }
    for (let j = 0; j < primalCount; j++) F[j * (order + 1)] += diagonal[j];
    for (const { columns, values } of cliques) {
      for (let a = 0, k = 0; a < columns.length; a++) {
        for (let b = a; b < columns.length; b++) F[columns[b] + columns[a] * order] += values[k++];
      }
    }
  }

  private foldRows({ rows, rowStart, columns, values }: SparseMatrix, node: number): void {
    const { F, order, batch, K: { primalCount: n, diagonal, floors } } = this;
    const long = longRow(n);
    for (let i = 0; i < rows; i++, node++) {
      const start = rowStart[i];
      const end = rowStart[i + 1];
      const weight = this.weights[node] = 1 / Math.max(diagonal[node], floors[node]);
      if (end - start >= long) {
        const at = this.batched * n;
        if (end - start < n) batch.fill(0, at, at + n);
        for (let k = start; k < end; k++) batch[at + columns[k]] = values[k];
        this.batchWeights[this.batched++] = weight;
        if (this.batched === BATCH) this.flushBatch();
        continue;
      }
      for (let a = start; a < end; a++) {
        const factor = weight * values[a];
        const column = columns[a] * order;
        for (let k = a; k < end; k++) F[column + columns[k]] += factor * values[k];
      }
    }
  }

  private flushBatch(): void {
    if (this.batched === 0) return;
    const n = this.K.primalCount;
    const R = block(this.batch, 0, 1, n);
    addProduct(
      n,
      n,
      this.batched,
      1,
      R,
      R,
      block(this.F, 0, 1, this.order),
      true,
      block(this.batchWeights, 0, 1, 0),
    );
    this.batched = 0;
  }
}
