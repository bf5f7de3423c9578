// Each built-in factorisation against Gaussian elimination, and the ordering against known fill.

import { planDenseDual } from "../../src/kkt/factorizations/dense_dual.ts";
import { planDensePrimal } from "../../src/kkt/factorizations/dense_primal.ts";
import { planSparse } from "../../src/kkt/factorizations/sparse.ts";
import { eliminationTree, graphOf, minimumDegree } from "../../src/linalg/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import {
  fill,
  plus,
  product,
  randomRows,
  range,
  type Rows,
  solveLinear,
  times,
  toSparse,
  transpose,
} from "../support/naive.ts";
import { fc, forAll } from "../support/property.ts";

Deno.test("the dense and sparse factorisations solve a quasi-definite system", () => {
  const shapes = fc.tuple(
    fc.integer({ min: 1, max: 70 }),
    fc.nat(90),
    fc.nat(8),
    fc.constantFrom(0.03, 0.1, 0.3, 1),
    fc.boolean(),
  );
  forAll(shapes, 60, ([n, m, most, density, isDiagonal], random) => {
    const p = Math.min(most, n);
    // The last variables are in one row each, or in none.
    const shared = random.below(2) ? n : p + random.below(n - p + 1);
    const withSlacks = (M: Rows, slackOf: (i: number) => number = () => NaN) =>
      M.map((row, i) => row.map((entry, j) => j < shared ? entry : j === slackOf(i) ? 1.5 : 0));
    const root = withSlacks(randomRows(random, isDiagonal ? 0 : n, n, density / 2));
    const S = product(transpose(root, n), root, n);
    const R = withSlacks(randomRows(random, m, n, density), (i) => n - 1 - i);
    const A = fill(
      p,
      n,
      (i, j) =>
        i === j ? 2 : j > i && j < shared && random.uniform() < density ? random.normal() : 0,
    );
    const diagonal = random.uniforms(n + m + p, 0.5, 2).fill(0, n + m);
    const all = [...R, ...A];
    const b = random.normals(diagonal.length);
    const lower = (i: number, j: number) =>
      (i < n ? S[i][j] : j < n ? all[i - n][j] : 0) +
      (i !== j ? 0 : i < n ? diagonal[i] : -diagonal[i]);
    const whole = fill(b.length, b.length, (i, j) => lower(Math.max(i, j), Math.min(i, j)));
    const expected = solveLinear(whole, b);
    const K = {
      primalCount: n,
      blocks: [toSparse(R, n), toSparse(A, n)],
      S: toSparse(fill(n, n, (i, j) => j > i ? 0 : S[i][j])),
      cliques: [],
      diagonal,
      floors: diagonal.map(() => 1e-9),
    };
    const budget = new Budget();
    const plans = [
      planDensePrimal(K, budget),
      planSparse(K, Infinity, budget),
      ...isDiagonal ? [planDenseDual(K, budget)] : [],
    ];
    for (const plan of plans) {
      const factors = plan!.build();
      const u = b.slice();
      assert.equal(factors.factor(), false);
      factors.solve(u);
      // An equality may have been given a raised pivot, which one step of refinement removes.
      const error = Float64Array.from(plus(b, times(whole, u), -1));
      factors.solve(error);
      assertClose(plus(u, error), expected, 1e-7);
    }
  });
});

function fillOf(order: number, edges: number[][]) {
  const graph = graphOf(
    order,
    Int32Array.from(edges, ([i]) => i),
    Int32Array.from(edges, ([, j]) => j),
  );
  const budget = new Budget();
  const sequence = minimumDegree(graph, new Int32Array(order), budget);
  assert.deepEqual([...sequence].sort((a, b) => a - b), range(order));
  return eliminationTree(graph, sequence, Infinity, budget)!.counts.reduce(
    (sum, count) => sum + count - 1,
    0,
  );
}

Deno.test("a tree is ordered with no fill", () => {
  forAll(fc.integer({ min: 1, max: 400 }), 20, (order, random) => {
    assert.equal(
      fillOf(
        order,
        range(order).slice(1).map((i) => [i, random.below(i)]),
      ),
      order - 1,
    );
  });
});

Deno.test("a grid fills in less than half as much as in its banded order", () => {
  const side = 50;
  const edges = range(side * side).flatMap((
    i,
  ) => [...i % side > 0 ? [[i, i - 1]] : [], ...i >= side ? [[i, i - side]] : []]);
  assert.ok(fillOf(side * side, edges) < side ** 3 / 2);
});
