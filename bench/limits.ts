// The largest problem of each kind that the handler takes with its default limits, to about 5%.

import { createHandler } from "../src/http/mod.ts";
import { Random } from "./random.ts";
import { printTable } from "./timing.ts";

const HALVINGS = 6;

const random = new Random(1);
const vector = (n: number): number[] => Array.from(random.normals(n), (u) => +u.toFixed(3));
const positive = (n: number): number[] => vector(n).map((u) => +(1 + Math.abs(u)).toFixed(3));
const matrix = (m: number, row: () => number[]): number[][] => Array.from({ length: m }, row);

/** Each has a size that passes, which is raised up to sixteenfold. */
const KINDS: Record<string, [number, (n: number) => [string, object]]> = {
  "dense linear program, n by n": [100, (n) => [
    "param A[n, n], c[n]; nonnegative x[n]; maximize c @ x; A @ x <= 1",
    { A: matrix(n, () => positive(n)), c: positive(n) },
  ]],
  "transport, n plants by n shops": [50, (n) => [
    `param cost[n, n]; nonnegative x[n, n]; minimize sum(cost*x)
    sum(x, axis=0) >= 1; sum(x, axis=1) <= 2`,
    { cost: matrix(n, () => positive(n)) },
  ]],
  "portfolio of n assets, 20 factors": [2000, (n) => [
    `param F[k, n], gain[n]; nonnegative w[n]; maximize gain @ w - sumsq(F @ w) - sumsq(w)
    sum(w) == 1`,
    { F: matrix(20, () => vector(n)), gain: vector(n) },
  ]],
  "logistic fit, n rows by 50": [2000, (n) => [
    "param X[m, n], y[m]; variable w[n]; minimize sum(softplus(-y*(X @ w))) + sumsq(w)",
    { X: matrix(n, () => vector(50)), y: vector(n).map((u) => u < 0 ? -1 : 1) },
  ]],
  "trend filter, n points": [4000, (n) => [
    "param y[n]; variable x[n]; minimize sumsq(x - y) + 5*norm(diff(x, 2), 1)",
    { y: vector(n) },
  ]],
  "semidefinite matrix of order n": [30, (n) => [
    "param C[n, n]; symmetric X[n]; maximize sum(C*X); diag(X) == 1; X >> 0",
    { C: matrix(n, () => vector(n)) },
  ]],
};

const handle = createHandler();

/** The seconds that it took, unless it was refused. */
async function post([source, params]: [string, object]): Promise<number | undefined> {
  const body = JSON.stringify({ kind: "model", source, params });
  const start = performance.now();
  const response = await handle(new Request("http://127.0.0.1/", { method: "POST", body }));
  const { status, error } = await response.json();
  if (response.status === 413) return undefined;
  if (status !== "optimal") throw new Error(error ?? status);
  return (performance.now() - start) / 1000;
}

const rows = [];
for (const [name, [least, pose]] of Object.entries(KINDS)) {
  let [low, high, seconds] = [least, 16 * least, NaN];
  for (let k = 0; k < HALVINGS; k++) {
    const n = Math.round(Math.sqrt(low * high));
    const taken = await post(pose(n));
    if (taken === undefined) high = n;
    else [low, seconds] = [n, taken];
  }
  rows.push([name, `${low}`, seconds]);
}
printTable(["problem", "largest n", "seconds"], rows);
