// Checks on the plain values of a problem. Every message names the argument, what was found and
// what is needed.

import { type DenseMatrix, isVector, type Vector, zeros } from "../../linalg/mod.ts";
import {
  type Budget,
  count,
  describe,
  didYouMean,
  InputRangeError,
  InputTypeError,
  listSome,
  quote,
} from "../../support/mod.ts";

/** How every message about a problem's input begins. */
export const ACTION = "Cannot solve the problem";

/** A message lists at most this many of the known keys. */
const MOST_LISTED_KEYS = 20;
/** More known keys than this, as the params of a model may be, are looked up in a set. */
const MOST_SCANNED_KEYS = 20;

export function wrongType(reason: string): never {
  throw new InputTypeError(`${ACTION}: ${reason}`);
}

export function outOfRange(reason: string): never {
  throw new InputRangeError(`${ACTION}: ${reason}`);
}

/** Refuses a value where a number is needed: as out of range if it is one, else for its type. */
export function badNumber(name: string, value: unknown, needed: string): never {
  const reason = `"${name}" is ${describe(value)} but must be ${needed}`;
  if (typeof value === "number") outOfRange(reason);
  wrongType(reason);
}

export function notFinite(name: string, value: unknown): never {
  badNumber(name, value, "a finite number");
}

export function entries(n: number): string {
  return count(n, "entry", "entries");
}

/** Checks that a value is an object with none but the known keys, when those are given. */
export function checkKeys(value: unknown, what: string, known?: readonly string[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    wrongType(`${what} must be an object but is ${describe(value)}`);
  }
  if (!known) return;

  const knownSet = known.length > MOST_SCANNED_KEYS ? new Set(known) : undefined;
  for (const key of Object.keys(value)) {
    const isKnown = knownSet ? knownSet.has(key) : known.includes(key);
    if (isKnown) continue;
    const hint = didYouMean(key, known) ||
      `, whose keys are ${listSome(known, MOST_LISTED_KEYS) || "none"}`;
    wrongType(`${quote(key)} is not a key of ${what}${hint}`);
  }
}

export function checkVector(value: unknown, name: string): asserts value is Vector {
  if (!isVector(value)) {
    wrongType(`"${name}" is ${describe(value)} but must be an array of numbers`);
  }
}

/** The entries of a dense matrix of one column, which may stand for a vector. Else the value. */
export function unwrapColumn<T>(value: T | DenseMatrix): T | Float64Array {
  const column = value as DenseMatrix | undefined;
  return column?.cols === 1 && column.data ? column.data : value as T;
}

/** A copy of a vector of finite numbers. */
export function readVector(given: unknown, name: string, budget: Budget): Float64Array {
  const value = unwrapColumn(given);
  checkVector(value, name);
  budget.checkSize(value.length, `the length of "${name}"`);
  const copy = zeros(value.length);
  for (let i = 0; i < copy.length; i++) {
    const entry = value[i];
    if (!Number.isFinite(entry)) notFinite(`${name}[${i}]`, entry);
    copy[i] = entry;
  }
  return copy;
}
