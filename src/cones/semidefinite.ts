import {
  type Block,
  block,
  cholesky,
  congruence,
  EigenSolver,
  squareProduct,
  transposed,
  zeros,
} from "../linalg/mod.ts";
import { Scale, type SymmetricCone } from "./cone.ts";

/** The most square matrices that a method holds at once, which `updateScaling` does. */
const SCRATCH_SQUARES = 5;

/** Scratch space, shared by the semidefinite cones of one order. */
export class SquareWorkspace {
  readonly squares: readonly Float64Array[];
  readonly eigen: EigenSolver;

  constructor(order: number) {
    const squares: Float64Array[] = [];
    for (let k = 0; k < SCRATCH_SQUARES; k++) squares.push(zeros(order * order));
    this.squares = squares;
    this.eigen = new EigenSolver(order);
  }
}

/**
 * Positive semidefinite matrices, stored by columns with both triangles filled. W U = r'U r, chosen
 * so that lambda is diagonal.
 */
export class SemidefiniteCone implements SymmetricCone {
  readonly size: number;
  readonly degree: number;
  readonly r: Float64Array;
  /** The inverse of r'. */
  readonly rti: Float64Array;

  constructor(readonly at: number, readonly order: number, private readonly work: SquareWorkspace) {
    this.size = order * order;
    this.degree = order;
    this.r = zeros(this.size);
    this.rti = zeros(this.size);
  }

  writeIdentity(e: Float64Array): void {
    for (let i = 0; i < this.order; i++) e[this.at + i * (this.order + 1)] = 1;
  }

  /**
   * With S = Ls Ls', Z = Lz Lz' and Lz'Ls = U lambda V':
   * r = Ls V / sqrt(lambda) and rti = Lz U / sqrt(lambda).
   */
  updateScaling(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean {
    const { at, order: n, r, rti } = this;
    const [Ls, Lz, M, gram, V] = this.work.squares;
    if (!this.factor(s, Ls) || !this.factor(z, Lz)) return false;

    // V holds the eigenvectors of M'M, for M = Lz'Ls. Near the central path the singular values are
    // all alike, so squaring them loses little. Note that `squareProduct` forms A B'.
    squareProduct(n, this.transposeOf(Lz), this.transposeOf(Ls), this.square(M), false);
    squareProduct(n, this.transposeOf(M), this.transposeOf(M), this.square(gram), true);
    this.work.eigen.solve(gram, V);

    // scaledU := M V = U lambda, r := Ls V and rti := Lz U lambda.
    const scaledU = gram;
    squareProduct(n, this.square(M), this.transposeOf(V), this.square(scaledU), false);
    squareProduct(n, this.square(Ls), this.transposeOf(V), this.square(r), false);
    squareProduct(n, this.square(Lz), this.transposeOf(scaledU), this.square(rti), false);

    // lambda_j is the norm of column j of U lambda, and scales column j of r and of rti.
    for (let j = 0; j < n; j++) {
      let squares = 0;
      for (let i = j * n; i < (j + 1) * n; i++) squares += scaledU[i] * scaledU[i];
      const value = Math.sqrt(squares);
      lambda[at + j * (n + 1)] = value;
      if (!(value > 0 && value < Infinity)) return false;
      const toR = 1 / Math.sqrt(value);
      const toRti = toR / value;
      for (let i = j * n; i < (j + 1) * n; i++) {
        r[i] *= toR;
        rti[i] *= toRti;
      }
    }
    return true;
  }

  /** W'U = r U r', W^-1 U = rti U rti' and W^-T U = rti'U rti. */
  scale(u: Float64Array, v: Float64Array, form: Scale): void {
    const R = this.square(form === Scale.Transpose ? this.r : this.rti);
    const left = form === Scale.InverseTranspose ? transposed(R) : R;
    congruence(this.order, left, u, v, this.at, this.work.squares[0]);
  }

  /**
   * U o V = (U V + V U) / 2 and lambda is diagonal, so
   * (lambda o Q)_ij = (lambda_i + lambda_j) Q_ij / 2.
   */
  linearize(
    lambda: Float64Array,
    target: number,
    weight: number,
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void {
    const { at, order: n } = this;
    const product = this.work.squares[0];
    if (weight === 0) product.fill(0);
    else squareProduct(n, block(ds, at, 1, n), block(dz, at, 1, n), this.square(product), false);

    for (let j = 0; j < n; j++) {
      const lambdaJ = lambda[at + j * (n + 1)];
      for (let i = j; i < n; i++) {
        const sum = product[i + j * n] + product[j + i * n];
        const entry = -weight * sum / (lambda[at + i * (n + 1)] + lambdaJ);
        q[at + j + i * n] = entry;
        q[at + i + j * n] = entry;
      }
      q[at + j * (n + 1)] += target / lambdaJ - lambdaJ;
    }
  }

  /** The eigenvalues of lambda^-1/2 D lambda^-1/2. */
  relativeRates(lambda: Float64Array, d: Float64Array, rates: Float64Array): number {
    const { at, order: n } = this;
    const { squares, eigen } = this.work;
    const [relative, inverseRoot] = squares;
    for (let j = 0; j < n; j++) inverseRoot[j] = 1 / Math.sqrt(lambda[at + j * (n + 1)]);
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) {
        relative[i + j * n] = d[at + i + j * n] * inverseRoot[i] * inverseRoot[j];
      }
    }
    eigen.solve(relative);
    let least = 0;
    for (let j = 0; j < n; j++) {
      rates[at + j] = eigen.values[j];
      if (eigen.values[j] < least) least = eigen.values[j];
    }
    return least;
  }

  /** Entry (i, j) gets at least sqrt(U_ii U_jj), which bounds |U_ij| in the cone. */
  envelope(sizes: Float64Array): void {
    const { at, order: n } = this;
    for (let j = 0; j < n; j++) {
      for (let i = j + 1; i < n; i++) {
        const bound = Math.sqrt(sizes[at + i * (n + 1)] * sizes[at + j * (n + 1)]);
        const size = Math.max(sizes[at + i + j * n], bound);
        sizes[at + j + i * n] = size;
        sizes[at + i + j * n] = size;
      }
    }
  }

  isInterior(u: Float64Array): boolean {
    return this.factor(u, this.work.squares[0]);
  }

  /** A semidefinite matrix stays so when it loses whole rows and columns. */
  spreadZeros(isZero: Int32Array): void {
    const { at, order: n } = this;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        isZero[at + i + j * n] = isZero[at + i * (n + 1)] | isZero[at + j * (n + 1)];
      }
    }
  }

  /** L := the Cholesky factor of this cone's part of u, with zeros above the diagonal. */
  private factor(u: Float64Array, L: Float64Array): boolean {
    const { at, order: n } = this;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        L[i + j * n] = i < j ? 0 : u[at + i + j * n];
      }
    }
    return cholesky(L, n) < 0;
  }

  private square(data: Float64Array): Block {
    return block(data, 0, 1, this.order);
  }

  private transposeOf(data: Float64Array): Block {
    return block(data, 0, this.order, 1);
  }
}
