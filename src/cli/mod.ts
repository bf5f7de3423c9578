// The command, apart from the process that it runs in.

import { writeJson } from "../formats/mod.ts";
import type { ModelResult } from "../model/mod.ts";
import { type Options, progressLine, type Status } from "../problem/mod.ts";
import { type ModelData, type ProblemData, solveWithin, summarize } from "../solve.ts";
import { Budget, isInputError, printable } from "../support/mod.ts";
import { about, loadProblem } from "./files.ts";
import { type Flags, HELP, readFlags, type Sweep, VERSION } from "./flags.ts";
import { describeModelResult, describeResult, describeSummary } from "./report.ts";
import { sweepTable } from "./sweep.ts";

/** Each takes text that ends in a line feed. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
}

const EXIT_CODES: Record<Status, number> = { optimal: 0, unknown: 1, infeasible: 3, unbounded: 4 };
const BAD_INPUT = 2;

/** Runs the command and returns its exit code. */
export function run(args: readonly string[], terminal: Terminal): number {
  try {
    const flags = readFlags(args);
    if (flags.command === "help" || flags.command === "version") {
      return terminal.out(flags.command === "help" ? HELP : `${VERSION}\n`), 0;
    }
    const problem = loadProblem(flags),
      { lines, code } = about(flags.file, () => execute(flags, problem, terminal));
    terminal.out(`${lines.join("\n")}\n`);
    return code;
  } catch (error) {
    if (!isInputError(error)) throw error;
    terminal.error(`${error.message.split("\n").map(printable).join("\n")}\n`);
    return BAD_INPUT;
  }
}

function execute(
  flags: Flags,
  problem: ProblemData,
  terminal: Terminal,
): { lines: string[]; code: number } {
  if (flags.command === "check") {
    const summary = summarize(problem);
    return { lines: flags.json ? [writeJson(summary)] : describeSummary(summary), code: 0 };
  }
  const showsProgress = flags.progress || problem.options?.showProgress === true;
  const options: Options = {
    ...flags.options,
    showProgress: false,
    onIteration: showsProgress ? (info) => terminal.error(`${progressLine(info)}\n`) : undefined,
  };
  if (flags.sweep) return sweep(problem as ModelData, flags.sweep, options, flags.json);
  const result = solveWithin(problem, options, new Budget());
  const lines = flags.json
    ? [writeJson(result)]
    : "values" in result
    ? describeModelResult(result, summarize(problem))
    : describeResult(result);
  return { lines, code: EXIT_CODES[result.status] };
}

/** A verdict at some value is part of the table, so only "unknown" changes the exit code. */
function sweep(
  problem: ModelData,
  { name, values }: Sweep,
  options: Options,
  asJson: boolean,
): { lines: string[]; code: number } {
  const results = values.map((value) =>
    solveWithin(
      { ...problem, params: { ...problem.params, [name]: value } },
      options,
      new Budget(),
    ) as ModelResult
  );
  const lines = asJson
    ? [writeJson(results.map((result, k) => ({ param: name, value: values[k], ...result })))]
    : sweepTable(name, values, results);
  return {
    lines,
    code: results.some(({ status }) => status === "unknown") ? EXIT_CODES.unknown : 0,
  };
}
