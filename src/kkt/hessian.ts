import {
  addSparse,
  addSparseTransposed,
  addSymmetric,
  addTermSizes,
  diagonalEntry,
  emptyMatrix,
  type LinearMap,
  type SparseMatrix,
  zeros,
} from "../linalg/mod.ts";

/**
 * The Hessian of the Lagrangian, in a form that stays sparse when the matrix itself would not:
 *
 *     u'H u = u'S u + min over t of |B (u, t)|^2
 *
 * S is given by its lower triangle, or as an operator. The columns of B past the n-th belong to
 * auxiliary variables t, and a row has at most one of them. The Hessian of a log-sum-exp is a
 * variance, and so has this form with t as the mean.
 */
export class Hessian {
  /**
   * A writer of B may count its changes here, and what is made from B is then kept between them.
   */
  version = NaN;
  /** Scratch space for a vector (u, t), and for B (u, t). */
  private readonly extended: Float64Array;
  private readonly image: Float64Array;
  /** Scratch space for the squared norm of each auxiliary column. */
  private readonly auxiliaryWeight: Float64Array;

  constructor(
    readonly n: number,
    public S: LinearMap,
    readonly B: SparseMatrix = emptyMatrix(0, n),
  ) {
    this.image = zeros(B.rows);
    // With no rows in B the scratch space is never used, and one empty array serves for all.
    this.extended = B.rows > 0 ? zeros(B.cols) : this.image;
    this.auxiliaryWeight = B.rows > 0 ? zeros(B.cols) : this.image;
  }

  /** v += alpha H u */
  addTimes(u: Float64Array, v: Float64Array, alpha: number): void {
    const { n, S, B, extended, image } = this;
    if (typeof S === "function") S(u, v, alpha, 1, "N");
    else addSymmetric(S, u, v, alpha);
    if (B.rows === 0) return;

    // v += alpha B'B (u, t), at the t that minimizes |B (u, t)|.
    this.extend(u);
    image.fill(0);
    addSparse(B, extended, image, 1);
    if (B.cols > n) this.minimizeOverAuxiliaries();
    extended.fill(0);
    addSparseTransposed(B, image, extended, alpha);
    for (let j = 0; j < n; j++) v[j] += extended[j];
  }

  /** v += |H| |u|, or a bound of that order. */
  addTermSizes(u: Float64Array, v: Float64Array): void {
    const { n, S, B, extended, image } = this;
    addTermSizes(S, u, v, false);
    if (typeof S !== "function") addTermSizes(S, u, v, true);
    if (B.rows === 0) return;

    // v += |B|' |B| |(u, 0)|
    this.extend(u);
    image.fill(0);
    addTermSizes(B, extended, image, false);
    extended.fill(0);
    addTermSizes(B, image, extended, true);
    for (let j = 0; j < n; j++) v[j] += extended[j];
  }

  /** The diagonal of S + B'B, which bounds that of H. An operator adds nothing to it. */
  diagonal(): Float64Array {
    const { n, S } = this;
    const { rows, rowStart, columns, values } = this.B;
    const d = zeros(n);
    if (typeof S !== "function") {
      for (let j = 0; j < n; j++) d[j] = diagonalEntry(S, j);
    }
    for (let k = 0; k < rowStart[rows]; k++) {
      if (columns[k] < n) d[columns[k]] += values[k] * values[k];
    }
    return d;
  }

  /** extended := (u, 0) */
  private extend(u: Float64Array): void {
    this.extended.set(u);
    this.extended.fill(0, this.n);
  }

  /**
   * image -= b (b'image) / (b'b) for each auxiliary column b of B. These columns share no row, and
   * each holds the last entry of its rows.
   */
  private minimizeOverAuxiliaries(): void {
    const { n, image } = this;
    const { rows, rowStart, columns, values } = this.B;
    // The auxiliary entries of `extended` are zero, and free to gather b'image.
    const along = this.extended;
    const weight = this.auxiliaryWeight;
    weight.fill(0, n);
    for (let i = 0; i < rows; i++) {
      const k = rowStart[i + 1] - 1;
      const t = columns[k];
      if (t >= n) {
        along[t] += values[k] * image[i];
        weight[t] += values[k] * values[k];
      }
    }
    for (let i = 0; i < rows; i++) {
      const k = rowStart[i + 1] - 1;
      const t = columns[k];
      if (t >= n && weight[t] > 0) image[i] -= values[k] * along[t] / weight[t];
    }
  }
}
