// A long array of affine scalars is held in typed arrays, and not as an object for each.

import type { Constant } from "./tape.ts";

export interface Block<S> {
  /** Entry k, which is made anew unless `items` has been asked for. */
  at(k: number): S | Constant;
  /** Whether every entry is a constant, and whether none is. */
  readonly isConstant: boolean;
  readonly isVarying: boolean;
  readonly items: readonly (S | Constant)[];
}

/** Writes a block as one sum after another. Nothing that it is given may depend on a param. */
export interface BlockBuilder<S> {
  /** Whether the item depends on no param. */
  takes(item: S | Constant): boolean;
  add(item: S | Constant, weight: number): void;
  /** Adds entry k of a block that a builder of this kind has made. */
  addEntry(block: Block<S>, k: number, weight: number): void;
  endSum(): void;
  build(): Block<S>;
}
