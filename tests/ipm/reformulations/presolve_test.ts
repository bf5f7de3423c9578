// Presolve takes rows out, and what comes back is checked here against the original ones.

import { cpl } from "../../../mod.ts";
import { presolve } from "../../../src/ipm/reformulations/presolve/presolve.ts";
import { readCone } from "../../../src/problem/mod.ts";
import { Budget } from "../../../src/support/mod.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { assertInfeasible, assertOptimal, assertUnbounded } from "../../support/conditions.ts";
import { fill, inner, range, times } from "../../support/naive.ts";
import { fc, forAll } from "../../support/property.ts";

const BOX = { G: [[-1, 0], [0, -1], [1, 0], [0, 1]], h: [0, 0, 4, 4] };
const boxWith = (G: number[][], h: number[]) => ({ G: [...BOX.G, ...G], h: [...BOX.h, ...h] });

/** Each with how many inequalities and equalities are left. A fixed variable keeps an equality. */
const REDUCTIONS: [
  string,
  { G: number[][]; h: number[]; A?: number[][]; b?: number[] },
  number[],
][] = [
  ["an empty row", boxWith([[0, 0]], [1]), [4, 0]],
  ["an empty row that misses by round-off", boxWith([[0, 0]], [0.3 - 0.1 - 0.2]), [4, 0]],
  ["a looser bound", boxWith([[2, 0]], [9]), [4, 0]],
  ["a redundant row", boxWith([[1, 1]], [8]), [4, 0]],
  ["a repeated row", boxWith([[1, 1], [3, 3]], [5, 15]), [5, 0]],
  ["two sides that meet", boxWith([[1, 2], [-2, -4]], [5, -10]), [4, 1]],
  ["a repeated equality", { ...BOX, A: [[1, 1], [2, 2]], b: [3, 6] }, [4, 1]],
  ["a singleton equality", { ...BOX, A: [[2, 0]], b: [3] }, [2, 1]],
  ["bounds that meet", boxWith([[0, -1]], [-4]), [2, 1]],
  ["a forcing row", boxWith([[1, 3]], [0]), [0, 2]],
];

for (const [name, rows, left] of REDUCTIONS) {
  Deno.test(`presolve takes out ${name}, and restores the multipliers`, () => {
    const budget = new Budget();
    const { reformulation } = presolve(readCone({ c: [1, 1], ...rows }, budget), 1e-7, budget);
    const { h, b } = reformulation!.program;
    assert.deepEqual([h.length, b.length], left);
    for (const c of [[1, 2], [-1, 2], [3, -1], [-2, -1]]) {
      assertOptimal({ c, ...rows }, cpl({ c, ...rows }), 1e-12);
    }
  });
}

Deno.test("programs full of such rows get verdicts that hold for the original data", () => {
  const seen = new Set<string>();
  forAll(fc.integer({ min: 2, max: 6 }), 600, (n, random) => {
    const whole = (most: number) => random.below(2 * most + 1) - most;
    const sparseRows = (m: number) => fill(m, n, () => random.below(3) === 0 ? whole(2) : 0);
    const x = range(n).map(() => random.below(3));
    const G = [...fill(n, n, (i, j) => i === j ? -1 : 0), ...sparseRows(1 + random.below(2 * n))];
    G.push(G.at(-1)!.map((value) => whole(1) || 2 * value));
    const A = sparseRows(random.below(3));
    const h = G.map((row, i) => i < n ? 0 : inner(row, x) + [0, 0, 0, 1, 2, -1][random.below(6)]);
    const problem = { c: x.map(() => whole(3)), G, h, A, b: times(A, x) };
    const result = cpl(problem);
    seen.add(result.status);
    if (result.status === "infeasible") assertInfeasible(problem, result);
    else if (result.status === "unbounded") assertUnbounded(problem, result);
    else assertOptimal(problem, result, 1e-9);
  });
  assert.equal(seen.size, 3);
});

Deno.test("a variable that is fixed on the edge of a callback's domain is approached", () => {
  const result = cpl({
    c: [0, 1],
    x0: [1, 1],
    F: ([u, t], z) =>
      u > 0
        ? { f: u * Math.log(u) - t, Df: [Math.log(u) + 1, -1], H: z && [[z[0] / u, 0], [0, 0]] }
        : null,
    A: [[1, 0]],
    b: [0],
    G: [[0, -1]],
    h: [-2],
  });
  assert.equal(result.status, "optimal");
  assertClose(result.x, [0, 2]);
});
