// Splits a line of an MPS file into its fields: at white space, or at the fixed columns.

import { type Lines, wordsOf } from "../lines.ts";

/** The fields that are not empty. */
export type Splitter = (line: string, lines: Lines) => string[];

/**
 * Where each of the six fields starts, from 0, and where the last ends. Card numbers may follow.
 */
const FIELD_STARTS = [1, 4, 14, 24, 39, 49, 72];
/** A "$" at the start of one of these fields opens a comment. */
const COMMENT_FIELDS = [2, 4];

/** A "$" that stands alone opens a comment. With more after it, it may be a name. */
export function freeFields(line: string): string[] {
  const words = wordsOf(line);
  const comment = words.indexOf("$", 2);
  return comment < 0 ? words : words.slice(0, comment);
}

/** Here a name may hold spaces. */
export function fixedFields(line: string, lines: Lines): string[] {
  const fields: string[] = [];
  for (let k = 0; k + 1 < FIELD_STARTS.length; k++) {
    const start = FIELD_STARTS[k];
    if (COMMENT_FIELDS.includes(k) && line[start] === "$") break;
    if (/\S/.test(line[start - 1] ?? "")) {
      lines.fail(`column ${start} must be blank in the fixed format, which names with spaces need`);
    }
    const field = line.slice(start, FIELD_STARTS[k + 1]).trim();
    if (field !== "") fields.push(field);
  }
  return fields;
}
