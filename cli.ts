#!/usr/bin/env node
/**
 * The `cvxedge` command. Importing this module runs it; `cvxedge --help` lists its flags.
 *
 * @module
 */

import { reportLostOutput, run, type Terminal } from "./src/cli/mod.ts";

// `process` is the global one: importing it would make Node's standard input non-blocking.
// deno-lint-ignore no-process-global
const host = process;

/** For a terminal that does not tell its width. */
const USUAL_COLUMNS = 80;

/** A reader that has gone away, as `head` does, is no error. */
function onLostOutput(error: unknown): void {
  if ((error as { code?: string }).code !== "EPIPE") {
    host.exitCode = reportLostOutput(error, terminal);
  }
}

const terminal: Terminal = {
  out: (text) => void host.stdout.write(text),
  error: (text) => void host.stderr.write(text),
  columns: host.stderr.isTTY ? host.stderr.columns || USUAL_COLUMNS : undefined,
};

host.stdout.on("error", onLostOutput);
// With nowhere to complain, the result and the exit code still stand.
host.stderr.on("error", () => {});
host.exitCode = run(host.argv.slice(2), terminal);
