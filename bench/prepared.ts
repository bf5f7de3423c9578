// A controller in closed loop: solved afresh and prepared, and where the time of each goes.

import { compile, type ModelResult, type Params } from "../mod.ts";
import { Session } from "node:inspector/promises";
import { Random } from "./random.ts";
import { printTable, warmMedians } from "./timing.ts";

const STEPS = 100;
const [STATES, INPUTS] = [8, 3];

const model = compile(`param A[n, n], B[n, m], state[n]; variable X[n, 21], U[m, 20]
  minimize sumsq(X) + 0.1*sumsq(U)
  X[:, 1:] == A @ X[:, :-1] + B @ U
  X[:, 0] == state
  -1 <= U <= 1`);

const random = new Random(1);
const plant = {
  A: Array.from(
    { length: STATES },
    (_, i) => random.normals(STATES).map((u, j) => 0.05 * u + (i === j ? 0.9 : 0)),
  ),
  B: Array.from({ length: STATES }, () => random.normals(INPUTS)),
  state: random.normals(STATES).map((u) => 5 * u),
};
const gusts = Array.from({ length: STEPS }, () => random.normals(STATES));

function closeLoop(solve: (changes: Params) => ModelResult): void {
  let state: Params["state"] = plant.state;
  for (const gust of gusts) {
    const { status, values } = solve({ state });
    if (status !== "optimal") throw new Error(`A step is ${status}`);
    state = (values.X as number[][]).map((row, i) => row[1] + 0.3 * gust[i]);
  }
}

const RUNS = {
  "solve": (): void => closeLoop((changes) => model.solve({ ...plant, ...changes })),
  "prepare": (): void => closeLoop(model.prepare(plant).solve),
};

/** A sample belongs to the innermost of these functions on its stack. */
const PHASES: Readonly<Record<string, readonly string[]>> = {
  "params": ["readData", "changedParams"],
  "lowering": ["lower", "replay", "refresh"],
  "set-up": ["optimize", "solveFrom"],
  "iterations": ["follow"],
  "polishing": ["polish"],
  "check": ["assess", "proveWithFactors", "prove", "answerFor"],
  "report": ["reportResult"],
  "collection": ["(garbage collector)"],
};

/** The percentage of each phase, by the engine's sampling profiler. */
async function sharesOf(run: () => void): Promise<number[]> {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  for (const end = performance.now() + 2000; performance.now() < end;) run();
  const { profile: { nodes } } = await session.post("Profiler.stop");
  session.disconnect();

  const phases = Object.values(PHASES);
  const hits = phases.map(() => 0);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  function visit(id: number, outer: number): void {
    const { callFrame: { functionName, url }, hitCount = 0, children = [] } = byId.get(id)!;
    const isNamesake = url.includes("/kkt/") || /prepared_model|units/.test(url);
    const own = isNamesake ? -1 : phases.findIndex((names) => names.includes(functionName));
    const phase = own < 0 ? outer : own;
    if (phase >= 0) hits[phase] += hitCount;
    for (const child of children) visit(child, phase);
  }
  visit(nodes[0].id, -1);
  const total = hits.reduce((a, b) => a + b);
  return hits.map((count) => Math.round(100 * count / total));
}

const times = warmMedians(Object.values(RUNS));
const rows = [];
for (const [k, [name, run]] of Object.entries(RUNS).entries()) {
  rows.push([name, times[k] / STEPS, times[0] / times[k], ...await sharesOf(run)]);
}
const shares = Object.keys(PHASES).map((phase) => `${phase} %`);
printTable(["controller", "ms a step", "speed-up", ...shares], rows);
