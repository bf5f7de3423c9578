// Checks on vectors, sizes and triplets, shared by the constructors and by the readers of problems.

import { count, describe, InputRangeError, InputTypeError } from "../../support/mod.ts";
import type { Triplets, Vector } from "../types.ts";

/** Whether a value is an array or a typed array. Its entries are not looked at. */
export function isVector(value: unknown): value is Vector {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** "has 3 entries" for a vector, and "is ..." for anything else. */
export function describeLength(value: unknown): string {
  if (!isVector(value)) return `is ${describe(value)}`;
  return `has ${count(value.length, "entry", "entries")}`;
}

/** The largest n for which n + 1 fits in an `Int32Array`. */
const LARGEST_SIZE = 2 ** 31 - 2;

/** Checks for a whole number, `least` or more. `action` opens the message: "Cannot ...". */
export function checkSize(
  size: unknown,
  action: string,
  name: string,
  least: number = 0,
): asserts size is number {
  if (typeof size === "number" && Number.isInteger(size) && size >= least && size <= LARGEST_SIZE) {
    return;
  }
  const Fault = typeof size === "number" ? InputRangeError : InputTypeError;
  const needed = `a whole number from ${least} to ${LARGEST_SIZE}`;
  throw new Fault(`${action}: "${name}" is ${describe(size)} but must be ${needed}`);
}

/** Checks sizes, indices and that the values are numbers. `owner` is a prefix such as "G.". */
export function checkTriplets(
  { rows, cols, i, j, v }: Triplets,
  action: string,
  owner: string,
): void {
  checkSize(rows, action, `${owner}rows`);
  checkSize(cols, action, `${owner}cols`);
  if (!isVector(v)) {
    throw new InputTypeError(`${action}: "${owner}v" is ${describe(v)} but must be an array`);
  }
  checkIndices(i, v.length, rows, action, owner, "i");
  checkIndices(j, v.length, cols, action, owner, "j");
  for (let k = 0; k < v.length; k++) {
    if (typeof v[k] === "number") continue;
    throw new InputTypeError(
      `${action}: "${owner}v[${k}]" is ${describe(v[k])} but must be a number`,
    );
  }
}

/** Checks that a list has `length` entries, each a zero-based index below `size`. */
function checkIndices(
  list: unknown,
  length: number,
  size: number,
  action: string,
  owner: string,
  key: string,
): void {
  if (!isVector(list) || list.length !== length) {
    const found = describeLength(list);
    throw new InputTypeError(`${action}: "${owner}${key}" ${found} but "${owner}v" has ${length}`);
  }
  for (let k = 0; k < length; k++) {
    const index = list[k];
    if (Number.isInteger(index) && index >= 0 && index < size) continue;
    const found = `"${owner}${key}[${k}]" is ${describe(index)}`;
    throw new InputRangeError(`${action}: ${found} but must be a zero-based index below ${size}`);
  }
}
