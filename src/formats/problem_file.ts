// The formats that a whole problem can be saved in, and how a file's format is told.

import { decodeFile, decodeText, hasJsonName, readJson } from "../data_files/mod.ts";
import { checkKeys } from "../problem/mod.ts";
import type { ProblemData } from "../solve.ts";
import type { Budget } from "../support/mod.ts";
import {
  type Reader,
  type Sense,
  translateCbf,
  translateLp,
  translateMps,
  translateSdpa,
  type Translation,
} from "./readers.ts";

/** The readers of other tools' files, by extension. */
const READERS = new Map<string, Reader>([
  ["mps", translateMps],
  ["qps", translateMps],
  ["lp", translateLp],
  ["cbf", translateCbf],
  ["dat-s", translateSdpa],
  ["sdpa", translateSdpa],
]);

export const EXTENSIONS: readonly string[] = [...READERS.keys()];

export interface ProblemFile {
  readonly data: ProblemData;
  /** For another tool's file. */
  readonly translation?: Translation;
}

/** "mps" for a name such as "afiro.MPS.gz". */
export function extensionOf(fileName: string): string {
  return /\.([\w-]+?)(\.gz)?$/.exec(fileName.toLowerCase())?.[1] ?? "";
}

/** The problem in a file's unpacked bytes. A file in none of the formats is a model. */
export function readProblemFile(
  fileName: string,
  bytes: Uint8Array,
  budget: Budget,
  sense?: Sense,
): ProblemFile {
  const translation = READERS.get(extensionOf(fileName))?.(decodeFile(bytes).text, budget, sense);
  if (translation) return { data: translation.problem, translation };

  const text = decodeText(bytes);
  if (!hasJsonName(fileName) && !/^\s*\{/.test(text)) {
    return { data: { kind: "model", source: text } };
  }
  const parsed = readJson(text, budget);
  checkKeys(parsed, "the problem");
  return { data: parsed as ProblemData };
}
