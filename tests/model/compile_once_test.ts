// Parsing reserves memory for a model's text and lowering for its matrices, so the bytes that are
// reserved under those two names count how often each was done.

import { run } from "../../src/cli/mod.ts";
import { createHandler } from "../../src/http/mod.ts";
import { CompiledModel } from "../../src/model/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert, isGranted } from "../support/assert.ts";

const BOX = `${import.meta.dirname}/../../examples/box.cvx`;
const needsRead = { ignore: !isGranted("read") };

/** The bytes that every budget was asked for during `work`, by what they were for. */
async function reservedDuring(work: () => unknown): Promise<{ text: number; matrices: number }> {
  const { reserve } = Budget.prototype;
  const reserved = { text: 0, matrices: 0 };
  Budget.prototype.reserve = function (bytes, what) {
    if (what === "its text") reserved.text += bytes;
    if (what === "its matrices") reserved.matrices += bytes;
    reserve.call(this, bytes, what);
  };
  try {
    await work();
  } finally {
    Budget.prototype.reserve = reserve;
  }
  return reserved;
}

function reservedByOnePass(source: string) {
  const budget = new Budget();
  return reservedDuring(() => new CompiledModel(source, budget).summarize({}, budget));
}

const COMMANDS = [
  ["solve"],
  ["solve", "--json"],
  ["solve", "--set", "wall=50"],
  ["check", "--set", "wall=50"],
  ["solve", "--sweep", "wall=50:100:3"],
];

for (const args of COMMANDS) {
  const name = `"${args.join(" ")}" parses once, and lowers once`;
  Deno.test(name, needsRead, async () => {
    const once = await reservedByOnePass(Deno.readTextFileSync(BOX));
    const terminal = { out: () => {}, error: (text: string) => assert.equal(text, "") };
    const reserved = await reservedDuring(() => assert.equal(run([...args, BOX], terminal), 0));

    assert.ok(once.text > 0 && once.matrices > 0);
    assert.deepEqual(reserved, { text: once.text, matrices: once.matrices });
  });
}

Deno.test("the handler parses and lowers once", async () => {
  const source = "param a = 4; positive x; minimize x + a/x";
  const once = await reservedByOnePass(source);

  // The body itself is reserved as text too, so it is measured with a kind that is refused unread.
  function post(kind: string) {
    const body = JSON.stringify({ kind, source });
    const request = new Request("http://127.0.0.1/", { method: "POST", body });
    return reservedDuring(() => createHandler()(request));
  }
  const bodyAlone = await post("other");
  const reserved = await post("model");

  assert.deepEqual(reserved, { text: bodyAlone.text + once.text, matrices: once.matrices });
});
