// A playground link that was once shared still opens whole. See README.md.

import { join } from "node:path";
import { fromFragment } from "../../examples/playground/link.ts";
import { assert, isGranted } from "../support/assert.ts";
import { assertKeeps, type Json } from "./compare.ts";
import { runHere } from "./run_here.ts";
import { linkFiles, readStoredJson } from "./store.ts";

/** What a link carries, in terms that do not depend on the playground's own types. */
interface Content {
  readonly source: string;
  /** The extension of the source's format, unless it is a model. */
  readonly format?: string;
  readonly params: Readonly<Record<string, number>>;
  /** The text of each param's table. */
  readonly tables: Readonly<Record<string, string>>;
}

/** An entry of a file in stored/links. */
interface Link {
  readonly fragment: string;
  readonly holds: Content;
  /** The part of the result that is known without this solver. */
  readonly known: Json;
}

function storedLinks(): Link[] {
  return linkFiles().flatMap(readStoredJson);
}

/** The one place that knows how the playground opens a link. */
function open(fragment: string): Content {
  const job = fromFragment(fragment);
  assert.ok(job, `${fragment} does not open`);
  const { source, format, params } = job;
  const texts = Object.entries(job.tables).map(([name, { text }]) => [name, text]);
  return { source, ...format && { format }, params, tables: Object.fromEntries(texts) };
}

/** The command stands in for the page, as it reads the same sources and tables. */
function solveIn(folder: string, { source, format = "cvx", params, tables }: Content): Json {
  function save(name: string, text: string) {
    const path = join(folder, name);
    Deno.writeTextFileSync(path, text);
    return path;
  }
  const args = ["solve", save(`source.${format}`, source), "--json"];
  for (const [name, value] of Object.entries(params)) args.push("--set", `${name}=${value}`);
  for (const [name, text] of Object.entries(tables)) {
    args.push("--data", `${name}=${save(`${name}.csv`, text)}`);
  }
  const { code, out, error } = runHere(args);
  assert.equal(code, 0, error);
  return JSON.parse(out);
}

Deno.test("the stored links open whole", { ignore: !isGranted("read") }, () => {
  for (const { fragment, holds } of storedLinks()) assert.deepEqual(open(fragment), holds);
});

Deno.test("the stored links solve to their known answers", {
  ignore: !isGranted("read", "write"),
}, () => {
  const folder = Deno.makeTempDirSync();
  try {
    for (const { fragment, known } of storedLinks()) {
      assertKeeps(solveIn(folder, open(fragment)), known, `${fragment}: result`);
    }
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
