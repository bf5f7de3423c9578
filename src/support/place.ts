import { quote } from "./wording.ts";

/** The line and the column of an offset, from 1. A surrogate pair is one column. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let column = 1;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 10) {
      line++;
      column = 1;
    } else if (code >> 10 !== 0x37) column++;
  }
  return { line, column };
}

export const NOT_UTF8 = "the file is in a legacy encoding, so save it as UTF-8";

export function describeCharacter(text: string, at: number): string {
  return text[at] === "\ufffd"
    ? `a character that could not be decoded (${NOT_UTF8})`
    : quote(String.fromCodePoint(text.codePointAt(at)!));
}
