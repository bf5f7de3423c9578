// A case for each safeguard that no other test needs.

import { compile, cp, solve } from "../../mod.ts";
import { Trend } from "../../src/ipm/path/trend.ts";
import { type Case, isAnswered } from "../known/case.ts";
import unboundedSet from "../known/unbounded_optimal_set.json" with { type: "json" };
import { assert, assertClose } from "../support/assert.ts";
import { drawDegenerate } from "../support/degenerate.ts";
import { fill, inner, range, times, transpose, transposeTimes } from "../support/naive.ts";
import { Random } from "../support/property.ts";
import { worseVariables } from "../support/variables.ts";

/** How many of the first seeds must be optimal. None may get another verdict. */
const DEGENERATE: [safeguard: string, kind: string, seeds: number, least: number][] = [
  ["multipliers may miss a semidefinite cone by feastol", "bisection", 10, 10],
  ["recentring balances a semidefinite cone", "lopsided", 60, 57],
  ["a diagonal entry with no cost loses its multipliers", "unpriced", 40, 38],
  ["a stiff matrix inequality is proven", "lyapunov", 10, 10],
  ["equalities that were rounded are reconciled", "rounded", 100, 100],
];

for (const [safeguard, kind, seeds, least] of DEGENERATE) {
  Deno.test(safeguard, () => {
    const statuses = range(seeds).map((seed) => solve(drawDegenerate(kind, seed)).status);
    assert.ok(statuses.every((status) => status === "optimal" || status === "unknown"));
    const optimal = statuses.filter((status) => status === "optimal").length;
    assert.ok(optimal >= least, `${optimal} of ${seeds}`);
  });
}

Deno.test("totals of ten digits agree, at any size and under any objective", () => {
  for (const objective of ["sum(cost*x)", "sumsq(x - cost)", "-sum(entropy(x))"]) {
    const model = compile(`param cost[m, n], supply[m], demand[n]; nonnegative x[m, n]
      minimize ${objective}; sum(x, axis=1) == supply; sum(x, axis=0) == demand`);
    for (const seed of range(40)) {
      const random = new Random(seed);
      const plan = fill(4, 5, () => random.uniform(0, 100 ** (seed % 5)));
      const total = (row: number[]) => +row.reduce((a, b) => a + b).toPrecision(10);
      const [supply, demand] = [plan, transpose(plan, 5)].map((rows) => rows.map(total));
      const cost = fill(4, 5, () => 1 + random.below(9));
      assert.equal(
        model.solve({ cost, supply, demand }).status,
        "optimal",
        `${objective}, ${seed}`,
      );
    }
  }
});

Deno.test("columns that hold only vanishing multipliers are released", () => {
  assert.ok(isAnswered(unboundedSet as Case));
});

Deno.test("a conflict of bounds is found with no iterations", () => {
  const boxed = compile("nonnegative x, y; minimize x; x <= 1; y <= 2; x + y >= 4").solve();
  assert.deepEqual([boxed.status, boxed.iterations], ["infeasible", 0]);
});

Deno.test("Newton's step for the dual residual is tried as a ray", () => {
  const variables = worseVariables(3, { shift: 0, condition: 2, scale: -6 }, new Random(42));
  const { status } = compile(`param M[3, 3], shift[3], scale; variable y[3]; let x = M @ (y - shift)
    minimize scale*((x[0] - x[1])^2 + x[2]^2 - x[0])`).solve({ ...variables });
  assert.equal(status, "unbounded");
});

Deno.test("a conflict among functions is not put down to the rounding of their arguments", () => {
  const model = compile(
    "variable y[3]; let x = y - 1e9; minimize x[0]; sum(exp(x)) <= 2; sum(x) >= 0",
  );
  assert.equal(model.solve().status, "infeasible");
});

Deno.test("an error that has climbed is still seen to fall", () => {
  const trend = new Trend();
  for (const error of [1, 100, 90, 40]) trend.record(error);
  assert.deepEqual([trend.idleSteps, trend.isFalling], [3, true]);
  // One short step does not hide that, and three do.
  trend.record(38);
  assert.ok(trend.isFalling);
  for (const error of [36, 34]) trend.record(error);
  assert.ok(!trend.isFalling);
});

Deno.test("secant steps spare a dense Hessian", () => {
  const random = new Random(1);
  const A = fill(200, 60, () => random.normal());
  const b = random.normals(200);
  let hessians = 0;
  const { status } = cp({
    x0: new Float64Array(60),
    F(x, z) {
      const r = times(A, x).map((value, i) => value - 30 * b[i]);
      const roots = r.map((value) => Math.hypot(value, 1));
      if (z) hessians++;
      const weighted = (j: number) => A.map((row, i) => z![0] * row[j] / roots[i] ** 3);
      return {
        f: inner(roots, roots.map(() => 1)),
        Df: transposeTimes(A, r.map((value, i) => value / roots[i]), 60),
        H: z && range(60).map((j) => transposeTimes(A, weighted(j), 60)),
      };
    },
  });
  assert.ok(status === "optimal" && hessians <= 12, `${status} with ${hessians} Hessians`);
});

Deno.test("a cone that loses its digits over several steps is recentred", () => {
  const model = compile(
    "param job; variable t, e; minimize e; t <= 1; hypot(2*job, e - t) <= e + t",
  );
  for (const job of range(12).map((k) => 1e5 + 2.5e4 * k)) {
    assertClose(model.solve({ job }).objective / job ** 2, 1, 1e-5);
  }
});

Deno.test("a run along a certificate is not taken for one that has broken down", () => {
  const model = compile(`param M[3, 3], shift[3], scale; variable y[3]; let x = M @ (y - shift)
    minimize scale*sumsq(x); norm(x) <= 1; sum(x) >= 2`);
  for (const seed of range(40)) {
    const variables = worseVariables(3, { shift: 8, condition: 8, scale: 0 }, new Random(seed));
    assert.notEqual(model.solve({ ...variables }).status, "optimal");
  }
});

Deno.test("a run that stalls on a faint slope tries its direction as a ray", () => {
  const model = compile(`param price, gain; nonnegative x, y, w
    minimize price*(x + w - y) - gain*y; x >= 1; y - w <= 2 - x`);
  const random = new Random(1);
  for (let k = 0; k < 200; k++) {
    const params = { price: random.uniform(3, 12), gain: random.uniform(4e-8, 1e-7) };
    assert.equal(model.solve(params, { maxiters: 60 }).status, "unbounded", JSON.stringify(params));
  }
});

Deno.test("an exact fit with more unknowns than data is not lost in the round-off of its factors", () => {
  const FIT = "param A[m, n], b[m], C[k, n], d[k]; variable x[n]; minimize sum(huber(A @ x - b";
  const models = [`${FIT}))`, `${FIT}, 0.01)); C @ x == d; norm(C @ x - d) <= 50; x[-1] >= 50`];
  for (const model of models.map((source) => compile(source))) {
    for (let seed = 1; seed <= 25; seed++) {
      const random = new Random(seed);
      const [A, C] = [30, 12].map((rows) => fill(rows, 45, () => random.normal()));
      const { status, objective } = model.solve({
        A,
        b: random.normals(30),
        C,
        d: random.normals(12),
      });
      assert.equal(status, "optimal", `seed ${seed}`);
      assertClose(objective, 0, 1e-7);
    }
  }
});
