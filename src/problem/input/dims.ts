import { coneLength, type ConeSizes } from "../../cones/mod.ts";
import { checkSize } from "../../linalg/mod.ts";
import { type Budget, count } from "../../support/mod.ts";
import type { Dims } from "../types.ts";
import { ACTION, checkKeys, checkVector, entries, wrongType } from "./fields.ts";

/** The memory for each entry of `dims.q` and `dims.s`, in the copies that are made of them. */
const BYTES_PER_CONE = 40;

/** The sizes of the cones, which must take up `rows` rows. With no cones, all are the orthant's. */
export function readDims(dims: Dims | undefined, rows: number, budget: Budget): ConeSizes {
  if (dims === undefined || dims === null) return { l: rows, q: [], s: [] };
  checkKeys(dims, '"dims"', ["l", "q", "s"]);
  const q = readSizes(dims.q ?? [], "dims.q", 1, budget);
  const s = readSizes(dims.s ?? [], "dims.s", 0, budget);
  const l = dims.l ?? (q.length + s.length === 0 ? rows : 0);
  checkSize(l, ACTION, "dims.l");

  const needed = coneLength({ l, q, s });
  if (needed !== rows) {
    const found = `"dims" adds up to ${count(needed, "row")} (l + sum of q + sum of s squared)`;
    wrongType(`${found} but "h" has ${entries(rows)}`);
  }
  return { l, q, s };
}

/** A copy of a list of whole numbers, each `least` or more. */
function readSizes(list: unknown, name: string, least: number, budget: Budget): number[] {
  checkVector(list, name);
  budget.reserve(BYTES_PER_CONE * list.length, "its cones");
  return Array.from(list, (size, k) => {
    checkSize(size, ACTION, `${name}[${k}]`, least);
    return size;
  });
}
