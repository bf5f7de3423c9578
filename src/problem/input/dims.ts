import { coneLength, type ConeSizes, orthantOf } from "../../cones/mod.ts";
import { checkSize } from "../../linalg/mod.ts";
import { type Budget, count, describe } from "../../support/mod.ts";
import type { Dims } from "../types.ts";
import { ACTION, checkKeys, checkVector, entries, outOfRange, wrongType } from "./fields.ts";

/** The memory for each entry of `dims.q` and `dims.s`, in the copies that are made of them. */
const BYTES_PER_CONE = 40;

/** The sizes of the cones, which must take up `rows` rows. With no cones, all are the orthant's. */
export function readDims(dims: Dims | undefined, rows: number, budget: Budget): ConeSizes {
  if (dims === undefined || dims === null) return orthantOf(rows);
  checkKeys(dims, '"dims"', ["l", "q", "s", "e", "p"]);
  const q = readSizes(dims.q ?? [], "dims.q", 1, budget);
  const s = readSizes(dims.s ?? [], "dims.s", 0, budget);
  const e = dims.e ?? 0;
  checkSize(e, ACTION, "dims.e");
  const p = dims.p === undefined || dims.p === null ? [] : readExponents(dims.p, budget);
  const l = dims.l ?? (q.length + s.length + e + p.length === 0 ? rows : 0);
  checkSize(l, ACTION, "dims.l");

  const needed = coneLength({ l, q, s, e, p });
  if (needed !== rows) {
    const threes = e + p.length > 0 ? " + 3 for each cone of e and p" : "";
    const found = `"dims" adds up to ${count(needed, "row")}`;
    wrongType(`${found} (l + sum of q + sum of s squared${threes}) but "h" has ${entries(rows)}`);
  }
  return { l, q, s, e, p };
}

/** Exponential and power cones have neither a line search nor a scaling that W can describe. */
export function checkSymmetric({ e, p }: ConeSizes, companion: "F" | "kktsolver"): void {
  if (e + p.length === 0) return;
  const remedy = companion === "F"
    ? 'write those cones as functions in "F", or use cpl without "F"'
    : "leave it out to use the built-in solver";
  wrongType(
    `"dims" has exponential or power cones, which cannot go with "${companion}"; ${remedy}`,
  );
}

function readExponents(list: unknown, budget: Budget): number[] {
  checkVector(list, "dims.p");
  budget.reserve(BYTES_PER_CONE * list.length, "its cones");
  return Array.from(list, (exponent, k) => {
    if (typeof exponent === "number" && exponent > 0 && exponent < 1) return exponent;
    const refuse = typeof exponent === "number" ? outOfRange : wrongType;
    return refuse(`"dims.p[${k}]" is ${describe(exponent)} but must be above 0 and below 1`);
  });
}

/** A copy of a list of whole numbers, each `least` or more. */
function readSizes(list: unknown, name: string, least: number, budget: Budget): number[] {
  checkVector(list, name);
  budget.reserve(BYTES_PER_CONE * list.length, "its cones");
  const sizes: number[] = [];
  for (let k = 0; k < list.length; k++) {
    const size = list[k];
    checkSize(size, ACTION, `${name}[${k}]`, least);
    sizes.push(size);
  }
  return sizes;
}
