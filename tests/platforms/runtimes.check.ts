// The one bundle, in workerd, Chromium and Node, against the source in Deno.

import workerd from "workerd";
import { bundle, ROOT, WHOLE_LIBRARY } from "../../packaging/bundle.ts";
import { assert, assertClose } from "../support/assert.ts";
import { answers } from "./answers.ts";
import { inChromium } from "./browser.ts";
import { inTemporaryFolder, runIn } from "./processes.ts";

const { code: library } = await bundle(WHOLE_LIBRARY);
const expected = await answers();
const { code: asker } = await bundle('export { answers } from "./tests/platforms/answers.ts";', {
  alias: {
    "@cvxedge/solver": "./cvxedge.js",
    "@cvxedge/solver/http": "./cvxedge.js",
    "@cvxedge/solver/linalg": "./tests/platforms/bundled_linalg.js",
  },
  external: ["./cvxedge.js"],
  define: { "import.meta.main": "false" },
});

/** Equal in structure, with numbers within the solver's tolerance. */
function assertSame(actual: unknown, wanted: unknown, path = "answers") {
  if (typeof wanted === "number") return assertClose(actual, wanted, 1e-6, path);
  if (typeof wanted !== "object" || wanted === null) return assert.equal(actual, wanted, path);
  assert.deepEqual(Object.keys(actual as object), Object.keys(wanted), path);
  for (const [key, value] of Object.entries(wanted)) {
    assertSame(Reflect.get(actual as object, key), value, `${path}.${key}`);
  }
}

const test = (name: string, body: () => Promise<void>) =>
  Deno.test(name, { sanitizeOps: false, sanitizeResources: false }, body);

/** Serves a Worker's modules on 127.0.0.1, with no way out, and posts one request to it. */
function askWorkerd(modules: Record<string, string>, body: string) {
  // With this old date there is no global `process` to hide a dependency on Node.
  const config = `using W = import "/workerd/workerd.capnp";
    const config :W.Config = (
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      services = [(name = "internet", network = (allow = [])), (name = "main", worker = (compatibilityDate = "2025-01-01",
        modules = [${
    Object.keys(modules).map((name) => `(name = "${name}", esModule = embed "${name}")`)
  }]))]);`;
  return inTemporaryFolder({ ...modules, "config.capnp": config }, async (folder) => {
    const binary = (workerd as unknown as { default: string }).default;
    const child = new Deno.Command(binary, {
      args: ["serve", `${folder}/config.capnp`, "--control-fd=1"],
      stdout: "piped",
    }).spawn();
    const events = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    try {
      const { port } = JSON.parse((await events.read()).value!);
      return await (await fetch(`http://127.0.0.1:${port}/`, { method: "POST", body })).json();
    } finally {
      child.kill("SIGKILL");
      await child.status;
      await events.cancel();
    }
  });
}

test("the bundle gives the same answers in workerd", async () => {
  assert.ok(expected.examples.every(({ status }: { status: string }) => status === "optimal"));
  const main =
    'import { answers } from "./asker.js"; export default { fetch: async () => Response.json(await answers()) };';
  assertSame(
    await askWorkerd({ "main.js": main, "asker.js": asker, "cvxedge.js": library }, ""),
    expected,
  );
});

test("the bundle gives the same answers in Chromium", async () => {
  const files = new Map([["index.html", "<!doctype html>"], ["asker.js", asker], [
    "cvxedge.js",
    library,
  ]]);
  const actual = await inChromium(files, async (page, origin) => {
    await page.goto(origin);
    return await page.evaluate('import("./asker.js").then(({ answers }) => answers())');
  });
  assertSame(actual, expected);
});

test("the bundle gives the same answers on Node", async () => {
  const files = {
    "package.json": '{"type": "module"}',
    "asker.js": asker,
    "cvxedge.js": library,
    "main.js": 'console.log(JSON.stringify(await (await import("./asker.js")).answers()))',
  };
  assertSame(
    JSON.parse(await inTemporaryFolder(files, (folder) => runIn(folder, "node", "main.js"))),
    expected,
  );
});

test("the handler answers swollen texts and replies within a heap of 128 MB on Node", async () => {
  const main = String.raw`import { createHandler } from "./cvxedge.js";
    const model = (source) => JSON.stringify({ kind: "model", source });
    const name = "x".repeat(200);
    const bodies = [
      () => model("\r".repeat(3.9e6) + "variable x"),
      () => '{"kind":"cone","c":[' + "−1,".repeat(1.1e6) + "1]}",
      () => '{"kind":"cone",' + "\u00a0".repeat(3.9e6) + '"c":[0]}',
      () => model("variable " + name + "[50000]; minimize sum(" + name + ")"),
      () => model("variable x; x <= 1 for i in 0:1e6 for j in 0:1e6 if i < 0"),
      () => model("variable x; x <= i for i in 0:1e6"),
      () => model("variable x; minimize sum(x*j for i in 0:1e6 for j in 0:1e6)"),
    ];
    for (const body of bodies) {
      const request = new Request("http://127.0.0.1/", { method: "POST", body: body() });
      console.log((await createHandler()(request)).status);
    }`;
  const files = { "package.json": '{"type": "module"}', "cvxedge.js": library, "main.js": main };
  const run = (folder: string) => runIn(folder, "node", "--max-old-space-size=128", "main.js");
  assert.equal(await inTemporaryFolder(files, run), "200\n413\n200\n413\n413\n413\n413\n");
});

const FENCE = JSON.stringify({
  kind: "model",
  source: "positive w, d; maximize w*d; 2*(w + d) <= 40",
});

test("the example Worker answers in workerd", async () => {
  const { code } = await bundle('export { default } from "./examples/worker/worker.ts";');
  const { objective } = await askWorkerd({ "main.js": code }, FENCE);
  assertClose(objective, 100);
});

test("the diet Worker takes records and answers by name in workerd", async () => {
  const { code } = await bundle('export { default } from "./examples/diet_worker/worker.ts";');
  const ask = (foods: object[]) =>
    askWorkerd({ "main.js": code }, JSON.stringify({ foods, protein_needed: 14 }));
  const rice = { name: "rice", cost: 1, protein: 2 };
  assert.deepEqual(await ask([rice, { name: "beans", cost: 2, protein: 7, most: 1 }]), {
    cost: 5.5,
    servings: { rice: 3.5, beans: 1 },
    priceOfProtein: 0.5,
  });
  assert.match((await ask([rice, { name: "tea", cost: 1 }])).error, /"protein" of foods\[1\]/);
});

test("the example server answers under deno run and deno serve", async () => {
  const server = `${ROOT}examples/server.ts`;
  const commands = [
    ["run", "--allow-net", server, "0"],
    ["serve", "--host", "127.0.0.1", "--port", "0", server],
  ];
  for (const args of commands) {
    await using child = new Deno.Command(Deno.execPath(), { args, stderr: "piped" }).spawn();
    let origin: string | undefined;
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      origin = /http:\/\/127\.0\.0\.1:\d+/.exec(text)?.[0];
      if (origin) break;
    }
    const response = await fetch(origin!, { method: "POST", body: FENCE });
    assertClose((await response.json()).objective, 100);
  }
});
