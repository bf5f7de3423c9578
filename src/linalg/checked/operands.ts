// Checks shared by the public routines.

import { describe, InputTypeError } from "../../support/mod.ts";
import { type Block, block } from "../dense/block.ts";
import type { DenseMatrix, Transpose, Vector } from "../types.ts";
import { isVector } from "./validation.ts";

export function refuse(routine: string, reason: string): never {
  throw new InputTypeError(`Cannot run ${routine}: ${reason}`);
}

/** An input vector as a `Float64Array`, of the given length when one is needed. */
export function checkedInput(
  routine: string,
  name: string,
  u: Vector,
  length?: number,
): Float64Array {
  if (!isVector(u)) refuse(routine, `"${name}" is ${describe(u)} but must be a vector`);
  if (length !== undefined && u.length !== length) {
    refuse(routine, `"${name}" has length ${u.length} but needs length ${length}`);
  }
  return u instanceof Float64Array ? u : new Float64Array(u);
}

/** Checks a vector that will be overwritten. */
export function checkedOutput(
  routine: string,
  name: string,
  v: Float64Array,
  length?: number,
): Float64Array {
  if (v instanceof Float64Array) return checkedInput(routine, name, v, length);
  refuse(routine, `"${name}" is ${describe(v)} but must be a Float64Array, as it is overwritten`);
}

export function isTransposed(routine: string, trans: Transpose): boolean {
  if (trans !== "N" && trans !== "T") {
    refuse(routine, `"trans" is ${describe(trans)} but must be "N" or "T"`);
  }
  return trans === "T";
}

/**
 * op(A) as a block: A, or A' when `flipped`. It must be `rows` by `cols`, where those are given.
 */
export function checkedBlock(
  routine: string,
  name: string,
  A: DenseMatrix,
  flipped: boolean = false,
  rows?: number,
  cols?: number,
): Block {
  if (!(A?.data instanceof Float64Array) || A.data.length !== A.rows * A.cols) {
    refuse(routine, `"${name}" is ${describe(A)} but must be a matrix made by dense()`);
  }

  const m = (flipped ? cols : rows) ?? A.rows;
  const n = (flipped ? rows : cols) ?? A.cols;
  if (A.rows !== m || A.cols !== n) {
    refuse(routine, `"${name}" is ${A.rows} by ${A.cols} but must be ${m} by ${n}`);
  }
  return flipped ? block(A.data, 0, A.rows, 1) : block(A.data, 0, 1, A.rows);
}

export function checkedSquare(routine: string, name: string, A: DenseMatrix): Block {
  return checkedBlock(routine, name, A, false, A?.rows, A?.rows);
}

/** v := beta v. As in the BLAS, beta = 0 clears v even where it held NaN. */
export function rescale(
  v: Float64Array,
  beta: number,
  first: number = 0,
  end: number = v.length,
): void {
  if (beta === 0) {
    v.fill(0, first, end);
  } else if (beta !== 1) {
    for (let i = first; i < end; i++) v[i] *= beta;
  }
}
