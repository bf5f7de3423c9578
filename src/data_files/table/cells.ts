// Splits delimited text into rows of cells.

import { InputSyntaxError } from "../../support/mod.ts";
import { isNumeral } from "./numerals.ts";

export interface Row {
  /** The line that it starts on, from 1. */
  readonly line: number;
  readonly cells: string[];
  /** How many cells at its start are in quotes. */
  readonly quotedAtStart: number;
}

/** The delimiters in the order in which they are tried, each with what shows it in a line. */
const DELIMITERS: readonly { delimiter: string; evidence: RegExp }[] = [
  { delimiter: ";", evidence: /;/ },
  { delimiter: "|", evidence: /\|/ },
  // A tab next to a comma is only padding.
  { delimiter: "\t", evidence: /[^,\s][ ]*\t+[ ]*[^,\s]/ },
  { delimiter: ",", evidence: /,/ },
  { delimiter: " ", evidence: /\S +\S/ },
];

/** Throws a fault in a cell, or without a column in a whole row. Both count from 1. */
export function tableFault(line: number, column: number | undefined, reason: string): never {
  const place = column ? `line ${line}, column ${column}` : `line ${line}`;
  throw new InputSyntaxError(`Cannot read the table at ${place}: ${reason}`);
}

/**
 * The delimiter that a first line such as "sep=;" declares, or else that of the later half of the
 * lines, which are data even where the first are titles. A space means any run of them.
 */
export function findDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\n/.exec(text)?.[1];
  if (declared) return declared;

  const unquoted = text.replace(/"[^"]*"/g, "0");
  const dataLines = unquoted.split("\n").filter((line) => /\d/.test(line) && !/^\s*#/.test(line));
  const laterHalf = dataLines.slice(Math.floor(dataLines.length / 2));
  const shown = DELIMITERS.filter(({ evidence }) => laterHalf.some((line) => evidence.test(line)));
  const [first = ",", ...others] = shown.map(({ delimiter }) => delimiter);

  // A sign that some line lacks, and that sets no number apart, may just be part of a label.
  const setsNumbersApart = (delimiter: string): boolean =>
    laterHalf.every((line) =>
      line.includes(delimiter) && line.split(delimiter).some((cell) => isNumeral(cell.trim()))
    );
  const isInEveryLine = unquoted.split("\n").every((line) => !line.trim() || line.includes(first));
  if (!";|".includes(first) || isInEveryLine || setsNumbersApart(first)) return first;
  return others.find((delimiter) => delimiter !== " " && setsNumbersApart(delimiter)) ?? first;
}

/** Cells are trimmed, and may be quoted, with "" for a quote inside. */
export function splitRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let at = 0;
  let line = 1;
  let quotedAtStart = 0;

  function isPadding(character: string): boolean {
    return character === " " || (character === "\t" && delimiter !== "\t");
  }

  /** The quoted text at `at`, if there is any. It may hold delimiters and line breaks. */
  function readQuoted(column: number): string {
    let quoted = "";
    while (text[at] === '"') {
      const close = text.indexOf('"', at + 1);
      if (close < 0) tableFault(line, column, "a quote is not closed");
      const isDoubled = text[close + 1] === '"';
      quoted += text.slice(at + 1, isDoubled ? close + 1 : close);
      at = close + 1;
    }
    line += quoted.split("\n").length - 1;
    return quoted;
  }

  /** Reads up to the next delimiter or the end of the line. */
  function readCell(column: number): string {
    while (isPadding(text[at])) at++;
    if (text[at] === '"' && column === quotedAtStart + 1) quotedAtStart++;
    const quoted = readQuoted(column);
    const start = at;
    while (at < text.length && text[at] !== delimiter && text[at] !== "\n") at++;
    const cell = quoted + text.slice(start, at);
    return cell.replace(/[\u200b\ufeff]/g, "").trim();
  }

  while (at < text.length) {
    const firstLine = line;
    quotedAtStart = 0;
    const cells = [readCell(1)];
    while (text[at] === delimiter) {
      at++;
      cells.push(readCell(cells.length + 1));
    }
    rows.push({ line: firstLine, cells, quotedAtStart });
    at++;
    line++;
  }
  return rows;
}
