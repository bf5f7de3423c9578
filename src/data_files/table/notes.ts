// What the reader of a table tells its user: all that it left out, and the doubts that it settled.

import { listSome, quote } from "../../support/mod.ts";
import { hasCommentMark, isEmpty } from "./cell_kinds.ts";
import type { Row } from "./cells.ts";
import type { Columns } from "./columns.ts";
import type { TableHints } from "./hints.ts";
import type { Sections } from "./layout.ts";
import { currencyOf } from "./numerals.ts";

export function notesOn(
  sections: Sections,
  { numbers: columns, labels, unwanted }: Columns,
  { hasHeading, isLegacy }: TableHints,
): string[] {
  const notes = [
    isLegacy ? "It is not UTF-8, so it was read as Windows-1252" : undefined,
    leftOut(sections, labels, unwanted),
    hasHeading === undefined ? doubtOfHeading(sections, columns) : undefined,
    doubtOfComment(sections),
    mixedCurrencies(sections, columns),
  ];
  return notes.filter((note) => note !== undefined);
}

function leftOut(
  { above, comments, rows }: Sections,
  labels: readonly number[],
  unwanted: readonly number[],
): string | undefined {
  const lineOf = (kind: string) => ({ line, cells }: Row): string =>
    `line ${line} (${kind}, ${quote(cells.find(Boolean)!)})`;
  const samples: string[] = [];
  for (const { cells } of rows) for (const [k, cell] of cells.entries()) samples[k] ||= cell;
  const parts = [
    ...above.filter((row) => !isEmpty(row)).map(lineOf("a heading")),
    ...labels.map((k) => `column ${k + 1} (labels, ${quote(samples[k] ?? "")})`),
    ...unwanted.map((k) => `column ${k + 1} (not asked for)`),
    ...comments.map(lineOf("a comment")),
  ];
  return parts.length > 0 ? `Left out of the numbers: ${listSome(parts)}` : undefined;
}

function doubtOfHeading(
  { above, rows, doubt }: Sections,
  columns: readonly number[],
): string | undefined {
  const { line, cells } = rows[0];
  const heading = above.at(-1);
  if (heading?.cells.length === cells.length - 1 && columns[0] === 0) {
    return `Line ${heading.line} is one cell short, and column 1 was read as numbers, not as row names`;
  }
  return doubt &&
    `Line ${line} was read as numbers, but could be ${doubt.likeness}; pass --heading yes or --heading no`;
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
