// Writes x'P x as a sum of squares: by a sparse L D L' where its pivots are safe, and otherwise by
// the eigenvalues of P.

import {
  EigenSolver,
  eliminationTree,
  fromTriplets,
  graphOf,
  integers,
  integersOf,
  maxAbs,
  minimumDegree,
  SparseLdl,
  type SparseMatrix,
  zeros,
} from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { BYTES, WORK } from "../../costs.ts";

/** weight times the square of the sum of factors[k] x[indices[k]]. */
export interface Square {
  readonly weight: number;
  readonly indices: readonly number[];
  readonly factors: readonly number[];
}

/** The lower triangle of a symmetric matrix of order n, as triplets whose duplicates add up. */
interface LowerTriangle {
  readonly n: number;
  readonly i: number[];
  readonly j: number[];
  readonly v: number[];
}

/** A pivot is safe above this share of the diagonal entry that it came from. */
const SMALLEST_PIVOT = 1e-9;
/** A column that elimination leaves within this share of its diagonal entry is taken as zero. */
const NEGLIGIBLE_COLUMN = 1e-12;
/** Eigenvalues of the wrong sign, up to this share of the largest, are put down to rounded data. */
const ROUNDED_EIGENVALUE = 1e-7;
/** An eigenvalue up to this share of the largest is taken as zero, and gets no square. */
const NEGLIGIBLE_EIGENVALUE = 1e-13;

/** The pivot of a zero column. As it is infinite, it leaves the later columns as they are. */
const SKIPPED_PIVOT = Infinity;
/** The pivot that ends a factorisation. */
const FAILED_PIVOT = 0;

/** x'P x as a sum of squares whose weights have one sign, or undefined when P is indefinite. */
export function sumOfSquares(P: SparseMatrix, budget: Budget): Square[] | undefined {
  const bytes = BYTES.quadraticNonzero * P.values.length + BYTES.quadraticRow * P.rows;
  budget.reserve(bytes, "a quadratic form");

  // If P is semidefinite, then sign P is positive semidefinite.
  const lower = symmetricPart(P);
  const sign = traceOf(lower) < 0 ? -1 : 1;

  const squares = byElimination(lower, sign, budget);
  if (squares) return squares;
  return byEigenvalues(lower, sign, budget);
}

/** (P + P') / 2, which is all of P that x'P x depends on. */
function symmetricPart({ rows: n, rowStart, columns, values }: SparseMatrix): LowerTriangle {
  const lower: LowerTriangle = { n, i: [], j: [], v: [] };
  for (let row = 0; row < n; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      lower.i.push(Math.max(row, columns[k]));
      lower.j.push(Math.min(row, columns[k]));
      lower.v.push(row === columns[k] ? values[k] : values[k] / 2);
    }
  }
  return lower;
}

function traceOf({ i, j, v }: LowerTriangle): number {
  return v.reduce((trace, value, k) => i[k] === j[k] ? trace + value : trace, 0);
}

/**
 * With sign P = L D L' in a minimum-degree order, x'P x is the sum of sign D_c (column c of L)'x
 * squared. It gives up on a pivot near zero unless the rest of that column is near zero too.
 */
function byElimination(
  { n, i, j, v }: LowerTriangle,
  sign: number,
  budget: Budget,
): Square[] | undefined {
  // Order and analyse.
  const graph = graphOf(n, integersOf(i), integersOf(j));
  const order = minimumDegree(graph, integers(n), budget);
  const mostEntries = budget.limits.maxMemoryBytes / Float64Array.BYTES_PER_ELEMENT;
  const tree = eliminationTree(graph, order, mostEntries, budget);
  if (!tree) return undefined;
  budget.spend(tree.counts.reduce((work, count) => work + 2 * count * count, 0));

  // Scatter sign P into the factor's storage.
  const ldl = new SparseLdl(tree, budget);
  const { values, layout } = ldl;
  for (let k = 0; k < v.length; k++) {
    const a = tree.columnOf[i[k]];
    const b = tree.columnOf[j[k]];
    values[layout.slot(Math.max(a, b), Math.min(a, b))] += sign * v[k];
  }

  // Factor.
  const { valuesAt, rowsAt, length, rows } = layout;
  const diagonal = Array.from(valuesAt, (at) => values[at]);
  function columnAt(c: number): Float64Array {
    return values.subarray(valuesAt[c], valuesAt[c] + length[c]);
  }
  function choose(c: number, pivot: number): number {
    if (pivot > SMALLEST_PIVOT * diagonal[c] && pivot > 0) return pivot;
    return maxAbs(columnAt(c)) <= NEGLIGIBLE_COLUMN * diagonal[c] ? SKIPPED_PIVOT : FAILED_PIVOT;
  }
  if (!ldl.factor({ choose })) return undefined;

  // Read a square from each column.
  const squares: Square[] = [];
  for (let c = 0; c < diagonal.length; c++) {
    const [pivot, ...below] = columnAt(c);
    if (pivot === SKIPPED_PIVOT) continue;
    const rowsOfColumn = rows.subarray(rowsAt[c], rowsAt[c] + length[c]);
    const indices = Array.from(rowsOfColumn, (row) => tree.nodeOf[row]);
    squares.push({ weight: sign * pivot, indices, factors: [1].concat(below) });
  }
  return squares;
}

/**
 * With R = sqrt |diag P| and R^-1 P R^-1 = Q Λ Q', x'P x is the sum of Λ_c (column c of Q)'R x
 * squared. Scaling to a unit diagonal makes the test of the signs independent of the units of x.
 */
function byEigenvalues(
  lower: LowerTriangle,
  sign: number,
  budget: Budget,
): Square[] | undefined {
  const { n } = lower;
  budget.reserve(BYTES.eigenEntry * n * n, "a quadratic form");
  budget.spend(WORK.eigenvectors * n ** 3);

  // Scale. A semidefinite matrix has only zeros in line with a zero on its diagonal.
  const P = denseByColumns(lower);
  const indices = Array.from({ length: n }, (_, i) => i);
  const R = indices.map((i) => Math.sqrt(Math.abs(P[i * (n + 1)])));
  const scaleAt = (k: number): number => R[k % n] * R[Math.floor(k / n)];
  if (P.some((value, k) => value !== 0 && scaleAt(k) === 0)) return undefined;
  const scaled = P.map((value, k) => value === 0 ? 0 : value / scaleAt(k));

  // Decompose.
  const Q = zeros(n * n);
  const solver = new EigenSolver(n);
  solver.solve(scaled, Q);
  const eigenvalues = solver.values;
  const largest = maxAbs(eigenvalues);
  if (eigenvalues.some((value) => sign * value < -ROUNDED_EIGENVALUE * largest)) return undefined;

  // Read a square from each eigenvector.
  const kept = indices.filter((c) => sign * eigenvalues[c] > NEGLIGIBLE_EIGENVALUE * largest);
  return kept.map((c) => {
    const factors = indices.map((i) => R[i] * Q[c * n + i]);
    return { weight: eigenvalues[c], indices, factors };
  });
}

function denseByColumns({ n, i, j, v }: LowerTriangle): Float64Array {
  const { rowStart, columns, values } = fromTriplets({ rows: n, cols: n, i, j, v });
  const entries = zeros(n * n);
  for (let row = 0; row < n; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      entries[row + columns[k] * n] = values[k];
    }
  }
  return entries;
}
