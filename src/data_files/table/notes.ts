// What the reader of a table tells its user: all that it left out, and the doubts that it settled.

import { listSome, quote } from "../../support/mod.ts";
import { YEAR } from "./ambiguities.ts";
import { countsFrom, hasCommentMark, isEmpty } from "./cell_kinds.ts";
import type { Row } from "./cells.ts";
import type { TableHints } from "./decimal_marks.ts";
import type { Sections } from "./layout.ts";
import { currencyOf } from "./numerals.ts";

/** `columns` hold the numbers and count from 0. `labelColumns` count from 1. */
export function notesOn(
  sections: Sections,
  columns: readonly number[],
  labelColumns: readonly number[],
  { hasHeading, isLegacy }: TableHints,
): string[] {
  const notes = [
    isLegacy ? "It is not UTF-8, so it was read as Windows-1252" : undefined,
    leftOut(sections, labelColumns),
    hasHeading === undefined ? doubtOfHeading(sections, columns) : undefined,
    doubtOfComment(sections),
    mixedCurrencies(sections, columns),
  ];
  return notes.filter((note) => note !== undefined);
}

function leftOut(
  { above, comments, rows }: Sections,
  labelColumns: readonly number[],
): string | undefined {
  const lineOf = (kind: string) => ({ line, cells }: Row): string =>
    `line ${line} (${kind}, ${quote(cells.find(Boolean)!)})`;
  const samples: string[] = [];
  for (const { cells } of rows) for (const [k, cell] of cells.entries()) samples[k] ||= cell;
  const parts = [
    ...above.filter((row) => !isEmpty(row)).map(lineOf("a heading")),
    ...labelColumns.map((k) => `column ${k} (labels, ${quote(samples[k - 1])})`),
    ...comments.map(lineOf("a comment")),
  ];
  return parts.length > 0 ? `Left out of the numbers: ${listSome(parts)}` : undefined;
}

function doubtOfHeading({ above, rows }: Sections, columns: readonly number[]): string | undefined {
  const { line, cells } = rows[0];
  const heading = above.at(-1);
  if (heading?.cells.length === cells.length - 1 && columns[0] === 0) {
    return `Line ${heading.line} is one cell short, and column 1 was read as numbers, not as row names`;
  }
  if (heading || rows.length < 2) return undefined;
  const top = columns.map((k) => cells[k]);
  let likeness: string;
  if (countsFrom(0, top)) likeness = "the 0,1,2 that pandas writes as a heading";
  else if (top.every((cell) => YEAR.test(cell))) likeness = "a heading of years";
  else if (columns[0] > 0 && top.length > 1 && countsFrom(1, top)) likeness = "a heading";
  else return undefined;
  return `Line ${line} was read as numbers, but could be ${likeness}; pass --heading yes or --heading no`;
}

function doubtOfComment({ rows }: Sections): string | undefined {
  const marked = rows.filter(hasCommentMark);
  if (marked.length === 0) return undefined;
  return `Read as data, though "#" could mark a comment: ${
    listSome(marked.map(({ line }) => `line ${line}`))
  }`;
}

function mixedCurrencies({ rows }: Sections, columns: readonly number[]): string | undefined {
  for (const k of columns) {
    const currencies = new Set(rows.map(({ cells }) => currencyOf(cells[k])).filter(Boolean));
    if (currencies.size > 1) {
      return `Column ${k + 1} mixes ${listSome([...currencies])}, which were not converted`;
    }
  }
  return undefined;
}
