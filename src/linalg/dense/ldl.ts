// Dense L D L' without pivoting, and Cholesky on top of it.

import { block } from "./block.ts";
import { addProduct, halfInTiles } from "./product.ts";

/**
 * Decides the pivot to use for a column, given the one that elimination left. Returning zero or NaN
 * ends the factorisation.
 */
export interface PivotRule {
  choose(column: number, pivot: number): number;
}

const POSITIVE_PIVOTS: PivotRule = {
  choose: (_, pivot) => pivot > 0 && pivot < Infinity ? pivot : 0,
};

/** A column-major trapezoid: `rows` by `cols` from data[at], with columns `stride` apart. */
export interface Panel {
  readonly data: Float64Array;
  readonly at: number;
  readonly rows: number;
  readonly cols: number;
  readonly stride: number;
  /** The number that the pivot rule knows the first column by. */
  readonly first: number;
}

export function squarePanel(data: Float64Array, order: number): Panel {
  return { data, at: 0, rows: order, cols: order, stride: order, first: 0 };
}

/** A panel with at most this many columns, or this many rows, does not repay packing. */
const NARROW_COLUMNS = 16;
const SHORT_ROWS = 48;

/**
 * Overwrites the lower trapezoid with D on the diagonal and the unit triangle L below it. Returns
 * the column whose pivot was refused, or -1.
 */
export function factorPanel(panel: Panel, rule: PivotRule): number {
  const { data, at, rows, cols, stride, first } = panel;
  if (cols <= NARROW_COLUMNS || rows <= SHORT_ROWS) return factorByColumns(panel, rule);

  // The left half: [A11; A21] = [L11; L21] D1 L11'.
  const half = halfInTiles(cols);
  const refused = factorPanel({ data, at, rows, cols: half, stride, first }, rule);
  if (refused >= 0) return refused;

  // The right half is the Schur complement A22 - L21 D1 L21'.
  const corner = at + half * (stride + 1);
  const L21 = block(data, at + half, 1, stride);
  const D1 = block(data, at, stride + 1, 0);
  const A22 = block(data, corner, 1, stride);
  addProduct(rows - half, cols - half, half, -1, L21, L21, A22, true, D1);
  return factorPanel(
    { data, at: corner, rows: rows - half, cols: cols - half, stride, first: first + half },
    rule,
  );
}

/** Left-looking: A[j.., j] -= sum over k < j of L[j.., k] D[k] L[j, k], four k at a time. */
function factorByColumns({ data, at, rows, cols, stride, first }: Panel, rule: PivotRule): number {
  const step = stride + 1;
  for (let j = 0; j < cols; j++) {
    const top = at + j * step;
    const end = top + rows - j;
    let k = 0;
    for (; k + 3 < j; k += 4) {
      // data[i - o] is the entry in the row of data[i] and in column k, k + 1, k + 2 or k + 3.
      const o0 = (j - k) * stride, o1 = o0 - stride, o2 = o1 - stride, o3 = o2 - stride;
      const d = at + k * step;
      const f0 = data[top - o0] * data[d], f1 = data[top - o1] * data[d + step];
      const f2 = data[top - o2] * data[d + 2 * step], f3 = data[top - o3] * data[d + 3 * step];
      if (f0 === 0 && f1 === 0 && f2 === 0 && f3 === 0) continue;
      for (let i = top; i < end; i++) {
        data[i] -= f0 * data[i - o0] + f1 * data[i - o1] + (f2 * data[i - o2] + f3 * data[i - o3]);
      }
    }
    for (; k < j; k++) {
      const offset = (j - k) * stride;
      const f = data[top - offset] * data[at + k * step];
      if (f !== 0) {
        for (let i = top; i < end; i++) data[i] -= f * data[i - offset];
      }
    }

    const pivot = rule.choose(first + j, data[top]);
    if (!pivot) return first + j;
    data[top] = pivot;
    const inverse = 1 / pivot;
    for (let i = top + 1; i < end; i++) data[i] *= inverse;
  }
  return -1;
}

/** b[at..] := (L D L')^-1 b[at..], for the square factor that `factorPanel` left in F. */
export function solveLdl(F: Float64Array, n: number, b: Float64Array, at: number): void {
  // b := L^-1 b
  for (let j = 0; j < n; j++) {
    const x = b[at + j];
    const shift = j * n - at;
    if (x !== 0) {
      for (let i = at + j + 1; i < at + n; i++) b[i] -= x * F[i + shift];
    }
  }

  // b := L'^-1 D^-1 b
  for (let j = n - 1; j >= 0; j--) {
    const shift = j * n - at;
    let x = b[at + j] / F[j * n + j];
    for (let i = at + j + 1; i < at + n; i++) x -= b[i] * F[i + shift];
    b[at + j] = x;
  }
}

/**
 * A = L L', in place in the lower triangle. Returns the first column with no positive pivot, or -1.
 */
export function cholesky(A: Float64Array, n: number): number {
  const refused = factorPanel(squarePanel(A, n), POSITIVE_PIVOTS);
  if (refused >= 0) return refused;

  // L := L sqrt(D)
  for (let j = 0; j < n; j++) {
    const top = j * n + j;
    const root = Math.sqrt(A[top]);
    A[top] = root;
    for (let i = top + 1; i < (j + 1) * n; i++) A[i] *= root;
  }
  return -1;
}
