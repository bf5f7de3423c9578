// Splits delimited text into rows of cells.

import { InputSyntaxError } from "../../support/mod.ts";

export interface Row {
  /** The line that it starts on, from 1. */
  readonly line: number;
  readonly cells: string[];
}

export function tableFault(line: number, column: number | undefined, reason: string): never {
  throw new InputSyntaxError(
    `Cannot read the table at line ${line}${column ? `, column ${column}` : ""}: ${reason}`,
  );
}

/**
 * The delimiter of the last lines, which are data even where the first are titles. A space means
 * any run of them.
 */
export function findDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\n/.exec(text)?.[1];
  if (declared) return declared;
  const lines = text.replace(/"[^"]*"/g, "0").split("\n").filter((line) =>
    /\d/.test(line) && !/^\s*#/.test(line)
  );
  const tail = lines.slice(-Math.ceil(lines.length / 2));
  const has = (pattern: RegExp): boolean => tail.some((line) => pattern.test(line));
  return has(/;/)
    ? ";"
    : has(/\|/)
    ? "|"
    : has(/[^,\s][ ]*\t+[ ]*[^,\s]/)
    ? "\t"
    : has(/,/)
    ? ","
    : has(/\S +\S/)
    ? " "
    : ",";
}

/** Cells are trimmed, and may be quoted, with "" for a quote inside. */
export function splitRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  const isPadding = (character: string): boolean =>
    character === " " || (character === "\t" && delimiter !== "\t");
  for (let at = 0, line = 1; at < text.length; at++, line++) {
    const row: Row = { line, cells: [] };
    for (;; at++) {
      while (isPadding(text[at])) at++;
      let quoted = "";
      while (text[at] === '"') {
        const close = text.indexOf('"', at + 1);
        if (close < 0) tableFault(line, row.cells.length + 1, "a quote is not closed");
        quoted += text.slice(at + 1, text[close + 1] === '"' ? close + 1 : close);
        at = close + 1;
      }
      const start = at;
      while (at < text.length && text[at] !== delimiter && text[at] !== "\n") at++;
      line += quoted.split("\n").length - 1;
      row.cells.push((quoted + text.slice(start, at)).replace(/[\u200b\ufeff]/g, "").trim());
      if (text[at] !== delimiter) break;
    }
    rows.push(row);
  }
  return rows;
}
