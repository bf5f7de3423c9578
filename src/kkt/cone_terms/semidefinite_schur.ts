import { Scale, type SemidefiniteCone } from "../../cones/mod.ts";
import {
  addProduct,
  addSparse,
  addSparseTransposed,
  block,
  compressed,
  integers,
  integersOf,
  locate,
  mirrorLower,
  rowRange,
  type SparseMatrix,
  squareProduct,
  transpose,
  zeros,
} from "../../linalg/mod.ts";
import { INDEXED_WORK } from "../factorizations/quasi_definite.ts";
import type { ConeAssembly, ConeTerm } from "./term.ts";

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
  private readonly schur: Float64Array;
  private readonly Q: Float64Array;
  /** The columns of Q G_a that are not zero, the same columns of Q, and their product. */
  private readonly QG: Float64Array;
  private readonly Qpart: Float64Array;
  private readonly QGQ: Float64Array;
  private readonly part: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly cone: SemidefiniteCone,
    support: Int32Array,
    assembly: ConeAssembly,
  ) {
    const { at, size, order } = cone;
    const k = support.length;
    const Gk = rowRange(
      assembly.G,
      at - assembly.nonlinear,
      at - assembly.nonlinear + size,
    );
    this.Gk = Gk;
    const first = Gk.rowStart[0];
    const end = Gk.rowStart[size];
    assembly.budget.reserve(4 * k * k + 40 * (size + end - first) + 1500, "its semidefinite cones");
    this.matrices = transpose(compressed(
      size,
      k,
      Gk.rowStart.map((start) => start - first),
      Gk.columns.subarray(first, end).map((column) => locate(support, 0, k, column)),
      Gk.values.subarray(first, end),
    ));
    this.halves = lowerHalves(this.matrices, order);
    const pattern: number[] = [];
    for (let e = 0; e < size; e++) {
      if (e % order >= Math.floor(e / order) && Gk.rowStart[e + 1] > Gk.rowStart[e]) {
        pattern.push(e);
      }
    }
    this.pattern = integersOf(pattern);
    this.schur = zeros(k * (k + 1) / 2);
    assembly.cliques.push({ columns: support, values: this.schur });
    assembly.work += schurWork(order, k, end - first);
    this.Q = zeros(size);
    this.QG = zeros(size);
    this.Qpart = zeros(size);
    this.QGQ = zeros(size);
    this.scratch = assembly.scratch;
    this.part = assembly.scratch.subarray(at, at + size);
  }

  refresh(): void {
    const { cone: { order: n, rti }, Q, QGQ, schur, halves: { rows, rowStart, columns, values } } =
      this;
    squareProduct(n, block(rti, 0, 1, n), block(rti, 0, 1, n), block(Q, 0, 1, n), true);
    mirrorLower(Q, 0, n);
    for (let a = 0, at = 0; a < rows; a++) {
      this.multiplyOnPattern(this.gatherColumns(a));
      for (let b = a, k = rowStart[a]; b < rows; b++) {
        let sum = 0;
        for (const end = rowStart[b + 1]; k < end; k++) sum += values[k] * QGQ[columns[k]];
        schur[at++] = sum;
      }
    }
  }

  load(bz: Float64Array, b: Float64Array): void {
    this.cone.scale(bz, bz, Scale.InverseTranspose);
    this.cone.scale(bz, this.scratch, Scale.Inverse);
    addSparseTransposed(this.Gk, this.part, b, 1);
  }

  recover(u: Float64Array, bz: Float64Array): void {
    const { cone, part, scratch } = this;
    addSparse(this.Gk, u, part.fill(0), 1);
    cone.scale(scratch, scratch, Scale.InverseTranspose);
    for (let e = 0; e < cone.size; e++) bz[cone.at + e] = part[e] - bz[cone.at + e];
  }

  /** Fills QG and Qpart for G_a, and returns how many columns they have. */
  private gatherColumns(a: number): number {
    const { cone: { order: n }, Q, QG, Qpart, matrices: { rowStart, columns, values } } = this;
    let count = 0;
    for (let k = rowStart[a], open = -1; k < rowStart[a + 1]; k++) {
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
      for (let i = 0, to = (count - 1) * n; i < n; i++) QG[to + i] += value * Q[row * n + i];
    }
    return count;
  }

  private multiplyOnPattern(count: number): void {
    const { cone: { order: n }, QG, Qpart, QGQ, pattern } = this;
    if (pattern.length * INDEXED_WORK * (count + 2) > n * n * (count + 8) + 2000) {
      return addProduct(
        n,
        n,
        count,
        1,
        block(QG, 0, 1, n),
        block(Qpart, 0, 1, n),
        block(QGQ.fill(0), 0, 1, n),
        true,
      );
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
  const product = order * order * Math.min(entries, variables * order);
  return INDEXED_WORK * (0.6 * entries * order + variables * (entries / 4 + variables)) + product;
}

function lowerHalves(
  { rows, cols, rowStart, columns, values }: SparseMatrix,
  order: number,
): SparseMatrix {
  const half = compressed(
    rows,
    cols,
    integers(rows + 1),
    integers(columns.length),
    zeros(columns.length),
  );
  for (let a = 0, kept = 0; a < rows; half.rowStart[++a] = kept) {
    for (let k = rowStart[a]; k < rowStart[a + 1]; k++) {
      const belowDiagonal = columns[k] % order - Math.floor(columns[k] / order);
      if (belowDiagonal < 0) continue;
      half.columns[kept] = columns[k];
      half.values[kept++] = belowDiagonal > 0 ? 2 * values[k] : values[k];
    }
  }
  return half;
}
