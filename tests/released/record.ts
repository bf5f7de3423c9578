// Records the results of the stored programs and commands that have none, and lists the checksums
// of new files. It replaces nothing. The configuration file chooses the release that answers:
//
//     deno run -A --config RELEASE/deno.json tests/released/record.ts

import { type Command, outcomeOf, runAsProcess } from "./commands.ts";
import { assertKeeps, type Json, promisedPart, toJson } from "./compare.ts";
import { PROGRAMS } from "./programs.ts";
import {
  checksumOf,
  CHECKSUMS,
  commandFiles,
  listedChecksums,
  readStoredJson,
  resultFileOf,
  STORED,
  storedFiles,
} from "./store.ts";

async function recordProgram(path: string): Promise<Json> {
  const { run, known } = PROGRAMS[path];
  const result = promisedPart(toJson(await run()));
  assertKeeps(result, toJson(known), path);
  return result;
}

async function recordCommands(path: string): Promise<Json> {
  const results: Record<string, Json> = {};
  for (const command of readStoredJson(path) as Command[]) {
    const { line, shapeOnly, known = {}, shows } = command;
    results[line] = promisedPart(outcomeOf(command, await runAsProcess(line)), shapeOnly);
    assertKeeps(results[line], known, line);
    if (shows) assertKeeps(results[line], { output: { shows: [...shows] } }, line);
  }
  return results;
}

/** Indented JSON, with each innermost array on one line. */
function format(result: Json) {
  const onOneLine = (array: string) => array.replace(/,\n */g, ", ").replace(/\n */g, "");
  return `${JSON.stringify(result, null, 2).replace(/\[\n[^[\]{}]*\n *\]/g, onOneLine)}\n`;
}

async function recordMissing(paths: string[], record: (path: string) => Promise<Json>) {
  const existing = storedFiles();
  for (const path of paths.filter((each) => !existing.includes(resultFileOf(each)))) {
    const text = format(await record(path));
    Deno.writeTextFileSync(STORED + resultFileOf(path), text, { createNew: true });
    console.log(`Recorded ${path}`);
  }
}

const release = import.meta.resolve("@cvxedge/solver");
if (release === import.meta.resolve("../../mod.ts")) {
  throw new Error("Cannot record from this checkout: pass --config with a release's deno.json");
}
console.log(`Recording from ${release}`);
await recordMissing(Object.keys(PROGRAMS), recordProgram);
await recordMissing(commandFiles(), recordCommands);

const listed = listedChecksums();
for (const path of storedFiles().filter((each) => !listed.has(each))) {
  Deno.writeTextFileSync(CHECKSUMS, `${checksumOf(path)}  ${path}\n`, { append: true });
}
