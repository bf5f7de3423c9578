// What a user does with the installed tarball: the README's samples, the pool, and the example
// Worker, each in a project of their own.

import { ROOT } from "../../packaging/bundle.ts";
import { assert } from "../support/assert.ts";
import { SLOW } from "../support/pool_problems.ts";
import { inChromium } from "./browser.ts";
import { runIn } from "./processes.ts";

export const VITE = "vite@8.4.5";

const SEEN = {
  objectives: [2, 4, 6],
  isAsSolve: true,
  fault: [true, 2],
  reasons: ["enough"],
  limited: "unknown",
  afterwards: "optimal",
};

const read = (path: string) => Deno.readTextFileSync(ROOT + path);

function sample(page: string, language: string) {
  return new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(read(page))![1];
}

function writeTo(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(`${folder}/${name}`, text);
  }
}

const node = (folder: string, script: string, ...flags: string[]) =>
  runIn(folder, "timeout", "120", "node", ...flags, "--input-type=module", "-e", script);

export async function assertReadmeRunsOnNode(folder: string) {
  assert.match(await node(folder, sample("README.md", "js")), /192\.45/);
  const docs = `${folder}/node_modules/@cvxedge/solver/docs`;
  for (const { name } of Deno.readDirSync(`${ROOT}docs`)) {
    assert.ok(Deno.statSync(`${docs}/${name}`));
  }
}

export async function assertWorkerCompiles(folder: string) {
  writeTo(folder, { "worker.ts": read("examples/diet_worker/worker.ts") });
  await runIn(folder, "npx", "tsc", "--strict", "--noEmit", "--module", "nodenext", "worker.ts");
}

/** The pools are never closed, so these end only if an idle pool lets the process go. */
export async function assertPoolOnNode(folder: string) {
  writeTo(folder, { "scenario.js": read("tests/platforms/pool_scenario.js") });
  const seen = await node(
    folder,
    `import { scenario } from "./scenario.js";
    process.on("warning", (warning) => console.log(warning));
    console.log(JSON.stringify(await scenario(${JSON.stringify(SLOW)})));`,
  );
  assert.deepEqual(JSON.parse(seen), SEEN);

  const ends = await node(
    folder,
    `import { createPool } from "@cvxedge/solver/worker";
    const pool = createPool({ size: 1 });
    const solves = [1, 3e6, 1].map((n) =>
      pool.solve({ kind: "model", source: "variable x; x <= i for i in 0:" + n }));
    for (const { value, reason } of await Promise.allSettled(solves)) {
      console.log(value?.status ?? reason.message);
    }`,
    "--max-old-space-size=64",
  );
  assert.match(ends, /^optimal\n.*its worker died: .*memory.*\noptimal\n$/);
}

/** Builds a page with Vite, and returns the files of the site. */
async function built(folder: string, page: string) {
  writeTo(folder, { "index.html": page });
  await runIn(folder, "npx", "vite", "build");
  const assets = [...Deno.readDirSync(`${folder}/dist/assets`)].map(({ name }) => `assets/${name}`);
  return new Map(
    ["index.html", ...assets].map((
      name,
    ) => [name, Deno.readTextFileSync(`${folder}/dist/${name}`)]),
  );
}

export async function assertPoolInChromium(folder: string) {
  const slider = sample("README.md", "html");
  assert.ok(slider.trim().split("\n").length <= 15);
  await inChromium(await built(folder, slider), async (page, origin) => {
    await page.goto(origin);
    await page.locator("input").fill("200");
    // A square floor of 60 gives the volume wall sqrt(60) / 4.
    await page.locator("output", { hasText: (50 * Math.sqrt(60)).toFixed(2) }).waitFor();
  });

  await inChromium(
    await built(folder, sample("docs/tutorial.md", "html")),
    async (page, origin) => {
      await page.goto(origin);
      await page.locator("output", { hasText: "2.00" }).waitFor();
      await page.locator("input").fill("200");
      await page.locator("output", { hasText: "cannot hold together" }).waitFor();
    },
  );

  const script = `import { scenario } from "./scenario.js"; globalThis.scenario = scenario;`;
  await inChromium(
    await built(folder, `<script type="module">${script}</script>`),
    async (page, origin) => {
      await page.goto(origin);
      assert.deepEqual(await page.evaluate(`scenario(${JSON.stringify(SLOW)})`), SEEN);
    },
  );
}
