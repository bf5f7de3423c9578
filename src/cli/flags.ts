// The one place that parses the command line.

import { parseArgs } from "node:util";
import { EXTENSIONS, type Sense } from "../formats/mod.ts";
import type { DecimalMark } from "../data_files/mod.ts";
import type { ModelOptions } from "../model/mod.ts";
import { didYouMean, InputTypeError, listSome, quote } from "../support/mod.ts";

export interface Sweep {
  readonly name: string;
  readonly values: readonly number[];
}

export interface Flags {
  readonly command: "solve" | "check" | "types" | "help" | "version";
  readonly file: string;
  /** The extension that stands in for the file's own. */
  readonly format: string | undefined;
  readonly json: boolean;
  readonly progress: boolean;
  /** Whether the columns of a sweep go by label, and not by index. */
  readonly labels: boolean;
  readonly options: ModelOptions;
  /** For another tool's file, in place of its own. */
  readonly sense: Sense | undefined;
  /** By the name of a param, the text of its value. */
  readonly set: ReadonlyMap<string, string>;
  /** Each is a path after its param or size, or after `EVERY_TABLE` if it names none. */
  readonly data: readonly Assignment[];
  /** Each is a heading after the name of its table, or after `EVERY_TABLE`. */
  readonly labelColumns: readonly Assignment[];
  readonly decimalMark: DecimalMark | undefined;
  /** Whether a table has a heading, by the name of its param or `EVERY_TABLE`. */
  readonly headings: ReadonlyMap<string, boolean>;
  readonly sweep: Sweep | undefined;
}

export const EVERY_TABLE = "";

/** The values that each flag was given, in order. A switch has "" for each. */
type GivenFlags = ReadonlyMap<string, readonly string[]>;

/** NAME=TEXT */
type Assignment = [name: string, text: string];

const SOLVER_OPTIONS = ["maxiters", "abstol", "reltol", "feastol", "refinement"];
const FLAGS_WITH_VALUE = [
  ...SOLVER_OPTIONS,
  "time-limit",
  "set",
  "data",
  "decimal",
  "heading",
  "label-column",
  "format",
  "sweep",
  "gradients",
  "shorten-conflict",
];
const PROGRESS_SWITCHES = ["progress", "show-progress", "showProgress"];
const SWITCHES = [
  ...PROGRESS_SWITCHES,
  "json",
  "labels",
  "by-label",
  "maximize",
  "minimize",
  "help",
  "version",
];

/** A sweep holds all its results until it prints them. */
const MOST_SWEEP_POINTS = 100_000;
/** Rounding a sweep's values to this many digits turns 0.30000000000000004 back into 0.3. */
const SWEEP_VALUE_DIGITS = 15;

export function failUsage(reason: string): never {
  throw new InputTypeError(`Cannot run the command: ${reason}`);
}

export function readFlags(args: readonly string[]): Flags {
  const { given, positionals } = splitArguments(args);
  const command = readCommand(given, positionals);

  const set = assignmentsOf(given, "set");
  const data = optionallyNamed(given, "data");
  const sweeps = assignmentsOf(given, "sweep");
  const decimalMark = readDecimalMark(given);
  if (sweeps.length > 1 || (sweeps.length > 0 && command !== "solve")) {
    failUsage('--sweep may be given once, and only to "solve"');
  }
  checkNoneRepeated([...set, ...data.filter(([name]) => name !== EVERY_TABLE), ...sweeps]);

  return {
    command,
    file: positionals[1],
    format: readFormat(given),
    json: given.has("json"),
    progress: PROGRESS_SWITCHES.some((name) => given.has(name)),
    labels: given.has("labels"),
    options: readSolverOptions(given),
    set: new Map(set),
    data,
    labelColumns: optionallyNamed(given, "label-column").map(([name, heading]) => {
      checkHasData("--label-column", name, data);
      return [name, heading];
    }),
    sense: readSense(given),
    decimalMark,
    headings: readHeadings(given, data),
    sweep: sweeps.length > 0 ? readSweep(sweeps[0]) : undefined,
  };
}

export function readNumber(text: string, what: string): number {
  const plain = text.trim().replace(/[−–]/g, "-");
  const isDecimal = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain);
  const value = Number(plain);
  if (isDecimal && Number.isFinite(value)) return value;
  failUsage(`${what} is ${quote(text)} but must be a number, such as 1.5 or 2e-3`);
}

function splitArguments(args: readonly string[]): { given: GivenFlags; positionals: string[] } {
  const options = {
    ...Object.fromEntries(FLAGS_WITH_VALUE.map((name) => [name, { type: "string" } as const])),
    help: { type: "boolean", short: "h" },
    version: { type: "boolean", short: "V" },
  } as const;
  // Not strict, so that a wrong flag gets a message of ours.
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });

  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    checkFlag(name, rawName, value);
    const earlier = given.get(name) ?? [];
    given.set(name, [...earlier, value ?? ""]);
  }
  return { given, positionals };
}

function checkFlag(name: string, asWritten: string, value: string | undefined): void {
  if (FLAGS_WITH_VALUE.includes(name)) {
    if (value === undefined) failUsage(`${asWritten} needs a value`);
  } else if (SWITCHES.includes(name)) {
    if (value !== undefined) failUsage(`${asWritten} takes no value`);
  } else {
    const known = [...FLAGS_WITH_VALUE, ...SWITCHES].map((each) => `--${each}`);
    const hint = didYouMean(asWritten, known) || "; see --help";
    failUsage(`${quote(asWritten)} is not a flag${hint}`);
  }
}

function readCommand(given: GivenFlags, positionals: readonly string[]): Flags["command"] {
  const [command, file, extra] = positionals;
  if (given.has("help") || command === "help") return "help";
  if (given.has("version") || command === "version") return "version";

  if (command !== "solve" && command !== "check" && command !== "types") {
    const subject = command === undefined ? "it must start with" : `${quote(command)} must be`;
    failUsage(`${subject} "solve", "check" or "types", as in "cvxedge solve FILE"; see --help`);
  }
  if (file === undefined) failUsage(`"${command}" needs a file, or - for standard input`);
  if (extra !== undefined) {
    failUsage(`"${command}" takes one file, but ${quote(extra)} follows ${quote(file)}`);
  }
  return command;
}

function assignmentsOf(given: GivenFlags, flag: string): Assignment[] {
  const texts = given.get(flag) ?? [];
  return texts.map((text) => {
    const equals = text.indexOf("=");
    if (equals < 1) failUsage(`--${flag} has ${quote(text)} but needs NAME=...`);
    return [text.slice(0, equals).trim().normalize(), text.slice(equals + 1)];
  });
}

/** [NAME=]TEXT, where a path may have an equals sign of its own. */
function optionallyNamed(given: GivenFlags, flag: string): Assignment[] {
  return (given.get(flag) ?? []).map((text) => {
    const [, name, rest] = /^([^=/\\.]+)=(.*)$/s.exec(text) ?? [text, EVERY_TABLE, text];
    return [name.trim().normalize(), rest];
  });
}

function checkHasData(flag: string, name: string, data: readonly Assignment[]): void {
  if (name === EVERY_TABLE || data.some(([param]) => param === name)) return;
  failUsage(`${flag} names ${quote(name)}, which has no --data`);
}

function readSense(given: GivenFlags): Sense | undefined {
  if (given.has("maximize") && given.has("minimize")) {
    failUsage("it has both --maximize and --minimize");
  }
  return given.has("maximize") ? -1 : given.has("minimize") ? 1 : undefined;
}

function checkNoneRepeated(assignments: readonly Assignment[]): void {
  const names = assignments.map(([name]) => name);
  const repeated = names.find((name, k) => names.indexOf(name) < k);
  if (repeated !== undefined) failUsage(`the param ${quote(repeated)} is given twice`);
}

function readDecimalMark(given: GivenFlags): DecimalMark | undefined {
  const word = given.get("decimal")?.at(-1);
  if (word === undefined) return undefined;
  if (word === "point") return ".";
  if (word === "comma") return ",";
  failUsage(`--decimal is ${quote(word)} but must be point or comma`);
}

/** Each is yes or no, with or without NAME= before it. */
function readHeadings(given: GivenFlags, data: readonly Assignment[]): Map<string, boolean> {
  return new Map(
    given.get("heading")?.map((text) => {
      const [, name = EVERY_TABLE, word] = /^(?:(.+)=)?(yes|no)$/.exec(text.normalize()) ??
        failUsage(`--heading is ${quote(text)} but must be yes or no, or NAME=yes or NAME=no`);
      checkHasData("--heading", name, data);
      return [name, word === "yes"];
    }),
  );
}

function readFormat(given: GivenFlags): string | undefined {
  const format = given.get("format")?.at(-1);
  const known = ["cvx", "json", ...EXTENSIONS];
  if (format === undefined || known.includes(format)) return format;
  failUsage(`--format is ${quote(format)} but the formats are ${listSome(known)}`);
}

/** Of a flag that is given twice, the last value counts. */
function readSolverOptions(given: GivenFlags): ModelOptions {
  const options: Record<string, number | boolean> = {};
  if (given.has("by-label") && !given.has("json")) failUsage("--by-label is for --json");
  if (given.has("by-label")) options.byLabel = true;
  const shortens = given.get("shorten-conflict")?.at(-1);
  if (shortens === "yes" || shortens === "no") options.shortenConflict = shortens === "yes";
  else if (shortens !== undefined) {
    failUsage(`--shorten-conflict is ${quote(shortens)} but must be yes or no`);
  }
  for (const name of SOLVER_OPTIONS) {
    const text = given.get(name)?.at(-1);
    if (text !== undefined) options[name] = readNumber(text, `--${name}`);
  }
  const seconds = given.get("time-limit")?.at(-1);
  if (seconds !== undefined) options.timeLimit = readNumber(seconds, "--time-limit");
  const gradients = given.get("gradients")?.flatMap((list) => list.split(",")).map((name) =>
    name.trim()
  );
  return gradients ? { ...options, gradients } : options;
}

function readSweep([name, range]: Assignment): Sweep {
  const parts = range.split(":");
  const isGeometric = parts.length === 4 && parts[3].trim() === "log";
  if (isGeometric) parts.pop();
  if (parts.length !== 3) {
    failUsage(`--sweep has ${quote(range)} but needs FROM:TO:COUNT, or FROM:TO:COUNT:log`);
  }
  const [from, to, count] = parts.map((part) => readNumber(part, "a part of --sweep"));
  if (!Number.isInteger(count) || count < 1 || count > MOST_SWEEP_POINTS) {
    failUsage(
      `the count of --sweep is ${count} but must be a whole number from 1 to ${MOST_SWEEP_POINTS}`,
    );
  }

  if (isGeometric && Math.sign(from) * Math.sign(to) <= 0) {
    failUsage("the ends of a --sweep with :log must have one sign, and neither may be 0");
  }

  const steps = Math.max(1, count - 1);
  const values = Array.from({ length: count }, (_, k) => {
    const value = isGeometric
      ? betweenInLogarithms(from, to, k / steps)
      : from + (to - from) * k / steps;
    return Number(value.toPrecision(SWEEP_VALUE_DIGITS));
  });
  return { name, values };
}

/** A power of ten is rounded less closely than a sum, so it keeps fewer digits. */
function betweenInLogarithms(from: number, to: number, share: number): number {
  if (share === 0 || share === 1) return share === 0 ? from : to;
  const [first, last] = [from, to].map((end) => Math.log10(Math.abs(end)));
  return Math.sign(from) *
    Number((10 ** (first + (last - first) * share)).toPrecision(SWEEP_VALUE_DIGITS - 2));
}
