// Installs what is committed, outside the checkout, in each of the ways that the README offers.

import { ROOT } from "../../packaging/bundle.ts";
import { assert } from "../support/assert.ts";
import { inTemporaryFolder, runIn } from "./processes.ts";

const PROGRAM = `import { compile, type ModelResult } from "@cvxedge/solver";
  import { createHandler } from "@cvxedge/solver/http";
  import { dot } from "@cvxedge/solver/linalg";
  const result: ModelResult = compile("positive x; minimize x + 4/x").solve();
  console.log(result.objective.toFixed(4), dot([1, 2], [3, 4]), typeof createHandler());`;

const PROJECT = { "package.json": '{"type": "module", "private": true}', "main.ts": PROGRAM };
const BOX = `${ROOT}examples/box.cvx`;
const QUIET = ["--no-audit", "--no-fund"];

async function assertInstalls(folder: string, specifier: string) {
  await runIn(folder, "npm", "install", ...QUIET, specifier, "typescript@6.0.3");
  await runIn(
    folder,
    `${folder}/node_modules/.bin/tsc`,
    "--strict",
    "--module",
    "nodenext",
    "main.ts",
  );
  assert.equal(await runIn(folder, "node", "main.js"), "4.0000 11 function\n");
  assert.match(
    await runIn(folder, `${folder}/node_modules/.bin/cvxedge`, "solve", BOX),
    /^optimal, objective 192\.45/,
  );
}

Deno.test("the npm tarball gives the library, its types and the command", async () => {
  await inTemporaryFolder({}, async (clone) => {
    await runIn(clone, "git", "clone", "--quiet", ROOT, ".");
    await runIn(clone, "npm", "install", ...QUIET);
    const tarball = (await runIn(clone, "npm", "pack", "--silent")).trim().split("\n").at(-1);
    await inTemporaryFolder(PROJECT, (folder) => assertInstalls(folder, `${clone}/${tarball}`));
  });
});

Deno.test("so does a git URL", async () => {
  await inTemporaryFolder(PROJECT, (folder) => assertInstalls(folder, `git+file://${ROOT}`));
});

Deno.test("deno install gives the command", async () => {
  await inTemporaryFolder({}, async (folder) => {
    await runIn(
      folder,
      Deno.execPath(),
      "install",
      "--global",
      "--allow-read",
      "--root",
      folder,
      "--name",
      "cvxedge",
      `${ROOT}cli.ts`,
    );
    assert.match(
      await runIn(folder, `${folder}/bin/cvxedge`, "solve", BOX),
      /^optimal, objective 192\.45/,
    );
  });
});
