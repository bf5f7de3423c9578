import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { box } from "../../examples/box.ts";
import { createHandler } from "../../src/http/mod.ts";
import { assert, assertClose, isGranted } from "../support/assert.ts";
import { range } from "../support/naive.ts";
import { Random } from "../support/property.ts";

const BOX = JSON.stringify({ kind: "gp", ...box });
const model = (source: string) => JSON.stringify({ kind: "model", source });

async function post(body: BodyInit | Uint8Array, handle = createHandler(), headers = {}) {
  const response = await handle(
    new Request("http://127.0.0.1/", { method: "POST", body: body as BodyInit, headers }),
  );
  assert.equal(response.headers.get("content-type"), "application/json");
  return { code: response.status, ...await response.json() };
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

/** A sparse quadratic program whose factor fills in almost completely. */
function fillsIn(n: number) {
  const random = new Random(1);
  const i = range(4 * n).map((k) => k % n);
  const j = i.map((row, k) => k < n ? row : random.below(row + 1));
  return JSON.stringify({
    kind: "cone",
    c: range(n).fill(1),
    P: { rows: n, cols: n, i, j, v: i.map((_, k) => k < n ? 999 : 1) },
  });
}

Deno.test("too much gets 413, and the next request is served", async () => {
  const handle = createHandler();
  const doubling = range(40).map((k) => `let a${k + 1} = a${k} + 2*a${k}`).join("\n");
  const bodies: [BodyInit | Uint8Array, RegExp][] = [
    [
      '{"kind":"gp","K":[1],"g":[0],"F":{"rows":1,"cols":2e9,"i":[],"j":[],"v":[]}}',
      /is 2000000000/,
    ],
    [model("variable x[2e9]"), /is 2000000000/],
    [model("variable x[900000]"), /memory/],
    [model("variable X[900, 900]; X @ X <= 1"), /memory/],
    [model("variable x[3000]; x - sum(x) <= 1"), /memory/],
    [model(`positive a0\n${doubling}`), /memory/],
    [model("symmetric X[150]; maximize logdet(X); trace(X) <= 1"), /memory|work/],
    [model("variable x; x <= 1 for i in 0:1e15"), /length of one loop/],
    [model("variable x; x <= 1 for i in 0:1e6 for j in 0:1e6 if i < 0"), /work/],
    [model("variable x; x <= i for i in 0:1e6"), /memory/],
    [model("variable x; minimize sum(x*j for i in 0:1e6 for j in 0:1e6)"), /memory/],
    [model("variable x; minimize sum(log(x) for i in 0:1e6)"), /memory/],
    [model("variable x; x <= sum(kron(ones(900, 900), ones(900, 900)))"), /size of one array/],
    [model("variable x; let a = zeros(1e6, 1e6, 0)"), /memory/],
    [model("variable x[9000]; minimize sum(x)*sum(x[1:])"), /memory|work/],
    [fillsIn(30_000), /memory|work/],
    [gzipSync(new Uint8Array(5e7)), /longer than the limit/],
    [
      new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1e6)) }),
      /longer than the limit/,
    ],
    [`[${"[],".repeat(2e6)}0]`, /memory/],
  ];
  for (const [body, reason] of bodies) {
    const { code, error } = await post(body, handle);
    assert.equal(code, 413, `${reason} ${error}`);
    assert.match(error, reason);
  }
  assert.equal((await post(BOX, handle)).status, "optimal");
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
  const args = [
    "run",
    "--allow-read",
    "--v8-flags=--expose-gc,--max-old-space-size=128",
    `${import.meta.dirname}/../support/soak.ts`,
  ];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  const { distinctAnswers, growth } = JSON.parse(new TextDecoder().decode(stdout));
  assert.equal(distinctAnswers, 5);
  assert.ok(growth < 2e6, `memory grew by ${growth} bytes`);
});
