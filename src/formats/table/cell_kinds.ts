// What a cell that is not plainly a number looks like.

import type { Row } from "./cells.ts";
import { isNumeral } from "./numerals.ts";

/** What stands in place of a number, or is a mistyped one, and so is no heading and no label. */
const NOT_TEXT =
  /^(n\/?a|nan|null|none|tbd|true|false|[-+]?inf(inity)?|#[A-Z/0]+[!?]?|[-−–.?]?|(?=.*\p{N})[^\p{L}\ufffd]*)$/iu;
/** As in 31.01.2024, 2024-01-31 12:00, 2024-01, 2024-Q1 and 9:30. */
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T]\d.*)?$|^\d{4}-(\d\d|Q\d)$|^\d\d?:\d\d(:\d\d)?$/;
/** A number with words around it, such as "12 kg" or "about 2.5". */
const NEARLY_NUMBER = /^[-+−$€£]?\d|(^|\s)[-−]?\d+[.,]\d+$/;

export function isEmpty({ cells }: Row): boolean {
  return cells.every((cell) => cell === "");
}

/** Whether a cell could be a heading or a label. */
export function isText(cell: string): boolean {
  return !isNumeral(cell) && (DATE.test(cell) || !NOT_TEXT.test(cell));
}

export function isNearlyNumber(cell: string): boolean {
  return NEARLY_NUMBER.test(cell) && !DATE.test(cell);
}

/** Whether the cells are the whole numbers first, first + 1, and so on. */
export function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.every((cell, k) => cell === `${first + k}`);
}
