// The layouts of a table that could be read in two ways. Each is refused, with the way to say
// which. `columns` are those that hold numbers, from 0.

import { quote } from "../../support/mod.ts";
import { countsFrom, isEmpty, isNearlyNumber } from "./cell_kinds.ts";
import { tableFault } from "./cells.ts";
import { SHORTEST_NUMBERING } from "./heading.ts";
import type { Sections } from "./layout.ts";

/** With fewer lines than this, blank ones between the others do not show double spacing. */
const FEWEST_DOUBLE_SPACED_LINES = 4;
/** A total may miss the sum of its rounded parts by this fraction. */
const ROUNDED = 0.005;

/** Words that read as a title, and not as the names of columns. */
const SENTENCE = /^\p{Lu}\p{Ll}+( \p{Ll}+)+$/u;
const TOTAL = /^((grand|row) )?(totals?|sum):?$/i;
const SUMMARY_WORD = /total|sum|gesamt|somme|\ball\b|overall|average|mean/i;
const SUMMARY = /^((grand )?totals?|sum|average|mean):?$/i;

/** Whether the first column is the row numbers that pandas and R write under no heading. */
export function startsWithRowNumbers(
  { above, rows, hasRowNames }: Sections,
  columns: readonly number[],
): boolean {
  const heading = above.at(-1);
  if (!heading || columns[0] !== 0 || columns.length < 2) return false;
  if (hasRowNames) return true;

  const firstColumn = rows.map(({ cells }) => cells[0]);
  const isNumbering = countsFrom(0, firstColumn) || countsFrom(1, firstColumn);
  const aloneHasNoTitle = /^(Unnamed: 0)?$/.test(heading.cells[0]) &&
    columns.slice(1).every((k) => heading.cells[k]);
  if (aloneHasNoTitle && isNumbering) return true;

  const isOneTitleShort = heading.cells.length > 1 && heading.cells.length === columns.length - 1;
  // Row numbers that were filtered or sorted are still whole and distinct.
  const areWhole = (cells: readonly string[]): boolean => cells.every((cell) => /^\d+$/.test(cell));
  const couldBeNames = areWhole(firstColumn) && new Set(firstColumn).size === rows.length &&
    (isNumbering && rows.length >= SHORTEST_NUMBERING ||
      !SENTENCE.test(heading.cells.join(" ")) && !rows.every(({ cells }) => areWhole(cells)));
  if (isOneTitleShort && couldBeNames) {
    tableFault(
      heading.line,
      1,
      "one column has no heading, so the first could be row labels or data; " +
        "for labels pass --heading yes, and for data give it a heading",
    );
  }
  if (aloneHasNoTitle) {
    tableFault(
      heading.line,
      1,
      "one column has no heading, so the first could be row labels or data; " +
        "give it a heading, or remove it",
    );
  }
  return false;
}

/** For a table without row labels: refuses an empty row that may stand for missing numbers. */
export function checkEmptyRows(sections: Sections, columns: readonly number[]): void {
  if (columns.length === 1) checkBlankLines(sections);
  else if (sections.delimiter !== " ") checkEmptyCells(sections);
}

/** Refuses a row that was taken for a heading but may be data. */
export function checkHeadings(sections: Sections, columns: readonly number[]): void {
  checkHeadingOfNearNumbers(sections, columns);
  checkSecondHeading(sections, columns);
}

/** Refuses a first row of numbers that may be a heading. */
export function checkFirstRow({ rows, doubt }: Sections): void {
  if (doubt?.verdict !== "ask") return;
  const reason = `this row could be ${doubt.likeness} or data; pass --heading yes or --heading no`;
  tableFault(rows[0].line, undefined, reason);
}

/**
 * Refuses a last column with the title of a total, and any other that is the total that it says.
 */
export function checkTotalColumn(
  { above }: Sections,
  columns: readonly number[],
  headings: readonly string[],
  numbers: readonly (readonly number[])[],
): void {
  const sums = numbers.map((row) => row.reduce((sum, value) => sum + value, 0));
  const isSummary = (title: string, c: number): boolean => {
    if (c === headings.length - 1 && TOTAL.test(title)) return true;
    const parts = /average|mean/i.test(title) ? headings.length - 1 : 1;
    return SUMMARY_WORD.test(title) &&
      numbers.every((row, i) =>
        Math.abs(sums[i] - (parts + 1) * row[c]) <= ROUNDED * Math.abs(sums[i])
      );
  };
  const c = headings.length > 1 ? headings.findIndex(isSummary) : -1;
  if (c < 0) return;
  const reason = `${
    quote(headings[c])
  } looks like a total and not data; remove the column or rename it`;
  tableFault(above.at(-1)!.line, columns[c] + 1, reason);
}

/** Refuses a last row that sums the others. */
export function checkLastRow({ rows }: Sections): void {
  const { line, cells } = rows.at(-1)!;
  const k = cells.findIndex((cell) => SUMMARY.test(cell));
  if (k < 0) return;

  const reason = `${
    quote(cells[k])
  } looks like a summary and not data; remove the row or rename it`;
  tableFault(line, k + 1, reason);
}

/** In a single column a blank line is an empty cell, unless every line is followed by one. */
function checkBlankLines({ above, body }: Sections): void {
  // A blank line under the heading counts too.
  const startsBlank = above.length > 0 && isEmpty(above.at(-1)!);
  const lines = startsBlank ? above.slice(-2).concat(body) : body;

  const blank = lines.find(isEmpty);
  const isDoubleSpaced = lines.length >= FEWEST_DOUBLE_SPACED_LINES &&
    lines.every((row, k) => isEmpty(row) === (k % 2 === 1));
  if (!blank || isDoubleSpaced) return;

  const reason = "this cell is empty, or the line is blank; write the number, or remove the line";
  tableFault(blank.line, 1, reason);
}

/** Delimiters with nothing between them may be a spacer, or a row whose numbers are all missing. */
function checkEmptyCells({ body }: Sections): void {
  const empty = body.find((row) => isEmpty(row) && row.cells.length > 1);
  if (!empty) return;
  tableFault(empty.line, undefined, "its cells are empty; write the numbers, or remove the row");
}

/** Titles such as "12 kg", or "about 12" under another heading, may be the first row of data. */
function checkHeadingOfNearNumbers({ above }: Sections, columns: readonly number[]): void {
  const heading = above.at(-1);
  if (!heading) return;

  const titles = columns.map((k) => heading.cells[k] ?? "");
  const areNearlyNumbers = titles.every(isNearlyNumber) && heading.cells[0] !== "";
  const endsInNumber = columns.length === 1 && above.length > 1 && /\s\d+$/.test(titles[0]);
  if (!areNearlyNumbers && !endsInNumber) return;

  tableFault(
    heading.line,
    columns[0] + 1,
    `${quote(titles[0])} could be a heading or a number with words around it; ` +
      "pass --heading yes, or remove the words",
  );
}

/**
 * Under a full heading, a row that has a label like those of the data may have lost its numbers.
 */
function checkSecondHeading({ above, rows }: Sections, columns: readonly number[]): void {
  const labelColumn = rows[0].cells.findIndex((cell) => cell !== "");
  const hasLabels = labelColumn < columns[0];
  if (!hasLabels) return;

  const lastBlank = above.map(isEmpty).lastIndexOf(true);
  const headings = above.slice(lastBlank + 1);
  const full = headings.findIndex(({ cells }) => columns.every((k) => cells[k]));
  if (full < 0) return;

  // A cell that opens with a bracket is a unit, and not a label.
  const suspect = headings.slice(full + 1).find(({ cells }) =>
    /^[^([]/.test(cells[labelColumn] ?? "")
  );
  if (!suspect) return;

  tableFault(
    suspect.line,
    columns[0] + 1,
    "this row could be a second heading, or data whose numbers are missing; " +
      "write them, or remove the row",
  );
}
