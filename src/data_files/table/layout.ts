// Finds where the numbers of a table are: below which rows, and in which columns.

import { hasCommentMark, isEmpty, isNearlyNumber, isText } from "./cell_kinds.ts";
import { type Row, splitRows, tableFault } from "./cells.ts";
import { decideHeading, type Heading } from "./heading.ts";
import type { TableHints } from "./hints.ts";
import { isNumeral } from "./numerals.ts";

/** A table split at one delimiter. */
export interface Sections extends Omit<Heading, "first"> {
  readonly delimiter: string;
  /** The titles and headings, if there are any. */
  readonly above: readonly Row[];
  /** From the first row of data to the last, with any empty ones between them. */
  readonly body: readonly Row[];
  /** The rows of the body that are not empty. */
  readonly rows: readonly Row[];
  readonly comments: readonly Row[];
}

export function findSections(text: string, delimiter: string, hints: TableHints): Sections {
  const { kept: all, comments } = withoutComments(splitRows(text, delimiter));
  while (all.length > 0 && isEmpty(all.at(-1)!)) all.pop();
  const { first, hasRowNames, doubt } = decideHeading(
    all,
    delimiter,
    hints.hasHeading,
    hints.mayBeAllText ?? false,
  );
  const body = all.slice(first);
  const rows = body.filter((row) => !isEmpty(row));
  if (first < 0 || rows.length === 0) tableFault(1, undefined, "it has no numbers");

  const above = all.slice(0, first).every(isEmpty) ? [] : all.slice(0, first);
  if (hasRowNames) {
    above[first - 1] = { ...above[first - 1], cells: ["", ...above[first - 1].cells] };
  }
  return { delimiter, above, body, rows, comments, hasRowNames, doubt };
}

/** Of the rows above the numbers, the first that tells these columns apart. Units may follow it. */
export function titlesOver(
  { delimiter, above, rows }: Sections,
  columns: readonly number[],
): string[] | undefined {
  const last = columns.at(-1) ?? 0;
  return above
    .filter(({ cells }) =>
      delimiter === " " ? cells.length === rows[0].cells.length : cells.length > last
    )
    .map(({ cells }) => cells.map((cell) => cell.normalize()))
    .find((titles) =>
      columns.every((k) => titles[k]) &&
      new Set(columns.map((k) => titles[k])).size === columns.length
    );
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
  // A leading column with no number in it is labels, whatever they look like: 2Y, NA or 0-17.
  const leadsWithLabels = insideMargins.length > 1 &&
    !filledCells[insideMargins[0]].some(isNumeral);
  const numeric = insideMargins.slice(leadsWithLabels ? 1 : 0).filter((k) =>
    !areLabels(filledCells[k])
  );
  return numeric.length > 0 ? numeric : insideMargins;
}

/**
 * A row with a comment's mark is data after all if it lies under the heading, is as wide as the
 * other rows, and has a number, while they have labels.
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

function areLabels(cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every(isText) && !cells.every(isNearlyNumber);
}
