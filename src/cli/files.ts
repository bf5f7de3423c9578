// Reads a file, or standard input, and unpacks it.

import { Buffer } from "node:buffer";
import { readFileSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { isGzip, isZip } from "../data_files/mod.ts";
import { InputTypeError, isInputError, LimitError } from "../support/mod.ts";

/** The path that stands for standard input, and its file descriptor. */
const STANDARD_INPUT = "-";
const STANDARD_INPUT_DESCRIPTOR = 0;
/** Standard input is read so much at a time, with such a pause when it has nothing yet. */
const CHUNK_BYTES = 65_536;
const PAUSE_MS = 5;

/**
 * The most bytes in a file, once unpacked. It is near the longest string that JavaScript can hold.
 */
const LONGEST_TEXT = 5e8;
const LONGEST_TEXT_IN_WORDS = `${LONGEST_TEXT / 1e6} MB`;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EACCES: "permission is denied",
  ERR_BUFFER_TOO_LARGE: `it unpacks to more than ${LONGEST_TEXT_IN_WORDS}`,
};

/** A file that is gzip is unpacked, whatever its name. */
export function readBytes(path: string): Uint8Array {
  const bytes = readUnpacked(path);
  if (bytes.length > LONGEST_TEXT) {
    throw new LimitError(`Cannot read the file: it is longer than ${LONGEST_TEXT_IN_WORDS}`);
  }
  if (isZip(bytes)) {
    throw new InputTypeError("Cannot read the file: it is a zip or a workbook; export it as CSV");
  }
  return bytes;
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
    const bytes = path === STANDARD_INPUT ? readStandardInput() : readFileSync(path);
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: LONGEST_TEXT }) : bytes;
  } catch (error) {
    throw new InputTypeError(`Cannot read the file: ${describeSystemError(error)}`);
  }
}

/** Another process that shares standard input may have made it non-blocking, so this can wait. */
function readStandardInput(): Uint8Array {
  const chunks: Uint8Array[] = [];
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (let total = 0; total <= LONGEST_TEXT;) {
    try {
      const length = readSync(STANDARD_INPUT_DESCRIPTOR, buffer, 0, buffer.length, null);
      if (length === 0) break;
      chunks.push(buffer.slice(0, length));
      total += length;
    } catch (error) {
      const { code } = error as { code?: string };
      // Windows ends a pipe with an error.
      if (code === "EOF") break;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
  return Buffer.concat(chunks);
}

export function describeSystemError(error: unknown): string {
  const { code = "", message } = error as { code?: string; message: string };
  if (code.startsWith("Z_")) return "its gzip data is damaged";
  return SYSTEM_ERRORS[code] ?? message;
}
