// Finds where the numbers of a table are: below which rows, and in which columns.

import { countsFrom, hasCommentMark, isEmpty, isNearlyNumber, isText } from "./cell_kinds.ts";
import { type Row, splitRows, tableFault } from "./cells.ts";
import { currencyOf, isNumeral } from "./numerals.ts";

/** A table split at one delimiter. */
export interface Sections {
  readonly delimiter: string;
  /** The titles and headings, if there are any. */
  readonly above: readonly Row[];
  /** From the first row of data to the last, with any empty ones between them. */
  readonly body: readonly Row[];
  /** The rows of the body that are not empty. */
  readonly rows: readonly Row[];
  readonly comments: readonly Row[];
  /** Whether the first column holds R's row names, over which the heading has no cell. */
  readonly hasRowNames: boolean;
}

/** `hasHeading` settles whether the first row that is as wide as the table is a heading. */
export function findSections(text: string, delimiter: string, hasHeading?: boolean): Sections {
  const { kept: all, comments } = withoutComments(splitRows(text, delimiter));
  while (all.length > 0 && isEmpty(all.at(-1)!)) all.pop();
  const first = firstRowOfData(all, delimiter, hasHeading);
  const body = all.slice(first);
  const rows = body.filter((row) => !isEmpty(row));
  if (first < 0 || rows.length === 0) tableFault(1, undefined, "it has no numbers");

  const above = all.slice(0, first).every(isEmpty) ? [] : all.slice(0, first);
  const heading = above.at(-1);
  const hasRowNames = heading !== undefined && isOverRowNames(heading, rows, delimiter, hasHeading);
  if (hasRowNames) above[first - 1] = { ...heading, cells: ["", ...heading.cells] };
  return { delimiter, above, body, rows, comments, hasRowNames };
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
  const filledCells = columns.map((): string[] => []);
  for (const { cells } of rows) cells.forEach((cell, k) => cell && filledCells[k].push(cell));

  const isUsed = columns.map((k) => filledCells[k].length > 0 || (k > 0 && Boolean(titles[k])));
  const insideMargins = columns.slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1);
  const numeric = insideMargins.filter((k) => !areLabels(filledCells[k]));
  return numeric.length > 0 ? numeric : insideMargins;
}

/**
 * A row with a comment's mark is data after all if it lies under the heading, is as wide as the other
 * rows, and has a number, while they have labels.
 */
function withoutComments(all: readonly Row[]): { kept: Row[]; comments: Row[] } {
  const unmarked = all.filter((row) => !hasCommentMark(row) && !isEmpty(row));
  const typical = unmarked.filter(({ cells }) => cells.some(isNumeral)).at(-1) ?? unmarked.at(-1);
  const heading = unmarked.find(({ cells }) =>
    !cells.some(isNumeral) && cells.length === typical?.cells.length
  );
  const firstLine = heading && heading.line <= typical!.line ? heading.line : 0;
  const isLikeData = ({ cells, line }: Row): boolean =>
    typical !== undefined && line > firstLine && isText(typical.cells[0]) &&
    cells.length >= typical.cells.length &&
    cells.some(isNumeral);
  const isComment = (row: Row): boolean => hasCommentMark(row) && !isLikeData(row);
  return { kept: all.filter((row) => !isComment(row)), comments: all.filter(isComment) };
}

/** Negative if there is none. */
function firstRowOfData(all: readonly Row[], delimiter: string, hasHeading?: boolean): number {
  if (hasHeading === false) return all.findIndex((row) => !isEmpty(row));
  const first = all.findIndex((row) => !isHeading(row, delimiter));
  if (first < 0) return first;

  const titles = all.slice(0, first).filter((row) => !isEmpty(row));
  const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
  const lacksHeading = titles.every((row) => filled(row) < Math.min(2, filled(all[first])));
  const isNumericHeading = hasHeading
    ? lacksHeading
    : (titles.length === 0 && startsWithNumericHeading(all.slice(first))) ||
      (lacksHeading && startsWithCurrencyHeading(all.slice(first)));
  return isNumericHeading ? first + 1 : first;
}

/** R's `write.table` puts its row names in quotes, and leaves their heading out. */
function isOverRowNames(
  heading: Row,
  rows: readonly Row[],
  delimiter: string,
  hasHeading?: boolean,
): boolean {
  if (isEmpty(heading) || rows.some(({ cells }) => cells.length !== heading.cells.length + 1)) {
    return false;
  }
  // One quoted cell over commas is more likely a title.
  const isQuoted = heading.quotedAtStart === heading.cells.length &&
    (heading.cells.length > 1 || /\s/.test(delimiter)) &&
    rows.every(({ quotedAtStart, cells }) => quotedAtStart > 0 && quotedAtStart < cells.length);
  return isQuoted ||
    (heading.cells.length > 1 && (hasHeading || rows.every(({ cells }) => isText(cells[0]))));
}

/** Whether the first row alone has words with its numbers, as in "USD 2023, USD 2024". */
function startsWithCurrencyHeading([top, ...others]: readonly Row[]): boolean {
  const hasWords = (cell: string): boolean => /\p{L}{2}/u.test(cell) && !cell.includes("(");
  return others.length > 0 && top.cells.filter(isNumeral).every(hasWords) &&
    top.cells.some(isNumeral) &&
    !others.some(({ cells }) => cells.filter(isNumeral).some((cell) => currencyOf(cell) !== ""));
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
