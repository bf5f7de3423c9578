// What an edge request pays: a new process reads and evaluates the code, and solves once.

import { bundle, SOLVERS_ONLY, WHOLE_LIBRARY } from "../../packaging/bundle.ts";
import { box } from "../../examples/box.ts";
import { median, printTable } from "../timing.ts";
import { Rows } from "../workloads/workload.ts";
import { toExponentialCones } from "./exponential_cones.ts";
import { CLARABEL_PATH } from "./npm_solvers.ts";

const PROCESSES = 11;
const BUNDLES = {
  "cp, cpl and gp alone": { source: SOLVERS_ONLY, warmsUp: false },
  "whole bundle": { source: WHOLE_LIBRARY, warmsUp: false },
  "after warmUp": { source: WHOLE_LIBRARY, warmsUp: true },
};
const FLOOR_PLAN = `export { floorPlan, AREAS } from "./examples/floor_planning.ts";`;

/** One row of the table, as pieces of JavaScript. */
interface Trial {
  readonly name: string;
  /** Makes the data, untimed. */
  readonly prepare: string;
  readonly load: string;
  /** An expression whose status must be "optimal". */
  readonly solve: string;
}

/** A script that prints the milliseconds of `load`, of `solve`, and of both. */
function scriptOf({ prepare, load, solve }: Trial): string {
  return `const { readFileSync } = require("node:fs");
    ${prepare};
    const start = performance.now();
    ${load};
    const loaded = performance.now();
    const { status } = ${solve};
    const end = performance.now();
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

/** A module with its exports made a global, so that Deno's own reading of modules is not timed. */
async function asGlobal(name: string, source: string): Promise<string> {
  const { code } = await bundle(source, {
    format: "iife",
    globalName: name,
    banner: { js: '"use strict";' },
    footer: { js: `globalThis.${name} = ${name};` },
    define: { "import.meta.main": "false" },
  });
  return code;
}

/** Writes the bundles to the folder, for the trials to load. */
async function prepareTrials(folder: string): Promise<Trial[]> {
  const floorPlan = await asGlobal("example", FLOOR_PLAN);
  const trials: Trial[] = [{
    name: "Clarabel, box",
    prepare: `const args = [${boxForClarabel()}]`,
    load: `const clarabel = require(${JSON.stringify(CLARABEL_PATH)})`,
    solve: "clarabel.solve(...args)",
  }];
  const wing = await Deno.readTextFile(new URL("../../examples/wing.cvx", import.meta.url));
  for (const [name, { source, warmsUp }] of Object.entries(BUNDLES)) {
    const path = `${folder}/${name}.js`;
    await Deno.writeTextFile(path, await asGlobal("cvxedge", source));
    const load = `globalThis.eval(readFileSync(${JSON.stringify(path)}, "utf8"));
      ${warmsUp ? "cvxedge.warmUp()" : ""}`;
    trials.push({
      name: `${name}, box`,
      prepare: `const box = ${JSON.stringify(box)}`,
      load,
      solve: "cvxedge.gp(box)",
    });
    trials.push({
      name: `${name}, floor plan`,
      prepare: floorPlan,
      load,
      solve: "cvxedge.cpl(example.floorPlan(example.AREAS[0]))",
    });
    if (source === SOLVERS_ONLY) continue;
    trials.push({
      name: `${name}, wing model`,
      prepare: `const wing = ${JSON.stringify(wing)}`,
      load,
      solve: "cvxedge.compile(wing).solve()",
    });
  }
  return trials;
}

async function timeInNewProcess(trial: Trial, folder: string): Promise<number[]> {
  await Deno.writeTextFile(`${folder}/run.cjs`, scriptOf(trial));
  const args = ["run", "-A", "--no-config", "--no-code-cache", `${folder}/run.cjs`];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  return JSON.parse(new TextDecoder().decode(stdout));
}

export async function compareColdStarts(): Promise<void> {
  const folder = await Deno.makeTempDir();
  const trials = await prepareTrials(folder);
  const times = trials.map((): number[][] => []);
  for (let round = 0; round < PROCESSES; round++) {
    for (const [k, trial] of trials.entries()) times[k].push(await timeInNewProcess(trial, folder));
  }
  await Deno.remove(folder, { recursive: true });
  const rows = trials.map(({ name }, k) => {
    const medians = [0, 1, 2].map((column) => median(times[k].map((run) => run[column])));
    return [name, ...medians];
  });
  printTable(["cold start", "load ms", "first solve ms", "both ms"], rows);
}
