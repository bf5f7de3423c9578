// Reads a table of numbers from CSV and its kin. Titles, a heading and a first column of labels are
// passed over. Whatever could be read in two ways is refused, with the way to say which.

import { count, NOT_UTF8, quote } from "../support/mod.ts";
import { findDelimiter, type Row, splitRows, tableFault } from "./cells.ts";
import { type DecimalMark, isNumeral, readNumeral } from "./numerals.ts";

export interface TableHints {
  /** Whether the table is meant as one list of numbers. */
  readonly isList?: boolean;
  readonly decimalMark?: DecimalMark;
}

/** What stands in place of a number, or is a mistyped one, and so is no heading and no label. */
const NOT_TEXT = /^(n\/?a|nan|null|none|[-+]?inf(inity)?|#[A-Z/0]+[!?]?|[^\p{L}\ufffd]*)$/iu;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T]\d.*)?$|^\d{4}-\d\d$|^\d\d?:\d\d(:\d\d)?$/;

const isEmpty = ({ cells }: Row): boolean => cells.every((cell) => cell === "");
const isText = (cell: string): boolean =>
  !isNumeral(cell) && (DATE.test(cell) || !NOT_TEXT.test(cell));

export function readTable(source: string, hints: TableHints = {}): number[][] {
  const text = source.replace(/\r\n?/g, "\n").replace(/\x1a$/, "");
  let delimiter = findDelimiter(text), rows = dataRows(text, delimiter);
  if (isOneColumn(rows, delimiter, hints)) rows = dataRows(text, delimiter = ";");
  const filled = rows.filter((row) => !isEmpty(row)), [first, end] = numberColumns(filled);
  if (end - first === 1) checkNoGaps(rows);
  checkNoHeadingOrTotal(filled, first, end);
  const mark = hints.decimalMark ?? findDecimalMark(filled, first, delimiter);
  return filled.map(({ line, cells }) =>
    Array.from(
      { length: end - first },
      (_, k) =>
        readNumeral(cells[first + k] ?? "", mark) ??
          badCell(cells[first + k], line, first + k + 1, end),
    )
  );
}

/** The rows from the first to the last that hold data. */
function dataRows(text: string, delimiter: string): Row[] {
  const rows = splitRows(text, delimiter).filter(({ cells }) => !/^#(\s|$)/.test(cells[0]));
  const isHeading = ({ cells }: Row): boolean =>
    delimiter === " "
      ? cells.slice(0, 2).every(isText) || !cells.some(isNumeral)
      : cells.every((cell) => cell === "" || isText(cell) || /^[-=#*]{2,}$|^#$/.test(cell));
  const first = rows.findIndex((row) => !isHeading(row));
  if (first < 0) tableFault(1, undefined, "it has no numbers");
  while (isEmpty(rows.at(-1)!)) rows.pop();
  return rows.slice(first);
}

/** Whether the commas or spaces that seemed to separate cells belong to the numbers. */
function isOneColumn(
  rows: readonly Row[],
  delimiter: string,
  { isList, decimalMark }: TableHints,
): boolean {
  const filled = rows.filter((row) => !isEmpty(row)),
    split = filled.find(({ cells }) => cells.length > 1);
  if (
    !split || !", ".includes(delimiter) ||
    !filled.every(({ cells }) => isNumeral(cells.join(delimiter)))
  ) return false;
  if (delimiter === "," && decimalMark) {
    return decimalMark === "," || (!!isList && filled.length > 1);
  }
  const isRagged = filled.some(({ cells }) => cells.length !== split.cells.length);
  if (!(isList && filled.length > 1) && !isRagged) return false;
  if (delimiter === " ") return isRagged;
  tableFault(
    split.line,
    undefined,
    `${
      quote(split.cells.join())
    } could be one number or two; if the comma is a decimal mark, pass --decimal comma`,
  );
}

/** The range of columns that hold numbers, without empty margins or a column of labels. */
function numberColumns(rows: readonly Row[]): [number, number] {
  let first = 0, end = 0;
  for (const { cells } of rows) {
    for (let k = end; k < cells.length; k++) if (cells[k] !== "") end = k + 1;
  }
  while (rows.every(({ cells }) => !cells[first])) first++;
  if (first + 1 < end && rows.every(({ cells }) => isText(cells[first] ?? ""))) first++;
  return [first, end];
}

/** In a single column a blank line is an empty cell, unless every line is followed by one. */
function checkNoGaps(rows: readonly Row[]): void {
  const gap = rows.find(isEmpty);
  const isDoubleSpaced = rows.length > 3 && rows.every((row, k) => isEmpty(row) === (k % 2 === 1));
  if (gap && !isDoubleSpaced) badCell("", gap.line, 1, 1);
}

function checkNoHeadingOrTotal(rows: readonly Row[], first: number, end: number): void {
  const top = rows[0].cells.slice(first, end), last = rows.at(-1)!;
  if (
    rows.length > 1 && top.length > 1 &&
    top.every((cell, k) => /^(19|20)\d\d$/.test(cell) && +cell === +top[0] + k)
  ) {
    tableFault(
      rows[0].line,
      undefined,
      `this row could be a heading of years or data; write "${
        top[0]
      }.0" for data, or put a word in each heading`,
    );
  }
  if (first > 0 && /^((grand )?totals?|sum|average|mean):?$/i.test(last.cells[first - 1] ?? "")) {
    tableFault(
      last.line,
      first,
      `${
        quote(last.cells[first - 1])
      } looks like a summary and not data; remove the row or rename it`,
    );
  }
}

/** The mark of the first cell that can be read in only one way, unless a cell needs the other. */
function findDecimalMark(rows: readonly Row[], first: number, delimiter: string): DecimalMark {
  let doubt: (() => never) | undefined;
  for (const { line, cells } of rows) {
    for (let k = first; k < cells.length; k++) {
      const withPoint = readNumeral(cells[k], "."), withComma = readNumeral(cells[k], ",");
      if (withPoint === withComma) continue;
      if (withPoint === undefined || withComma === undefined) {
        return withPoint === undefined ? "," : ".";
      }
      // A point is a decimal mark except among semicolons; a comma is one only there.
      if (cells[k].includes(",") === (delimiter === ";")) continue;
      doubt ??= () =>
        tableFault(
          line,
          k + 1,
          `${
            quote(cells[k])
          } could be ${withPoint} or ${withComma}; pass --decimal point or --decimal comma`,
        );
    }
  }
  return doubt?.() ?? (delimiter === ";" ? "," : ".");
}

function badCell(cell: string | undefined, line: number, column: number, width: number): never {
  if (cell === undefined) {
    tableFault(
      line,
      undefined,
      `this row has ${count(column - 1, "cell")} but another has ${width}`,
    );
  }
  if (cell === "") tableFault(line, column, "this cell is empty; write 0 if that is meant");
  const hint = cell.includes("\ufffd")
    ? `; ${NOT_UTF8}`
    : isNumeral(cell)
    ? " with the decimal mark of the other cells"
    : "";
  tableFault(line, column, `${quote(cell)} is not a finite number${hint}`);
}
