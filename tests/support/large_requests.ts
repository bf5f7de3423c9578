// Posts requests at and beyond the handler's default limits, and prints what came of each as JSON.
// It is run under a small heap.

import { gzipSync } from "node:zlib";
import { createHandler } from "../../src/http/mod.ts";
import { range } from "./naive.ts";
import { Random } from "./property.ts";

const model = (source: string, params?: object) =>
  JSON.stringify({ kind: "model", source, params });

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

function oversized(): [BodyInit | Uint8Array, RegExp][] {
  const doubling = range(40).map((k) => `let a${k + 1} = a${k} + 2*a${k}`).join("\n");
  return [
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
    [
      model("variable x[3000]; minimize sumsq(ones(3000, 300) @ (ones(300, 3000) @ x))"),
      /memory|work/,
    ],
    [
      model("variable x[5000]; let s = x + sum(x[:900]); minimize sumsq(s) + sum(exp(s))"),
      /memory/,
    ],
    [model("variable x; x <= 1 for i in 0:1e6 for j in 0:1e6 if j == i + 0.5"), /memory/],
    [fillsIn(30_000), /memory|work/],
    [gzipSync(new Uint8Array(5e7)), /longer than the limit/],
    [
      new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1e6)) }),
      /longer than the limit/,
    ],
    [`[${"[],".repeat(2e6)}0]`, /memory/],
  ];
}

function logisticFit(rows: number, cols: number) {
  const random = new Random(1);
  return model(
    "param X[m, n], y[m]; variable w[n]; minimize sum(softplus(-y*(X @ w))) + sumsq(w)",
    {
      X: range(rows).map(() => range(cols).map(() => +random.normal().toFixed(9))),
      y: range(rows).map(() => Math.sign(random.normal())),
    },
  );
}

function network(nodes: number) {
  const edges = range(4 * nodes);
  const steps = [1, nodes - 1, 38, nodes - 38];
  return model(
    `param tail[E], head[E], supply[V]; nonnegative flow[E]; minimize sum(flow)
    sum(flow[e] for e in 0:E if tail[e] == v) - sum(flow[e] for e in 0:E if head[e] == v) ==
      supply[v] for v in 0:V`,
    {
      tail: edges.map((e) => e % nodes),
      head: edges.map((e) => (e + steps[Math.floor(e / nodes)]) % nodes),
      supply: range(nodes).map((v) => v < nodes / 2 ? 1 : -1),
    },
  );
}

const handle = createHandler();
async function post(body: BodyInit | Uint8Array) {
  const request = new Request("http://127.0.0.1/", { method: "POST", body: body as BodyInit });
  const response = await handle(request);
  const { status, error } = await response.json();
  return { code: response.status, status, error };
}

const refusals = [];
for (const [body, reason] of oversized()) {
  refusals.push({ ...await post(body), reason: reason.source });
}
const answers = [await post(logisticFit(10_000, 50)), await post(network(1500))];
console.log(JSON.stringify({ refusals, answers }));
