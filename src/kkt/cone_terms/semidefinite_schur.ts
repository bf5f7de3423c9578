import { Scale, type SemidefiniteCone } from "../../cones/mod.ts";
import {
  addProduct,
  addSparse,
  addSparseTransposed,
  block,
  compressed,
  emptyMatrix,
  entryCount,
  integersOf,
  locate,
  mirrorLower,
  type SparseMatrix,
  squareProduct,
  transpose,
  zeros,
} from "../../linalg/mod.ts";
import { INDEXED_WORK } from "../factorizations/plan.ts";
import { type ConeAssembly, type ConeTerm, distanceBelowDiagonal, rowsOf } from "./term.ts";

/** The memory for each entry of the square clique, each row or entry of G_k, and the term. */
const BYTES = {
  perCliqueEntry: 4,
  perRowOrEntry: 40,
  fixed: 1500,
};
/** A contiguous multiply-add that forms Q G_a costs this share of an indexed one. */
const GATHER_SHARE = 0.6;
/** Finding an entry of Q G_a Q costs as much as this many more terms in its sum. */
const PATTERN_ENTRY_OVERHEAD = 2;
/**
 * The work of the dense product beyond its flops: for each entry of the result, and for the call.
 */
const DENSE_OVERHEAD = {
  perEntry: 8,
  fixed: 2000,
};

/**
 * A semidefinite cone eliminated onto its variables: entry (a, b) of the clique is
 * <G_b, Q G_a Q>, with Q = rti rti'. Only the rows of G_a that hold entries are multiplied, and
 * Q G_a Q is formed only where some column has an entry.
 */
export class SemidefiniteSchur implements ConeTerm {
  private readonly Gk: SparseMatrix;
  /** Row a holds the matrix G_a of the a-th variable of the support. */
  private readonly matrices: SparseMatrix;
  /** The same, as its lower triangle with the off-diagonal doubled, for inner products. */
  private readonly halves: SparseMatrix;
  /** The places in the lower triangle that any G_a uses. */
  private readonly pattern: Int32Array;
  /** The values of the clique. */
  private readonly schur: Float64Array;
  private readonly Q: Float64Array;
  /** The columns of Q G_a that are not zero, the same columns of Q, and their product. */
  private readonly QG: Float64Array;
  private readonly Qpart: Float64Array;
  private readonly QGQ: Float64Array;
  /** This cone's entries of `scratch`. */
  private readonly part: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly cone: SemidefiniteCone,
    support: Int32Array,
    assembly: ConeAssembly,
  ) {
    const { at, size, order } = cone;
    const variables = support.length;
    this.Gk = rowsOf(cone, assembly);
    const entries = entryCount(this.Gk);
    const cliqueBytes = BYTES.perCliqueEntry * variables * variables;
    const bytes = cliqueBytes + BYTES.perRowOrEntry * (size + entries) + BYTES.fixed;
    assembly.budget.reserve(bytes, "its semidefinite cones");

    this.matrices = transpose(restrictedTo(support, this.Gk));
    this.halves = lowerHalves(this.matrices, order);
    this.pattern = lowerPattern(this.Gk, order);
    this.schur = zeros(variables * (variables + 1) / 2);
    assembly.cliques.push({ columns: support, values: this.schur });
    assembly.work += schurWork(order, variables, entries);

    this.Q = zeros(size);
    this.QG = zeros(size);
    this.Qpart = zeros(size);
    this.QGQ = zeros(size);
    this.scratch = assembly.scratch;
    this.part = assembly.scratch.subarray(at, at + size);
  }

  refresh(): void {
    const { Q, QGQ, schur } = this;
    const { order: n, rti } = this.cone;
    const { rows, rowStart, columns, values } = this.halves;
    squareProduct(n, block(rti, 0, 1, n), block(rti, 0, 1, n), block(Q, 0, 1, n), true);
    mirrorLower(Q, 0, n);

    // Column a of the clique holds <G_b, Q G_a Q> for b >= a.
    for (let a = 0, at = 0; a < rows; a++) {
      const count = this.gatherColumns(a);
      this.multiplyOnPattern(count);
      for (let b = a, k = rowStart[a]; b < rows; b++) {
        let sum = 0;
        const end = rowStart[b + 1];
        for (; k < end; k++) sum += values[k] * QGQ[columns[k]];
        schur[at++] = sum;
      }
    }
  }

  /** b += G_k' (W'W)^-1 bz. Leaves W^-T bz in bz, for `recover`. */
  load(bz: Float64Array, b: Float64Array): void {
    this.cone.scale(bz, bz, Scale.InverseTranspose);
    this.cone.scale(bz, this.scratch, Scale.Inverse);
    addSparseTransposed(this.Gk, this.part, b, 1);
  }

  /** W uz = W^-T G_k ux - W^-T bz */
  recover(u: Float64Array, bz: Float64Array): void {
    const { cone, part, scratch } = this;
    part.fill(0);
    addSparse(this.Gk, u, part, 1);
    cone.scale(scratch, scratch, Scale.InverseTranspose);
    for (let e = 0; e < cone.size; e++) bz[cone.at + e] = part[e] - bz[cone.at + e];
  }

  /** Fills QG and Qpart for G_a, and returns how many columns they have. */
  private gatherColumns(a: number): number {
    const { Q, QG, Qpart } = this;
    const { rowStart, columns, values } = this.matrices;
    const n = this.cone.order;
    let count = 0;
    // The entries of G_a come column by column, and `open` is the column that is being summed.
    let open = -1;
    for (let k = rowStart[a]; k < rowStart[a + 1]; k++) {
      const row = columns[k] % n;
      const column = (columns[k] - row) / n;
      const value = values[k];
      if (column !== open) {
        for (let i = 0; i < n; i++) {
          QG[count * n + i] = 0;
          Qpart[count * n + i] = Q[column * n + i];
        }
        open = column;
        count++;
      }
      const to = (count - 1) * n;
      for (let i = 0; i < n; i++) QG[to + i] += value * Q[row * n + i];
    }
    return count;
  }

  /** QGQ := QG Qpart', on the pattern alone unless the whole lower triangle is cheaper. */
  private multiplyOnPattern(count: number): void {
    const { QG, Qpart, QGQ, pattern } = this;
    const n = this.cone.order;
    const patternWork = pattern.length * INDEXED_WORK * (count + PATTERN_ENTRY_OVERHEAD);
    const denseWork = n * n * (count + DENSE_OVERHEAD.perEntry) + DENSE_OVERHEAD.fixed;
    if (patternWork > denseWork) {
      QGQ.fill(0);
      const product = block(QGQ, 0, 1, n);
      addProduct(n, n, count, 1, block(QG, 0, 1, n), block(Qpart, 0, 1, n), product, true);
      return;
    }

    for (let p = 0; p < pattern.length; p++) {
      const row = pattern[p] % n;
      const column = (pattern[p] - row) / n;
      let sum = 0;
      for (let c = 0; c < count * n; c += n) sum += QG[c + row] * Qpart[c + column];
      QGQ[pattern[p]] = sum;
    }
  }
}

/** The work of forming the clique for `variables` columns with `entries` entries in all. */
export function schurWork(order: number, variables: number, entries: number): number {
  // Q G_a takes a column of Q for each entry, and Q G_a Q a rank-one product for each column.
  const gathering = GATHER_SHARE * entries * order;
  const products = order * order * Math.min(entries, variables * order);
  // Each G_a meets half of the G_b, on their lower halves: a quarter of the entries.
  const innerProducts = variables * (entries / 4 + variables);
  return INDEXED_WORK * (gathering + innerProducts) + products;
}

/** G_k with its columns renumbered by their places in `support`. */
function restrictedTo(support: Int32Array, Gk: SparseMatrix): SparseMatrix {
  const first = Gk.rowStart[0];
  const end = Gk.rowStart[Gk.rows];
  const rowStart = Gk.rowStart.map((start) => start - first);
  const columns = Gk.columns.subarray(first, end).map((j) => locate(support, 0, support.length, j));
  return compressed(Gk.rows, support.length, rowStart, columns, Gk.values.subarray(first, end));
}

/** The entries of the cone's lower triangle whose rows of G_k are not empty. */
function lowerPattern({ rows, rowStart }: SparseMatrix, order: number): Int32Array {
  const pattern: number[] = [];
  for (let e = 0; e < rows; e++) {
    if (distanceBelowDiagonal(e, order) >= 0 && rowStart[e + 1] > rowStart[e]) pattern.push(e);
  }
  return integersOf(pattern);
}

/** Each row is a symmetric matrix. Keeps its lower triangle, with the off-diagonal doubled. */
function lowerHalves(matrices: SparseMatrix, order: number): SparseMatrix {
  const { rows, cols, rowStart, columns, values } = matrices;
  const half = emptyMatrix(rows, cols, columns.length);
  let kept = 0;
  for (let a = 0; a < rows; a++) {
    for (let k = rowStart[a]; k < rowStart[a + 1]; k++) {
      const below = distanceBelowDiagonal(columns[k], order);
      if (below < 0) continue;
      half.columns[kept] = columns[k];
      half.values[kept] = below > 0 ? 2 * values[k] : values[k];
      kept++;
    }
    half.rowStart[a + 1] = kept;
  }
  return half;
}
