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

/** One square of a quadratic form: weight times the square of a sparse combination. */
export interface Square {
  readonly weight: number;
  readonly places: readonly number[];
  readonly factors: readonly number[];
}

/** Negative eigenvalues up to this share of the largest are put down to rounded data. */
const ROUNDED = 1e-7;

/** x'P x as a sum of squares whose weights have one sign, or undefined when P is indefinite. */
export function sumOfSquares(
  { rows: n, rowStart, columns, values }: SparseMatrix,
  budget: Budget,
): Square[] | undefined {
  // Only the symmetric part of P counts.
  const i: number[] = [];
  const j: number[] = [];
  const v: number[] = [];
  budget.reserve(80 * values.length + 150 * n, "a quadratic form");
  for (let row = 0; row < n; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      i.push(Math.max(row, columns[k]));
      j.push(Math.min(row, columns[k]));
      v.push(row === columns[k] ? values[k] : values[k] / 2);
    }
  }
  const sign = Math.sign(v.reduce((trace, value, k) => i[k] === j[k] ? trace + value : trace, 0)) ||
    1;
  return byElimination(n, i, j, v, sign, budget) ??
    byEigenvalues(fromTriplets({ rows: n, cols: n, i, j, v }), sign, budget);
}

/** Sparse L D L'. It gives up on a pivot near zero unless the rest of that column is too. */
function byElimination(
  n: number,
  i: number[],
  j: number[],
  v: number[],
  sign: number,
  budget: Budget,
): Square[] | undefined {
  const graph = graphOf(n, integersOf(i), integersOf(j));
  const tree = eliminationTree(
    graph,
    minimumDegree(graph, integers(n), budget),
    budget.limits.maxMemoryBytes / 8,
    budget,
  );
  if (!tree) return undefined;
  budget.spend(tree.counts.reduce((work, count) => work + 2 * count * count, 0));
  const ldl = new SparseLdl(tree, budget);
  const { values, layout } = ldl;
  const { columnOf, nodeOf } = tree;
  const { valuesAt, rowsAt, length, rows } = layout;
  v.forEach((value, k) =>
    values[
      layout.slot(
        Math.max(columnOf[i[k]], columnOf[j[k]]),
        Math.min(columnOf[i[k]], columnOf[j[k]]),
      )
    ] += sign * value
  );
  const diagonal = Array.from(valuesAt, (at) => values[at]);
  const columnAt = (c: number): Float64Array =>
    values.subarray(valuesAt[c], valuesAt[c] + length[c]);
  const factored = ldl.factor({
    // An infinite pivot leaves the later columns as they are.
    choose: (c, pivot) =>
      pivot > 1e-9 * diagonal[c] && pivot > 0
        ? pivot
        : maxAbs(columnAt(c)) <= 1e-12 * diagonal[c]
        ? Infinity
        : 0,
  });
  if (!factored) return undefined;
  return diagonal.flatMap((_, c) => {
    const [pivot, ...below] = columnAt(c);
    const places = Array.from(
      rows.subarray(rowsAt[c], rowsAt[c] + length[c]),
      (row) => nodeOf[row],
    );
    return pivot === Infinity ? [] : { weight: sign * pivot, places, factors: [1].concat(below) };
  });
}

function byEigenvalues(
  { rows: n, rowStart, columns, values }: SparseMatrix,
  sign: number,
  budget: Budget,
): Square[] | undefined {
  budget.reserve(24 * n * n, "a quadratic form");
  budget.spend(25 * n ** 3);
  const lower = zeros(n * n);
  const vectors = zeros(n * n);
  const solver = new EigenSolver(n);
  const places = [...solver.values.keys()];
  for (let i = 0; i < n; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) lower[i + columns[k] * n] = values[k];
  }
  // At a unit diagonal the test does not depend on the units of x.
  const roots = places.map((i) => Math.sqrt(Math.abs(lower[i * (n + 1)])));
  if (lower.some((value, k) => value !== 0 && roots[k % n] * roots[Math.floor(k / n)] === 0)) {
    return undefined;
  }
  solver.solve(
    lower.map((value, k) => value && value / (roots[k % n] * roots[Math.floor(k / n)])),
    vectors,
  );
  const largest = maxAbs(solver.values);
  if (solver.values.some((value) => sign * value < -ROUNDED * largest)) return undefined;
  return places.filter((c) => sign * solver.values[c] > 1e-13 * largest)
    .map((c) => ({
      weight: solver.values[c],
      places,
      factors: places.map((i) => roots[i] * vectors[c * n + i]),
    }));
}
