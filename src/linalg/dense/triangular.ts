import { type Block, block, subBlock, transposed } from "./block.ts";
import { addProduct, halfInTiles } from "./product.ts";

/** Up to this order, substitution is faster than packing. `halfInTiles` splits any larger one. */
const SMALL_ORDER = 12;
/** Fewer right-hand sides than this do not fill a tile of the packed product. */
const FEWEST_PACKED_COLUMNS = 3;

/** B := L^-1 B, for L lower triangular of order n and B n by `cols`. */
export function solveLower(n: number, cols: number, L: Block, B: Block): void {
  if (n <= SMALL_ORDER || cols < FEWEST_PACKED_COLUMNS) {
    substitute(n, cols, L, B);
    return;
  }

  // B1 := L11^-1 B1, then B2 := L22^-1 (B2 - L21 B1).
  const half = halfInTiles(n);
  const below = subBlock(B, half, 0);
  solveLower(half, cols, L, B);
  addProduct(n - half, cols, half, -1, subBlock(L, half, 0), transposed(B), below);
  solveLower(n - half, cols, subBlock(L, half, half), below);
}

/** B := L'^-1 B. Read backwards, L' is lower triangular too. */
export function solveLowerTransposed(n: number, cols: number, L: Block, B: Block): void {
  const reversedL = block(L.data, L.at + (n - 1) * (L.down + L.across), -L.across, -L.down);
  const reversedB = block(B.data, B.at + (n - 1) * B.down, -B.down, B.across);
  solveLower(n, cols, reversedL, reversedB);
}

/** B := L^-1 B by forward substitution, along whichever of L's columns and rows is contiguous. */
function substitute(n: number, cols: number, L: Block, B: Block): void {
  const { data: l, down, across } = L;
  const { data: b, down: step } = B;
  const columnsAreContiguous = Math.abs(down) === 1;
  for (let c = 0; c < cols; c++) {
    const top = B.at + c * B.across;
    for (let j = 0; j < n; j++) {
      const diagonal = L.at + j * (down + across);
      const at = top + j * step;
      let p = diagonal;
      let q = at;
      if (columnsAreContiguous) {
        // x_j = b_j / L_jj, then b_i -= L_ij x_j for i > j.
        const x = b[at] / l[diagonal];
        b[at] = x;
        for (let i = j + 1; i < n; i++) {
          p += down;
          q += step;
          b[q] -= x * l[p];
        }
      } else {
        // x_j = (b_j - sum over i < j of L_ji x_i) / L_jj
        let x = b[at];
        for (let i = 0; i < j; i++) {
          p -= across;
          q -= step;
          x -= b[q] * l[p];
        }
        b[at] = x / l[diagonal];
      }
    }
  }
}
