import { addProduct, type Block, block, from, transposed } from "./product.ts";

const SMALL_ORDER = 12;

/** B := L^-1 B, for L lower triangular of order n and B n by `cols`. */
export function solveLower(n: number, cols: number, L: Block, B: Block): void {
  if (n <= SMALL_ORDER || cols < 3) return substitute(n, cols, L, B);
  const half = SMALL_ORDER * Math.ceil(n / (2 * SMALL_ORDER));
  const below = from(B, half, 0);
  solveLower(half, cols, L, B);
  addProduct(n - half, cols, half, -1, from(L, half, 0), transposed(B), below);
  solveLower(n - half, cols, from(L, half, half), below);
}

/** B := L'^-1 B. Read backwards, L' is lower triangular too. */
export function solveLowerTransposed(n: number, cols: number, L: Block, B: Block): void {
  const reversed = block(L.data, L.at + (n - 1) * (L.down + L.across), -L.across, -L.down);
  solveLower(n, cols, reversed, block(B.data, B.at + (n - 1) * B.down, -B.down, B.across));
}

function substitute(n: number, cols: number, L: Block, B: Block): void {
  const { data: l, down, across } = L;
  const { data: b, down: step } = B;
  const columnsAreContiguous = Math.abs(down) === 1;
  for (let c = 0; c < cols; c++) {
    const top = B.at + c * B.across;
    for (let j = 0; j < n; j++) {
      const diagonal = L.at + j * (down + across);
      const at = top + j * step;
      if (columnsAreContiguous) {
        const x = b[at] /= l[diagonal];
        for (let i = j + 1, p = diagonal, q = at; i < n; i++) b[q += step] -= x * l[p += down];
      } else {
        let x = b[at];
        for (let i = 0, p = diagonal, q = at; i < j; i++) x -= b[q -= step] * l[p -= across];
        b[at] = x / l[diagonal];
      }
    }
  }
}
