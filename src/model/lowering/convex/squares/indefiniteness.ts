import { EigenSolver, type SparseMatrix, zeros } from "../../../../linalg/mod.ts";
import type { Budget } from "../../../../support/mod.ts";
import { BYTES, WORK } from "../../../costs.ts";

/** A message is not worth the eigenvalues of a larger matrix. */
const LARGEST_ORDER = 600;
/** An eigenvalue of the wrong sign, up to this fraction of the largest, may come from rounding. */
const SLIGHT = 0.05;

/** By how little a matrix misses being semidefinite, and what to write, if it is by little. */
export function describeSlightIndefiniteness(P: SparseMatrix, budget: Budget): string | undefined {
  const { rows: n, rowStart, columns, values } = P;
  if (n > LARGEST_ORDER) return undefined;
  budget.reserve(BYTES.eigenEntry * n * n, "a quadratic form");
  budget.spend(WORK.inverse * n ** 3);
  const symmetric = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      symmetric[i + n * columns[k]] += values[k] / 2;
      symmetric[columns[k] + n * i] += values[k] / 2;
    }
  }
  const solver = new EigenSolver(n);
  solver.solve(symmetric);
  const [least, most] = [Math.min(...solver.values), Math.max(...solver.values)];
  const miss = Math.min(-least, most);
  if (!(miss > 0 && miss <= SLIGHT * Math.max(-least, most))) return undefined;

  const short = (value: number): number => Number(value.toPrecision(2));
  const remedy = `${most > -least ? "add" : "subtract"} ${short(1.1 * miss)}*eye(${n})`;
  return `the matrix is not quite semidefinite, as its eigenvalues run from ${short(least)} to ${
    short(most)
  }. ` +
    `If that comes from rounding, give it more digits, or ${remedy}`;
}
