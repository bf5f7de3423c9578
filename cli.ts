#!/usr/bin/env node
/**
 * The `cvxedge` command. Importing this module runs it; `cvxedge --help` lists its flags.
 *
 * @module
 */

import process from "node:process";
import { run } from "./src/cli/mod.ts";

/** A reader that has gone away, as `head` does, is no error. */
function writerTo(stream: typeof process.stdout | typeof process.stderr): (text: string) => void {
  stream.on("error", (error: { code?: string }) => {
    if (error.code !== "EPIPE") throw error;
  });
  return (text) => {
    stream.write(text);
  };
}

process.exitCode = run(process.argv.slice(2), {
  out: writerTo(process.stdout),
  error: writerTo(process.stderr),
});
