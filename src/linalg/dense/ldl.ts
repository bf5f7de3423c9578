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

/**
 * Left-looking: A[j.., j] -= sum over k < j of L[j.., k] D[k] L[j, k]. Two columns j share each
 * pass over four columns k. "| 0" spares an index its overflow check.
 */
function factorByColumns({ data, at, rows, cols, stride, first }: Panel, rule: PivotRule): number {
  const step = stride + 1;
  for (let j = 0; j < cols; j++) {
    const top = at + j * step;
    const end = top + rows - j;
    // An odd column was updated along with the one before it.
    let k = j % 2 === 1 ? j & ~3 : 0;
    for (; k + 3 < j; k += 4) {
      // data[i - o] is the entry in the row of data[i] and in column k, k + 1, k + 2 or k + 3.
      const o0 = (j - k) * stride, o1 = o0 - stride, o2 = o1 - stride, o3 = o2 - stride;
      const d = at + k * step;
      const d0 = data[d], d1 = data[d + step], d2 = data[d + 2 * step], d3 = data[d + 3 * step];
      const l0 = data[top - o0], l1 = data[top - o1], l2 = data[top - o2], l3 = data[top - o3];
      const f0 = l0 * d0, f1 = l1 * d1, f2 = l2 * d2, f3 = l3 * d3;
      if (j + 1 === cols) {
        for (let i = top; i < end; i++) {
          data[i] -= f0 * data[i - o0 | 0] + f1 * data[i - o1 | 0] +
            (f2 * data[i - o2 | 0] + f3 * data[i - o3 | 0]);
        }
        continue;
      }
      const next = top + 1;
      const g0 = data[next - o0] * d0, g1 = data[next - o1] * d1;
      const g2 = data[next - o2] * d2, g3 = data[next - o3] * d3;
      const isZero = f0 === 0 && f1 === 0 && f2 === 0 && f3 === 0;
      if (isZero && g0 === 0 && g1 === 0 && g2 === 0 && g3 === 0) continue;
      data[top] -= f0 * l0 + f1 * l1 + (f2 * l2 + f3 * l3);
      for (let i = next; i < end; i++) {
        const a0 = data[i - o0 | 0], a1 = data[i - o1 | 0];
        const a2 = data[i - o2 | 0], a3 = data[i - o3 | 0];
        data[i] -= f0 * a0 + f1 * a1 + (f2 * a2 + f3 * a3);
        data[i + stride | 0] -= g0 * a0 + g1 * a1 + (g2 * a2 + g3 * a3);
      }
    }
    for (; k < j; k++) {
      const offset = (j - k) * stride;
      const f = data[top - offset] * data[at + k * step];
      if (f !== 0) {
        for (let i = top; i < end; i++) data[i] -= f * data[i - offset | 0];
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

/**
 * b[at..] := (L D L')^-1 b[at..], for the square factor that `factorPanel` left in F. Two columns
 * share each pass over b.
 */
export function solveLdl(F: Float64Array, n: number, b: Float64Array, at: number): void {
  if (n === 0) return;
  const end = at + n;
  // b := L^-1 b
  for (let j = 0; j + 1 < n; j += 2) {
    const row = at + j;
    const p0 = j * n - at, p1 = p0 + n;
    const x0 = b[row], x1 = b[row + 1] - x0 * F[p0 + row + 1];
    b[row + 1] = x1;
    if (x0 === 0 && x1 === 0) continue;
    for (let i = row + 2; i < end; i++) b[i] -= x0 * F[p0 + i | 0] + x1 * F[p1 + i | 0];
  }

  // b := L'^-1 D^-1 b
  const lastPivot = F[n * n - 1];
  b[end - 1] /= n % 2 === 1 ? lastPivot : 1;
  for (let j = (n & ~1) - 2; j >= 0; j -= 2) {
    const row = at + j;
    const p0 = j * n - at, p1 = p0 + n;
    let x0 = b[row] / F[p0 + row], x1 = b[row + 1] / F[p1 + row + 1];
    for (let i = row + 2; i < end; i++) {
      x0 -= b[i] * F[p0 + i | 0];
      x1 -= b[i] * F[p1 + i | 0];
    }
    b[row + 1] = x1;
    b[row] = x0 - x1 * F[p0 + row + 1];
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
