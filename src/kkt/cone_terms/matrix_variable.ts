// A semidefinite cone whose entries are those of a symmetric variable X. Its block of the KKT
// matrix is dense of order n^2 / 2, but diagonal in the right basis. With W U = r'U r, and V the
// eigenvectors of r'r with eigenvalues l, the change X = T Y T' for T = r V gives
//
//     |W^-T X|^2 + alpha |X|^2 = the sum of (1 + alpha l_i l_j) Y_ij^2
//
// where alpha is the curvature of sumsq(X - S) or of its norm. So a solve costs n^3. With no alpha,
// V is the identity.

import { Scale, type SemidefiniteCone } from "../../cones/mod.ts";
import {
  addProduct,
  addSparse,
  type Block,
  block,
  congruence,
  EigenSolver,
  entryCount,
  integers,
  mirrorLower,
  type SparseMatrix,
  squareProduct,
  transposed,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { INDEXED_WORK } from "../factorizations/plan.ts";
import type { MatrixBlock } from "../factorizations/quasi_definite.ts";
import type { FoundVariable } from "./find_matrix_variables.ts";
import type { ConeAssembly, ConeTerm } from "./term.ts";

/** The memory for each entry of the square. */
const BYTES_PER_ENTRY = 64;
/** The work of a congruence, for each n^3. */
const CONGRUENCE_WORK = 3;

export class MatrixVariable implements ConeTerm, MatrixBlock {
  readonly columns: Int32Array;
  readonly order: number;
  readonly hasCurvature: boolean;
  readonly norms: MatrixBlock["norms"] = [];
  private readonly sign: number;
  private readonly budget: Budget;
  /** The row and the column of each entry of the lower triangle. */
  private readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly T: Block;
  private readonly V: Block;
  private readonly eigen: EigenSolver;
  /** 1 / (1 + alpha l_i l_j) */
  private readonly weights: Float64Array;
  /** The right-hand side that the cone has loaded, and then the solution, in the new basis. */
  private readonly Y: Float64Array;
  /** Scratch space: two squares, and the rows of a Gram matrix in the new basis. */
  private readonly U: Float64Array;
  private readonly work: Float64Array;
  private images: Float64Array | undefined;

  constructor(
    private readonly cone: SemidefiniteCone,
    found: FoundVariable,
    assembly: ConeAssembly,
  ) {
    const { size, order } = cone;
    const { columns, sign, hasCurvature } = found;
    assembly.budget.reserve(BYTES_PER_ENTRY * size, "its semidefinite cones");
    assembly.matrices.push(this);
    this.budget = assembly.budget;
    this.columns = columns;
    this.sign = sign;
    this.order = order;
    this.hasCurvature = hasCurvature;
    this.rowOf = integers(columns.length);
    this.columnOf = integers(columns.length);
    for (let j = 0, k = 0; j < order; j++) {
      for (let i = j; i < order; i++) {
        this.rowOf[k] = i;
        this.columnOf[k++] = j;
      }
    }
    this.T = block(hasCurvature ? zeros(size) : cone.r, 0, 1, order);
    this.V = block(zeros(hasCurvature ? size : 0), 0, 1, order);
    this.eigen = new EigenSolver(order);
    this.weights = zeros(size).fill(1);
    this.Y = zeros(size);
    this.U = zeros(size);
    this.work = zeros(size);
  }

  refresh(): void {
    if (!this.hasCurvature) return;
    const { order: n, U, V } = this;
    const rt = block(this.cone.r, 0, n, 1);
    squareProduct(n, rt, rt, block(U, 0, 1, n), true);
    this.eigen.solve(U, V.data);
    squareProduct(n, transposed(rt), transposed(V), this.T, false);
  }

  /** Y := sign V'(W^-T bz) V. Leaves W^-T bz in bz, for `recover`. */
  load(bz: Float64Array): void {
    const { cone, Y, sign } = this;
    cone.scale(bz, bz, Scale.InverseTranspose);
    for (let e = 0; e < Y.length; e++) Y[e] = sign * bz[cone.at + e];
    if (this.hasCurvature) this.transform(transposed(this.V), Y);
  }

  /** W uz = sign V Y V' - W^-T bz */
  recover(_: Float64Array, bz: Float64Array): void {
    const { cone: { at }, Y, sign } = this;
    if (this.hasCurvature) this.transform(this.V, Y);
    for (let e = 0; e < Y.length; e++) bz[at + e] = sign * Y[e] - bz[at + e];
  }

  prepare(alpha: number): void {
    const { order: n, weights, eigen: { values: l } } = this;
    if (!this.hasCurvature) return;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) weights[i + j * n] = 1 / (1 + alpha * Math.abs(l[i] * l[j]));
    }
  }

  solve(b: Float64Array): void {
    const { Y, U, weights } = this;
    this.toBasis(b);
    for (let e = 0; e < Y.length; e++) Y[e] = weights[e] * (Y[e] + U[e]);
    U.set(Y);
    this.fromBasis(b);
  }

  subtractSolution(v: Float64Array): void {
    const { Y, U, weights } = this;
    this.toBasis(v);
    for (let e = 0; e < Y.length; e++) Y[e] -= weights[e] * U[e];
    U.set(Y);
    this.fromBasis(v);
  }

  gram(B: SparseMatrix, gram: Float64Array): void {
    gram.fill(0);
    if (this.hasCurvature) this.gramInBasis(B, gram);
    else this.gramByEntries(B, gram);
  }

  /** Each row goes to the new basis, where P^-1 is `weights`. */
  private gramInBasis(B: SparseMatrix, gram: Float64Array): void {
    const { order: n, rowOf, columnOf, U, weights, work } = this;
    const N = rowOf.length;
    if (!this.images) {
      this.budget.reserve(Float64Array.BYTES_PER_ELEMENT * N * B.rows, "the dense KKT matrix");
      this.images = zeros(N * B.rows);
    }
    const { images } = this;
    for (let a = 0; a < B.rows; a++) {
      const image = images.subarray(a * N, (a + 1) * N).fill(0);
      const length = B.rowStart[a + 1] - B.rowStart[a];
      if (INDEXED_WORK * length * N < CONGRUENCE_WORK * n ** 3) {
        this.addImageOfEntries(B, a, image);
        continue;
      }
      this.toBasis(spread(B, a, image));
      for (let k = 0; k < N; k++) image[k] = U[rowOf[k] + columnOf[k] * n];
    }
    for (let k = 0; k < N; k++) {
      work[k] = weights[rowOf[k] + columnOf[k] * n] * (rowOf[k] === columnOf[k] ? 1 : 2);
    }
    const rows = block(images, 0, N, 1);
    this.budget.spend(B.rows * N * (B.rows + INDEXED_WORK));
    addProduct(
      B.rows,
      B.rows,
      N,
      1,
      rows,
      rows,
      block(gram, 0, 1, B.rows),
      true,
      block(work, 0, 1, 0),
    );
  }

  /** An entry v x_pq of row a adds v (T_p'T_q + T_q'T_p) / 2, for the rows T_p and T_q of T. */
  private addImageOfEntries(B: SparseMatrix, a: number, image: Float64Array): void {
    const { order: n, T: { data: T }, work } = this;
    for (let k = B.rowStart[a]; k < B.rowStart[a + 1]; k++) {
      for (let i = 0; i < n; i++) {
        work[i] = T[this.rowOf[B.columns[k]] + i * n];
        work[n + i] = T[this.columnOf[B.columns[k]] + i * n] * B.values[k] / 2;
      }
      for (let j = 0, at = 0; j < n; j++) {
        const p = work[j];
        const q = work[n + j];
        for (let i = j; i < n; i++) image[at++] += work[i] * q + work[n + i] * p;
      }
    }
  }

  /**
   * P^-1 U = Q U Q for Q = r r', so entries v x_ij and w x_kl give v w (Q_ik Q_jl + Q_il Q_jk) / 2.
   * A long row is multiplied out instead.
   */
  private gramByEntries(B: SparseMatrix, gram: Float64Array): void {
    const { order: n, rowOf, columnOf, T, Y: Q } = this;
    const { rows, rowStart, columns, values } = B;
    squareProduct(n, T, T, block(Q, 0, 1, n), true);
    mirrorLower(Q, 0, n);
    const productWork = 2 * CONGRUENCE_WORK * n ** 3;
    const workOf = (a: number): number =>
      INDEXED_WORK * (rowStart[a + 1] - rowStart[a]) * entryCount(B);

    for (let a = 0; a < rows; a++) {
      this.budget.spend(Math.min(workOf(a), productWork));
      if (workOf(a) > productWork) {
        this.fillByProduct(B, a, gram);
        continue;
      }
      for (let b = a; b < rows; b++) {
        if (workOf(b) > productWork) continue;
        let sum = 0;
        for (let p = rowStart[a]; p < rowStart[a + 1]; p++) {
          const i = n * rowOf[columns[p]];
          const j = n * columnOf[columns[p]];
          for (let q = rowStart[b]; q < rowStart[b + 1]; q++) {
            const k = rowOf[columns[q]];
            const l = columnOf[columns[q]];
            sum += values[p] * values[q] * (Q[i + k] * Q[j + l] + Q[i + l] * Q[j + k]);
          }
        }
        gram[b + a * rows] = sum / 2;
      }
    }
  }

  /** Row and column a of the Gram matrix, from P^-1 times row a of B. */
  private fillByProduct(B: SparseMatrix, a: number, gram: Float64Array): void {
    this.images ??= zeros(B.cols + B.rows);
    const image = spread(B, a, this.images.fill(0).subarray(0, B.cols));
    const products = this.images.subarray(B.cols);
    this.toBasis(image);
    this.fromBasis(image);
    addSparse(B, image, products, 1);
    for (let b = 0; b < B.rows; b++) gram[Math.max(a, b) + Math.min(a, b) * B.rows] = products[b];
  }

  /** U := T'B T, where B is the matrix of these slopes. One off the diagonal has two places. */
  private toBasis(slopes: Float64Array): void {
    const { order: n, U } = this;
    for (let j = 0, k = 0; j < n; j++) {
      U[j * (n + 1)] = slopes[k++];
      for (let i = j + 1; i < n; i++) U[i + j * n] = slopes[k++] / 2;
    }
    mirrorLower(U, 0, n);
    this.transform(transposed(this.T), U);
  }

  /** x := the lower triangle of T U T' */
  private fromBasis(x: Float64Array): void {
    const { order: n, U } = this;
    this.transform(this.T, U);
    for (let j = 0, k = 0; j < n; j++) for (let i = j; i < n; i++) x[k++] = U[i + j * n];
  }

  /** M := R M R' */
  private transform(R: Block, M: Float64Array): void {
    this.budget.spend(CONGRUENCE_WORK * this.order ** 3);
    congruence(this.order, R, M, M, 0, this.work);
  }
}

/** Writes row a of B into a vector of zeros. */
function spread(
  { rowStart, columns, values }: SparseMatrix,
  a: number,
  u: Float64Array,
): Float64Array {
  for (let k = rowStart[a]; k < rowStart[a + 1]; k++) u[columns[k]] += values[k];
  return u;
}
