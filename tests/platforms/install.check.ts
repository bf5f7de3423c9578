// Installs what is committed, outside the checkout, in each of the ways that the README offers.

import { ROOT } from "../../packaging/bundle.ts";
import { assert } from "../support/assert.ts";
import {
  assertPoolInChromium,
  assertPoolOnNode,
  assertReadmeRunsOnNode,
  assertWorkerCompiles,
  VITE,
} from "./installed_uses.ts";
import { inTemporaryFolder, runIn } from "./processes.ts";

const PROGRAM = `import { compile, type ModelResult } from "@cvxedge/solver";
    import { readLp } from "@cvxedge/solver/formats";
  import { createHandler } from "@cvxedge/solver/http";
  import { createPool } from "@cvxedge/solver/worker";
  import { dot } from "@cvxedge/solver/linalg";
  createPool().close();
  const result: ModelResult = compile("positive x; minimize x + 4/x").solve();
  console.log(result.objective.toFixed(4), dot([1, 2], [3, 4]), typeof createHandler());
  console.log(readLp("Minimize\\n x\\nBounds\\n x >= 2\\nEnd").solve().objective.toFixed(2));`;

const PROJECT = { "package.json": '{"type": "module", "private": true}', "main.ts": PROGRAM };
const BOX = `${ROOT}examples/box.cvx`;
const OLDEST_TYPESCRIPT = "5.4.5";
const NPM_12 = ["npx", "-y", "npm@12.2.3", "--allow-git=all"];
const QUIET = ["--no-audit", "--no-fund"];

async function assertInstalls(
  folder: string,
  specifier: string,
  typescript: string,
  npm = ["npm"],
) {
  await runIn(
    folder,
    npm[0],
    ...npm.slice(1),
    "install",
    ...QUIET,
    specifier,
    `typescript@${typescript}`,
  );
  await runIn(
    folder,
    `${folder}/node_modules/.bin/tsc`,
    "--strict",
    "--module",
    "nodenext",
    "main.ts",
  );
  assert.equal(await runIn(folder, "node", "main.js"), "4.0000 11 function\n2.00\n");
  assert.match(
    await runIn(folder, `${folder}/node_modules/.bin/cvxedge`, "solve", BOX),
    /^optimal, objective 192\.45/,
  );
}

/** The command on Node, with a pipe that is slow, one that is long, and a disk that is full. */
async function assertCopesWithStreams(folder: string) {
  const command = "node_modules/.bin/cvxedge solve";
  const shell = (line: string) => runIn(folder, "sh", "-c", line.replaceAll("BOX", `"${BOX}"`));
  assert.match(await shell(`(sleep 1; cat BOX) | ${command} -`), /^optimal/);
  assert.match(await shell(`(yes "# note" | head -n 300000; cat BOX) | ${command} -`), /^optimal/);
  assert.equal(
    await shell(`${command} BOX 2>&1 >/dev/full; echo $?`),
    "Cannot write the result: the disk is full\n2\n",
  );
}

Deno.test("the npm tarball", { sanitizeOps: false, sanitizeResources: false }, async (t) => {
  await inTemporaryFolder({}, async (clone) => {
    await runIn(clone, "git", "clone", "--quiet", ROOT, ".");
    await runIn(clone, "npm", "install", ...QUIET);
    const tarball = (await runIn(clone, "npm", "pack", "--silent")).trim().split("\n").at(-1);
    await inTemporaryFolder(PROJECT, async (folder) => {
      await t.step("gives the library, its types and the command", async () => {
        await assertInstalls(folder, `${clone}/${tarball}`, OLDEST_TYPESCRIPT);
        await assertCopesWithStreams(folder);
      });
      await t.step(
        "runs the README's program, and has the docs",
        () => assertReadmeRunsOnNode(folder),
      );
      await t.step("types the example Worker, copied out", () => assertWorkerCompiles(folder));
      await t.step("gives a pool on Node", () => assertPoolOnNode(folder));
      await t.step("gives a pool in Chromium, through Vite", async () => {
        await runIn(folder, "npm", "install", ...QUIET, VITE);
        await assertPoolInChromium(folder);
      });
    });
  });
});

Deno.test("so does a git URL, with the flag that npm 12 needs", async () => {
  await inTemporaryFolder(
    PROJECT,
    (folder) => assertInstalls(folder, `git+file://${ROOT}`, "6.0.3", NPM_12),
  );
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

Deno.test("the task reads paths from the user's folder", async () => {
  await inTemporaryFolder({ "mine.cvx": "positive x; minimize x + 4/x" }, async (folder) => {
    // A task that runs this test has set INIT_CWD to its own folder.
    const task = [
      "-u",
      "INIT_CWD",
      Deno.execPath(),
      "task",
      "--config",
      `${ROOT}deno.json`,
      "cvxedge",
      "solve",
      "mine.cvx",
    ];
    assert.match(await runIn(folder, "env", ...task), /^optimal, objective 4\n/);
  });
});

Deno.test("what is published includes the import map that deno.json names", async () => {
  const { importMap, publish } = JSON.parse(await Deno.readTextFile(`${ROOT}deno.json`));
  assert.ok(publish.include.includes(importMap.replace("./", "")));
});
