// Decodes the files that spreadsheets and older tools save, which need not be Unicode.

import { decodeText, encodingOf, startsWith } from "./text.ts";

/** The characters of Windows-1252 from 0x80 to 0x9f. Some runtimes decode them as Latin-1 would. */
const BEYOND_LATIN_1 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const FIRST_BEYOND = 0x80;

const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** As `decodeText`, but bytes that are not UTF-8 are taken for Windows-1252. */
export function decodeFile(bytes: Uint8Array): { text: string; isLegacy: boolean } {
  const isMarked = encodingOf(bytes) !== "utf-8" || startsWith(bytes, UTF8_MARK);
  if (isMarked || isUtf8(bytes)) return { text: decodeText(bytes), isLegacy: false };

  const units = Uint16Array.from(
    bytes,
    (byte) => BEYOND_LATIN_1.charCodeAt(byte - FIRST_BEYOND) || byte,
  );
  return { text: new TextDecoder("utf-16le").decode(units), isLegacy: true };
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
