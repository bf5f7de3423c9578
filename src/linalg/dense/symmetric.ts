// Square column-major matrices that sit inside longer vectors.

import { type Block, block, transposed } from "./block.ts";
import { addProduct } from "./product.ts";

/** Copies the lower triangle of the order-n matrix at data[at] to the upper one. */
export function mirrorLower(data: Float64Array, at: number, n: number): void {
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) data[at + j + i * n] = data[at + i + j * n];
  }
}

/** Up to this order, a plain triple loop is faster than packing. */
const SMALL_ORDER = 5;

/** C := A B' for matrices of order n, with C contiguous. With `lower`, only that half is formed. */
export function squareProduct(n: number, A: Block, B: Block, C: Block, lower: boolean): void {
  const a = A.data;
  const b = B.data;
  const { data: c, at } = C;
  if (n > SMALL_ORDER) {
    c.fill(0, at, at + n * n);
    addProduct(n, n, n, 1, A, B, C, lower);
    return;
  }

  for (let j = 0; j < n; j++) {
    for (let i = lower ? j : 0; i < n; i++) {
      let sum = 0;
      let p = A.at + i * A.down;
      let q = B.at + j * B.down;
      for (let k = 0; k < n; k++) {
        sum += a[p] * b[q];
        p += A.across;
        q += B.across;
      }
      c[at + i + j * n] = sum;
    }
  }
}

/**
 * V := R U R', for a symmetric U at u[at] with both triangles filled. V goes to v[at], and may
 * overwrite U. `work` holds n * n numbers.
 */
export function congruence(
  n: number,
  R: Block,
  u: Float64Array,
  v: Float64Array,
  at: number,
  work: Float64Array,
): void {
  const RU = block(work, 0, 1, n);
  squareProduct(n, R, transposed(block(u, at, 1, n)), RU, false);
  squareProduct(n, RU, R, block(v, at, 1, n), true);
  mirrorLower(v, at, n);
}
