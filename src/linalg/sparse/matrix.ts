// Compressed sparse rows: making, sorting and searching them. Nothing here checks its input.

import type { SparseMatrix, Triplets } from "../types.ts";
import { integers, integersOf, zeros } from "../workspace.ts";

/** Every sparse matrix is made here, so that the engine sees one shape of object. */
export function compressed(
  rows: number,
  cols: number,
  rowStart: Int32Array,
  columns: Int32Array,
  values: Float64Array,
): SparseMatrix {
  return { rows, cols, rowStart, columns, values };
}

/** Room for `entries` entries, all rows empty. */
export function emptyMatrix(rows: number, cols: number, entries: number = 0): SparseMatrix {
  return compressed(rows, cols, integers(rows + 1), integers(entries), zeros(entries));
}

export function entryCount(M: SparseMatrix): number {
  return M.rowStart[M.rows] - M.rowStart[0];
}

/** Rows `first` up to `end` of M, sharing its storage. */
export function rowRange(M: SparseMatrix, first: number, end: number): SparseMatrix {
  if (end - first === M.rows) return M;
  return compressed(end - first, M.cols, M.rowStart.subarray(first, end + 1), M.columns, M.values);
}

/** Turns counts, held one place to the right, into start offsets. */
export function accumulate(start: Int32Array): void {
  for (let i = 1; i < start.length; i++) start[i] += start[i - 1];
}

/** The entries of M' in sorted rows, whatever the order within the rows of M. */
export function transpose(M: SparseMatrix): SparseMatrix {
  const { rows, rowStart, columns } = M;
  const T = emptyMatrix(M.cols, rows, entryCount(M));
  for (let k = rowStart[0]; k < rowStart[rows]; k++) T.rowStart[columns[k] + 1]++;
  accumulate(T.rowStart);
  return fillTranspose(M, T);
}

/** Writes the entries of M' into T, whose rows have their lengths already. */
function fillTranspose(M: SparseMatrix, T: SparseMatrix): SparseMatrix {
  const { rows, rowStart, columns, values } = M;
  const next = integersOf(T.rowStart);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const at = next[columns[k]]++;
      T.columns[at] = i;
      T.values[at] = values[k];
    }
  }
  return T;
}

/** Sorts triplets into rows and sums duplicates. */
export function fromTriplets({ rows, cols, i, j, v }: Triplets): SparseMatrix {
  const entries = v.length;
  const M = emptyMatrix(rows, cols, entries);
  const { rowStart, columns, values } = M;
  for (let k = 0; k < entries; k++) rowStart[i[k] + 1]++;
  accumulate(rowStart);
  const next = integersOf(rowStart);
  // Triplets that come by rows or by columns need nothing more.
  let isRising = true;
  for (let k = 0; k < entries; k++) {
    const row = i[k];
    const at = next[row]++;
    columns[at] = j[k];
    values[at] = v[k];
    if (at > rowStart[row] && columns[at - 1] >= columns[at]) isRising = false;
  }
  if (isRising) return M;
  fillTranspose(transpose(M), M);
  return sumDuplicates(M);
}

/** Merges, in place, the entries of each sorted row that share a column. */
function sumDuplicates(M: SparseMatrix): SparseMatrix {
  const { rows, cols, rowStart, columns, values } = M;
  let kept = 0;
  for (let row = 0, k = 0; row < rows; row++) {
    const first = kept;
    for (; k < rowStart[row + 1]; k++) {
      if (kept > first && columns[kept - 1] === columns[k]) {
        values[kept - 1] += values[k];
      } else {
        columns[kept] = columns[k];
        values[kept] = values[k];
        kept++;
      }
    }
    rowStart[row + 1] = kept;
  }
  if (kept === values.length) return M;
  return compressed(rows, cols, rowStart, columns.subarray(0, kept), values.subarray(0, kept));
}

/** Where `wanted` stands in the rising run list[first..end), which must hold it. */
export function locate(list: Int32Array, first: number, end: number, wanted: number): number {
  while (list[first] !== wanted && first + 1 < end) {
    const middle = (first + end) >> 1;
    if (list[middle] <= wanted) first = middle;
    else end = middle;
  }
  return first;
}

/** The columns that rows `first` up to `end` touch, in rising order. */
export function supportOf(M: SparseMatrix, first: number, end: number): Int32Array {
  const used = M.columns.subarray(M.rowStart[first], M.rowStart[end]);

  // With more entries than columns, marking the columns is cheaper than sorting the entries.
  if (used.length > M.cols) {
    const isUsed = integers(M.cols);
    for (let k = 0; k < used.length; k++) isUsed[used[k]] = 1;
    let count = 0;
    for (let j = 0; j < M.cols; j++) if (isUsed[j]) isUsed[count++] = j;
    return isUsed.subarray(0, count);
  }

  const sorted = integersOf(used).sort();
  let kept = 0;
  for (let k = 0; k < sorted.length; k++) {
    if (kept === 0 || sorted[k] !== sorted[kept - 1]) sorted[kept++] = sorted[k];
  }
  return sorted.subarray(0, kept);
}

/** The diagonal entry in row i of a lower triangle. */
export function diagonalEntry(M: SparseMatrix, i: number): number {
  const last = M.rowStart[i + 1] - 1;
  return last >= M.rowStart[i] && M.columns[last] === i ? M.values[last] : 0;
}

/** A vector as a matrix of one row. */
export function rowOf(u: Float64Array): SparseMatrix {
  const columns = integersOf([...u.keys()].filter((j) => u[j] !== 0));
  const values = Float64Array.from(columns, (j) => u[j]);
  return compressed(1, u.length, integersOf([0, columns.length]), columns, values);
}

/** Whether row i has a nonzero entry in a marked column. */
export function touchesMarked(M: SparseMatrix, i: number, isMarked: Int32Array): boolean {
  for (let k = M.rowStart[i]; k < M.rowStart[i + 1]; k++) {
    if (isMarked[M.columns[k]] && M.values[k] !== 0) return true;
  }
  return false;
}

/** A B */
export function multiplySparse(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  const i: number[] = [];
  const j: number[] = [];
  const v: number[] = [];
  for (let row = 0; row < A.rows; row++) {
    const sums = new Map<number, number>();
    for (let k = A.rowStart[row]; k < A.rowStart[row + 1]; k++) {
      for (let p = B.rowStart[A.columns[k]]; p < B.rowStart[A.columns[k] + 1]; p++) {
        sums.set(B.columns[p], (sums.get(B.columns[p]) ?? 0) + A.values[k] * B.values[p]);
      }
    }
    for (const [column, sum] of sums) {
      i.push(row);
      j.push(column);
      v.push(sum);
    }
  }
  return fromTriplets({ rows: A.rows, cols: B.cols, i, j, v });
}
