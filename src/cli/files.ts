// Reads a file, or standard input, as text.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { decodeText, isGzip, isZip } from "../formats/mod.ts";
import { InputTypeError, isInputError, LimitError } from "../support/mod.ts";

/** The path that stands for standard input, and its file descriptor. */
const STANDARD_INPUT = "-";
const STANDARD_INPUT_DESCRIPTOR = 0;

/**
 * The most bytes in a file, once unpacked. It is near the longest string that JavaScript can hold.
 */
const LONGEST_TEXT = 5e8;
const LONGEST_TEXT_IN_WORDS = `${LONGEST_TEXT / 1e6} MB`;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ERR_BUFFER_TOO_LARGE: `it unpacks to more than ${LONGEST_TEXT_IN_WORDS}`,
};

/** A file that is gzip is unpacked, whatever its name. */
export function readText(path: string): string {
  const bytes = readUnpacked(path);
  if (bytes.length > LONGEST_TEXT) {
    throw new LimitError(`Cannot read the file: it is longer than ${LONGEST_TEXT_IN_WORDS}`);
  }
  if (isZip(bytes)) {
    throw new InputTypeError("Cannot read the file: it is a zip or a workbook; export it as CSV");
  }
  return decodeText(bytes);
}

/** Runs `work`, and puts a file's path or a flag in front of any complaint about the input. */
export function blaming<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) {
      const name = source === STANDARD_INPUT ? "standard input" : source;
      error.message = `${name}: ${error.message}`;
    }
    throw error;
  }
}

function readUnpacked(path: string): Uint8Array {
  try {
    const bytes = readFileSync(path === STANDARD_INPUT ? STANDARD_INPUT_DESCRIPTOR : path);
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: LONGEST_TEXT }) : bytes;
  } catch (error) {
    throw new InputTypeError(`Cannot read the file: ${describeSystemError(error)}`);
  }
}

function describeSystemError(error: unknown): string {
  const { code = "", message } = error as { code?: string; message: string };
  if (code.startsWith("Z_")) return "its gzip data is damaged";
  return SYSTEM_ERRORS[code] ?? message;
}
