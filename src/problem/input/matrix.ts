// Brings a matrix in any of the public forms to compressed rows.

import {
  accumulate,
  checkTriplets,
  compressed,
  type DenseMatrix,
  emptyMatrix,
  fromTriplets,
  integers,
  integersOf,
  type SparseMatrix,
  type Triplets,
  type Vector,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { ACTION, notFinite } from "./fields.ts";
import { checkCompressed, checkForm } from "./matrix_checks.ts";
import type { Shape } from "./shape.ts";

/** The memory of one entry in compressed rows: its value and its column. */
export const BYTES_PER_ENTRY = 12;
/** Sorting triplets makes two copies of each entry, and offsets for each row and column. */
const TRIPLET_BYTES = { perEntry: 2 * BYTES_PER_ENTRY, perRowOrColumn: 12 };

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
  const M = form === "triplets"
    ? readTriplets(value as Triplets, name, budget)
    : checkCompressed(value as SparseMatrix, name);
  return lower ? lowerTriangle(M) : M;
}

function readTriplets(triplets: Triplets, name: string, budget: Budget): SparseMatrix {
  checkTriplets(triplets, ACTION, `${name}.`);
  const { rows, cols, v } = triplets;
  const { perEntry, perRowOrColumn } = TRIPLET_BYTES;
  budget.reserve(perEntry * v.length + perRowOrColumn * (rows + cols), `"${name}"`);
  return fromTriplets(triplets);
}

/** The nonzeros of an array of rows: one pass counts them, and one copies them. */
function fromRows(
  rows: Vector[],
  name: string,
  cols: number,
  lower: boolean,
  budget: Budget,
): SparseMatrix {
  let nonzeros = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const end = lower ? i + 1 : cols;
    for (let j = 0; j < end; j++) {
      if (typeof row[j] !== "number") notFinite(`${name}[${i}][${j}]`, row[j]);
      if (row[j] !== 0) nonzeros++;
    }
  }
  budget.reserve(BYTES_PER_ENTRY * nonzeros, `"${name}"`);

  const M = emptyMatrix(rows.length, cols, nonzeros);
  const { rowStart, columns, values } = M;
  let k = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const end = lower ? i + 1 : cols;
    for (let j = 0; j < end; j++) {
      if (row[j] === 0) continue;
      columns[k] = j;
      values[k] = row[j];
      k++;
    }
    rowStart[i + 1] = k;
  }
  return M;
}

/** The nonzeros of a column-major matrix. An entry that is not a number becomes NaN. */
function fromDense(
  { rows, cols, data }: DenseMatrix,
  lower: boolean,
  budget: Budget,
): SparseMatrix {
  const rowStart = integers(rows + 1);
  for (let j = 0; j < cols; j++) {
    for (let i = lower ? j : 0; i < rows; i++) {
      if (data[i + j * rows] !== 0) rowStart[i + 1]++;
    }
  }
  accumulate(rowStart);
  budget.reserve(BYTES_PER_ENTRY * rowStart[rows], "its matrices");

  const next = integersOf(rowStart);
  const columns = integers(rowStart[rows]);
  const values = zeros(rowStart[rows]);
  for (let j = 0; j < cols; j++) {
    for (let i = lower ? j : 0; i < rows; i++) {
      const value = data[i + j * rows];
      if (value === 0) continue;
      const at = next[i]++;
      columns[at] = j;
      values[at] = typeof value === "number" ? value : NaN;
    }
  }
  return compressed(rows, cols, rowStart, columns, values);
}

/** Whether no row ends to the right of the diagonal. */
function isLowerTriangular({ rows, rowStart, columns }: SparseMatrix): boolean {
  for (let i = 0; i < rows; i++) {
    if (rowStart[i + 1] > rowStart[i] && columns[rowStart[i + 1] - 1] > i) return false;
  }
  return true;
}

/** The lower triangle of a square M, which is M itself when that has nothing else. */
function lowerTriangle(M: SparseMatrix): SparseMatrix {
  if (isLowerTriangular(M)) return M;
  const { rows, rowStart, columns, values } = M;
  const L = emptyMatrix(rows, rows, rowStart[rows]);
  let kept = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] <= i; k++) {
      L.columns[kept] = columns[k];
      L.values[kept] = values[k];
      kept++;
    }
    L.rowStart[i + 1] = kept;
  }
  return L;
}
