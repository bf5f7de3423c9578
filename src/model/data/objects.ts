// Reads a param's value that is given as an object or a Map by label, nested for more sizes.

import { isVector } from "../../linalg/mod.ts";
import { wrongType } from "../../problem/mod.ts";
import { type Budget, describe, quote } from "../../support/mod.ts";
import { BYTES } from "../costs.ts";
import type { Declaration } from "../syntax/tree.ts";
import { isMatrixObject, numberIn } from "./arrays.ts";
import { type Cell, Entries } from "./source.ts";

/** Whether it is an object whose keys are the user's own: no array, and no form of a matrix. */
export function isKeyed(value: unknown): value is object {
  if (typeof value !== "object" || value === null || isVector(value)) return false;
  return !ArrayBuffer.isView(value) && !(value instanceof Promise) && !isMatrixObject(value);
}

export function readKeyed(value: object, param: Declaration, budget: Budget): Entries {
  const { name, sizes } = param;
  const labels = sizes.map((): string[] => []);
  const cells: Cell[] = [];
  const path: string[] = [];
  const place = (): string => name + path.map((label) => `[${quote(label)}]`).join("");

  function read(item: unknown): void {
    if (path.length === sizes.length) {
      budget.reserve(BYTES.labelledEntry, "its labels");
      path.forEach((label, axis) => labels[axis].push(label));
      cells.push(readCell(item, param, place));
      return;
    }
    if (!isKeyed(item)) wrongType(`${place()} is ${describe(item)} but must be an object by label`);
    for (const [key, inner] of item instanceof Map ? item : Object.entries(item)) {
      path.push(readLabel(key, () => `a key of ${place()}`));
      if (inner !== undefined) read(inner);
      path.pop();
    }
  }

  read(value);
  return new Entries(labels, cells);
}

export function readCell(item: unknown, { within }: Declaration, place: () => string): Cell {
  const cell = within && typeof item === "string" ? item : numberIn(item);
  if (cell !== undefined) return cell;
  wrongType(
    `${place()} is ${describe(item)} but must be ${
      within ? `a label of ${within.text}` : "a number"
    }`,
  );
}

/** A number, such as an id, is a label by its digits. */
export function readLabel(item: unknown, place: () => string): string {
  if (typeof item === "string" || Number.isFinite(item)) return `${item}`;
  wrongType(`${place()} is ${describe(item)} but must be a label`);
}
