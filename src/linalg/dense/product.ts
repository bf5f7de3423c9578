// The matrix product that every level 3 routine and factorisation runs on. Panels of both factors
// are packed so that a 4 by 3 tile of the result stays in registers over a unit-stride loop.
// The tile is unrolled by hand, so its 4 rows, 3 columns and 12 entries are written as numbers.

import { type Block, subBlock } from "./block.ts";

/** The most terms of an inner product that one pass adds up. Both panels are this deep. */
const PANEL_DEPTH = 256;
/** The most rows of A that are packed at once: a multiple of 4 whose panel stays in cache. */
const PANEL_HEIGHT = 120;
/** The most rows of B that are packed at once: a multiple of 3. */
const PANEL_WIDTH = 504;

// Constant buffers let the compiler fix their address and length in the inner loop.
/** The packed panel of A, in strips of 4 rows. It must hold PANEL_HEIGHT * PANEL_DEPTH numbers. */
const left = /* @__PURE__ */ new Float64Array(32768);
/** The packed panel of B, in strips of 3 rows. It must hold PANEL_WIDTH * PANEL_DEPTH numbers. */
const right = /* @__PURE__ */ new Float64Array(131072);
/** alpha times the weight of each column of that panel. */
const factors = /* @__PURE__ */ new Float64Array(256);
/** A tile that crosses the edge or the diagonal of C is formed here, and copied in part. */
const edge = /* @__PURE__ */ new Float64Array(12);

/** Whole tiles fill this many rows, and this many columns. */
const TILE_MULTIPLE = 12;

/** n / 2, rounded up to whole tiles: where a recursive routine splits its matrix. */
export function halfInTiles(n: number): number {
  return TILE_MULTIPLE * Math.ceil(n / (2 * TILE_MULTIPLE));
}

/**
 * C := C + alpha A diag(weights) B', with A m by k and B n by k. With `lower`, entries of C above
 * the diagonal are left alone. `weights` runs down its first column.
 */
export function addProduct(
  m: number,
  n: number,
  k: number,
  alpha: number,
  A: Block,
  B: Block,
  C: Block,
  lower: boolean = false,
  weights?: Block,
): void {
  for (let p = 0; p < k; p += PANEL_DEPTH) {
    const depth = Math.min(PANEL_DEPTH, k - p);
    for (let j = 0; j < n; j += PANEL_WIDTH) {
      const width = Math.min(PANEL_WIDTH, n - j);
      packRight(width, depth, alpha, subBlock(B, j, p), weights && subBlock(weights, p, 0));
      for (let i = lower ? j : 0; i < m; i += PANEL_HEIGHT) {
        const height = Math.min(PANEL_HEIGHT, m - i);
        packLeft(height, depth, subBlock(A, i, p));
        multiplyPanels(height, width, depth, subBlock(C, i, j), lower ? i - j : width);
      }
    }
  }
}

/**
 * left := A, strip after strip, with the 4 entries of each column side by side. A strip that hangs
 * over the edge repeats the last row; its results are never stored.
 */
function packLeft(rows: number, depth: number, { data, at, down, across }: Block): void {
  const last = rows - 1;
  for (let i = 0, to = 0; i < rows; i += 4) {
    const second = i + 1 < rows ? down : 0;
    const third = (Math.min(i + 2, last) - i) * down;
    const fourth = (Math.min(i + 3, last) - i) * down;
    let source = at + i * down;
    for (let p = 0; p < depth; p++) {
      left[to] = data[source];
      left[to + 1] = data[source + second];
      left[to + 2] = data[source + third];
      left[to + 3] = data[source + fourth];
      source += across;
      to += 4;
    }
  }
}

/** right := alpha B diag(weights), laid out as in `packLeft` but in strips of 3 rows. */
function packRight(rows: number, depth: number, alpha: number, B: Block, weights?: Block): void {
  const { data, at, down, across } = B;
  for (let p = 0; p < depth; p++) {
    factors[p] = weights ? alpha * weights.data[weights.at + p * weights.down] : alpha;
  }
  for (let j = 0, to = 0; j < rows; j += 3) {
    const second = j + 1 < rows ? down : 0;
    const third = (Math.min(j + 2, rows - 1) - j) * down;
    let source = at + j * down;
    for (let p = 0; p < depth; p++) {
      const factor = factors[p];
      right[to] = factor * data[source];
      right[to + 1] = factor * data[source + second];
      right[to + 2] = factor * data[source + third];
      source += across;
      to += 3;
    }
  }
}

/** Adds the product of the packed panels to the entries (i, j) of C that have j <= i + reach. */
function multiplyPanels(m: number, n: number, depth: number, C: Block, reach: number): void {
  const { data, at, down, across } = C;
  for (let j = 0; j < n; j += 3) {
    // "& ~3" rounds the first row that is wanted down to the start of its strip.
    for (let i = Math.max(0, j - reach) & ~3; i < m; i += 4) {
      const corner = at + i * down + j * across;
      const isWholeTile = i + 4 <= m && j + 3 <= n && j + 2 <= i + reach;
      if (isWholeTile) {
        addTile(i * depth, j * depth, depth, data, corner, down, across);
        continue;
      }

      for (let e = 0; e < 12; e++) edge[e] = 0;
      addTile(i * depth, j * depth, depth, edge, 0, 1, 4);
      for (let c = 0; c < 3 && j + c < n; c++) {
        for (let r = Math.max(0, j + c - reach - i); r < 4 && i + r < m; r++) {
          data[corner + r * down + c * across] += edge[r + 4 * c];
        }
      }
    }
  }
}

/** Adds the strip at left[a] times the transposed strip at right[b] to the tile at C[at]. */
function addTile(
  a: number,
  b: number,
  depth: number,
  C: Float64Array,
  at: number,
  down: number,
  across: number,
): void {
  let c00 = 0, c10 = 0, c20 = 0, c30 = 0;
  let c01 = 0, c11 = 0, c21 = 0, c31 = 0;
  let c02 = 0, c12 = 0, c22 = 0, c32 = 0;

  // "| 0" spares each index its overflow check, which is a quarter of this loop's time.
  const end = a + 4 * depth;
  while (a < end) {
    const b0 = right[b], b1 = right[(b + 1) | 0], b2 = right[(b + 2) | 0];
    let x = left[a];
    c00 += x * b0;
    c01 += x * b1;
    c02 += x * b2;
    x = left[(a + 1) | 0];
    c10 += x * b0;
    c11 += x * b1;
    c12 += x * b2;
    x = left[(a + 2) | 0];
    c20 += x * b0;
    c21 += x * b1;
    c22 += x * b2;
    x = left[(a + 3) | 0];
    c30 += x * b0;
    c31 += x * b1;
    c32 += x * b2;
    a = (a + 4) | 0;
    b = (b + 3) | 0;
  }

  // C += the tile, column by column.
  C[at] += c00;
  C[at + down] += c10;
  C[at + 2 * down] += c20;
  C[at + 3 * down] += c30;
  at += across;
  C[at] += c01;
  C[at + down] += c11;
  C[at + 2 * down] += c21;
  C[at + 3 * down] += c31;
  at += across;
  C[at] += c02;
  C[at + down] += c12;
  C[at + 2 * down] += c22;
  C[at + 3 * down] += c32;
}
