// Takes the text of another tool's file to a problem that can be solved.

import { isSemidefinite } from "../kkt/mod.ts";
import { fromTriplets, type Triplets } from "../linalg/mod.ts";
import type { ModelResult } from "../model/mod.ts";
import type { Result } from "../problem/mod.ts";
import type { ConeData } from "../solve.ts";
import { Budget } from "../support/mod.ts";
import { readCbfLines } from "./cbf/reader.ts";
import { LineFault, Lines } from "./lines.ts";
import { readLpLines } from "./lp/reader.ts";
import { fixedFields, freeFields } from "./mps/fields.ts";
import { readMpsLines } from "./mps/reader.ts";
import { reportResult } from "./report.ts";
import { readSdpaLines, SDPA_COMMENT } from "./sdpa.ts";
import type { Reading } from "./statement.ts";

/** A file's problem in standard form, with the way back to the file's own terms. */
export interface Translation {
  readonly problem: ConeData;
  readonly warnings: readonly string[];
  report(result: Result): ModelResult;
}

/** 1 to minimize, and -1 to maximize. */
export type Sense = 1 | -1;

/** A `sense` is taken in place of the file's own. */
export type Reader = (text: string, budget: Budget, sense?: Sense) => Translation;

/** More warnings than this are counted, and not listed. */
const MOST_WARNINGS = 10;

const MPS_COMMENT = /^(\*|\s+\*(\s|$))/;
/** PuLP and lp_solve note the sense in a comment, and other readers minimize all the same. */
const SENSE_IN_COMMENT = /^\ufeff?\*(SENSE:Maximize|<meta origsense='MAX')/m;
/** GLPK opens an MPS file with comments such as this one. */
const FROM_GLPK = /^\* Format: +(Free|Fixed) MPS\s*$/m;
/** In an LP file, it puts the constant of an objective in a comment. */
const CONSTANT_IN_COMMENT = /^\\\* constant term = /m;

/** The free format is tried first. A file that is neither has the fault that comes later. */
export function translateMps(text: string, budget: Budget, sense?: Sense): Translation {
  const faults: LineFault[] = [];
  const reserved = budget.memory;
  for (const split of [freeFields, fixedFields]) {
    try {
      const lines = new Lines(text, "MPS", MPS_COMMENT);
      const reading = readMpsLines(lines, split, budget);
      if (reading.statement.offset !== 0 && FROM_GLPK.test(text)) {
        reading.statement.offset *= -1;
        lines.warnOf(
          FROM_GLPK,
          "GLPK wrote this file, so the right side of its objective is read as a constant with that sign, where other tools mean its negative",
        );
      }
      if (reading.statement.sense > 0 && !sense) {
        lines.warnOf(
          SENSE_IN_COMMENT,
          "a comment says to maximize, but without OBJSENSE the file minimizes; pass --maximize",
        );
      }
      return translate(reading, lines, budget, sense);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      faults.push(error);
      budget.memory = reserved;
    }
  }
  throw faults[1].line > faults[0].line ? faults[1] : faults[0];
}

export function translateLp(text: string, budget: Budget, sense?: Sense): Translation {
  const lines = new Lines(text, "LP");
  lines.warnOf(CONSTANT_IN_COMMENT, "the constant in this comment is not part of the objective");

  return translate(readLpLines(lines, budget), lines, budget, sense);
}

export function translateCbf(text: string, budget: Budget, sense?: Sense): Translation {
  const lines = new Lines(text, "CBF", /^\s*#/);
  return translate(readCbfLines(lines, budget), lines, budget, sense);
}

export function translateSdpa(text: string, budget: Budget, sense?: Sense): Translation {
  const lines = new Lines(text, "SDPA", SDPA_COMMENT);
  return translate(readSdpaLines(lines, budget), lines, budget, sense);
}

function translate(reading: Reading, lines: Lines, budget: Budget, sense?: Sense): Translation {
  const { statement } = reading;
  statement.sense = sense ?? statement.sense;
  if (statement.columns === 0) lines.fail("it has no variables");
  const problem = statement.toConeData();
  if (
    problem.P && !isSemidefinite(fromTriplets(problem.P as Triplets), new Budget(budget.limits))
  ) {
    const needed = statement.sense > 0 ? "convex" : "concave";
    lines.fail(`the quadratic objective is not ${needed}, as it must be`, statement.quadraticLine);
  }

  const warnings = lines.warnings.slice(0, MOST_WARNINGS);
  const unlisted = lines.warnings.length - warnings.length;
  if (unlisted > 0) warnings.push(`There are ${unlisted} more such notes`);
  return { problem, warnings, report: (result) => reportResult(reading, result) };
}
