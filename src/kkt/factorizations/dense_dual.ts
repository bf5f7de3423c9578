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
import { nodesWithoutPivot, type QuasiDefinite } from "./quasi_definite.ts";

/** The work of copying and packing one entry of a kept row. */
const ROW_ENTRY_WORK = 30;

/** The rows of R, as nodes in rising order. */
interface RowSplit {
  /** The rows of the Schur complement. */
  readonly kept: number[];
  /** The inequalities with one entry, and the variable of each. */
  readonly bounds: number[];
  readonly bounded: number[];
}

/** The plan, when P is diagonal and has no zero on it. */
export function planDenseDual(K: QuasiDefinite, budget: Budget): Plan | undefined {
  if (K.cliques.length > 0 || !isDiagonal(K.S)) return undefined;
  const split = splitRows(K);
  if (!split) return undefined;

  const { kept, bounds, bounded } = split;
  const n = K.primalCount;
  const r = kept.length;
  return {
    // Forming R P^-1 R' takes r^2 n flops, and factoring it r^3 / 3.
    factorWork: r * n * (r + ROW_ENTRY_WORK) + r ** 3 / 3 + DENSE_ENTRY_WORK * r * r,
    solveWork: INDEXED_WORK * (r * n + DENSE_SOLVE_SHARE * r * r + 2 * bounds.length),
    build(): Factorization {
      budget.reserve(Float64Array.BYTES_PER_ELEMENT * r * (r + n), "the dense KKT matrix");
      return new DenseDual(K, integersOf(kept), integersOf(bounds), integersOf(bounded));
    },
  };
}

/** Whether every row of a lower triangle is empty or starts on the diagonal. */
function isDiagonal({ rows, rowStart, columns }: SparseMatrix): boolean {
  for (let i = 0; i < rows; i++) {
    if (rowStart[i + 1] > rowStart[i] && columns[rowStart[i]] !== i) return false;
  }
  return true;
}

/** Tells the bounds from the other rows. Undefined if a variable has no curvature and no bound. */
function splitRows(K: QuasiDefinite): RowSplit | undefined {
  const lacksPivot = nodesWithoutPivot(K);
  const split: RowSplit = { kept: [], bounds: [], bounded: [] };
  let node = K.primalCount;
  for (const { rows, rowStart, columns } of K.blocks) {
    for (let i = 0; i < rows; i++) {
      const isBound = !lacksPivot[node] && rowStart[i + 1] - rowStart[i] === 1;
      if (isBound) {
        const variable = columns[rowStart[i]];
        split.bounds.push(node);
        split.bounded.push(variable);
        lacksPivot[variable] = 0;
      } else {
        split.kept.push(node);
      }
      node++;
    }
  }
  return lacksPivot.subarray(0, K.primalCount).includes(1) ? undefined : split;
}

class DenseDual implements Factorization {
  /** The kept rows, as columns. */
  private readonly Rt: DenseMatrix;
  /** The Schur complement, and then its L D L' factors. */
  private readonly F: Float64Array;
  private readonly pivots: RegularizedPivots;
  private readonly inverseP: Float64Array;
  /** The one entry of each bound, and 1 / d. */
  private readonly boundValues: Float64Array;
  private readonly boundWeights: Float64Array;
  /** Scratch space: one entry for each variable, and one for each kept row. */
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
    const { F, kept, pivots, inverseP } = this;
    const { primalCount: n, S, diagonal, floors } = this.K;
    const r = kept.length;

    // P is formed in the place of its inverse.
    const P = inverseP;
    for (let j = 0; j < n; j++) P[j] = diagonal[j] + (j < S.rows ? diagonalEntry(S, j) : 0);
    this.loadRows(P);
    let wrongSign = false;
    for (let j = 0; j < n; j++) {
      if (P[j] < 0) wrongSign = true;
      inverseP[j] = 1 / Math.max(Math.abs(P[j]), floors[j]);
    }

    // F := diag(d) + R P^-1 R'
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

    // Eliminate each bound, with entry g on variable j: b_j += g b_bound / d.
    for (let k = 0; k < bounds.length; k++) {
      b[bounded[k]] += boundValues[k] * boundWeights[k] * b[bounds[k]];
    }

    // u_dual = F^-1 (R P^-1 b_primal - b_dual)
    for (let j = 0; j < primal.length; j++) primal[j] = inverseP[j] * b[j];
    for (let a = 0; a < kept.length; a++) dual[a] = -b[kept[a]];
    addDenseTransposed(Rt, primal, dual, 1);
    solveLdl(this.F, kept.length, dual, 0);

    // u_primal = P^-1 (b_primal - R'u_dual), and u_bound = (g u_j - b_bound) / d.
    addDense(Rt, dual, b, -1);
    for (let j = 0; j < primal.length; j++) b[j] *= inverseP[j];
    for (let a = 0; a < kept.length; a++) b[kept[a]] = dual[a];
    for (let k = 0; k < bounds.length; k++) {
      b[bounds[k]] = boundWeights[k] * (boundValues[k] * b[bounded[k]] - b[bounds[k]]);
    }
  }

  /** Copies the kept rows, and folds the bounds into P: an entry g on variable j adds g^2 / d. */
  private loadRows(P: Float64Array): void {
    const { kept } = this;
    const { data } = this.Rt;
    const { primalCount: n, blocks, diagonal } = this.K;
    let node = n;
    let a = 0;
    let bound = 0;
    for (const { rows, rowStart, columns, values } of blocks) {
      for (let i = 0; i < rows; i++) {
        if (a < kept.length && kept[a] === node) {
          const at = n * a;
          for (let k = rowStart[i]; k < rowStart[i + 1]; k++) data[at + columns[k]] = values[k];
          a++;
        } else {
          const value = values[rowStart[i]];
          const weight = 1 / diagonal[node];
          this.boundValues[bound] = value;
          this.boundWeights[bound] = weight;
          P[this.bounded[bound]] += weight * value * value;
          bound++;
        }
        node++;
      }
    }
  }
}
