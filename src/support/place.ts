import { quote } from "./wording.ts";

const LINE_FEED = 0x0a;

/** Whether a UTF-16 code unit is the second half of a surrogate pair. */
function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}

/** The line and the column of an offset, from 1. A surrogate pair is one column. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let column = 1;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === LINE_FEED) {
      line++;
      column = 1;
    } else if (!isLowSurrogate(code)) {
      column++;
    }
  }
  return { line, column };
}

export const NOT_UTF8 = "the file is in a legacy encoding, so save it as UTF-8";

/** The character at an offset, for a message. A decoder leaves U+FFFD where it met a bad byte. */
export function describeCharacter(text: string, at: number): string {
  return text[at] === "\ufffd"
    ? `a character that could not be decoded (${NOT_UTF8})`
    : quote(String.fromCodePoint(text.codePointAt(at)!));
}
