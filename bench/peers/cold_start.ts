// What an edge request pays: a new process reads and evaluates the code, and solves once.

import { bundle, bundleLibrary, SOLVERS_ONLY, WHOLE_LIBRARY } from "../../packaging/bundle.ts";
import { box } from "../../examples/box.ts";
import { median, printTable } from "../timing.ts";
import { Rows } from "../workloads/workload.ts";
import { CLARABEL_PATH } from "./clarabel.ts";
import { toExponentialCones } from "./exponential_cones.ts";

const PROCESSES = 21;

/**
 * A script that prints the milliseconds of `load`, then of `load` and `solve`, which must give
 * "optimal".
 */
function script(prepare: string, load: string, solve: string): string {
  return `const { readFileSync } = require("node:fs"); ${prepare};
    const start = performance.now(); ${load}; const loaded = performance.now();
    const { status } = ${solve}, end = performance.now();
    if (status !== "optimal") throw new Error(status);
    console.log(JSON.stringify([loaded - start, end - loaded, end - start]));`;
}

function boxForClarabel(): string {
  const F = new Rows(3);
  for (const row of box.F) F.add(0, ...[...row.entries()].filter(([, value]) => value !== 0));
  const literal = (arg: unknown): string =>
    ArrayBuffer.isView(arg) ? `${arg.constructor.name}.of(${arg})` : JSON.stringify(arg);
  return toExponentialCones({ ...box, F }).args.map(literal).join();
}

/**
 * The module with its exports made a global, so that Deno's own reading of modules is not timed.
 */
function toScript(module: string): string {
  return `(()=>{"use strict";${
    module.replace(/export\{(.*?)\};?$/, (_, names) =>
      `globalThis.cvxedge={${names.replace(/([\w$]+) as (\w+)/g, "$2:$1")}}`)
  }})()`;
}

export async function compareColdStarts(): Promise<void> {
  const folder = await Deno.makeTempDir();
  const floorPlan = await bundle(
    `export { floorPlan, AREAS } from "./examples/floor_planning.ts";`,
    {
      format: "iife",
      globalName: "example",
      define: { "import.meta.main": "false" },
    },
  );
  const scripts = [[
    "Clarabel, box",
    script(
      `const args = [${boxForClarabel()}]`,
      `const clarabel = require(${JSON.stringify(CLARABEL_PATH)})`,
      "clarabel.solve(...args)",
    ),
  ]];
  for (
    const [name, source] of [["whole bundle", WHOLE_LIBRARY], [
      "cp, cpl and gp alone",
      SOLVERS_ONLY,
    ]]
  ) {
    const path = `${folder}/${name}.js`;
    const load = `(0, eval)(readFileSync(${JSON.stringify(path)}, "utf8"))`;
    await Deno.writeTextFile(
      path,
      toScript(await bundleLibrary(source)),
    );
    scripts.push([
      `${name}, box`,
      script(`const box = ${JSON.stringify(box)}`, load, "cvxedge.gp(box)"),
    ]);
    scripts.push([
      `${name}, floor plan`,
      script(floorPlan, load, "cvxedge.cpl(example.floorPlan(example.AREAS[0]))"),
    ]);
  }
  const times = scripts.map((): number[][] => []);
  for (let round = 0; round < PROCESSES; round++) {
    for (const [k, [, code]] of scripts.entries()) {
      await Deno.writeTextFile(`${folder}/run.cjs`, code);
      const args = ["run", "-A", "--no-config", "--no-code-cache", `${folder}/run.cjs`];
      const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
        .output();
      times[k].push(JSON.parse(new TextDecoder().decode(stdout)));
    }
  }
  await Deno.remove(folder, { recursive: true });
  printTable(
    ["cold start", "load ms", "first solve ms", "both ms"],
    scripts.map(([name], k) => [
      name,
      ...[0, 1, 2].map((c) => median(times[k].map((run) => run[c]))),
    ]),
  );
}
