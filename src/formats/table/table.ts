// Reads a table of numbers from CSV and its kin. Titles, a heading and columns of labels are
// passed over. Whatever could be read in two ways is refused, with the way to say which.

import { count, NOT_UTF8, quote } from "../../support/mod.ts";
import {
  checkEdges,
  checkHeadings,
  checkNoEmptyRow,
  checkNoGaps,
  startsWithRowNumbers,
} from "./ambiguities.ts";
import { countsFrom, isEmpty, isNearlyNumber, isText } from "./cell_kinds.ts";
import { findDelimiter, type Row, splitRows, tableFault } from "./cells.ts";
import { type DecimalMark, isNumeral, readNumeral } from "./numerals.ts";

export interface TableHints {
  /** Whether the table is meant as one list of numbers. */
  readonly isList?: boolean;
  readonly decimalMark?: DecimalMark;
}

/** A table's rows of data, and the rows above them. */
interface Sections {
  readonly above: Row[];
  readonly rows: Row[];
}

/** The numbers of a table, and where they were found. */
export interface Table {
  readonly rows: number[][];
  readonly firstLine: number;
  /** The columns that were passed over as labels, from 1. */
  readonly labelColumns: number[];
}

export function readTable(source: string, hints: TableHints = {}): Table {
  if (source.startsWith("%%MatrixMarket")) {
    tableFault(1, undefined, "it is a Matrix Market file; give a sparse matrix as JSON triplets");
  }
  const text = source.replace(/\r\n?/g, "\n").replace(/^```.*$/gm, "# fence")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  let delimiter = findDelimiter(text);
  let { above, rows } = findData(text, delimiter);
  if (isOneColumn(rows, delimiter, hints)) ({ above, rows } = findData(text, delimiter = ";"));
  const filled = rows.filter((row) => !isEmpty(row));
  const heading = above.at(-1);
  const columns = numberColumns(filled, delimiter === " " ? undefined : heading);
  if (startsWithRowNumbers(heading, filled, columns)) columns.shift();
  const width = columns.at(-1)! + 1;
  const isRead = new Set(columns);
  const labelColumns = filled[0].cells.flatMap((cell, k) =>
    cell === "" || isRead.has(k) ? [] : k + 1
  );
  // Among labelled rows, one with no label is only a spacer.
  if (labelColumns.length === 0 && columns.length === 1) {
    checkNoGaps(heading && isEmpty(heading) ? above.slice(-2).concat(rows) : rows);
  } else if (labelColumns.length === 0 && delimiter !== " ") checkNoEmptyRow(rows);
  checkHeadings(above, filled, columns);
  checkEdges(filled, columns);
  const mark = hints.decimalMark ?? findDecimalMark(filled, columns, delimiter);
  return {
    rows: filled.map(({ line, cells }) =>
      columns.map((k) => readNumeral(cells[k] ?? "", mark) ?? badCell(cells[k], line, k + 1, width))
    ),
    firstLine: filled[0].line,
    labelColumns,
  };
}

function findData(text: string, delimiter: string): Sections {
  const rows = splitRows(text, delimiter).filter(({ cells }) => !/^#\s/.test(cells[0]));
  const isHeading = ({ cells }: Row): boolean =>
    delimiter === " "
      ? cells.slice(0, 2).every(isText) || !cells.some(isNumeral)
      : cells.every((cell) => cell === "" || isText(cell));
  let first = rows.findIndex((row) => !isHeading(row));
  if (first < 0) tableFault(1, undefined, "it has no numbers");
  while (isEmpty(rows.at(-1)!)) rows.pop();
  if (rows.slice(0, first).every(isEmpty) && headsLabelledRows(rows.slice(first))) first++;
  const above = rows.slice(0, first);
  return { above: above.every(isEmpty) ? [] : above, rows: rows.slice(first) };
}

/** Whether the first row has an empty corner over row labels, which makes its numbers headings. */
function headsLabelledRows([top, ...rows]: readonly Row[]): boolean {
  const labels = rows.filter((row) => !isEmpty(row)).map(({ cells }) => cells[0]);
  return top.cells[0] === "" && labels.length > 0 &&
    (labels.every(isText) || (countsFrom(0, labels) && countsFrom(0, top.cells.slice(1))));
}

/** Whether the commas or spaces that seemed to separate cells belong to the numbers. */
function isOneColumn(
  rows: readonly Row[],
  delimiter: string,
  { isList, decimalMark }: TableHints,
): boolean {
  const filled = rows.filter((row) => !isEmpty(row));
  const split = filled.find(({ cells }) => cells.length > 1);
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
  const isUsed = filled.map((cells, k) => cells.length > 0 || (k > 0 && !!heading?.cells[k]));
  const isLabel = (cells: string[]): boolean =>
    cells.length > 0 && cells.every(isText) && !cells.every(isNearlyNumber);
  const used = [...filled.keys()].slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1);
  const numbers = used.filter((k) => !isLabel(filled[k]));
  return numbers.length > 0 ? numbers : used;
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
      const withPoint = readNumeral(cells[k] ?? "", ".");
      const withComma = readNumeral(cells[k] ?? "", ",");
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
