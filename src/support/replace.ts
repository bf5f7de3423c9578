import type { Budget } from "./budget.ts";

/** A piece of a text, which does not part a carriage return from its line feed. */
const PIECE = /[^]{1,9999}\n?/g;
/** The memory for each character: two bytes in its piece, and two once the pieces are joined. */
const BYTES_PER_CHARACTER = 4;

/** Splits and joins piece by piece, as `replace` may keep tens of bytes for every match. */
export function replaceWithin(text: string, pattern: RegExp, by: string, budget: Budget): string {
  if (text.search(pattern) < 0) return text;
  budget.reserve(BYTES_PER_CHARACTER * text.length, "its text");
  return text.replace(PIECE, (piece) => piece.split(pattern).join(by));
}
