/** A strided view of an array: entry (i, j) is data[at + i * down + j * across]. */
export interface Block {
  readonly data: Float64Array;
  readonly at: number;
  readonly down: number;
  readonly across: number;
}

/** A column-major matrix has `down` = 1, and `across` = its leading dimension. */
export function block(data: Float64Array, at: number, down: number, across: number): Block {
  return { data, at, down, across };
}

/** The view whose first entry is entry (i, j) of A. */
export function subBlock(A: Block, i: number, j: number): Block {
  return block(A.data, A.at + i * A.down + j * A.across, A.down, A.across);
}

/** A', on the same storage. */
export function transposed(A: Block): Block {
  return block(A.data, A.at, A.across, A.down);
}
