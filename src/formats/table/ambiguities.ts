// The layouts of a table that could be read in two ways. Each is refused, with the way to say which.

import { quote } from "../../support/mod.ts";
import { countsFrom, isEmpty, isNearlyNumber } from "./cell_kinds.ts";
import { type Row, tableFault } from "./cells.ts";

/** In a single column a blank line is an empty cell, unless every line is followed by one. */
export function checkNoGaps(rows: readonly Row[]): void {
  const gap = rows.find(isEmpty);
  const isDoubleSpaced = rows.length > 3 && rows.every((row, k) => isEmpty(row) === (k % 2 === 1));
  if (gap && !isDoubleSpaced) {
    tableFault(
      gap.line,
      1,
      "this cell is empty, or the line is blank; write the number, or remove the line",
    );
  }
}

/** Delimiters with nothing between them may be a spacer, or a row whose numbers are all missing. */
export function checkNoEmptyRow(rows: readonly Row[]): void {
  const gap = rows.find((row) => isEmpty(row) && row.cells.length > 1);
  if (gap) {
    tableFault(gap.line, undefined, "its cells are empty; write the numbers, or remove the row");
  }
}

/** Whether the first column is the row numbers that pandas and R write under no heading. */
export function startsWithRowNumbers(
  heading: Row | undefined,
  rows: readonly Row[],
  columns: readonly number[],
): boolean {
  if (!heading || columns[0] !== 0 || columns.length < 2) return false;
  const [corner, ...titles] = heading.cells;
  const first = rows.map(({ cells }) => cells[0]);
  const counts = countsFrom(0, first) || countsFrom(1, first);
  const isUntitled = /^(Unnamed: 0)?$/.test(corner) && columns.slice(1).every((k) => titles[k - 1]);
  if (isUntitled && counts) return true;
  const isShort = titles.length > 0 && titles.length === columns.length - 2 && rows.length > 2;
  if (!isUntitled && !(isShort && counts)) return false;
  tableFault(
    heading.line,
    1,
    "one column has no heading, so the first could be row labels or data; give it a heading, or remove it",
  );
}

/** Refuses a row that was taken for a heading but may be data. */
export function checkHeadings(
  above: readonly Row[],
  rows: readonly Row[],
  columns: readonly number[],
): void {
  const heading = above.at(-1);
  const titles = columns.map((k) => heading?.cells[k] ?? "");
  if (
    heading &&
    ((titles.every(isNearlyNumber) && heading.cells[0] !== "") ||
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
  // Under a full heading, a row that has a label like those of the data may have lost its numbers.
  const label = rows[0].cells.findIndex((cell) => cell !== "");
  const block = above.slice(above.map(isEmpty).lastIndexOf(true) + 1);
  const full = block.findIndex(({ cells }) => columns.every((k) => cells[k]));
  const suspect = block.find(({ cells }, k) => k > full && /^[^([]/.test(cells[label] ?? ""));
  if (label < columns[0] && full >= 0 && suspect) {
    tableFault(
      suspect.line,
      columns[0] + 1,
      "this row could be a second heading, or data whose numbers are missing; write them, or remove the row",
    );
  }
}

/** Refuses a first row of numbers that may be a heading, and a last row that sums the others. */
export function checkEdges(rows: readonly Row[], columns: readonly number[]): void {
  const top = columns.map((k) => rows[0].cells[k]);
  const last = rows.at(-1)!;
  const areYears = top.length > 1 && /^(19|20)\d\d$/.test(top[0]) && countsFrom(+top[0], top);
  const areIndices = top.length > 2 && countsFrom(0, top) && rows[0].line === 1 &&
    rows.slice(1).every(({ cells }) => columns.every((k) => /[.,]/.test(cells[k])));
  if (rows.length > 1 && (areYears || areIndices)) {
    tableFault(
      rows[0].line,
      undefined,
      `this row could be a heading of ${areYears ? "years" : "column numbers"} or data; write "${
        top[0]
      }.0" for data, or put a word before each number`,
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
