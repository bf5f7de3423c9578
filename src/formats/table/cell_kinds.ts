// What a cell that is not plainly a number looks like.

import type { Row } from "./cells.ts";
import { isNumeral } from "./numerals.ts";

/** What stands in place of a number, or is a mistyped one, and so is no heading and no label. */
const NOT_TEXT =
  /^(n\/?a|nan|null|none|tbd|true|false|[-+]?inf(inity)?|#[A-Z/0]+[!?]?|[-−–.?]?|(?=.*\p{N})[^\p{L}\ufffd]*)$/iu;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T]\d.*)?$|^\d{4}-(\d\d|Q\d)$|^\d\d?:\d\d(:\d\d)?$/;
/** A number with words around it, such as "12 kg" or "about 2.5". */
const NEARLY_NUMBER = /^[-+−$€£]?\d|(^|\s)[-−]?\d+[.,]\d+$/;

export const isEmpty = ({ cells }: Row): boolean => cells.every((cell) => cell === "");
export const isText = (cell: string): boolean =>
  !isNumeral(cell) && (DATE.test(cell) || !NOT_TEXT.test(cell));
export const isNearlyNumber = (cell: string): boolean =>
  NEARLY_NUMBER.test(cell) && !DATE.test(cell);

/** Whether the cells are the whole numbers first, first + 1, and so on. */
export function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.every((cell, k) => cell === `${first + k}`);
}
