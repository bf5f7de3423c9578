// The option `start`. It is a hint, so numbers that are of no use are passed over, and only a value
// of the wrong kind is an error.

import type { Hint } from "../../ipm/mod.ts";
import { isVector } from "../../linalg/mod.ts";
import { describe } from "../../support/mod.ts";
import type { Start } from "../types.ts";
import { checkKeys, unwrapColumn, wrongType } from "./fields.ts";

export function readStart(start: Start): Hint | undefined {
  checkKeys(start, '"start"');
  if (start.x === undefined && start.values !== undefined) return undefined;
  const x = readPart(start.x, "x");
  if (!x) return undefined;
  const [y, znl, zl, snl, sl] = (["y", "znl", "zl", "snl", "sl"] as const).map((name) =>
    readPart(start[name] ?? [], name)
  );
  return y && znl && zl && snl && sl ? { x, y, z: joined(znl, zl), s: joined(snl, sl) } : { x };
}

/** JSON writes a typed array as an object by index, and a number that is not finite as null. */
function readPart(given: unknown, name: string): Float64Array | undefined {
  const part = unwrapColumn(given);
  const isByIndex = !isVector(part) && typeof part === "object" && part !== null &&
    Object.keys(part).every((key, k) => key === `${k}`);
  const entries = isByIndex ? Object.values(part) : part;
  const isNumber = (entry: unknown): boolean => typeof entry === "number" || entry === null;
  if (!isVector(entries) || !Array.prototype.every.call(entries, isNumber)) {
    wrongType(`"start.${name}" is ${describe(given)} but must be an array of numbers`);
  }
  const numbers = Float64Array.from(
    entries,
    (entry) => entry === Infinity && name === "sl" ? 1 : entry ?? NaN,
  );
  return numbers.every(Number.isFinite) ? numbers : undefined;
}

function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
