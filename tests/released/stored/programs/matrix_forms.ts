// Every form of vector and matrix, in the data and in what a callback returns.

import {
  type Callback,
  cp,
  cpl,
  dense,
  type DenseMatrix,
  diagonal,
  type Evaluation,
  type LinearConstraints,
  type Matrix,
  sparse,
  type SparseMatrix,
  type Triplets,
  type Vector,
} from "@cvxedge/solver";

const ROWS = [[2, 1], [1, 2], [-1, 0], [0, -1]];
const DENSE: DenseMatrix = dense(4, 2, [2, 1, -1, 0, 1, 2, 0, -1]);
// The entry (0, 0) comes in two parts, which are summed.
const TRIPLETS: Triplets = {
  rows: 4,
  cols: 2,
  i: [3, 0, 0, 1, 1, 2, 0],
  j: [1, 0, 1, 0, 1, 0, 0],
  v: [-1, 1.5, 1, 1, 2, -1, 0.5],
};
const SPARSE: SparseMatrix = sparse(4, 2, TRIPLETS.i, TRIPLETS.j, TRIPLETS.v);

/** minimize -4 x_0 - 5 x_1 subject to G x <= h. */
function linearProgram(G: Matrix, h: Vector) {
  const constraints: LinearConstraints = { G, h };
  return cpl({ c: Float64Array.of(-4, -5), ...constraints });
}

/** x'Px / 2 - 4 x_0 - 5 x_1 with P = [[2, 1], [1, 2]], in the forms that `shape` gives it. */
function quadratic(shape: (f: number, Df: number[], weight: number) => Evaluation) {
  const F: Callback = ([u, v], z) =>
    shape(u * u + u * v + v * v - 4 * u - 5 * v, [2 * u + v - 4, u + 2 * v - 5], z?.[0] ?? 1);
  return cp({ x0: new Float64Array(2), F });
}

export function run() {
  const h = [3, 3, 0, 0];
  const reused = sparse(2, 2, [0, 1, 1], [0, 0, 1], [1, 1, 1]);
  return {
    layouts: { zeros: dense(1, 2), dense: DENSE, sparse: SPARSE, diagonal: diagonal([7, 8]) },
    linear: [
      linearProgram(ROWS, h),
      linearProgram(ROWS.map((row) => Float64Array.from(row)), Float64Array.from(h)),
      linearProgram(DENSE, h),
      linearProgram({ rows: 4, cols: 2, data: DENSE.data }, h),
      linearProgram(SPARSE, h),
      linearProgram(TRIPLETS, h),
    ],
    // The strict upper triangle of H is never read.
    quadratic: [
      quadratic((f, Df, w) => ({ f, Df, H: [[2 * w, 99], [w, 2 * w]] })),
      quadratic((f, Df, w) => ({ f: [f], Df: [Df], H: dense(2, 2, [2 * w, w, 99, 2 * w]) })),
      quadratic((f, Df, w) => ({
        f: Float64Array.of(f),
        Df: dense(1, 2, Df),
        H: { rows: 2, cols: 2, i: [0, 1, 1], j: [0, 0, 1], v: [2 * w, w, 2 * w] },
      })),
      quadratic((f, Df, w) => {
        reused.values.set([2 * w, w, 2 * w]);
        return { f, Df: sparse(1, 2, [0, 0], [0, 1], Df), H: reused };
      }),
    ],
    diagonalEqualities: cpl({ c: [1, 1], A: diagonal([2, 4]), b: [2, 8] }),
  };
}

export const known = {
  layouts: {
    zeros: { rows: 1, cols: 2, data: [0, 0] },
    sparse: {
      rowStart: [0, 2, 4, 5, 6],
      columns: [0, 1, 0, 1, 0, 1],
      values: [2, 1, 1, 2, -1, -1],
    },
  },
  linear: Array(6).fill({ primalObjective: -9, x: [1, 1], sl: [0, 0, 1, 1], zl: [1, 2, 0, 0] }),
  quadratic: Array(4).fill({ primalObjective: -7, x: [1, 2] }),
  diagonalEqualities: { primalObjective: 3, x: [1, 2], y: [-0.5, -0.25] },
};
