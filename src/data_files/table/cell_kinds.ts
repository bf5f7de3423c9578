// What a cell that is not plainly a number looks like.

import type { Row } from "./cells.ts";
import { isNumeral } from "./numerals.ts";

/** What stands in place of a number, or is a mistyped one, and so is no heading and no label. */
const NOT_TEXT =
  /^(n\/?a|nan|null|none|tbd|true|false|[-+]?inf(inity)?|#[A-Z/0]+[!?]?|[-−–.?]?|(?=.*\p{N})[^\p{L}\ufffd]*)$/iu;
/** Dates and times, which may start with a digit and still are labels. */
const DATES = [
  // 31.01.2024, and 2024-01-31 12:00
  /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}(,?[ T]\d.*)?$/,
  // 2024-01, 2024-Q1, 2024W05, 2024M01, 01/2024, 1Q24 and 2023/24
  /^(\d{4}([-/]\d\d|[- ]?([QH]\d|[WM]\d\d?))|(0\d|1[0-2])\/(19|20)\d\d|\d[QH] ?(\d\d){1,2})$/i,
  // 1-Jan-20, 01Jan2020, 1st March 2020 and 2020-Jan
  /^\d{1,4}(st|nd|rd|th)?[-/. ]{0,2}(jan|feb|mar|mär|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\p{L}{0,6}([-/., ]{0,2}\d.*|\.)?$/iu,
  // 9:30, 9:30:00.5, 9:30 AM, 9 p.m. and 9:00-9:30
  /^\d\d?((:\d\d){1,2}(\.\d+)?|(:\d\d){0,2}\s?[ap]\.?m\.?|:\d\d ?[-–] ?\d\d?:\d\d)$/i,
];
/** As in #1. */
const NUMBERED = /^#\s?\d+$/;
/** A number with words around it, such as "12 kg" or "about 2.5". */
const NEARLY_NUMBER = /^[-+−(\p{Sc}]?\d|\p{Sc}\s?\d|(^|\s)[-−]?\d+[.,]\d+$/u;

export function isEmpty({ cells }: Row): boolean {
  return cells.every((cell) => cell === "");
}

/** Whether a row starts as a comment does, with "# " outside quotes. */
export function hasCommentMark({ cells, quotedAtStart }: Row): boolean {
  return /^#\s/.test(cells[0]) && quotedAtStart === 0;
}

/** Whether a cell could be a heading or a label. */
export function isText(cell: string): boolean {
  return !isNumeral(cell) && (isDate(cell) || NUMBERED.test(cell) || !NOT_TEXT.test(cell));
}

export function isNearlyNumber(cell: string): boolean {
  return NEARLY_NUMBER.test(cell) && !isDate(cell);
}

/** Whether the cells are the whole numbers first, first + 1, and so on. */
export function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.every((cell, k) => cell === `${first + k}`);
}

function isDate(cell: string): boolean {
  return DATES.some((pattern) => pattern.test(cell));
}
