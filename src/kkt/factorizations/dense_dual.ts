// The dense solver for few rows: when P is diagonal once the bounds are folded into it, only the
// Schur complement diag(d) + R P^-1 R' on the other rows is factored.

import {
  diagonalEntry,
  factorPanel,
  integers,
  integersOf,
  RowBuilder,
  solveLdl,
  type SparseMatrix,
  squarePanel,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { type KeptRows, planRows, type RowsPlan } from "./kept_rows.ts";
import { RegularizedPivots, squareLayout } from "./pivots.ts";
import {
  DENSE_ENTRY_WORK,
  DENSE_SOLVE_SHARE,
  type Factorization,
  INDEXED_WORK,
  type Plan,
} from "./plan.ts";
import { nodesWithoutPivot, type QuasiDefinite, rowEntries } from "./quasi_definite.ts";

/** The rows of R, as nodes in rising order. */
interface RowSplit {
  /** The rows of the Schur complement. */
  readonly kept: number[];
  /** How many entries those have in each column. */
  readonly counts: Int32Array;
  /** The inequalities with one entry, and the variable of each. */
  readonly bounds: number[];
  readonly bounded: number[];
}

/** The plan, when P is diagonal and has no zero on it. */
export function planDenseDual(K: QuasiDefinite, budget: Budget): Plan | undefined {
  if (K.cliques.length > 0 || !isDiagonal(K.S)) return undefined;
  const split = splitRows(K);
  if (!split) return undefined;

  const { kept, counts, bounds } = split;
  const r = kept.length;
  const rows = planRows(r, counts);
  return {
    factorWork: rows.gramWork + r ** 3 / 3 + DENSE_ENTRY_WORK * r * r,
    solveWork: rows.productWork + INDEXED_WORK * (DENSE_SOLVE_SHARE * r * r + 2 * bounds.length),
    build(): Factorization {
      budget.reserve(Float64Array.BYTES_PER_ELEMENT * r * r + rows.bytes, "the dense KKT matrix");
      return new DenseDual(K, split, rows);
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
  const split: RowSplit = { kept: [], counts: integers(K.primalCount), bounds: [], bounded: [] };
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
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) split.counts[columns[k]]++;
      }
      node++;
    }
  }
  return lacksPivot.subarray(0, K.primalCount).includes(1) ? undefined : split;
}

/** The rows of these nodes, which rise. */
function copyOfRows(K: QuasiDefinite, nodes: readonly number[]): SparseMatrix {
  const copy = new RowBuilder(rowEntries(K));
  let first = K.primalCount;
  for (const R of K.blocks) {
    while (copy.rows < nodes.length && nodes[copy.rows] < first + R.rows) {
      copy.addRow(R, nodes[copy.rows] - first);
      copy.endRow();
    }
    first += R.rows;
  }
  return copy.build(K.primalCount);
}

class DenseDual implements Factorization {
  private readonly kept: Int32Array;
  private readonly bounds: Int32Array;
  private readonly bounded: Int32Array;
  /** A copy of the kept rows. */
  private readonly R: SparseMatrix;
  private readonly rows: KeptRows;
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

  constructor(private readonly K: QuasiDefinite, split: RowSplit, plan: RowsPlan) {
    const { kept, bounds, bounded } = split;
    const n = K.primalCount;
    const r = kept.length;
    this.kept = integersOf(kept);
    this.bounds = integersOf(bounds);
    this.bounded = integersOf(bounded);
    this.R = copyOfRows(K, kept);
    this.rows = plan.build(this.R);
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
    this.rows.addGram(inverseP, F);

    pivots.reset();
    factorPanel(squarePanel(F, r), pivots);
    return wrongSign;
  }

  solve(b: Float64Array): void {
    const { rows, kept, bounds, bounded, boundValues, boundWeights, inverseP, primal, dual } = this;

    // Eliminate each bound, with entry g on variable j: b_j += g b_bound / d.
    for (let k = 0; k < bounds.length; k++) {
      b[bounded[k]] += boundValues[k] * boundWeights[k] * b[bounds[k]];
    }

    // u_dual = F^-1 (R P^-1 b_primal - b_dual)
    for (let j = 0; j < primal.length; j++) primal[j] = inverseP[j] * b[j];
    for (let a = 0; a < kept.length; a++) dual[a] = -b[kept[a]];
    rows.addTimes(primal, dual);
    solveLdl(this.F, kept.length, dual, 0);

    // u_primal = P^-1 (b_primal - R'u_dual), and u_bound = (g u_j - b_bound) / d.
    rows.subtractTransposeTimes(dual, b);
    for (let j = 0; j < primal.length; j++) b[j] *= inverseP[j];
    for (let a = 0; a < kept.length; a++) b[kept[a]] = dual[a];
    for (let k = 0; k < bounds.length; k++) {
      b[bounds[k]] = boundWeights[k] * (boundValues[k] * b[bounded[k]] - b[bounds[k]]);
    }
  }

  /** Copies the kept rows, and folds the bounds into P: an entry g on variable j adds g^2 / d. */
  private loadRows(P: Float64Array): void {
    const { kept } = this;
    const to = this.R.values;
    const { primalCount, blocks, diagonal } = this.K;
    let node = primalCount;
    let at = 0;
    let a = 0;
    let bound = 0;
    for (const { rows, rowStart, values } of blocks) {
      for (let i = 0; i < rows; i++) {
        if (a < kept.length && kept[a] === node) {
          for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) to[at++] = values[k];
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
