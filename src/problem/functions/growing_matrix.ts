import { type DenseMatrix, emptyMatrix, type SparseMatrix, type Vector } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { checkForm, readMatrix, type Shape } from "../input/matrix.ts";

/**
 * Holds a matrix that a callback returns again and again. Its pattern is the union of all that it
 * has held, so the analysis of the KKT matrix is redone only when a new entry appears.
 */
export class GrowingMatrix {
  /** A new object whenever the pattern has grown. */
  matrix: SparseMatrix;

  constructor(
    private readonly name: string,
    private readonly shape: Shape,
    private readonly lower: boolean,
    private readonly budget: Budget,
  ) {
    this.matrix = emptyMatrix(shape.rows, shape.cols);
  }

  /** Copies the values in. False when one of them is not finite. */
  load(value: unknown): boolean {
    const form = checkForm(value, this.name, this.shape);
    const fits = form === "rows"
      ? this.loadRows(value as Vector[])
      : form === "dense" && this.loadDense(value as DenseMatrix);
    if (!fits) {
      const reserved = this.budget.memory;
      const M = readMatrix(value, this.name, this.shape, this.lower, this.budget);
      this.budget.memory = reserved;
      if (!this.loadSparse(M)) {
        this.matrix = unionOfPatterns(this.matrix, M);
        this.loadSparse(M);
      }
    }
    const { rows, rowStart, values } = this.matrix;
    let zero = 0;
    for (let k = 0; k < rowStart[rows]; k++) zero += 0 * values[k];
    return zero === 0;
  }

  // Each of these returns false if the input has an entry outside the pattern.

  private loadRows(source: Vector[]): boolean {
    const { rows, cols, rowStart, columns, values } = this.matrix;
    for (let i = 0; i < rows; i++) {
      const row = source[i];
      const width = this.lower ? i + 1 : cols;
      let j = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        for (const column = columns[k]; j < column; j++) if (row[j] !== 0) return false;
        values[k] = row[j++];
      }
      for (; j < width; j++) if (row[j] !== 0) return false;
    }
    return true;
  }

  private loadDense({ data }: DenseMatrix): boolean {
    const { rows, cols, rowStart, columns, values } = this.matrix;
    let outside = 0;
    for (let j = 0; j < cols; j++) {
      for (let k = j * rows + (this.lower ? j : 0), end = (j + 1) * rows; k < end; k++) {
        if (data[k] !== 0) outside++;
      }
    }
    for (let i = 0, k = 0; i < rows; i++) {
      for (const end = rowStart[i + 1]; k < end; k++) {
        if ((values[k] = data[i + columns[k] * rows]) !== 0) outside--;
      }
    }
    return outside === 0;
  }

  private loadSparse(M: SparseMatrix): boolean {
    const { rows, rowStart, columns, values } = this.matrix;
    for (let i = 0, k = 0, p = 0; i < rows; i++) {
      const end = M.rowStart[i + 1];
      for (; k < rowStart[i + 1]; k++) {
        values[k] = p < end && M.columns[p] === columns[k] ? M.values[p++] : 0;
      }
      if (p < end) return false;
    }
    return true;
  }
}

function unionOfPatterns(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  const { rows, cols } = A;
  const union = emptyMatrix(rows, cols, A.rowStart[rows] + B.rowStart[rows]);
  for (let i = 0, a = 0, b = 0, k = 0; i < rows; union.rowStart[++i] = k) {
    while (a < A.rowStart[i + 1] || b < B.rowStart[i + 1]) {
      const fromA = a < A.rowStart[i + 1] ? A.columns[a] : cols;
      const fromB = b < B.rowStart[i + 1] ? B.columns[b] : cols;
      union.columns[k++] = Math.min(fromA, fromB);
      if (fromA <= fromB) a++;
      if (fromB <= fromA) b++;
    }
  }
  return union;
}
