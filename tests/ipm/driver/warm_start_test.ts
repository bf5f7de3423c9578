// The option `start` is a hint: a good one saves iterations, and a poor one never costs the answer.

import { compile, cp, gp, solve, warmUp } from "../../../mod.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { assertOptimal } from "../../support/conditions.ts";
import { plant, SHAPES } from "../../support/planted.ts";
import { fc, forAll } from "../../support/property.ts";
import { solvePlain } from "../../support/solve_plain.ts";

const PLAN = { kind: "cone", c: [-3, -5], G: [[1, 0], [0, 2], [3, 2], [-1, 0], [0, -1]] } as const;
const plan = (...h: number[]) => ({ ...PLAN, h: [...h, 0, 0] });

Deno.test("an earlier result saves most of the iterations on a nearby problem", () => {
  const spent = { cold: 0, warm: 0 };
  forAll(SHAPES, 100, (shape, random) => {
    const { forCp, forCpl } = plant(shape, random);
    for (const problem of [forCp, forCpl]) {
      const start = solvePlain(problem);
      const { l } = shape.dims;
      const nearby = {
        ...problem,
        h: problem.h.map((h, i) => i < l ? h + random.uniform(0, 1e-3) : h),
      };
      const cold = solvePlain(nearby);
      const warm = solvePlain(nearby, { start, onIteration: () => void spent.warm++ });
      spent.cold += cold.iterations + 1;
      assertOptimal(nearby, warm);
      assertClose(warm.primalObjective, cold.primalObjective, 1e-5);
    }
  });
  assert.ok(spent.warm < spent.cold / 2, JSON.stringify(spent));
});

Deno.test("any numbers at all leave the answer alone", () => {
  const scales = fc.constantFrom(0, 1e-12, 1, -1, 1e6, 1e18, 1e300, NaN);
  forAll(fc.tuple(SHAPES, scales, fc.boolean()), 200, ([shape, scale, isWhole], random) => {
    const { forCp, objective, forCpl, cost } = plant(shape, random);
    for (const [problem, optimum] of [[forCp, objective], [forCpl, cost]] as const) {
      const { x, y, znl, zl, snl, sl } = solvePlain(problem);
      const parts = Object.entries(isWhole ? { x, y, znl, zl, snl, sl } : { x });
      const start = Object.fromEntries(
        parts.map(([name, part]) => [name, part.map(() => scale * random.uniform(-0.1, 1))]),
      );
      const result = solvePlain(problem, { start });
      assertOptimal(problem, result);
      assertClose(result.primalObjective, optimum, 1e-5);
    }
  });
});

Deno.test("rows that still bind give the exact answer with no iteration", () => {
  const first = solve(plan(4, 12, 18));
  const stored = JSON.parse(JSON.stringify(first));
  for (const start of [first, stored, { x: [3, 6] }]) {
    const { x, iterations } = solve({ ...plan(4, 12, 21), options: { start } });
    assert.deepEqual([...x, iterations], [3, 6, 0]);
  }
});

Deno.test("a start that is of no use gives the very result of a solve without it", () => {
  const start = solve(plan(4, 12, 18));
  for (const problem of [plan(-1, 12, 18), { kind: "cone" as const, c: [1, 1] }]) {
    assert.deepEqual(solve(problem, { start }), solve(problem));
  }
  const cold = solve(plan(4, 12, 18));
  const maxiters = cold.iterations;
  for (const x of [[1], [NaN, 0], [1e30, -1e30]]) {
    assert.deepEqual(solve(plan(4, 12, 18), { start: { x }, maxiters }).x, cold.x);
  }
  const F = ([u]: Float64Array, z?: Float64Array) =>
    u > 0 ? { f: u - Math.log(u), Df: [1 - 1 / u], H: z && [[z[0] / u ** 2]] } : null;
  assert.deepEqual(cp({ x0: [5], F }, { start: { x: [-1] } }), cp({ x0: [5], F }));
});

Deno.test("a start of the wrong kind is an error, and onIteration still halts", () => {
  const problem = { K: [2], F: [[1], [-1]], g: [0, 1] };
  for (const start of [3, {}, { x: "1" }, { x: ["1"] }, { x: [1], zl: 2 }]) {
    assert.throws(() => gp(problem, { start } as never), { name: "TypeError", message: /"start/ });
  }
  const { status, iterations } = gp(problem, { start: { x: [9] }, onIteration: () => false });
  assert.deepEqual([status, iterations], ["unknown", 0]);
});

Deno.test("a model starts from an earlier result, or from values by name", () => {
  const sources = [
    "param cap = 9; positive w, d; maximize w*d; 2*(w + d) <= 4*cap; w <= 50",
    "param cap = 9; variable w, d; maximize cap^2 - (w - cap)^2 - (d - 1)^2 + 1; d <= 0",
  ];
  for (const model of sources.map(compile)) {
    const earlier = model.solve();
    const cold = model.solve({ cap: 10 });
    const warm = model.solve({ cap: 10 }, { start: JSON.parse(JSON.stringify(earlier)) });
    assert.ok(warm.iterations < cold.iterations);
    assertClose(warm.objective, 100);
    const values = { w: -1, d: [1, 2], other: "text" };
    assertClose(model.solve({ cap: 10 }, { start: { values } }).objective, 100);
  }
});

Deno.test("warmUp changes no later result", () => {
  const before = solve(plan(4, 12, 18));
  warmUp();
  assert.deepEqual(solve(plan(4, 12, 18)), before);
});
