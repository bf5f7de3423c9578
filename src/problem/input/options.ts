import type { IterationInfo, Settings } from "../../ipm/mod.ts";
import { checkSize } from "../../linalg/mod.ts";
import { describe, TimeLimit } from "../../support/mod.ts";
import { progressLine } from "../results/progress.ts";
import type { Options } from "../types.ts";
import { ACTION, badNumber, checkKeys, outOfRange, wrongType } from "./fields.ts";
import { readStart } from "./start.ts";

// Every runtime has it, though the language's own library does not describe it.
declare const console: { log(line: string): void };

const KEYS = [
  "maxiters",
  "timeLimit",
  "abstol",
  "reltol",
  "feastol",
  "refinement",
  "shortenConflict",
  "start",
  "showProgress",
  "onIteration",
];

/** The defaults that `Options` documents, where each says what it bounds. */
const DEFAULTS = { maxiters: 100, abstol: 1e-7, reltol: 1e-6, feastol: 1e-7 };

/** Checks the options of a solve, and fills in the defaults. */
export function readOptions(
  options: Options | undefined,
  otherKeys: readonly string[] = [],
): Settings {
  if (options !== undefined) checkKeys(options, "the options", KEYS.concat(otherKeys));
  const {
    maxiters = DEFAULTS.maxiters,
    timeLimit = Infinity,
    abstol = DEFAULTS.abstol,
    reltol = DEFAULTS.reltol,
    feastol = DEFAULTS.feastol,
    refinement,
    shortenConflict = false,
    showProgress = false,
    onIteration,
    start,
  } = options ?? {};

  checkSize(maxiters, ACTION, "maxiters");
  if (typeof timeLimit !== "number" || !(timeLimit >= 0)) {
    badNumber("timeLimit", timeLimit, "a number of seconds, 0 or more");
  }
  if (refinement !== undefined) checkSize(refinement, ACTION, "refinement");
  checkTolerance(abstol, "abstol");
  checkTolerance(reltol, "reltol");
  checkTolerance(feastol, "feastol");
  if (feastol === 0) outOfRange('"feastol" is 0 but must be positive');
  if (abstol === 0 && reltol === 0) {
    outOfRange('"abstol" and "reltol" are both 0 but one must be positive');
  }
  checkFlag(shortenConflict, "shortenConflict");
  checkFlag(showProgress, "showProgress");
  if (onIteration !== undefined && typeof onIteration !== "function") {
    wrongType(`"onIteration" is ${describe(onIteration)} but must be a function`);
  }

  function printing(info: IterationInfo): unknown {
    console.log(progressLine(info));
    return onIteration?.(info);
  }

  return {
    maxiters,
    timeLimit: timeLimit < Infinity ? new TimeLimit(timeLimit) : undefined,
    abstol,
    reltol,
    feastol,
    aim: 1,
    reportsFigures: true,
    shortenConflict,
    refinement,
    start: start === undefined ? undefined : readStart(start),
    onIteration: showProgress ? printing : onIteration,
  };
}

function checkFlag(value: unknown, name: string): void {
  if (typeof value === "boolean") return;
  wrongType(`"${name}" is ${describe(value)} but must be true or false`);
}

function checkTolerance(value: unknown, name: string): void {
  if (typeof value === "number" && value >= 0 && value < Infinity) return;
  badNumber(name, value, "a finite number, 0 or more");
}
