// What a loop costs beside the same model in matrices, and how lowering grows with its terms.

import { compile, type Params } from "../mod.ts";
import { Random } from "./random.ts";
import { printTable, warmMedians } from "./timing.ts";

const DECLARATIONS = "param cost[m, n], supply[m], demand[n]; nonnegative x[m, n]";

const WITH_LOOPS = `${DECLARATIONS}
  minimize sum(cost[i, j]*x[i, j] for i in 0:m for j in 0:n)
  sum(x[i, j] for j in 0:n) <= supply[i] for i in 0:m
  sum(x[i, j] for i in 0:m) >= demand[j] for j in 0:n`;

const WITH_MATRICES = `${DECLARATIONS}
  minimize sum(cost*x)
  x @ ones(n) <= supply
  ones(m) @ x >= demand`;

function transport(n: number): Params {
  const random = new Random(n);
  const cost = Array.from({ length: n }, () => random.uniforms(n, 1, 10));
  return { cost, supply: random.uniforms(n, 2, 3), demand: random.uniforms(n, 1, 2) };
}

const [loops, matrices] = [WITH_LOOPS, WITH_MATRICES].map(compile);
const [small, large] = [95, 300].map(transport);

const solves = warmMedians([() => matrices.solve(large), () => loops.solve(large)]);
const lowerings = warmMedians([() => matrices.check(large), () => loops.check(large)]);
printTable(["transport, 300 by 300", "matrices ms", "loops ms", "ratio"], [
  ["whole solve", ...solves, solves[1] / solves[0]],
  ["lowering alone", ...lowerings, lowerings[1] / lowerings[0]],
]);

const growth = warmMedians([() => loops.check(small), () => loops.check(large)]);
printTable(["lowering the loops", "9,025 entries ms", "90,000 entries ms", "ratio"], [
  ["transport", ...growth, growth[1] / growth[0]],
]);
