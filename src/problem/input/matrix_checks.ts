// Checks on a matrix in any of the public forms: its form, its size and its values.

import {
  checkSize,
  compressed,
  type DenseMatrix,
  isVector,
  type SparseMatrix,
  type Vector,
} from "../../linalg/mod.ts";
import { count, describe } from "../../support/mod.ts";
import { ACTION, entries, notFinite, wrongType } from "./fields.ts";
import type { Shape } from "./shape.ts";

/** An array of rows, a `DenseMatrix`, `Triplets` or a `SparseMatrix`. */
export type MatrixForm = "rows" | "dense" | "triplets" | "compressed";

/** The number of columns that a matrix declares or shows, if it does. */
export function columnsOf(value: unknown): number | undefined {
  const cols = Array.isArray(value)
    ? value[0]?.length
    : (value as { cols?: unknown } | undefined)?.cols;
  return typeof cols === "number" ? cols : undefined;
}

/**
 * The form of a matrix, which is checked to have the right shape. Its entries are not looked at.
 */
export function checkForm(value: unknown, name: string, shape: Shape): MatrixForm {
  const form = formOf(value, name);
  if (form === "rows") {
    checkRows(value as Vector[], name, shape);
    return form;
  }

  const { rows, cols } = value as { rows?: unknown; cols?: unknown };
  checkSize(rows, ACTION, `${name}.rows`);
  checkSize(cols, ACTION, `${name}.cols`);
  checkShape(rows, cols, name, shape, "");
  if (form === "dense") checkData(value as DenseMatrix, name);
  return form;
}

function formOf(value: unknown, name: string): MatrixForm {
  if (Array.isArray(value)) return "rows";
  const fields: object = Object(value);
  if ("data" in fields) return "dense";
  if ("rowStart" in fields) return "compressed";
  if ("v" in fields) return "triplets";
  wrongType(
    `"${name}" is ${describe(value)} but must be an array of rows, or a dense or sparse matrix`,
  );
}

function checkRows(rows: Vector[], name: string, shape: Shape): void {
  for (let i = 0; i < rows.length; i++) {
    if (!isVector(rows[i])) {
      wrongType(`"${name}[${i}]" is ${describe(rows[i])} but must be a row, an array of numbers`);
    }
    if (rows[i].length !== rows[0].length) {
      const found = `row ${i} has ${entries(rows[i].length)} but row 0 has ${rows[0].length}`;
      wrongType(`"${name}" is ragged: ${found}`);
    }
  }

  const cols = rows[0]?.length ?? shape.cols;
  const looksTransposed = rows.length === shape.cols && cols === shape.rows;
  const hint = looksTransposed ? "; a nested array lists rows, not columns" : "";
  checkShape(rows.length, cols, name, shape, hint);
}

/** `hint` ends the message about a wrong number of rows. */
function checkShape(rows: number, cols: number, name: string, shape: Shape, hint: string): void {
  if (rows !== shape.rows) {
    wrongType(`"${name}" has ${count(rows, "row")} but ${shape.rowsBecause()}${hint}`);
  }
  if (cols !== shape.cols) {
    wrongType(`"${name}" has ${count(cols, "column")} but ${shape.colsBecause()}`);
  }
}

function checkData({ rows, cols, data }: DenseMatrix, name: string): void {
  if (isVector(data) && data.length === rows * cols) return;
  wrongType(`"${name}.data" is ${describe(data)} but must hold ${count(rows * cols, "number")}`);
}

/** Checks the arrays of a user's compressed rows, and returns a matrix that shares them. */
export function checkCompressed(M: SparseMatrix, name: string): SparseMatrix {
  const matrix = compressed(M.rows, M.cols, M.rowStart, M.columns, M.values);
  if (isWellFormed(matrix)) return matrix;
  wrongType(
    `"${name}" has damaged compressed rows; make it with sparse() and change only its values`,
  );
}

/** Whether the rows lie end to end within the arrays, each with rising columns below `cols`. */
function isWellFormed({ rows, cols, rowStart, columns, values }: SparseMatrix): boolean {
  const isTyped = rowStart instanceof Int32Array && columns instanceof Int32Array &&
    values instanceof Float64Array;
  if (!isTyped || rowStart.length <= rows) return false;
  if (rowStart[0] !== 0 || rowStart[rows] > Math.min(columns.length, values.length)) return false;

  for (let i = 0; i < rows; i++) {
    if (rowStart[i] > rowStart[i + 1]) return false;
    let last = -1;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const inOrder = columns[k] > last && columns[k] < cols;
      if (!inOrder) return false;
      last = columns[k];
    }
  }
  return true;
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
