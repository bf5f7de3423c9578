// The HTTP handler: each code, each coding and each limit. No request leaves the process.

import { createHandler, type Limits } from "@cvxedge/solver/http";

const ADDRESS = "http://127.0.0.1/";

function model(source: string): string {
  return JSON.stringify({ kind: "model", source });
}

const FENCE = model("positive w, d; maximize w*d; fence: 2*(w + d) <= 40");
const LARGE = model("variable x[2000]; minimize logsumexp(x) + sumsq(x - 1)");

async function ask(init: RequestInit, limits?: Limits) {
  const response = await createHandler(limits)(new Request(ADDRESS, init));
  const isJson = response.headers.get("content-type")!.startsWith("application/json");
  return { code: response.status, isJson, body: await response.json() };
}

function post(body: string, limits?: Limits) {
  return ask({ method: "POST", body }, limits);
}

async function postCompressed(format: "gzip" | "deflate", headers: Record<string, string>) {
  const stream = new Blob([FENCE]).stream().pipeThrough(new CompressionStream(format));
  return await ask({ method: "POST", headers, body: await new Response(stream).arrayBuffer() });
}

export async function run() {
  const generous: Limits = {
    maxBodyBytes: 1e5,
    maxDepth: 32,
    maxSize: 1e4,
    maxMemoryBytes: 1e8,
    maxWork: 1e10,
  };
  return {
    solved: [
      await post(FENCE),
      await post(FENCE, generous),
      await postCompressed("gzip", { "content-encoding": "gzip" }),
      await postCompressed("gzip", {}),
      await postCompressed("deflate", { "content-encoding": "deflate" }),
    ],
    infeasible: await post(model("variable x; low: x >= 2; high: x <= 1")),
    unbounded: await post(model("variable x; maximize x")),
    badJson: await post("{"),
    badModel: await post(model("variable x; minimize y")),
    get: await ask({ method: "GET" }),
    allow: (await createHandler()(new Request(ADDRESS))).headers.get("allow"),
    beyondDefaults: await post(model("variable x[2e9]; minimize sum(x)")),
    maxBodyBytes: await post(FENCE, { maxBodyBytes: 10 }),
    maxDepth: await post('{"kind": "cone", "c": [1], "G": [[-1]], "h": [0]}', { maxDepth: 2 }),
    maxSize: await post(LARGE, { maxSize: 100 }),
    maxMemoryBytes: await post(LARGE, { maxMemoryBytes: 1e4 }),
    maxWork: await post(LARGE, { maxWork: 100 }),
  };
}

export const known = {
  solved: Array(5).fill({
    code: 200,
    body: { objective: 100, values: { w: 10, d: 10 }, duals: { fence: 5 } },
  }),
  infeasible: { code: 200, body: { status: "infeasible", objective: "NaN" } },
  unbounded: { code: 200, body: { status: "unbounded", objective: "Infinity" } },
  badJson: { code: 400 },
  badModel: { code: 400 },
  get: { code: 405 },
  beyondDefaults: { code: 413 },
  maxBodyBytes: { code: 413 },
  maxSize: { code: 413 },
  maxMemoryBytes: { code: 413 },
  maxWork: { code: 413 },
};
