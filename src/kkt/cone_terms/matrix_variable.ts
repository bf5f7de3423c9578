// A semidefinite cone whose entries are the entries of a symmetric variable X. Its block of the KKT
// matrix is dense of order n^2 / 2, but diagonal in the right basis. With W U = r'U r, and V the
// eigenvectors of r'r with eigenvalues l, the change X = T Y T' for T = r V gives
//
//     |W^-T X|^2 + alpha |X|^2 = the sum of (1 + alpha l_i l_j) Y_ij^2
//
// where alpha is the curvature of an objective like sumsq(X - S). So only the other rows are left.

import type { SemidefiniteCone } from "../../cones/mod.ts";
import {
  type Block,
  block,
  congruence,
  diagonalEntry,
  EigenSolver,
  integers,
  type SparseMatrix,
  squareProduct,
  transposed,
  zeros,
} from "../../linalg/mod.ts";
import type { DiagonalizedBlock } from "../factorizations/quasi_definite.ts";
import { EliminatedCone } from "./semidefinite_schur.ts";
import { type ConeAssembly, rowsOf } from "./term.ts";

export class MatrixVariable extends EliminatedCone implements DiagonalizedBlock {
  readonly work: number;
  private readonly T: Block;
  private readonly eigen: EigenSolver;
  /** Scratch space: two matrices. */
  private readonly U: Float64Array;
  private readonly V: Float64Array;

  /** Entry e of the cone is variable columnOf[e], with one sign throughout. */
  private constructor(
    cone: SemidefiniteCone,
    readonly columnOf: Int32Array,
    private readonly alpha: number,
    assembly: ConeAssembly,
  ) {
    super(cone, assembly);
    const { size, order } = cone;
    this.work = 3 * order ** 3;
    this.T = block(zeros(size), 0, 1, order);
    this.eigen = new EigenSolver(order);
    this.U = zeros(size);
    this.V = zeros(size);
    assembly.blocks.push(this);
  }

  /**
   * The term, if the cone is such a variable, and the objective's Hessian S is alpha |X|^2 there.
   * `isTaken` marks the variables of other such terms, and gains these.
   */
  static of(
    cone: SemidefiniteCone,
    S: SparseMatrix,
    isTaken: Int32Array,
    assembly: ConeAssembly,
  ): MatrixVariable | undefined {
    const { rowStart, columns, values } = rowsOf(cone, assembly);
    const { size, order } = cone;
    const first = rowStart[0];
    const columnOf = integers(size).map((_, e) => columns[first + e]);
    const alpha = diagonalEntry(S, columnOf[0]);
    const fits = (j: number, e: number): boolean =>
      rowStart[e + 1] === first + e + 1 && values[first + e] === values[first] && !isTaken[j] &&
      diagonalEntry(S, j) === (e % (order + 1) === 0 ? alpha : 2 * alpha);
    if (
      Math.abs(values[first]) !== 1 || !columnOf.every(fits) ||
      new Set(columnOf).size < order * (order + 1) / 2
    ) return undefined;
    for (const j of columnOf) isTaken[j] = 1;
    return new MatrixVariable(cone, columnOf, alpha, assembly);
  }

  refresh(): void {
    const { T, U, V } = this;
    const { order: n, r } = this.cone;
    if (this.alpha === 0) return T.data.set(r);
    const rt = block(r, 0, n, 1);
    squareProduct(n, rt, rt, block(U, 0, 1, n), true);
    this.eigen.solve(U, V);
    squareProduct(n, transposed(rt), block(V, 0, n, 1), T, false);
  }

  writeDiagonal(P: Float64Array): void {
    const { columnOf, alpha, eigen: { values: l } } = this;
    const n = l.length;
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) {
        P[columnOf[i + j * n]] = (i === j ? 1 : 2) * (1 + alpha * Math.abs(l[i] * l[j]));
      }
    }
  }

  /** A slope in an entry off the diagonal is that of both its places. */
  changeBasis(u: Float64Array, at: number, of: "slopes" | "values"): void {
    const { columnOf, T, U, V } = this;
    const n = this.cone.order;
    const places = of === "slopes" ? 2 : 1;
    const nonzeros: number[] = [];
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        U[i + j * n] = u[at + columnOf[i + j * n]] / (i === j ? 1 : places);
        if (U[i + j * n] !== 0) nonzeros.push(i + j * n);
      }
    }

    if (of === "values" || nonzeros.length > n / 2) {
      congruence(n, of === "slopes" ? transposed(T) : T, U, V, 0, this.part);
    } else this.sparseCongruence(nonzeros);
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) {
        u[at + columnOf[i + j * n]] = V[i + j * n] * (i === j ? 1 : places);
      }
    }
  }

  /** The lower triangle of V := T'U T, as the sum of U_ab times row a of T by row b. */
  private sparseCongruence(nonzeros: readonly number[]): void {
    const { U, V, T: { data: T } } = this;
    const n = this.cone.order;
    V.fill(0);
    for (const e of nonzeros) {
      const [a, b] = [e % n, Math.floor(e / n)];
      for (let j = 0; j < n; j++) {
        const factor = U[e] * T[b + j * n];
        for (let i = j; i < n; i++) V[i + j * n] += factor * T[a + i * n];
      }
    }
  }
}
