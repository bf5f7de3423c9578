// Every routine of ./linalg, with its defaults and with all of its arguments.

import {
  applyScaling,
  axpy,
  dense,
  type DenseMatrix,
  diagonal,
  dot,
  gemm,
  gemv,
  ger,
  ldl,
  ldls,
  nrm2,
  potrf,
  potrs,
  scal,
  type Scaling,
  sparse,
  type SparseMatrix,
  syev,
  symv,
  syrk,
  type Transpose,
  trsm,
  type Vector,
} from "@cvxedge/solver/linalg";

/** [[1, 2, 3], [4, 5, 6]] */
const A: DenseMatrix = dense(2, 3, [1, 4, 2, 5, 3, 6]);
const SPARSE: SparseMatrix = sparse(2, 3, [0, 1], [2, 0], [3, 4]);
/** [[2, 0], [1, 3]], and [[4, 2], [2, 10]] = L L'. The 99s are never read. */
const L = dense(2, 2, [2, 1, 99, 3]);
const S = [4, 2, 99, 10];
const W: Scaling = {
  dnl: Float64Array.of(2),
  dnli: Float64Array.of(0.5),
  d: Float64Array.of(4),
  di: Float64Array.of(0.25),
  beta: [2],
  v: [Float64Array.of(1.25, 0.75)],
  r: [dense(2, 2, [1, 0, 1, 1])],
  rti: [dense(2, 2, [1, -1, 0, 1])],
};

/** What a routine leaves in a vector that starts as `start`. */
function vector(start: Vector, routine: (v: Float64Array) => void): Float64Array {
  const v = Float64Array.from(start);
  routine(v);
  return v;
}

/** The same for a matrix of order 2, by columns. */
function matrix(start: Vector, routine: (M: DenseMatrix) => void): Float64Array {
  const M = dense(2, 2, Float64Array.from(start));
  routine(M);
  return M.data;
}

function lower([first, below, , last]: Float64Array): number[] {
  return [first, below, last];
}

function scaled(trans: Transpose, inverse: boolean): Float64Array {
  return vector([1, 1, 1, 0, 1, 2, 2, 3], (u) => applyScaling(W, u, trans, inverse));
}

export function run() {
  const ones = [1, 1, 1, 1];
  const indefinite = dense(2, 2, [2, 1, 99, -1]);
  ldl(indefinite);
  const vectors = dense(2, 2);
  const eigenvalues = syev(dense(2, 2, [5, 2, 99, 2]), vectors);
  return {
    dot: dot([1, 2], Float64Array.of(3, 4)),
    nrm2: nrm2([3, 4]),
    axpy: [vector([1, 1], (v) => axpy([1, 2], v)), vector([1, 1], (v) => axpy([1, 2], v, 3))],
    scal: vector([1, 2], (v) => scal(3, v)),
    gemv: [
      vector([1, 1], (v) => gemv(A, [1, 0, 1], v)),
      vector([1, 1, 1], (v) => gemv(A, [1, 1], v, 2, 3, "T")),
      vector([1, 1], (v) => gemv(SPARSE, [1, 1, 1], v)),
      vector([1, 1, 1], (v) => gemv(SPARSE, [1, 1], v, 2, 3, "T")),
      vector([1, 1], (v) => gemv(diagonal([2, 3]), [1, 2], v)),
    ],
    symv: [
      vector([1, 1], (v) => symv(dense(2, 2, S), [1, 1], v)),
      vector([1, 1], (v) => symv(dense(2, 2, S), [1, 1], v, 2, 3)),
    ],
    ger: [
      matrix(ones, (M) => ger([1, 2], [3, 4], M)),
      matrix(ones, (M) => ger([1, 2], [3, 4], M, 2)),
    ],
    gemm: [
      matrix(ones, (M) => gemm(A, dense(3, 2, [1, 0, 0, 0, 0, 1]), M)),
      matrix(ones, (M) => gemm(A, A, M, 2, 3, "N", "T")),
      matrix(ones, (M) => gemm(dense(1, 2, [1, 2]), dense(1, 2, [3, 4]), M, 1, 0, "T", "N")),
    ],
    syrk: [
      lower(matrix(ones, (M) => syrk(A, M))),
      lower(matrix(ones, (M) => syrk(dense(1, 2, [1, 2]), M, 2, 3, "T"))),
    ],
    trsm: [
      matrix([2, 4, 4, 5], (M) => trsm(L, M)),
      matrix([3, 3, 5, 3], (M) => trsm(L, M, 2, "T")),
      matrix([3, 5, 3, 3], (M) => trsm(L, M, 1, "N", "R")),
      matrix([2, 4, 4, 5], (M) => trsm(L, M, 1, "T", "R")),
    ],
    potrf: lower(matrix(S, potrf)),
    potrs: vector([8, 22], (b) => potrs(L, b)),
    ldls: vector([4, -1], (b) => ldls(indefinite, b)),
    syev: eigenvalues,
    syevWithoutVectors: syev(dense(2, 2, [5, 2, 99, 2])),
    // An eigenvector has either sign.
    eigenvectorSizes: vectors.data.map(Math.abs),
    applyScaling: [scaled("N", false), scaled("T", false), scaled("N", true), scaled("T", true)],
  };
}

export const known = {
  dot: 11,
  nrm2: 5,
  axpy: [[2, 3], [4, 7]],
  scal: [3, 6],
  gemv: [[4, 10], [13, 17, 21], [3, 4], [11, 3, 9], [2, 6]],
  symv: [[6, 12], [15, 27]],
  ger: [[4, 7, 5, 9], [7, 13, 9, 17]],
  gemm: [[1, 4, 3, 6], [31, 67, 67, 157], [3, 6, 4, 8]],
  syrk: [[14, 32, 77], [5, 7, 11]],
  trsm: [[1, 1, 2, 1], [2, 2, 4, 2], [1, 2, 1, 1], [1, 2, 1, 1]],
  potrf: [2, 1, 3],
  potrs: [1, 2],
  ldls: [1, 2],
  syev: [1, 6],
  syevWithoutVectors: [1, 6],
  eigenvectorSizes: [1, 2, 2, 1].map((entry) => entry / Math.sqrt(5)),
  applyScaling: [
    [2, 4, 4.25, 3.75, 1, 3, 3, 8],
    [2, 4, 4.25, 3.75, 8, 5, 5, 3],
    [0.5, 0.25, 1.0625, -0.9375, 1, 1, 1, 0],
    [0.5, 0.25, 1.0625, -0.9375, 0, -1, -1, 3],
  ],
};
