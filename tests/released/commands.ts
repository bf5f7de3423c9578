// Runs a stored command line, and reads what it printed.

import { fileURLToPath } from "node:url";
import { type Json, toJson } from "./compare.ts";
import { STORED } from "./store.ts";

/** An entry of a file in stored/commands. */
export interface Command {
  /** What follows "cvxedge". It is split at spaces, and may end in "< FILE". */
  readonly line: string;
  /** Words and numbers that a report must show, wherever it puts them. */
  readonly shows?: readonly (string | number)[];
  /** Fields of the output whose numbers are not unique, or not settled by the tolerances. */
  readonly shapeOnly?: readonly string[];
  /** The part of the outcome that is known without this solver. */
  readonly known?: Json;
  /** Whether the library and the handler, or the format's reader, must give the same output. */
  readonly throughEveryEntry?: boolean;
}

export interface Printed {
  readonly code: number;
  readonly out: string;
  readonly error: string;
}

/** A report may round a number to four digits. */
const SHOWN_TOLERANCE = 1e-3;

/** The arguments, with whole paths in place of those from stored/, and the file to pipe in. */
export function splitLine(line: string): { args: string[]; input?: string } {
  const [command, input] = line.split(" < ");
  const words = command.match(/\S+/g) ?? [];
  const args = words.map((word) =>
    word.replace(/(?<=^|=)(?=(models|problems|tables)\/)/, () => STORED)
  );
  return { args, input };
}

/** Runs the command of whichever checkout the package's name resolves to. */
export async function runAsProcess(line: string): Promise<Printed> {
  const { args, input } = splitLine(line);
  const cli = fileURLToPath(import.meta.resolve("@cvxedge/solver/cli"));
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", "--allow-read", cli, ...args],
    stdin: input ? "piped" : "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  if (input) await new Blob([Deno.readFileSync(STORED + input)]).stream().pipeTo(child.stdin);
  const { code, stdout, stderr } = await child.output();
  const decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), error: decoder.decode(stderr) };
}

/** The rows of a sweep, each by the headings of its columns. */
function readCsv(text: string): Json {
  const [heading, ...rows] = text.trim().split(/\r?\n/).map((line) =>
    [...line.matchAll(/(?<=^|,)(?:"([^"]*)"|([^,]*))/g)].map(([, quoted, bare]) => quoted ?? bare)
  );
  const valueOf = (cell: string) => cell === "" || Number.isNaN(+cell) ? cell : +cell;
  return rows.map((row) => Object.fromEntries(heading.map((name, c) => [name, valueOf(row[c])])));
}

function isShown(item: string | number, text: string) {
  if (typeof item === "string") return text.includes(item);
  const numbers = text.match(/-?\d+(\.\d+)?(e[-+]?\d+)?/g) ?? [];
  return numbers.some((number) => Math.abs(+number - item) <= SHOWN_TOLERANCE * Math.abs(item));
}

function readOutput({ line, shows = [] }: Command, out: string): Json {
  if (out === "") return null;
  if (line.includes("--json")) return JSON.parse(out);
  if (line.includes("--sweep")) return readCsv(out);
  if (/^(-V|--version|version)$/.test(line)) return { isVersion: /^\d+\.\d+\.\d+\S*\n$/.test(out) };
  return { shows: shows.filter((item) => isShown(item, out)) };
}

/** Silence on standard error is no promise, as a later release may have more to tell there. */
export function outcomeOf(command: Command, { code, out, error }: Printed): Json {
  const writesToStandardError = error === "" ? undefined : true;
  return toJson({ code, output: readOutput(command, out), writesToStandardError });
}
