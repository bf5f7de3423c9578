// Decides what the points and the commas in a table's numbers mean.

import { quote } from "../../support/mod.ts";
import { tableFault } from "./cells.ts";
import type { TableHints } from "./hints.ts";
import type { Sections } from "./layout.ts";
import { type DecimalMark, isNumeral, readNumeral } from "./numerals.ts";

/** Whether the commas or spaces that seemed to separate cells belong to the numbers, as in 1,5. */
export function isOneColumn({ delimiter, rows }: Sections, hints: TableHints): boolean {
  if (delimiter !== "," && delimiter !== " ") return false;
  const split = rows.find(({ cells }) => cells.length > 1);
  if (!split || !rows.every(({ cells }) => isNumeral(cells.join(delimiter)))) return false;

  // Each line could be one number. Rows of different lengths, or several rows where a list is
  // wanted, are signs that it is.
  const isRagged = rows.some(({ cells }) => cells.length !== split.cells.length);
  const needsOneColumn = hints.isList === true && rows.length > 1;
  if (delimiter === " ") return isRagged;
  if (hints.decimalMark) return hints.decimalMark === "," || needsOneColumn;
  if (!isRagged && !needsOneColumn) return false;

  tableFault(
    split.line,
    undefined,
    `${quote(split.cells.join())} could be one number or two; ` +
      "if the comma is a decimal mark, pass --decimal comma",
  );
}

/**
 * The mark of the first cell that can be read in only one way. Without such a cell, it is the usual
 * one for the delimiter, unless a cell such as 1,234 has the other mark and so leaves a doubt.
 * The `others` are columns that are passed over, but may show the mark.
 */
export function findDecimalMark(
  { delimiter, rows }: Sections,
  columns: readonly number[],
  others: readonly number[],
): DecimalMark {
  const usualMark = delimiter === ";" ? "," : ".";
  const all = columns.concat(others);
  let doubt: { line: number; column: number; cell: string } | undefined;

  for (const { line, cells } of rows) {
    for (const k of all) {
      if (k >= cells.length) continue;
      const cell = cells[k];
      const withPoint = readNumeral(cell, ".");
      const withComma = readNumeral(cell, ",");
      if (withPoint === withComma) continue;
      if (withPoint === undefined) return ",";
      if (withComma === undefined) return ".";

      const mark = cell.includes(",") ? "," : ".";
      if (mark !== usualMark && !others.includes(k)) doubt ??= { line, column: k + 1, cell };
    }
  }
  if (!doubt) return usualMark;

  const { line, column, cell } = doubt;
  const readings = `${readNumeral(cell, ".")} or ${readNumeral(cell, ",")}`;
  tableFault(
    line,
    column,
    `${quote(cell)} could be ${readings}; pass --decimal point or --decimal comma`,
  );
}
