import { EigenSolver, maxAbs, zeros } from "../../../../linalg/mod.ts";
import type { Budget } from "../../../../support/mod.ts";
import { BYTES, WORK } from "../../../costs.ts";
import { denseByColumns, type LowerTriangle, OF_DATA, type Square } from "./square.ts";

/** An eigenvalue up to this share of the largest is taken as zero, and gets no square. */
const NEGLIGIBLE_EIGENVALUE = 1e-13;

/**
 * With R = sqrt |diag P| and R^-1 P R^-1 = Q Λ Q', x'P x is the sum of Λ_c (column c of Q)'R x
 * squared. Scaling to a unit diagonal makes the test of the signs independent of the units of x.
 */
export function byEigenvalues(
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
  if (eigenvalues.some((value) => sign * value < -OF_DATA.departure * largest)) return undefined;

  // Read a square from each eigenvector.
  const kept = indices.filter((c) => sign * eigenvalues[c] > NEGLIGIBLE_EIGENVALUE * largest);
  return kept.map((c) => {
    const factors = indices.map((i) => R[i] * Q[c * n + i]);
    return { weight: eigenvalues[c], indices, factors };
  });
}
