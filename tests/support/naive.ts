// Reference linear algebra on arrays of rows, written for clarity alone.

import { dense, type DenseMatrix, sparse } from "../../mod.ts";
import type { Random } from "./property.ts";

export type Rows = number[][];
type List = ArrayLike<number>;

export const range = (n: number) => [...Array(n).keys()];
export const fill = (m: number, n: number, entry: (i: number, j: number) => number): Rows =>
  range(m).map((i) => range(n).map((j) => entry(i, j)));
export const inner = (u: List, v: List) => range(u.length).reduce((sum, k) => sum + u[k] * v[k], 0);
export const norm = (u: List) => Math.sqrt(inner(u, u));
export const plus = (u: List, v: List, alpha = 1) =>
  Array.from(u, (value, k) => value + alpha * v[k]);
export const times = (A: Rows, u: List) => A.map((row) => inner(row, u));
export const transposeTimes = (A: Rows, u: List, n: number) =>
  range(n).map((j) => A.reduce((sum, row, i) => sum + row[j] * u[i], 0));
export const transpose = (A: Rows, n = A[0]?.length ?? 0) => fill(n, A.length, (j, i) => A[i][j]);
export const product = (A: Rows, B: Rows, n = B[0]?.length ?? 0) =>
  A.map((row) => transposeTimes(B, row, n));
export const randomRows = (random: Random, m: number, n: number, density = 1) =>
  fill(m, n, () => random.uniform() < density ? random.normal() : 0);
export const toDense = (A: Rows, n = A[0]?.length ?? 0) =>
  dense(A.length, n, transpose(A, n).flat());
export const toRows = ({ rows, cols, data }: DenseMatrix) =>
  fill(rows, cols, (i, j) => data[i + j * rows]);

export function toSparse(A: Rows, n = A[0]?.length ?? 0) {
  const entries = A.flatMap((row, i) => row.flatMap((v, j) => v === 0 ? [] : [{ i, j, v }]));
  return sparse(
    A.length,
    n,
    entries.map(({ i }) => i),
    entries.map(({ j }) => j),
    entries.map(({ v }) => v),
  );
}

/** Gaussian elimination with partial pivoting. */
export function solveLinear(A: Rows, b: List) {
  const rows = A.map((row, i) => [...row, b[i]]);
  const n = rows.length;
  for (let j = 0; j < n; j++) {
    const best = range(n).slice(j).reduce((a, i) =>
      Math.abs(rows[i][j]) > Math.abs(rows[a][j]) ? i : a
    );
    [rows[j], rows[best]] = [rows[best], rows[j]];
    for (let i = 0; i < n; i++) {
      if (i !== j) rows[i] = plus(rows[i], rows[j], -rows[i][j] / rows[j][j]);
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** Whether S + slack I is positive definite, by elimination. */
export function isDefinite(S: Rows, slack: number): boolean {
  const rows = S.map((row, i) => row.map((value, j) => i === j ? value + slack : value));
  return rows.every((_, j) => {
    for (let i = j + 1; i < rows.length; i++) {
      rows[i] = plus(rows[i], rows[j], -rows[i][j] / rows[j][j]);
    }
    return rows[j][j] > 0;
  });
}

/** The rows of a random orthogonal matrix, by Gram and Schmidt. */
export function orthogonal(random: Random, n: number) {
  const Q: Rows = [];
  for (const row of randomRows(random, n, n)) {
    const rest = Q.reduce((v, q) => plus(v, q, -inner(v, q)), row);
    Q.push(rest.map((value) => value / norm(rest)));
  }
  return Q;
}

/** Q' diag(values) Q */
export const withSpectrum = (Q: Rows, values: List) =>
  product(transpose(Q), Q.map((row, k) => row.map((q) => q * values[k])));
