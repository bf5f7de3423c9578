// 200 independent solves, in one thread and on a pool with a worker for each core.

import { type ModelData, solve } from "../mod.ts";
import { createPool } from "../src/worker/mod.ts";
import { Random } from "./random.ts";
import { median, printTable } from "./timing.ts";

const SOLVES = 200;
const ROUNDS = 5;
const [ROWS, COLUMNS] = [400, 40];

const random = new Random(1);
const problems = Array.from({ length: SOLVES }, (): ModelData => ({
  kind: "model",
  source: "param A[m, n], b[m]; variable x[n]; minimize norm(A @ x - b, 1); -1 <= x <= 1",
  params: {
    A: { rows: ROWS, cols: COLUMNS, data: Float64Array.from(random.normals(ROWS * COLUMNS)) },
    b: random.normals(ROWS),
  },
}));

const pool = createPool();
const RUNS = {
  "one thread": () => problems.map((problem) => solve(problem)),
  [`pool of ${navigator.hardwareConcurrency}`]: () =>
    Promise.all(problems.map((problem) => pool.solve(problem))),
};

// The first round starts the workers, and has each thread compile the solver.
const times = Object.keys(RUNS).map((): number[] => []);
for (let round = 0; round <= ROUNDS; round++) {
  for (const [k, run] of Object.values(RUNS).entries()) {
    const start = performance.now();
    const results = await run();
    times[k].push(performance.now() - start);
    if (results.some(({ status }) => status !== "optimal")) throw new Error("A solve has failed");
  }
}

const [alone] = times;
printTable(
  [`${SOLVES} solves`, "first round, ms", "speed-up", "later rounds, ms", "speed-up"],
  Object.keys(RUNS).map((name, k) => {
    const [first, ...later] = times[k];
    return [name, first, alone[0] / first, median(later), median(alone.slice(1)) / median(later)];
  }),
);
