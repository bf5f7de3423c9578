// Reads a table of numbers from CSV and its kin. Titles, a heading and columns of labels are
// passed over. Whatever could be read in two ways is refused, with the way to say which.

import { foldName, namesSize } from "../../model/mod.ts";
import { count, NOT_UTF8, quote } from "../../support/mod.ts";
import {
  checkEmptyRows,
  checkFirstRow,
  checkHeadings,
  checkLastRow,
  checkTotalColumn,
} from "./ambiguities.ts";
import { findDelimiter, type Row, tableFault } from "./cells.ts";
import { sortColumns } from "./columns.ts";
import { findDecimalMark, isOneColumn } from "./decimal_marks.ts";
import type { TableHints } from "./hints.ts";
import { findSections, titlesOver } from "./layout.ts";
import { notesOn } from "./notes.ts";
import { type DecimalMark, isNumeral, readNumeral } from "./numerals.ts";

/** A column of labels. */
export interface TextColumn {
  readonly title: string | undefined;
  readonly cells: readonly string[];
}

/** The numbers of a table, and where they were found. */
export interface Table {
  readonly rows: number[][];
  readonly firstLine: number;
  /** The columns that were passed over as labels, from 1. */
  readonly labelColumns: number[];
  /** What those hold, but for the row numbers of pandas. */
  readonly texts: readonly TextColumn[];
  /** A name for each column of numbers, where all have one. */
  readonly headings: string[] | undefined;
  /** Whether those columns were picked by their headings. */
  readonly arePicked: boolean;
  /** For the user to read: what was left out, and what was taken one way but may mean another. */
  readonly notes: string[];
}

const INFINITY = /^([-+−]?)(inf(inity)?|∞)$/i;

export function readTable(source: string, hints: TableHints = {}): Table {
  if (source.startsWith("%%MatrixMarket")) {
    tableFault(1, undefined, "it is a Matrix Market file; give a sparse matrix as JSON triplets");
  }

  // Split into cells. A single column is split again, at a delimiter that no number holds.
  const text = plainText(source);
  let sections = findSections(text, findDelimiter(text), hints);
  if (isOneColumn(sections, hints)) sections = findSections(text, ";", hints);
  const { rows } = sections;
  const sorted = sortColumns(sections, hints);
  const { numbers: columns, labels, titles, arePicked } = sorted;
  if (columns.length === 0 && !hints.mayBeAllText) tableFault(1, undefined, "it has no numbers");

  // Refuse what is in doubt. Among labelled rows, an empty one is only a spacer.
  if (labels.every((k) => !rows[0].cells[k])) checkEmptyRows(sections, columns);
  if (hints.hasHeading === undefined && columns.length > 0) {
    checkHeadings(sections, columns);
    if (!arePicked) checkFirstRow(sections);
  }
  checkLastRow(sections);

  const mark = hints.decimalMark ?? findDecimalMark(sections, columns, sorted.unwanted);
  const isOptional = (k: number): boolean =>
    arePicked && !!hints.optional?.some((name) => foldName(name) === foldName(titles[k]));
  const optional = new Set(columns.filter(isOptional));
  const numbers = rows.map((row) => readNumbers(row, columns, mark, optional));
  const ownTitles = arePicked ? titles : titlesOver(sections, columns);
  const headings = ownTitles && columns.map((k) => ownTitles[k]);
  if (headings && !arePicked) checkTotalColumn(sections, columns, headings, numbers);
  return {
    rows: numbers,
    firstLine: rows[0].line,
    labelColumns: labels.map((k) => k + 1),
    texts: labels.slice(sorted.hasRowNumbers && !sections.hasRowNames ? 1 : 0).map((k) => ({
      title: titles[k],
      cells: rows.map(({ cells }) => (cells[k] ?? "").normalize()),
    })),
    headings,
    arePicked,
    notes: notesOn(sections, sorted, hints),
  };
}

/**
 * Of the columns that tell the rows apart, the one that is headed as their size is, or the first.
 * With none, all the columns together.
 */
export function rowLabelsOf(
  texts: readonly TextColumn[],
  size: string = "",
): TextColumn | undefined {
  const distinct = texts.filter(({ cells }) => new Set(cells).size === cells.length);
  const telling = distinct.find(({ title }) => namesSize(title, size)) ?? distinct.at(0);
  const joined = texts[0]?.cells.map((_, i) => texts.map(({ cells }) => cells[i]).join(" ").trim());
  const column = telling ?? (joined && { title: texts[0].title, cells: joined });
  return column?.cells.every(Boolean) ? column : undefined;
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

function readNumbers(
  row: Row,
  columns: readonly number[],
  mark: DecimalMark,
  optional: ReadonlySet<number>,
): number[] {
  const width = columns.at(-1)! + 1;
  return columns.map((k) => {
    const value = readNumeral(row.cells[k] ?? "", mark);
    if (value !== undefined) return value;
    if (row.cells[k] === "" && optional.has(k)) return NaN;
    const [, sign] = INFINITY.exec(row.cells[k] ?? "") ?? failAtCell(row, k, width);
    return sign === "" || sign === "+" ? Infinity : -Infinity;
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
