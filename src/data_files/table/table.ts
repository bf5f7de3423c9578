// Reads a table of numbers from CSV and its kin. Titles, a heading and columns of labels are
// passed over. Whatever could be read in two ways is refused, with the way to say which.

import { count, NOT_UTF8, quote } from "../../support/mod.ts";
import {
  checkEmptyRows,
  checkFirstRow,
  checkHeadings,
  checkLastRow,
  startsWithRowNumbers,
} from "./ambiguities.ts";
import { findDelimiter, type Row, tableFault } from "./cells.ts";
import { findDecimalMark, isOneColumn, type TableHints } from "./decimal_marks.ts";
import { findSections, numberColumns, type Sections } from "./layout.ts";
import { notesOn } from "./notes.ts";
import { type DecimalMark, isNumeral, readNumeral } from "./numerals.ts";

export type { TableHints };

/** The numbers of a table, and where they were found. */
export interface Table {
  readonly rows: number[][];
  readonly firstLine: number;
  /** The columns that were passed over as labels, from 1. */
  readonly labelColumns: number[];
  /** A name for each row and for each column of numbers, where all have one. */
  readonly rowLabels: string[] | undefined;
  readonly headings: string[] | undefined;
  /** For the user to read: what was left out, and what was taken one way but may mean another. */
  readonly notes: string[];
}

export function readTable(source: string, hints: TableHints = {}): Table {
  if (source.startsWith("%%MatrixMarket")) {
    tableFault(1, undefined, "it is a Matrix Market file; give a sparse matrix as JSON triplets");
  }

  // Split into cells. A single column is split again, at a delimiter that no number holds.
  const text = plainText(source);
  let sections = findSections(text, findDelimiter(text), hints.hasHeading);
  if (isOneColumn(sections, hints)) sections = findSections(text, ";", hints.hasHeading);
  const { rows } = sections;

  // Tell the columns of numbers from those of labels.
  const columns = numberColumns(sections);
  const hasRowNumbers = startsWithRowNumbers(sections, columns);
  if (hasRowNumbers) columns.shift();
  const labelColumns = otherFilledColumns(rows, columns);

  // Refuse what is in doubt. Among labelled rows, an empty one is only a spacer.
  if (labelColumns.every((k) => !rows[0].cells[k - 1])) checkEmptyRows(sections, columns);
  if (hints.hasHeading === undefined) {
    checkHeadings(sections, columns);
    checkFirstRow(sections, columns);
  }
  checkLastRow(sections);

  const mark = hints.decimalMark ?? findDecimalMark(sections, columns);
  const numbers = rows.map((row) => readNumbers(row, columns, mark));
  return {
    rows: numbers,
    firstLine: rows[0].line,
    labelColumns,
    rowLabels: rowLabelsOf(
      rows,
      labelColumns.slice(hasRowNumbers && !sections.hasRowNames ? 1 : 0),
    ),
    headings: headingsOf(sections, columns),
    notes: notesOn(sections, columns, labelColumns, hints),
  };
}

/** The first column of labels that tells the rows apart, or else all of them together. */
function rowLabelsOf(rows: readonly Row[], labelColumns: readonly number[]): string[] | undefined {
  const labelsIn = (columns: readonly number[]): string[] =>
    rows.map(({ cells }) => columns.map((k) => cells[k - 1] ?? "").join(" ").trim().normalize());
  const telling = labelColumns.find((k) => new Set(labelsIn([k])).size === rows.length);
  const labels = labelsIn(telling ? [telling] : labelColumns);
  return labels.every(Boolean) ? labels : undefined;
}

/** Of the rows right above the numbers, the first that tells the columns apart. Units may follow. */
function headingsOf(
  { delimiter, above, rows }: Sections,
  columns: readonly number[],
): string[] | undefined {
  const candidates = above.filter(({ cells }) =>
    delimiter === " " ? cells.length === rows[0].cells.length : cells.length > columns.at(-1)!
  )
    .map(({ cells }) => columns.map((k) => (cells[k] ?? "").normalize()))
    .filter((titles) => titles.every(Boolean));
  return candidates.find((titles) => new Set(titles).size === titles.length);
}

/**
 * With line feeds for line breaks, Markdown's fences as comments, and full-width forms in ASCII.
 */
function plainText(source: string): string {
  return source
    .replace(/\r\n?/g, "\n")
    .replace(/^```.*$/gm, "# ```")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}

/** The columns, from 1, in which some row has a cell that is not among `columns`, from 0. */
function otherFilledColumns(rows: readonly Row[], columns: readonly number[]): number[] {
  const isRead = new Set(columns);
  const others = rows.flatMap(({ cells }) =>
    [...cells.keys()].filter((k) => cells[k] !== "" && !isRead.has(k))
  );
  return [...new Set(others)].sort((a, b) => a - b).map((k) => k + 1);
}

function readNumbers(row: Row, columns: readonly number[], mark: DecimalMark): number[] {
  const width = columns.at(-1)! + 1;
  return columns.map((k) => {
    const value = readNumeral(row.cells[k] ?? "", mark);
    if (value === undefined) failAtCell(row, k, width);
    return value;
  });
}

/** Says why cell k of a row is not a number. */
function failAtCell({ line, cells }: Row, k: number, width: number): never {
  if (k >= cells.length) {
    tableFault(line, undefined, `this row has ${count(k, "cell")} but another has ${width}`);
  }
  const cell = cells[k];
  if (cell === "") tableFault(line, k + 1, "this cell is empty; write 0 if that is meant");

  let hint = "";
  if (cell.includes("\ufffd")) hint = `; ${NOT_UTF8}`;
  else if (isNumeral(cell)) hint = " with the decimal mark of the other cells";
  tableFault(line, k + 1, `${quote(cell)} is not a finite number${hint}`);
}
