// How time and memory grow with the size of a sparse geometric program. Each size runs in processes
// of its own, so that the peak memory is its own.

import process from "node:process";
import { gp, type GpProblem } from "../mod.ts";
import { Random } from "./random.ts";
import { median, printTable } from "./timing.ts";
import { Rows } from "./workloads/workload.ts";

/**
 * A chain of n stages: minimize sum (a_i + u_{i+1}) / u_i, with neighbours tied and one sum over
 * all.
 */
function chain(n: number): GpProblem {
  const random = new Random(n);
  const F = new Rows(n);
  const K = [2 * n - 1];
  for (let i = 0; i < n; i++) {
    F.add(Math.log(random.uniform(1, 3)), [i, -1]);
    if (i + 1 < n) F.add(0, [i, -1], [i + 1, 1]);
  }
  for (let i = 0; i + 1 < n; i++) {
    F.add(Math.log(random.uniform(0.3, 0.6)), [i, 1], [i + 1, -1]);
    F.add(Math.log(0.5), [i + 1, -1]);
    K.push(2);
  }
  for (let i = 0; i < n; i++) F.add(Math.log(random.uniform(0.5, 1.5) / (2 * n)), [i, 1]);
  return { K: [...K, n], F: F.toSparse(), g: Float64Array.from(F.rhs) };
}

function measure(n: number): number[] {
  const problem = chain(n);
  const start = performance.now();
  const { status, iterations } = gp(problem);
  if (status !== "optimal") throw new Error(`The chain of ${n} is ${status}`);
  return [iterations, (performance.now() - start) / 1000, process.resourceUsage().maxRSS / 1000];
}

function measureApart(n: number): number[] {
  const runs = [0, 1, 2].map((): number[] => {
    const { stdout } = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", import.meta.filename!, `${n}`],
      stderr: "inherit",
    }).outputSync();
    return JSON.parse(new TextDecoder().decode(stdout));
  });
  return runs[0].map((_, c) => median(runs.map((run) => run[c])));
}

if (Deno.args.length > 0) console.log(JSON.stringify(measure(Number(Deno.args[0]))));
else {
  const small = measureApart(10_000);
  const large = measureApart(100_000);
  printTable(["variables", "iterations", "seconds", "peak MB of the process"], [
    ["10,000", ...small],
    ["100,000", ...large],
    ["ratio", ...large.map((value, c) => value / small[c])],
  ]);
}
