/** A vector going in. Vectors come out as `Float64Array`. */
export type Vector = readonly number[] | Float64Array;

/** `"N"` for a matrix as it is, `"T"` for its transpose. */
export type Transpose = "N" | "T";

/** A dense matrix, stored by columns: entry (i, j) is `data[i + j * rows]`. */
export interface DenseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** The entries, column after column. */
  readonly data: Float64Array;
}

/** A sparse matrix in compressed rows. A callback may overwrite `values` and return it again. */
export interface SparseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** Row i holds the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** The column of each entry, rising within a row. */
  readonly columns: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;
}

/** A sparse matrix as zero-based triplets, the form that JSON uses. Duplicates are summed. */
export interface Triplets {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** The row of each entry. */
  readonly i: ArrayLike<number>;
  /** The column of each entry. */
  readonly j: ArrayLike<number>;
  /** The value of each entry. */
  readonly v: ArrayLike<number>;
}

/** A matrix given by its entries: an array of rows, or a dense or sparse matrix. */
export type Matrix = readonly Vector[] | DenseMatrix | SparseMatrix | Triplets;

/** A matrix M given by its action: sets v := alpha op(M) u + beta v. */
export type Operator = (
  u: Float64Array,
  v: Float64Array,
  alpha: number,
  beta: number,
  trans: Transpose,
) => void;

/** The block-diagonal Nesterov-Todd scaling W that a custom KKT solver receives. */
export interface Scaling {
  /** Nonlinear block: W u = dnl .* u. */
  readonly dnl: Float64Array;
  /** 1 / dnl. */
  readonly dnli: Float64Array;
  /** Orthant block: W u = d .* u. */
  readonly d: Float64Array;
  /** 1 / d. */
  readonly di: Float64Array;
  /** Second-order block k: W u = beta[k] (2 v v' - J) u, with J = diag(1, -I). */
  readonly beta: readonly number[];
  /** The vector v of each second-order block: v'Jv = 1 and v[0] > 0. */
  readonly v: readonly Float64Array[];
  /** Semidefinite block k: W u = vec(r' U r). */
  readonly r: readonly DenseMatrix[];
  /** The inverse of the transpose of each r. */
  readonly rti: readonly DenseMatrix[];
}
