// What users wrote against a release still gives what it gave. See README.md.

import { extname } from "node:path";
import { compile, solve } from "@cvxedge/solver";
import { type FileProblem, readCbf, readLp, readMps, readSdpa } from "@cvxedge/solver/formats";
import { createHandler } from "@cvxedge/solver/http";
import { assert, isGranted } from "../support/assert.ts";
import { type Command, outcomeOf, runAsProcess, splitLine } from "./commands.ts";
import { assertKeeps, type Json, toJson } from "./compare.ts";
import { PROGRAMS } from "./programs.ts";
import { runHere } from "./run_here.ts";
import {
  checksumOf,
  commandFiles,
  listedChecksums,
  programFiles,
  readStoredJson,
  resultFileOf,
  storedFiles,
} from "./store.ts";

const canRead = isGranted("read");

const READERS: Record<string, (file: Uint8Array) => FileProblem> = {
  ".mps": readMps,
  ".qps": readMps,
  ".lp": readLp,
  ".cbf": readCbf,
  ".dat-s": readSdpa,
};

async function assertEveryEntryKeeps(file: string, expected: Json, line: string) {
  const read = READERS[extname(file)];
  if (read) {
    const result = read(Deno.readFileSync(file)).solve();
    return assertKeeps(toJson(result), expected, `${line}, by its reader: result`);
  }
  const text = Deno.readTextFileSync(file);
  const isModel = file.endsWith(".cvx");
  const result = isModel ? compile(text).solve() : solve(JSON.parse(text));
  assertKeeps(toJson(result), expected, `${line}, by the library: result`);
  const body = isModel ? JSON.stringify({ kind: "model", source: text }) : text;
  const reply = await createHandler()(new Request("http://127.0.0.1/", { method: "POST", body }));
  assertKeeps(await reply.json(), expected, `${line}, by the handler: result`);
}

async function assertCommandKeeps(command: Command, recorded: Record<string, Json>) {
  const { line, known = {}, throughEveryEntry } = command;
  const { args, input } = splitLine(line);
  const outcome = outcomeOf(command, input ? await runAsProcess(line) : runHere(args));
  assertKeeps(outcome, recorded, `${line}: outcome`);
  assertKeeps(outcome, known, `${line}, beside what is known: outcome`);
  if (throughEveryEntry) await assertEveryEntryKeeps(args[1], recorded.output, line);
}

Deno.test("no stored file is changed, removed or unlisted", { ignore: !canRead }, () => {
  const listed = listedChecksums();
  assert.deepEqual(storedFiles(), [...listed.keys()].sort());
  for (const [path, checksum] of listed) {
    assert.equal(checksumOf(path), checksum, `${path} has changed; stored files are never edited`);
  }
});

Deno.test("every stored program is run", { ignore: !canRead }, () => {
  assert.deepEqual(Object.keys(PROGRAMS).sort(), programFiles());
});

for (const [path, program] of Object.entries(PROGRAMS)) {
  Deno.test(`${path} gives its released results`, async () => {
    const result = toJson(await program.run());
    assertKeeps(result, toJson(program.known), "beside what is known: result");
    if (canRead) assertKeeps(result, readStoredJson(resultFileOf(path)), "result");
  });
}

Deno.test("the stored command lines give their released results", {
  ignore: !isGranted("read", "run"),
}, async (t) => {
  for (const path of commandFiles()) {
    await t.step(path, async () => {
      const results = readStoredJson(resultFileOf(path));
      for (const command of readStoredJson(path) as Command[]) {
        await assertCommandKeeps(command, results[command.line]);
      }
    });
  }
});
