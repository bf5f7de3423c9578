// Workloads whose objective is a loss on the residuals A x - b.

import { boxedLeastSquares } from "../../examples/least_squares_in_a_box.ts";
import { type Callback, cp, dense, type DenseMatrix } from "../../mod.ts";
import { gemv, syrk } from "../../src/linalg/public.ts";
import { Random } from "../random.ts";
import type { Workload } from "./workload.ts";

/**
 * Overwrites each residual with the loss's slope, writes its curvature, and returns the total loss.
 */
type Loss = (residuals: Float64Array, curvature: Float64Array) => number;

function fit(A: DenseMatrix, b: Float64Array, loss: Loss): Callback {
  const { rows: m, cols: n } = A;
  const slopes = new Float64Array(m);
  const weights = new Float64Array(m);
  const Df = new Float64Array(n);
  const weighted = dense(m, n);
  const H = dense(n, n);
  return (x, z) => {
    slopes.set(b);
    gemv(A, x, slopes, 1, -1);
    const f = loss(slopes, weights);
    gemv(A, slopes, Df, 1, 0, "T");
    if (!z) return { f, Df };
    for (let i = 0; i < m; i++) weights[i] = Math.sqrt(weights[i]);
    for (let j = 0; j < n; j++) {
      const first = j * m;
      for (let i = 0; i < m; i++) weighted.data[first + i] = weights[i] * A.data[first + i];
    }
    syrk(weighted, H, z[0], 0, "T");
    return { f, Df, H };
  };
}

const RHO = 0.1;

function smoothAbsolute(residuals: Float64Array, curvature: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < residuals.length; i++) {
    const root = Math.sqrt(RHO + residuals[i] * residuals[i]);
    sum += root;
    residuals[i] /= root;
    curvature[i] = RHO / (root * root * root);
  }
  return sum;
}

function softplus(residuals: Float64Array, curvature: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < residuals.length; i++) {
    const u = residuals[i];
    const small = Math.exp(-Math.abs(u));
    const share = 1 / (1 + small);
    sum += Math.max(u, 0) - Math.log(share);
    residuals[i] = u > 0 ? share : small * share;
    curvature[i] = small * share * share;
  }
  return sum;
}

/** minimize sum sqrt(rho + (A x - b)^2). */
export function robustLeastSquares(m: number, n: number): Workload {
  const random = new Random(m + n);
  const A = dense(m, n, random.normals(m * n));
  const b = random.normals(m);
  const x0 = new Float64Array(n);
  return {
    name: `robust least squares ${m} by ${n}`,
    solve: () => cp({ x0, F: fit(A, b, smoothAbsolute) }),
    peer: { builder: "robust_least_squares", data: { A, b, rho: RHO } },
    model: {
      source: "param A[m, n], b[m], rho\nvariable x[n]\nminimize sum(hypot(sqrt(rho), A @ x - b))",
      params: { A, b, rho: RHO },
    },
  };
}

/** minimize sum log(1 + exp(A x)), where each row of A is an example times minus its label. */
export function logisticRegression(m: number, n: number): Workload {
  const random = new Random(m + n);
  const A = dense(m, n, random.normals(m * n));
  const margins = new Float64Array(m);
  gemv(A, random.normals(n), margins);
  const labels = margins.map((margin) => random.uniform() < 1 / (1 + Math.exp(-margin)) ? 1 : -1);
  for (let k = 0; k < m * n; k++) A.data[k] *= -labels[k % m];
  const x0 = new Float64Array(n);
  const b = new Float64Array(m);
  return {
    name: `logistic regression ${m} by ${n}`,
    solve: () => cp({ x0, F: fit(A, b, softplus) }),
    peer: { builder: "logistic_regression", data: { A } },
    model: { source: "param A[m, n]\nvariable x[n]\nminimize sum(softplus(A @ x))", params: { A } },
  };
}

/**
 * The reference example with its custom KKT solver, on a right-hand side that presses on the box.
 */
export function leastSquaresInABox(m: number, n: number): Workload {
  const random = new Random(m + n);
  const A = dense(m, n, random.normals(m * n));
  const b = new Float64Array(m);
  gemv(A, random.uniforms(n, -1.5, 1.5), b);
  return {
    name: `least squares in a box ${m} by ${n}`,
    solve: () => cp(boxedLeastSquares(A, b)),
    peer: { builder: "least_squares_in_a_box", data: { A, b } },
  };
}
