import {
  compressed,
  type DenseMatrix,
  emptyMatrix,
  type SparseMatrix,
  type Vector,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { readMatrix } from "../input/matrix.ts";
import { checkForm, type MatrixForm } from "../input/matrix_checks.ts";
import type { Shape } from "../input/shape.ts";
import { allFinite } from "./finite.ts";

/**
 * Holds a matrix that a callback returns again and again. Its pattern is the union of all that it
 * has held, so the analysis of the KKT matrix is redone only when a new entry appears.
 */
export class GrowingMatrix {
  /** A new object whenever the pattern has grown. */
  matrix: SparseMatrix;

  /** The last argument is a pattern to start from. */
  constructor(
    private readonly name: string,
    private readonly shape: Shape,
    private readonly lower: boolean,
    private readonly budget: Budget,
    { rows, cols, rowStart, columns }: SparseMatrix = emptyMatrix(shape.rows, shape.cols),
  ) {
    this.matrix = compressed(rows, cols, rowStart, columns, zeros(columns.length));
  }

  /** Copies the values in. False when one of them is not finite. */
  load(value: unknown): boolean {
    const form = checkForm(value, this.name, this.shape);
    if (!this.loadDirectly(value, form)) this.loadConverted(value);
    const { rows, rowStart, values } = this.matrix;
    return allFinite(values, rowStart[rows]);
  }

  /** Loads the input by way of compressed rows, and grows the pattern if it has to. */
  private loadConverted(value: unknown): void {
    // The converted copy is dropped at once, so its memory is given back.
    const reserved = this.budget.memory;
    const M = readMatrix(value, this.name, this.shape, this.lower, this.budget);
    this.budget.memory = reserved;

    if (this.loadSparse(M)) return;
    this.matrix = unionOfPatterns(this.matrix, M);
    this.loadSparse(M);
  }

  // Each of these returns false if the input has an entry outside the pattern.

  /** Loads the input with no conversion. Also false if its form needs one. */
  private loadDirectly(value: unknown, form: MatrixForm): boolean {
    if (form === "rows") return this.loadRows(value as Vector[]);
    if (form === "dense") return this.loadDense(value as DenseMatrix);
    return false;
  }

  private loadRows(source: Vector[]): boolean {
    const { rows, cols, rowStart, columns, values } = this.matrix;
    for (let i = 0; i < rows; i++) {
      const row = source[i];
      const width = this.lower ? i + 1 : cols;
      let j = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const column = columns[k];
        for (; j < column; j++) {
          if (row[j] !== 0) return false;
        }
        values[k] = row[j];
        j++;
      }
      for (; j < width; j++) {
        if (row[j] !== 0) return false;
      }
    }
    return true;
  }

  private loadDense({ data }: DenseMatrix): boolean {
    const { rows, cols, rowStart, columns, values } = this.matrix;

    const isFull = rowStart[rows] === (this.lower ? rows * (rows + 1) / 2 : rows * cols);

    // The nonzeros outside the pattern are all the nonzeros, less those that are copied.
    let outside = 0;
    for (let j = 0; j < cols && !isFull; j++) {
      for (let k = j * rows + (this.lower ? j : 0), end = (j + 1) * rows; k < end; k++) {
        if (data[k] !== 0) outside++;
      }
    }
    for (let i = 0, k = 0; i < rows; i++) {
      const end = rowStart[i + 1];
      for (; k < end; k++) {
        const value = data[i + columns[k] * rows];
        values[k] = value;
        if (value !== 0) outside--;
      }
    }
    return isFull || outside === 0;
  }

  private loadSparse(M: SparseMatrix): boolean {
    const { rows, rowStart, columns, values } = this.matrix;
    // k runs over the pattern and p over M.
    let k = 0;
    let p = 0;
    for (let i = 0; i < rows; i++) {
      const end = M.rowStart[i + 1];
      for (; k < rowStart[i + 1]; k++) {
        if (p < end && M.columns[p] === columns[k]) {
          values[k] = M.values[p];
          p++;
        } else {
          values[k] = 0;
        }
      }
      if (p < end) return false;
    }
    return true;
  }
}

/** A zero matrix with an entry wherever A or B has one, by merging their sorted rows. */
function unionOfPatterns(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  const { rows, cols } = A;
  const union = emptyMatrix(rows, cols, A.rowStart[rows] + B.rowStart[rows]);
  let a = 0;
  let b = 0;
  let k = 0;
  for (let i = 0; i < rows; i++) {
    while (a < A.rowStart[i + 1] || b < B.rowStart[i + 1]) {
      const fromA = a < A.rowStart[i + 1] ? A.columns[a] : cols;
      const fromB = b < B.rowStart[i + 1] ? B.columns[b] : cols;
      union.columns[k++] = Math.min(fromA, fromB);
      if (fromA <= fromB) a++;
      if (fromB <= fromA) b++;
    }
    union.rowStart[i + 1] = k;
  }
  return union;
}
