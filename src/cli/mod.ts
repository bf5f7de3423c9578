// The command, apart from the process that it runs in.

import { writeJson } from "../data_files/mod.ts";
import type { ModelResult, ModelSummary } from "../model/mod.ts";
import { type Options, progressLine, solveProgram, type Status } from "../problem/mod.ts";
import {
  type ModelProblem,
  type ProblemData,
  readProblem,
  type ReadyProblem,
  summarize,
} from "../solve.ts";
import { Budget, isInputError, printable } from "../support/mod.ts";
import { blaming, describeSystemError } from "./files.ts";
import { type Flags, readFlags } from "./flags.ts";
import { HELP, VERSION } from "./help.ts";
import { type Input, loadInput } from "./input.ts";
import { describeModelResult } from "./model_report.ts";
import { describeResult, describeSummary, describeTables } from "./report.ts";
import { StatusLine } from "./status_line.ts";
import { sweep, type SweepRow, sweepTable } from "./sweep.ts";

export interface Terminal {
  out(text: string): void;
  error(text: string): void;
  /** The width of standard error, if a person is watching it. */
  readonly columns?: number;
}

/** What to print, and the exit code. */
interface Output {
  readonly lines: string[];
  readonly code: number;
}

const EXIT_CODES: Record<Status, number> = { optimal: 0, unknown: 1, infeasible: 3, unbounded: 4 };
const SUCCESS = 0;
const BAD_INPUT = 2;

/** Runs the command and returns its exit code. */
export function run(args: readonly string[], terminal: Terminal): number {
  try {
    const flags = readFlags(args);
    if (flags.command === "help" || flags.command === "version") {
      terminal.out(flags.command === "help" ? HELP : `${VERSION}\n`);
      return SUCCESS;
    }

    const budget = new Budget();
    const input = loadInput(flags, budget);
    for (const warning of input.warnings) complain(terminal, warning);
    const { lines, code } = blaming(flags.file, () => execute(flags, input, terminal, budget));

    const isForPeople = !flags.json && !flags.sweep;
    if (isForPeople) lines.push(...describeTables(input.tables));
    terminal.out(`${lines.join("\n")}\n`);
    return code;
  } catch (error) {
    if (!isInputError(error)) throw error;
    complain(terminal, error.message);
    return BAD_INPUT;
  }
}

/** For output that could not be written. Returns the exit code. */
export function reportLostOutput(error: unknown, terminal: Terminal): number {
  complain(terminal, `Cannot write the result: ${describeSystemError(error)}`);
  return BAD_INPUT;
}

function execute(flags: Flags, input: Input, terminal: Terminal, budget: Budget): Output {
  if (flags.command === "types") return { lines: [input.compiled!.types()], code: SUCCESS };
  const { data, compiled } = input;
  if (flags.command === "check") {
    return check(readProblem(data, undefined, budget, compiled), flags, budget);
  }

  const status = terminal.columns ? new StatusLine(terminal.error, terminal.columns) : undefined;
  const problem = readProblem(data, solverOptions(flags, data, terminal, status), budget, compiled);
  let rows: SweepRow[];
  try {
    if (!flags.sweep) return solveOnce(problem, flags, input, budget);
    // `loadInput` has refused a sweep of anything but a model.
    rows = sweep(problem as ModelProblem, flags.sweep, status);
  } finally {
    status?.clear();
  }
  return reportSweep(rows, flags, terminal);
}

/** Progress goes to standard error, so the library's own printing of it is turned off. */
function solverOptions(
  flags: Flags,
  data: ProblemData,
  terminal: Terminal,
  status: StatusLine | undefined,
): Options {
  const shortenConflict = data.options?.shortenConflict ?? true;
  // A report finds the labels by itself.
  const inArrays = data.kind === "model" && !flags.json ? { byLabel: false } : {};
  const options = { shortenConflict, ...flags.options, ...inArrays, showProgress: false };
  const showsProgress = flags.progress || data.options?.showProgress === true;
  if (!showsProgress) return { ...options, onIteration: status && ((info) => status.show(info)) };
  return { ...options, onIteration: (info) => terminal.error(`${progressLine(info)}\n`) };
}

function check(problem: ReadyProblem, { json }: Flags, budget: Budget): Output {
  const summary = summarize(problem, budget);
  return { lines: json ? [writeJson(summary)] : describeSummary(summary), code: SUCCESS };
}

function solveOnce(
  problem: ReadyProblem,
  { json }: Flags,
  { translation }: Input,
  budget: Budget,
): Output {
  if ("program" in problem) {
    const result = solveProgram(problem.program, problem.settings, budget);
    if (translation) {
      return modelOutput(translation.report(result), summarize(problem, budget), json);
    }
    const lines = json ? [writeJson(result)] : describeResult(result);
    return { lines, code: EXIT_CODES[result.status] };
  }

  const { result, summary } = problem.model.solve(problem.params, problem.settings, budget);
  return modelOutput(result, summary, json);
}

function modelOutput(result: ModelResult, summary: ModelSummary, json: boolean): Output {
  const lines = json ? [writeJson(result)] : describeModelResult(result, summary);
  return { lines, code: EXIT_CODES[result.status] };
}

/** A verdict at some value is part of the table, and so leaves the exit code alone. */
function reportSweep(
  rows: readonly SweepRow[],
  { json, labels }: Flags,
  terminal: Terminal,
): Output {
  const invalid = rows.filter(({ status }) => status === "invalid");
  for (const { param, value, message } of invalid) {
    complain(terminal, `At ${param} = ${value}: ${message}`);
  }

  let code = SUCCESS;
  if (invalid.length > 0) code = BAD_INPUT;
  else if (rows.some(({ status }) => status === "unknown")) code = EXIT_CODES.unknown;
  return { lines: json ? [writeJson(rows)] : sweepTable(rows, labels), code };
}

function complain(terminal: Terminal, message: string): void {
  const lines = message.split("\n").map(printable);
  terminal.error(`${lines.join("\n")}\n`);
}
