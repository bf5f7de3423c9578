// The projection of a point on one set of each kind: by the built-in solver, by a kktsolver, and
// with G, A, Df and H as operators.
//
//     minimize |x - a|^2 / 2
//     subject to x_0^2 <= 1, x_1 <= 1, |(x_2, x_3)| <= 1, [[1, x_4], [x_4, 1]] >> 0, x_5 = 2

import {
  type Callback,
  cp,
  cpl,
  dense,
  type DenseMatrix,
  type KktSolver,
  type Operator,
  type Scaling,
  type Transpose,
} from "@cvxedge/solver";
import { applyScaling, dot, gemm, gemv, ldl, ldls, syrk } from "@cvxedge/solver/linalg";

const a = [3, 2, 3, 4, 3, 0];
const n = a.length;

function matrixOf(rows: number, entries: [i: number, j: number, value: number][]): DenseMatrix {
  const M = dense(rows, n);
  for (const [i, j, value] of entries) M.data[i + j * rows] = value;
  return M;
}

const G = matrixOf(8, [[0, 1, 1], [2, 2, -1], [3, 3, -1], [5, 4, -1], [6, 4, -1]]);
const h = [1, 1, 0, 0, 1, 0, 0, 1];
const dims = { l: 1, q: [3], s: [2] };
const A = matrixOf(1, [[0, 5, 1]]);
const b = [2];

function operatorOf(M: DenseMatrix): Operator {
  return (u, v, alpha, beta, trans: Transpose) => gemv(M, u, v, alpha, beta, trans);
}

function hessian(z: Float64Array): DenseMatrix {
  return matrixOf(n, a.map((_, j) => [j, j, j === 0 ? z[0] + 2 * z[1] : z[0]]));
}

function callback(wrap: (M: DenseMatrix) => DenseMatrix | Operator): Callback {
  return (x, z) => {
    const miss = x.map((value, j) => value - a[j]);
    const Df = matrixOf(2, [[1, 0, 2 * x[0]]]);
    for (let j = 0; j < n; j++) Df.data[2 * j] = miss[j];
    return { f: [dot(miss, miss) / 2, x[0] ** 2 - 1], Df: wrap(Df), H: z && wrap(hessian(z)) };
  };
}

/** Whether the fields of W have their documented meanings, beside applyScaling. */
function isAsDocumented(W: Scaling): boolean {
  const u = Float64Array.of(1, 2, 3, 1, 2, 4, 1, 1, 5);
  const [v] = W.v;
  const cone = u.subarray(2, 5);
  const product = dense(2, 2);
  const block = dense(2, 2);
  gemm(dense(2, 2, u.slice(5)), W.r[0], product);
  gemm(W.r[0], product, block, 1, 0, "T");
  const identity = dense(2, 2);
  gemm(W.r[0], W.rti[0], identity, 1, 0, "T");
  const byFormula = [
    W.dnl[0] * u[0],
    W.d[0] * u[1],
    ...cone.map((entry, i) => W.beta[0] * (2 * v[i] * dot(v, cone) - (i === 0 ? entry : -entry))),
    ...block.data,
    W.dnl[0] * W.dnli[0],
    W.d[0] * W.di[0],
    v[0] ** 2 - v[1] ** 2 - v[2] ** 2,
    ...identity.data,
  ];
  applyScaling(W, u);
  const wanted = [...u, 1, 1, 1, 1, 0, 0, 1];
  return wanted.every((value, k) => Math.abs(value - byFormula[k]) <= 1e-4 * (1 + Math.abs(value)));
}

const scalingChecks: boolean[] = [];

/** With B = W^-T GG, the system reduces to [H + B'B, A'; A, 0]. */
const kktsolver: KktSolver = (x, z, W) => {
  scalingChecks.push(isAsDocumented(W));
  const rows = 1 + G.rows;
  const B = dense(rows, n);
  B.data[0] = 2 * x[0];
  for (let j = 0; j < n; j++) {
    const column = B.data.subarray(j * rows, (j + 1) * rows);
    column.set(G.data.subarray(j * G.rows, (j + 1) * G.rows), 1);
    applyScaling(W, column, "T", true);
  }
  const S = hessian(z);
  syrk(B, S, 1, 1, "T");
  const K = dense(n + 1, n + 1);
  for (let j = 0; j < n; j++) {
    K.data.set([...S.data.subarray(j * n, (j + 1) * n), A.data[j]], j * (n + 1));
  }
  ldl(K);
  return (bx, by, bz) => {
    applyScaling(W, bz, "T", true);
    gemv(B, bz, bx, 1, 1, "T");
    const u = Float64Array.of(...bx, ...by);
    ldls(K, u);
    bx.set(u.subarray(0, n));
    by.set(u.subarray(n));
    gemv(B, bx, bz, 1, -1);
  };
};

/** For cpl: minimize u + 2 v subject to (u, v) >= (3, 4), so that G = -I. */
function bounded() {
  return cpl({
    c: [1, 2],
    G: operatorOf(dense(2, 2, [-1, 0, 0, -1])),
    h: [-3, -4],
    kktsolver: (_x, _z, { d, di }) => (bx, _by, bz) => {
      for (let j = 0; j < 2; j++) {
        bx[j] = d[j] ** 2 * bx[j] - bz[j];
        bz[j] = -di[j] * (bx[j] + bz[j]);
      }
    },
  });
}

export function run() {
  const problem = { x0: new Float64Array(n), F: callback((M) => M), G, h, dims, A, b };
  const operators = { F: callback(operatorOf), G: operatorOf(G), A: operatorOf(A) };
  return {
    builtIn: cp(problem),
    custom: cp({ ...problem, kktsolver }),
    operators: cp({ ...problem, ...operators, kktsolver }, { refinement: 2 }),
    isScalingAsDocumented: scalingChecks.length > 0 && scalingChecks.every(Boolean),
    bounded: bounded(),
  };
}

const projection = {
  primalObjective: 14.5,
  x: [1, 1, 0.6, 0.8, 1, 2],
  znl: [1],
  zl: [1, 4, -2.4, -3.2, 1, -1, -1, 1],
  y: [-2],
};
export const known = {
  builtIn: projection,
  custom: projection,
  operators: projection,
  isScalingAsDocumented: true,
  bounded: { primalObjective: 11, x: [3, 4], zl: [1, 2] },
};
