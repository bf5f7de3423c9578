// Finds where the numbers of a table are: below which rows, and in which columns.

import { countsFrom, isEmpty, isNearlyNumber, isText } from "./cell_kinds.ts";
import { type Row, splitRows, tableFault } from "./cells.ts";
import { isNumeral } from "./numerals.ts";

/** A table split at one delimiter. */
export interface Sections {
  readonly delimiter: string;
  /** The titles and headings, if there are any. */
  readonly above: readonly Row[];
  /** From the first row of data to the last, with any empty ones between them. */
  readonly body: readonly Row[];
  /** The rows of the body that are not empty. */
  readonly rows: readonly Row[];
}

export function findSections(text: string, delimiter: string): Sections {
  const all = splitRows(text, delimiter).filter((row) => !isComment(row));
  let first = all.findIndex((row) => !isHeading(row, delimiter));
  if (first < 0) tableFault(1, undefined, "it has no numbers");

  while (isEmpty(all.at(-1)!)) all.pop();
  const hasNoHeading = all.slice(0, first).every(isEmpty);
  if (hasNoHeading && startsWithNumericHeading(all.slice(first))) first++;

  const above = all.slice(0, first);
  const body = all.slice(first);
  const rows = body.filter((row) => !isEmpty(row));
  return { delimiter, above: above.every(isEmpty) ? [] : above, body, rows };
}

/**
 * The columns that should hold numbers, from 0: not labels, and not margins that are empty and have
 * no heading.
 */
export function numberColumns({ delimiter, above, rows }: Sections): number[] {
  // Between spaces, the words of a heading need not line up with the columns.
  const titles = delimiter === " " ? [] : above.at(-1)?.cells ?? [];
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = Array.from({ length: width }, (_, k) => k);
  const filledCells = columns.map((k) => rows.map(({ cells }) => cells[k]).filter(Boolean));

  const isUsed = columns.map((k) => filledCells[k].length > 0 || (k > 0 && Boolean(titles[k])));
  const insideMargins = columns.slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1);
  const numeric = insideMargins.filter((k) => !areLabels(filledCells[k]));
  return numeric.length > 0 ? numeric : insideMargins;
}

function isComment({ cells }: Row): boolean {
  return /^#\s/.test(cells[0]);
}

function isHeading({ cells }: Row, delimiter: string): boolean {
  if (delimiter !== " ") return cells.every((cell) => cell === "" || isText(cell));
  // Split at spaces, a title such as "Prices in 2024" has a number among its cells.
  return cells.slice(0, 2).every(isText) || !cells.some(isNumeral);
}

/** Whether the first row has an empty corner over row labels, which makes its numbers headings. */
function startsWithNumericHeading([top, ...others]: readonly Row[]): boolean {
  const labels = others.filter((row) => !isEmpty(row)).map(({ cells }) => cells[0]);
  if (top.cells[0] !== "" || labels.length === 0) return false;

  const isNumberedBothWays = countsFrom(0, labels) && countsFrom(0, top.cells.slice(1));
  return isNumberedBothWays || labels.every(isText);
}

function areLabels(cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every(isText) && !cells.every(isNearlyNumber);
}
