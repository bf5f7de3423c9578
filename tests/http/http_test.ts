import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { box } from "../../examples/box.ts";
import { createHandler } from "../../src/http/mod.ts";
import { assert, assertClose, isGranted } from "../support/assert.ts";

const BOX = JSON.stringify({ kind: "gp", ...box });
const model = (source: string) => JSON.stringify({ kind: "model", source });

async function post(body: BodyInit | Uint8Array, handle = createHandler(), headers = {}) {
  const response = await handle(
    new Request("http://127.0.0.1/", { method: "POST", body: body as BodyInit, headers }),
  );
  assert.equal(response.headers.get("content-type"), "application/json");
  return { code: response.status, ...await response.json() };
}

async function runInSmallHeap(script: string) {
  const args = [
    "run",
    "--allow-read",
    "--v8-flags=--expose-gc,--max-old-space-size=128",
    `${import.meta.dirname}/../support/${script}`,
  ];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  return JSON.parse(new TextDecoder().decode(stdout));
}

Deno.test("a result comes with 200, whatever its status", async () => {
  for (const body of [BOX, `\ufeff${BOX}`, gzipSync(BOX)]) {
    assertClose(Math.exp(-(await post(body)).primalObjective), 192.45009);
  }
  assert.equal(
    (await post(deflateSync(BOX), undefined, { "content-encoding": "deflate" })).status,
    "optimal",
  );
  const { code, status, objective } = await post(model("variable x; minimize x"));
  assert.deepEqual([code, status, objective], [200, "unbounded", "-Infinity"]);
});

Deno.test("a coding is known in any case and with any window, and another gets 415", async () => {
  const coded = (body: Uint8Array, coding: string) =>
    post(body, undefined, { "content-encoding": coding });
  assert.equal((await coded(deflateSync(BOX, { windowBits: 9 }), "Deflate")).status, "optimal");
  assert.equal((await coded(gzipSync(BOX), "X-GZIP")).status, "optimal");
  assert.equal((await coded(brotliCompressSync(BOX), "br")).code, 415);
});

Deno.test("a request that has no body stream, as in Firefox, is read whole", async () => {
  const send = (maxBodyBytes: number) => {
    const request = new Request("http://127.0.0.1/", { method: "POST", body: BOX });
    const { method, headers } = request;
    return createHandler({ maxBodyBytes })(
      { method, headers, blob: () => request.blob() } as Request,
    );
  };
  assert.equal((await (await send(1e4)).json()).status, "optimal");
  assert.equal((await send(100)).status, 413);
});

Deno.test("the reply is charged", async () => {
  const unbounded = (name: string) =>
    post(
      model(`variable ${name}[2000]; minimize sum(${name})`),
      createHandler({ maxMemoryBytes: 2.5e6 }),
    );
  assert.equal((await unbounded("x")).status, "unbounded");
  assert.match((await unbounded("x".repeat(200))).error, /its result/);
});

Deno.test("bad input gets 400, and another method 405", async () => {
  const bodies = [
    "",
    "null",
    "[]",
    "{",
    '{"kind":"gp"}',
    model("variable x; minimize y"),
    "[".repeat(1e5),
    model("\n".repeat(3e6)),
    model(`variable ${"x".repeat(1e6)}[9999]`),
    model(`minimize ${"(".repeat(1e5)}`),
    gzipSync(BOX).subarray(0, 40),
  ];
  for (const body of bodies) {
    const { code, error } = await post(body);
    assert.deepEqual([code, error.startsWith("Cannot ")], [400, true], error);
  }
  assert.equal((await createHandler()(new Request("http://127.0.0.1/"))).status, 405);
});

Deno.test("under a heap of 128 MB, too much gets 413 and large ordinary models are then served", {
  ignore: !isGranted("run", "read"),
}, async () => {
  const { refusals, answers } = await runInSmallHeap("large_requests.ts");
  assert.ok(refusals.length > 20);
  for (const { code, error, reason } of refusals) {
    assert.equal(code, 413, `${reason} ${error}`);
    assert.match(error, new RegExp(reason));
  }
  assert.deepEqual(answers, Array(2).fill({ code: 200, status: "optimal" }));
});

Deno.test("limits can be set, and a request cannot raise them", async () => {
  assert.equal((await post(BOX, createHandler({ maxBodyBytes: 100 }))).code, 413);
  assert.equal((await post(BOX, createHandler({ maxSize: 7 }))).code, 413);
  assert.equal((await post(BOX, createHandler({ maxDepth: 2 }))).code, 400);
  const withOptions = (options: object) => JSON.stringify({ kind: "gp", ...box, options });
  const handle = createHandler({ maxWork: 1e7 });
  assert.equal((await post(BOX, handle)).code, 200);
  assert.equal((await post(withOptions({ refinement: 2e9 }), handle)).code, 413);
  assert.equal((await post(withOptions({ maxWork: 1e20 }), handle)).code, 400);
  assert.throws(() => createHandler({ maxBodybytes: 1 } as never), /did you mean "maxBodyBytes"/);
  assert.throws(() => createHandler({ maxWork: -1 }), /"maxWork" is -1/);
});

Deno.test("10,000 requests leave memory flat and the answers unchanged", {
  ignore: !isGranted("run", "read"),
}, async () => {
  const { distinctAnswers, growth } = await runInSmallHeap("soak.ts");
  assert.equal(distinctAnswers, 5);
  assert.ok(growth < 2e6, `memory grew by ${growth} bytes`);
});
