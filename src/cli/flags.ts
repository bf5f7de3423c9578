// The one place that parses the command line.

import { parseArgs } from "node:util";
import type { Options } from "../problem/mod.ts";
import { didYouMean, InputTypeError, quote } from "../support/mod.ts";

export const VERSION = "0.1.0";

export const HELP = `cvxedge ${VERSION}: solves convex and geometric programs

Usage
  cvxedge solve FILE [flags]   solve a .cvx model, or a .json or .json.gz problem
  cvxedge check FILE [flags]   report its class and size without solving
  FILE may be - for standard input.

Params of a model
  --set NAME=VALUE             a number, or a JSON array
  --data NAME=FILE             a CSV or JSON file
  --decimal point|comma        the decimal mark, when a CSV file leaves it in doubt
  --sweep NAME=FROM:TO:COUNT   solve for evenly spaced values, and print CSV

Output
  --json                       print the result alone, as JSON
  --progress                   print the iteration table on standard error
  -h, --help                   print this text
  -V, --version                print the version

Solver
  --maxiters N                 the most iterations (100)
  --abstol X, --reltol X       tolerances on the gap (1e-7, 1e-6)
  --feastol X                  tolerance on the residuals (1e-7)
  --refinement N               refinement steps for each KKT solve (as needed)

Exit codes
  0 optimal, 1 unknown, 2 bad usage or input, 3 infeasible, 4 unbounded
`;

export interface Sweep {
  readonly name: string;
  readonly values: readonly number[];
}

export interface Flags {
  readonly command: "solve" | "check" | "help" | "version";
  readonly file: string;
  readonly json: boolean;
  readonly progress: boolean;
  readonly options: Options;
  /** The text after each name. */
  readonly set: ReadonlyMap<string, string>;
  readonly data: ReadonlyMap<string, string>;
  readonly decimalMark: "." | "," | undefined;
  readonly sweep: Sweep | undefined;
}

const NUMERIC = ["maxiters", "abstol", "reltol", "feastol", "refinement"];
const WITH_VALUE = [...NUMERIC, "set", "data", "decimal", "sweep"];
const PROGRESS = ["progress", "show-progress", "showProgress"];
const SWITCHES = [...PROGRESS, "json", "help", "version"];
const MOST_SWEEP_POINTS = 100_000;

export function usage(reason: string): never {
  throw new InputTypeError(`Cannot run the command: ${reason}`);
}

export function readFlags(args: readonly string[]): Flags {
  const { given, positionals: [command, file, extra] } = splitArguments(args);
  const last = (name: string): string | undefined => given.get(name)?.at(-1);
  const action = given.has("help") || command === "help"
    ? "help"
    : given.has("version")
    ? "version"
    : command;
  if (action !== "help" && action !== "version") {
    if (action !== "solve" && action !== "check") {
      usage(
        `${action === undefined ? "it" : quote(action)} must ${
          action === undefined ? "start with" : "be"
        } "solve" or "check", as in "cvxedge solve FILE"; see --help`,
      );
    }
    if (file === undefined) usage(`"${action}" needs a file, or - for standard input`);
    if (extra !== undefined) {
      usage(`"${action}" takes one file, but ${quote(extra)} follows ${quote(file)}`);
    }
  }
  const decimal = last("decimal");
  const set = assignments(given, "set");
  const data = assignments(given, "data");
  const [sweep, second] = assignments(given, "sweep");
  if (decimal !== undefined && decimal !== "point" && decimal !== "comma") {
    usage(`--decimal is ${quote(decimal)} but must be point or comma`);
  }
  if (second || (sweep && action === "check")) {
    usage('--sweep may be given once, and only to "solve"');
  }
  const names = [...set, ...data, ...sweep ? [sweep] : []].map(([name]) => name);
  const repeated = names.find((name, k) => names.indexOf(name) < k);
  if (repeated !== undefined) usage(`the param ${quote(repeated)} is given twice`);
  return {
    command: action,
    file,
    json: given.has("json"),
    progress: PROGRESS.some((name) => given.has(name)),
    options: Object.fromEntries(
      NUMERIC.filter((name) => given.has(name)).map((
        name,
      ) => [name, readNumber(last(name)!, `--${name}`)]),
    ),
    set: new Map(set),
    data: new Map(data),
    decimalMark: decimal === undefined ? undefined : decimal === "point" ? "." : ",",
    sweep: sweep && readSweep(...sweep),
  };
}

function splitArguments(
  args: readonly string[],
): { given: Map<string, string[]>; positionals: string[] } {
  const options = {
    ...Object.fromEntries(WITH_VALUE.map((name) => [name, { type: "string" } as const])),
    help: { type: "boolean", short: "h" },
    version: { type: "boolean", short: "V" },
  } as const;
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
    const takesValue = WITH_VALUE.includes(name);
    if (!takesValue && !SWITCHES.includes(name)) {
      usage(
        `${quote(rawName)} is not a flag${
          didYouMean(rawName, [...WITH_VALUE, ...SWITCHES].map((each) => `--${each}`)) ||
          "; see --help"
        }`,
      );
    }
    if (takesValue !== (value !== undefined)) {
      usage(`${rawName} ${takesValue ? "needs a" : "takes no"} value`);
    }
    given.set(name, [...given.get(name) ?? [], value ?? ""]);
  }
  return { given, positionals };
}

function assignments(given: ReadonlyMap<string, string[]>, flag: string): [string, string][] {
  return (given.get(flag) ?? []).map((text) => {
    const at = text.indexOf("=");
    return at > 0
      ? [text.slice(0, at).trim().normalize(), text.slice(at + 1)]
      : usage(`--${flag} has ${quote(text)} but needs NAME=...`);
  });
}

export function readNumber(text: string, what: string): number {
  const plain = text.trim().replace(/[−–]/g, "-");
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) && Number.isFinite(+plain)) return +plain;
  usage(`${what} is ${quote(text)} but must be a number, such as 1.5 or 2e-3`);
}

function readSweep(name: string, range: string): Sweep {
  const parts = range.split(":");
  if (parts.length !== 3) usage(`--sweep has ${quote(range)} but needs FROM:TO:COUNT`);
  const [from, to, count] = parts.map((part) => readNumber(part, "a part of --sweep"));
  if (!Number.isInteger(count) || count < 1 || count > MOST_SWEEP_POINTS) {
    usage(
      `the count of --sweep is ${count} but must be a whole number from 1 to ${MOST_SWEEP_POINTS}`,
    );
  }
  // Fifteen digits turn 0.30000000000000004 back into the 0.3 that was meant.
  return {
    name,
    values: Array.from(
      { length: count },
      (_, k) => +(from + (to - from) * k / Math.max(1, count - 1)).toPrecision(15),
    ),
  };
}
