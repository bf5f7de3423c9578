// The formats that a whole problem can be saved in, and how a file's format is told.

import { checkKeys } from "../problem/mod.ts";
import type { ProblemData } from "../solve.ts";
import type { Budget } from "../support/mod.ts";
import { hasJsonName, readJson } from "./json.ts";

interface ProblemFormat {
  /** Whether a file is in this format, by its name, which may end in ".gz", or by its text. */
  matches(fileName: string, text: string): boolean;
  read(text: string, budget: Budget): ProblemData;
}

const JSON_PROBLEM: ProblemFormat = {
  matches: (fileName, text) => hasJsonName(fileName) || /^\s*\{/.test(text),
  read(text, budget) {
    const parsed = readJson(text, budget);
    checkKeys(parsed, "the problem");
    return parsed as ProblemData;
  },
};

/** The first format that matches is taken. */
const FORMATS: readonly ProblemFormat[] = [JSON_PROBLEM];

/** The problem in a file's text. A file in none of the formats is a model. */
export function readProblemFile(fileName: string, text: string, budget: Budget): ProblemData {
  const format = FORMATS.find((each) => each.matches(fileName, text));
  return format ? format.read(text, budget) : { kind: "model", source: text };
}
