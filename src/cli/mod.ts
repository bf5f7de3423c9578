// The command, apart from the process that it runs in.

import { type Table, writeJson } from "../formats/mod.ts";
import { type Options, progressLine, type Status } from "../problem/mod.ts";
import { type ModelData, type ProblemData, solveWithin, summarize } from "../solve.ts";
import { Budget, isInputError, printable } from "../support/mod.ts";
import { about, loadProblem } from "./files.ts";
import { type Flags, HELP, readFlags, VERSION } from "./flags.ts";
import { describeModelResult, describeResult, describeSummary, describeTables } from "./report.ts";
import { sweep, type SweepRow, sweepTable } from "./sweep.ts";

/** Each takes text that ends in a line feed. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
}

interface Output {
  readonly lines: string[];
  readonly code: number;
}

const EXIT_CODES: Record<Status, number> = { optimal: 0, unknown: 1, infeasible: 3, unbounded: 4 };
const BAD_INPUT = 2;

/** Runs the command and returns its exit code. */
export function run(args: readonly string[], terminal: Terminal): number {
  try {
    const flags = readFlags(args);
    if (flags.command === "help" || flags.command === "version") {
      terminal.out(flags.command === "help" ? HELP : `${VERSION}\n`);
      return 0;
    }
    const tables = new Map<string, Table>();
    const problem = loadProblem(flags, tables);
    const { lines, code } = about(flags.file, () => execute(flags, problem, terminal));
    if (!flags.json && !flags.sweep) lines.push(...describeTables(tables));
    terminal.out(`${lines.join("\n")}\n`);
    return code;
  } catch (error) {
    if (!isInputError(error)) throw error;
    complain(terminal, error.message);
    return BAD_INPUT;
  }
}

function complain(terminal: Terminal, message: string): void {
  terminal.error(`${message.split("\n").map(printable).join("\n")}\n`);
}

function execute(
  flags: Flags,
  problem: ProblemData,
  terminal: Terminal,
): Output {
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
  if (flags.sweep) {
    return reportSweep(sweep(problem as ModelData, flags.sweep, options), flags.json, terminal);
  }
  const result = solveWithin(problem, options, new Budget());
  const lines = flags.json
    ? [writeJson(result)]
    : "values" in result
    ? describeModelResult(result, summarize(problem))
    : describeResult(result);
  return { lines, code: EXIT_CODES[result.status] };
}

/** A verdict at some value is part of the table, and so leaves the exit code alone. */
function reportSweep(rows: readonly SweepRow[], asJson: boolean, terminal: Terminal): Output {
  const invalid = rows.filter(({ status }) => status === "invalid");
  for (const { param, value, message } of invalid) {
    complain(terminal, `At ${param} = ${value}: ${message}`);
  }
  const code = rows.some(({ status }) => status === "unknown") ? EXIT_CODES.unknown : 0;
  return {
    lines: asJson ? [writeJson(rows)] : sweepTable(rows),
    code: invalid.length > 0 ? BAD_INPUT : code,
  };
}
