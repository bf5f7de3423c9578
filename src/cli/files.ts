// Turns files and flags into a problem.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { decodeText, isGzip, readJson, readTable, type Table } from "../formats/mod.ts";
import { type Params, parseModel } from "../model/mod.ts";
import { checkKeys } from "../problem/mod.ts";
import type { ModelData, ProblemData } from "../solve.ts";
import { Budget, InputTypeError, isInputError, LimitError, quote } from "../support/mod.ts";
import { type Flags, readNumber, usage } from "./flags.ts";

/** Near the longest string that JavaScript can hold. */
const LONGEST_TEXT = 5e8;

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ERR_BUFFER_TOO_LARGE: `it unpacks to more than ${LONGEST_TEXT / 1e6} MB`,
};

function readText(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path === "-" ? 0 : path);
    if (isGzip(bytes)) bytes = gunzipSync(bytes, { maxOutputLength: LONGEST_TEXT });
  } catch (error) {
    const { code = "", message } = error as { code?: string; message: string };
    throw new InputTypeError(
      `Cannot read the file: ${
        SYSTEM_ERRORS[code] ?? (code.startsWith("Z_") ? "its gzip data is damaged" : message)
      }`,
    );
  }
  if (bytes.length > LONGEST_TEXT) {
    throw new LimitError(`Cannot read the file: it is longer than ${LONGEST_TEXT / 1e6} MB`);
  }
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    throw new InputTypeError("Cannot read the file: it is a zip or a workbook; export it as CSV");
  }
  return decodeText(bytes);
}

/** Puts the name of a file in front of any complaint about it. */
export function about<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) {
      error.message = `${path === "-" ? "standard input" : path}: ${error.message}`;
    }
    throw error;
  }
}

/**
 * A file is JSON by its name or its first character, and otherwise a model. `tables` gains each
 * table that was read, under its param.
 */
export function loadProblem(flags: Flags, tables: Map<string, Table>): ProblemData {
  const { file, set, data, sweep } = flags;
  const problem = about(file, (): ProblemData => {
    const text = readText(file);
    if (!/\.json(\.gz)?$/i.test(file) && !/^\s*\{/.test(text)) {
      return { kind: "model", source: text };
    }
    const parsed = readJson(text, new Budget());
    checkKeys(parsed, "the problem");
    return parsed as ProblemData;
  });
  if (set.size + data.size === 0 && !sweep) return problem;
  if (problem.kind !== "model") {
    usage(`--set, --data and --sweep are for models, but ${quote(file)} is not one`);
  }
  about(file, () => checkKeys(problem.params ?? {}, "the model's params"));
  return { ...problem, params: { ...problem.params, ...loadParams(problem, flags, tables) } };
}

function loadParams(
  { source }: ModelData,
  { file, set, data, decimalMark }: Flags,
  tables: Map<string, Table>,
): Params {
  const { params: declared } = about(file, () => parseModel(source, new Budget()));
  function fromFile(name: string, path: string): unknown {
    const text = readText(path);
    const rank = declared.find((param) => param.name === name)?.sizes.length;
    if (/\.json(\.gz)?$/i.test(path) || /^\s*(\{|\[\s*[-−\d[])/.test(text)) {
      return readJson(text, new Budget());
    }
    const table = readTable(text, { isList: rank === 1, decimalMark });
    const { rows } = table;
    tables.set(name, table);
    if (rank !== 0 || (rows.length > 1 && rows[0].length > 1)) return rows;
    return rows.length * rows[0].length === 1 ? rows[0][0] : rows.flat();
  }
  return Object.fromEntries([
    ...[...set].map((
      [name, text],
    ) => [
      name,
      /^\s*\[/.test(text)
        ? about(`--set ${name}`, () => readJson(text, new Budget()))
        : readNumber(text, `--set ${name}`),
    ]),
    ...[...data].map(([name, path]) => [name, about(path, () => fromFile(name, path))]),
  ]);
}
