// Brings a matrix in any of the public forms to compressed rows.

import {
  checkSize,
  checkTriplets,
  compressed,
  type DenseMatrix,
  emptyMatrix,
  fromTriplets,
  integers,
  isVector,
  type SparseMatrix,
  type Triplets,
  type Vector,
  zeros,
} from "../../linalg/mod.ts";
import { type Budget, count, describe } from "../../support/mod.ts";
import { ACTION, entries, notFinite, wrongType } from "./fields.ts";

/**
 * The size that a matrix must have, and where each number comes from, as in '"h" has 4 entries'.
 */
export interface Shape {
  readonly rows: number;
  readonly cols: number;
  rowsBecause(): string;
  colsBecause(): string;
}

/** The number of columns that a matrix declares or shows, if it does. */
export function columnsOf(value: unknown): number | undefined {
  const cols = Array.isArray(value)
    ? value[0]?.length
    : (value as { cols?: unknown } | undefined)?.cols;
  return typeof cols === "number" ? cols : undefined;
}

/**
 * The matrix, or with `lower` its lower triangle. Its form and size are checked, but not that its
 * values are finite. The result may share storage with a sparse input.
 */
export function readMatrix(
  value: unknown,
  name: string,
  shape: Shape,
  lower: boolean,
  budget: Budget,
): SparseMatrix {
  const form = checkForm(value, name, shape);
  if (form === "rows") return fromRows(value as Vector[], name, shape.cols, lower, budget);
  if (form === "dense") return fromDense(value as DenseMatrix, lower, budget);
  if (form === "triplets") {
    checkTriplets(value as Triplets, ACTION, `${name}.`);
    budget.reserve(24 * (value as Triplets).v.length + 12 * (shape.rows + shape.cols), `"${name}"`);
  }
  const M = form === "triplets"
    ? fromTriplets(value as Triplets)
    : checkCompressed(value as SparseMatrix, name);
  return lower ? lowerTriangle(M) : M;
}

export function checkForm(
  value: unknown,
  name: string,
  shape: Shape,
): "rows" | "dense" | "triplets" | "compressed" {
  const matrix = Object(value);
  const form = Array.isArray(value)
    ? "rows"
    : "data" in matrix
    ? "dense"
    : "rowStart" in matrix
    ? "compressed"
    : "v" in matrix
    ? "triplets"
    : undefined;
  if (!form) {
    wrongType(
      `"${name}" is ${describe(value)} but must be an array of rows, or a dense or sparse matrix`,
    );
  }
  if (form === "rows") {
    checkRows(matrix, name);
  } else {
    checkSize(matrix.rows, ACTION, `${name}.rows`);
    checkSize(matrix.cols, ACTION, `${name}.cols`);
  }
  const rows = form === "rows" ? matrix.length : matrix.rows;
  const cols = form === "rows" ? matrix[0]?.length ?? shape.cols : matrix.cols;
  if (rows !== shape.rows) {
    const transposed = form === "rows" && rows === shape.cols && cols === shape.rows;
    wrongType(
      `"${name}" has ${count(rows, "row")} but ${shape.rowsBecause()}${
        transposed ? "; a nested array lists rows, not columns" : ""
      }`,
    );
  }
  if (cols !== shape.cols) {
    wrongType(`"${name}" has ${count(cols, "column")} but ${shape.colsBecause()}`);
  }
  if (form === "dense" && !(isVector(matrix.data) && matrix.data.length === rows * cols)) {
    wrongType(
      `"${name}.data" is ${describe(matrix.data)} but must hold ${count(rows * cols, "number")}`,
    );
  }
  return form;
}

function checkRows(rows: Vector[], name: string): void {
  for (let i = 0; i < rows.length; i++) {
    if (!isVector(rows[i])) {
      wrongType(`"${name}[${i}]" is ${describe(rows[i])} but must be a row, an array of numbers`);
    }
    if (rows[i].length === rows[0].length) continue;
    wrongType(
      `"${name}" is ragged: row ${i} has ${entries(rows[i].length)} but row 0 has ${
        rows[0].length
      }`,
    );
  }
}

function fromRows(
  rows: Vector[],
  name: string,
  cols: number,
  lower: boolean,
  budget: Budget,
): SparseMatrix {
  let nonzeros = 0;
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0, row = rows[i], end = lower ? i + 1 : cols; j < end; j++) {
      if (typeof row[j] !== "number") notFinite(`${name}[${i}][${j}]`, row[j]);
      if (row[j] !== 0) nonzeros++;
    }
  }
  budget.reserve(12 * nonzeros, `"${name}"`);
  const M = emptyMatrix(rows.length, cols, nonzeros);
  const { rowStart, columns, values } = M;
  for (let i = 0, k = 0; i < rows.length; rowStart[++i] = k) {
    for (let j = 0, row = rows[i], end = lower ? i + 1 : cols; j < end; j++) {
      if (row[j] !== 0) {
        columns[k] = j;
        values[k++] = row[j];
      }
    }
  }
  return M;
}

function fromDense(
  { rows, cols, data }: DenseMatrix,
  lower: boolean,
  budget: Budget,
): SparseMatrix {
  const next = integers(rows + 1);
  const rowStart = integers(rows + 1);
  for (let j = 0; j < cols; j++) {
    for (let i = lower ? j : 0; i < rows; i++) if (data[i + j * rows] !== 0) next[i + 1]++;
  }
  for (let i = 1; i <= rows; i++) rowStart[i] = next[i] += next[i - 1];
  budget.reserve(12 * rowStart[rows], "its matrices");
  const columns = integers(rowStart[rows]);
  const values = zeros(rowStart[rows]);
  for (let j = 0; j < cols; j++) {
    for (let i = lower ? j : 0; i < rows; i++) {
      const value = data[i + j * rows];
      if (value !== 0) {
        columns[next[i]] = j;
        values[next[i]++] = typeof value === "number" ? value : NaN;
      }
    }
  }
  return compressed(rows, cols, rowStart, columns, values);
}

function checkCompressed(M: SparseMatrix, name: string): SparseMatrix {
  const { rows, cols, rowStart, columns, values } = M;
  let sound = rowStart instanceof Int32Array && columns instanceof Int32Array &&
    values instanceof Float64Array &&
    rowStart[0] === 0 && rowStart[rows] <= Math.min(columns.length, values.length);
  for (let i = 0; sound && i < rows; i++) {
    sound = rowStart[i] <= rowStart[i + 1];
    for (let k = rowStart[i], last = -1; sound && k < rowStart[i + 1]; last = columns[k++]) {
      sound = columns[k] > last && columns[k] < cols;
    }
  }
  if (!sound) {
    wrongType(
      `"${name}" has damaged compressed rows; make it with sparse() and change only its values`,
    );
  }
  return compressed(rows, cols, rowStart, columns, values);
}

function lowerTriangle(M: SparseMatrix): SparseMatrix {
  const { rows, rowStart, columns, values } = M;
  let isLower = true;
  for (let i = 0; i < rows && isLower; i++) {
    isLower = rowStart[i + 1] === rowStart[i] || columns[rowStart[i + 1] - 1] <= i;
  }
  if (isLower) return M;
  const L = emptyMatrix(rows, rows, rowStart[rows]);
  for (let i = 0, kept = 0; i < rows; L.rowStart[++i] = kept) {
    for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] <= i; k++) {
      L.columns[kept] = columns[k];
      L.values[kept++] = values[k];
    }
  }
  return L;
}

/** Throws at the first value that is not finite. */
export function checkFinite(M: SparseMatrix, name: string, firstRow: number = 0): SparseMatrix {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0, k = rowStart[0]; i < rows; i++) {
    for (; k < rowStart[i + 1]; k++) {
      if (!Number.isFinite(values[k])) {
        notFinite(`${name}[${firstRow + i}][${columns[k]}]`, values[k]);
      }
    }
  }
  return M;
}
