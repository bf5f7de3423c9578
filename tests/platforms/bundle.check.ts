// What the bundles export and carry.

import * as solver from "@cvxedge/solver";
import * as http from "@cvxedge/solver/http";
import * as linalg from "@cvxedge/solver/linalg";
import { bundle, SOLVERS_ONLY, WHOLE_LIBRARY } from "../../packaging/bundle.ts";
import { assert } from "../support/assert.ts";

const library = await bundle(WHOLE_LIBRARY);
const solvers = await bundle(SOLVERS_ONLY);

function namesIn(module: object) {
  return Object.keys(module).sort();
}

/** Whether a file belongs to the model language, a reader, the handler or the command. */
function isBeyondTheSolvers(path: string) {
  return /^src\/(model|data_files|formats|http|cli)\//.test(path);
}

Deno.test("the bundle exports the main entry, the handler, and linalg as one object", async () => {
  const bundled = await import(`data:text/javascript,${encodeURIComponent(library.code)}`);
  assert.deepEqual(namesIn(bundled), namesIn({ ...solver, ...http, linalg }));
  assert.deepEqual(namesIn(bundled.linalg), namesIn(linalg));
});

Deno.test("cp, cpl and gp carry no model language and no reader", () => {
  assert.ok(library.sources.some(isBeyondTheSolvers), "the pattern matches no file at all");
  assert.deepEqual(solvers.sources.filter(isBeyondTheSolvers), []);
});

Deno.test("the other entries carry no reader of another tool's files", () => {
  assert.deepEqual(library.sources.filter((path) => path.startsWith("src/formats/")), []);
});
