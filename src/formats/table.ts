// Reads a table of numbers from CSV and its kin. Titles, a heading and columns of labels are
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
const NOT_TEXT =
  /^(n\/?a|nan|null|none|[-+]?inf(inity)?|#[A-Z/0]+[!?]?|[-−–.?]?|(?=.*\p{N})[^\p{L}\ufffd]*)$/iu;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T]\d.*)?$|^\d{4}-(\d\d|Q\d)$|^\d\d?:\d\d(:\d\d)?$/;
/** A number with words around it, such as "12 kg" or "about 2.5". */
const NEARLY_NUMBER = /^[-+−$€£]?\d|(^|\s)[-−]?\d+[.,]\d+$/;

const isEmpty = ({ cells }: Row): boolean => cells.every((cell) => cell === "");
const isText = (cell: string): boolean =>
  !isNumeral(cell) && (DATE.test(cell) || !NOT_TEXT.test(cell));
const isNearlyNumber = (cell: string): boolean => NEARLY_NUMBER.test(cell) && !DATE.test(cell);

/** A table's rows of data, and the rows above them. */
interface Sections {
  readonly above: Row[];
  readonly rows: Row[];
}

export function readTable(source: string, hints: TableHints = {}): number[][] {
  const text = source.replace(/\r\n?/g, "\n").replace(/^```.*$/gm, "# fence")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  let delimiter = findDelimiter(text), { above, rows } = findData(text, delimiter);
  if (isOneColumn(rows, delimiter, hints)) ({ above, rows } = findData(text, delimiter = ";"));
  const filled = rows.filter((row) => !isEmpty(row)), heading = above.at(-1);
  const columns = numberColumns(filled, delimiter === " " ? undefined : heading),
    width = columns.at(-1)! + 1;
  if (columns.length === 1) {
    checkNoGaps(heading && isEmpty(heading) ? above.slice(-2).concat(rows) : rows);
  }
  checkEdges(above, filled, columns);
  const mark = hints.decimalMark ?? findDecimalMark(filled, columns, delimiter);
  return filled.map(({ line, cells }) =>
    columns.map((k) => readNumeral(cells[k] ?? "", mark) ?? badCell(cells[k], line, k + 1, width))
  );
}

function findData(text: string, delimiter: string): Sections {
  const rows = splitRows(text, delimiter).filter(({ cells }) => !/^#\s/.test(cells[0]));
  const isHeading = ({ cells }: Row): boolean =>
    delimiter === " "
      ? cells.slice(0, 2).every(isText) || !cells.some(isNumeral)
      : cells.every((cell) => cell === "" || isText(cell));
  const first = rows.findIndex((row) => !isHeading(row));
  if (first < 0) tableFault(1, undefined, "it has no numbers");
  while (isEmpty(rows.at(-1)!)) rows.pop();
  const above = rows.slice(0, first);
  return { above: above.every(isEmpty) ? [] : above, rows: rows.slice(first) };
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

/**
 * The columns that should hold numbers: not labels, and not margins that are empty and have no
 * heading.
 */
function numberColumns(rows: readonly Row[], heading: Row | undefined): number[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const filled = Array.from(
    { length: width },
    (_, k) => rows.flatMap(({ cells }) => cells[k] || []),
  );
  const isUsed = filled.map((cells, k) => cells.length > 0 || (k > 0 && !!heading?.cells[k])),
    isLabel = (cells: string[]): boolean =>
      cells.length > 0 && cells.every(isText) && !cells.every(isNearlyNumber);
  const used = [...filled.keys()].slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1),
    numbers = used.filter((k) => !isLabel(filled[k]));
  return numbers.length > 0 ? numbers : used;
}

/** In a single column a blank line is an empty cell, unless every line is followed by one. */
function checkNoGaps(rows: readonly Row[]): void {
  const gap = rows.find(isEmpty),
    isDoubleSpaced = rows.length > 3 && rows.every((row, k) => isEmpty(row) === (k % 2 === 1));
  if (gap && !isDoubleSpaced) {
    tableFault(
      gap.line,
      1,
      "this cell is empty, or the line is blank; write the number, or remove the line",
    );
  }
}

/**
 * Refuses a first row that may have been taken for a heading or the reverse, and a last row that
 * sums the others.
 */
function checkEdges(above: readonly Row[], rows: readonly Row[], columns: readonly number[]): void {
  const heading = above.at(-1),
    titles = columns.map((k) => heading?.cells[k] ?? ""),
    top = columns.map((k) => rows[0].cells[k]),
    last = rows.at(-1)!;
  if (
    heading &&
    (titles.every(isNearlyNumber) ||
      (columns.length === 1 && above.length > 1 && /\s\d+$/.test(titles[0])))
  ) {
    tableFault(
      heading.line,
      columns[0] + 1,
      `${
        quote(titles[0])
      } could be a heading or a number with words around it; remove the digits or the words`,
    );
  }
  if (
    rows.length > 1 && top.length > 1 &&
    top.every((cell, k) => /^(19|20)\d\d$/.test(cell) && +cell === +top[0] + k)
  ) {
    tableFault(
      rows[0].line,
      undefined,
      `this row could be a heading of years or data; write "${
        top[0]
      }.0" for data, or put a word before each year`,
    );
  }
  const total = last.cells.findIndex((cell) =>
    /^((grand )?totals?|sum|average|mean):?$/i.test(cell)
  );
  if (total >= 0) {
    tableFault(
      last.line,
      total + 1,
      `${quote(last.cells[total])} looks like a summary and not data; remove the row or rename it`,
    );
  }
}

/** The mark of the first cell that can be read in only one way, unless a cell needs the other. */
function findDecimalMark(
  rows: readonly Row[],
  columns: readonly number[],
  delimiter: string,
): DecimalMark {
  let doubt: (() => never) | undefined;
  for (const { line, cells } of rows) {
    for (const k of columns) {
      const withPoint = readNumeral(cells[k] ?? "", "."),
        withComma = readNumeral(cells[k] ?? "", ",");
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
