// The dense solver for few rows: when P is diagonal once the bounds are folded into it, only the
// Schur complement diag(d) + R P^-1 R' on the other rows is factored.

import {
  addDense,
  addDenseTransposed,
  addProduct,
  block,
  type DenseMatrix,
  diagonalEntry,
  factorPanel,
  integersOf,
  solveLdl,
  squarePanel,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { RegularizedPivots, squareLayout } from "./pivots.ts";
import {
  type Factorization,
  INDEXED_WORK,
  nodesWithoutPivot,
  type Plan,
  type QuasiDefinite,
} from "./quasi_definite.ts";

/** The plan, when P is diagonal and has no zero on it. */
export function planDenseDual(K: QuasiDefinite, budget: Budget): Plan | undefined {
  const { primalCount: n, S, cliques, blocks } = K;
  if (cliques.length > 0) return undefined;
  for (let i = 0; i < S.rows; i++) {
    if (S.rowStart[i + 1] > S.rowStart[i] && S.columns[S.rowStart[i]] !== i) return undefined;
  }
  const lacksPivot = nodesWithoutPivot(K);
  const kept: number[] = [];
  const bounds: number[] = [];
  const bounded: number[] = [];
  for (let b = 0, node = n; b < blocks.length; b++) {
    const { rows, rowStart, columns } = blocks[b];
    for (let i = 0; i < rows; i++, node++) {
      if (lacksPivot[node] || rowStart[i + 1] - rowStart[i] !== 1) kept.push(node);
      else {
        bounds.push(node);
        bounded.push(columns[rowStart[i]]);
        lacksPivot[columns[rowStart[i]]] = 0;
      }
    }
  }
  if (lacksPivot.subarray(0, n).includes(1)) return undefined;
  const r = kept.length;
  return {
    factorWork: r * n * (r + 30) + r ** 3 / 3 + 16 * r * r,
    solveWork: INDEXED_WORK * (r * n + 0.7 * r * r + 2 * bounds.length),
    build(): Factorization {
      budget.reserve(8 * r * (r + n), "the dense KKT matrix");
      return new DenseDual(K, integersOf(kept), integersOf(bounds), integersOf(bounded));
    },
  };
}

class DenseDual implements Factorization {
  /** The kept rows, as columns. */
  private readonly Rt: DenseMatrix;
  private readonly F: Float64Array;
  private readonly pivots: RegularizedPivots;
  private readonly inverseP: Float64Array;
  /** The one entry of each bound, and 1 / d. */
  private readonly boundValues: Float64Array;
  private readonly boundWeights: Float64Array;
  private readonly primal: Float64Array;
  private readonly dual: Float64Array;

  /** `kept` and `bounds` list nodes in rising order; `bounded` is the variable of each bound. */
  constructor(
    private readonly K: QuasiDefinite,
    private readonly kept: Int32Array,
    private readonly bounds: Int32Array,
    private readonly bounded: Int32Array,
  ) {
    const n = K.primalCount;
    const r = kept.length;
    this.Rt = { rows: n, cols: r, data: zeros(n * r) };
    this.F = zeros(r * r);
    this.pivots = new RegularizedPivots(squareLayout(r), this.F);
    this.inverseP = zeros(n);
    this.boundValues = zeros(bounds.length);
    this.boundWeights = zeros(bounds.length);
    this.primal = zeros(n);
    this.dual = zeros(r);
  }

  factor(): boolean {
    const { F, kept, pivots, inverseP, K: { primalCount: n, S, diagonal, floors } } = this;
    const r = kept.length;
    const P = inverseP;
    let wrongSign = false;
    for (let j = 0; j < n; j++) P[j] = diagonal[j] + (j < S.rows ? diagonalEntry(S, j) : 0);
    this.loadRows(P);
    for (let j = 0; j < n; j++) {
      wrongSign ||= P[j] < 0;
      inverseP[j] = 1 / Math.max(Math.abs(P[j]), floors[j]);
    }
    F.fill(0);
    for (let a = 0; a < r; a++) {
      F[a * (r + 1)] = diagonal[kept[a]];
      pivots.floors[a] = floors[kept[a]];
    }
    const R = block(this.Rt.data, 0, n, 1);
    addProduct(r, r, n, 1, R, R, block(F, 0, 1, r), true, block(inverseP, 0, 1, 0));
    pivots.reset();
    factorPanel(squarePanel(F, r), pivots);
    return wrongSign;
  }

  solve(b: Float64Array): void {
    const { Rt, kept, bounds, bounded, boundValues, boundWeights, inverseP, primal, dual } = this;
    for (let k = 0; k < bounds.length; k++) {
      b[bounded[k]] += boundValues[k] * boundWeights[k] * b[bounds[k]];
    }
    for (let j = 0; j < primal.length; j++) primal[j] = inverseP[j] * b[j];
    for (let a = 0; a < kept.length; a++) dual[a] = -b[kept[a]];
    addDenseTransposed(Rt, primal, dual, 1);
    solveLdl(this.F, kept.length, dual, 0);
    addDense(Rt, dual, b, -1);
    for (let j = 0; j < primal.length; j++) b[j] *= inverseP[j];
    for (let a = 0; a < kept.length; a++) b[kept[a]] = dual[a];
    for (let k = 0; k < bounds.length; k++) {
      b[bounds[k]] = boundWeights[k] * (boundValues[k] * b[bounded[k]] - b[bounds[k]]);
    }
  }

  /** Copies the kept rows, and folds the bounds into P. */
  private loadRows(P: Float64Array): void {
    const { kept, Rt: { data }, K: { primalCount: n, blocks, diagonal } } = this;
    let node = n;
    let a = 0;
    let bound = 0;
    for (const { rows, rowStart, columns, values } of blocks) {
      for (let i = 0; i < rows; i++, node++) {
        if (a < kept.length && kept[a] === node) {
          const at = n * a++;
          for (let k = rowStart[i]; k < rowStart[i + 1]; k++) data[at + columns[k]] = values[k];
        } else {
          const value = this.boundValues[bound] = values[rowStart[i]];
          const weight = this.boundWeights[bound] = 1 / diagonal[node];
          P[this.bounded[bound++]] += weight * value * value;
        }
      }
    }
  }
}
