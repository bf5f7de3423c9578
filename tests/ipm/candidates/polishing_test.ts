// With no curved cone, answers are exact.

import { compile, cp, cpl, solve } from "../../../mod.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { inner, plus, times } from "../../support/naive.ts";
import { plantedCone, SHAPES } from "../../support/planted_cones.ts";
import { forAll } from "../../support/property.ts";

Deno.test("a vertex of whole numbers comes back as whole numbers", () => {
  const { objective, values, duals } = compile(`nonnegative tables, chairs
    maximize 50*tables + 30*chairs
    wood: 4*tables + 2*chairs <= 200; hours: 2*tables + 2*chairs <= 160; tables <= 45`).solve();
  assert.deepEqual([objective, values], [2800, { tables: 20, chairs: 60 }]);
  assert.deepEqual(duals, { wood: 10, hours: 5 });
});

Deno.test("a variable at its bound equals it, and a row with room has no multiplier", () => {
  const { x, zl, sl, gap } = cpl({ c: [1, -1], G: [[-1, 0], [0, 3], [1, 1]], h: [-0.1, 1, 5] });
  assert.deepEqual([...x], [0.1, 1 / 3]);
  assert.deepEqual([sl[0], sl[1], zl[2], gap], [0, 0, 0, 0]);
});

Deno.test("degenerate linear and quadratic programs end on their binding rows", () => {
  let exact = 0;
  forAll(SHAPES, 400, (shape, random) => {
    const { problem, objective } = plantedCone(
      { ...shape, status: "optimal", cone: "none" },
      random,
    );
    const { x, sl, zl, primalObjective } = solve(problem);
    const room = plus(problem.h, times(problem.G, x), -1);
    const isExact = inner(sl, zl) === 0 && room.every((value) => value > -1e-11) &&
      Math.abs(primalObjective - objective) <= 1e-11 * Math.max(1, Math.abs(objective));
    if (isExact) exact++;
  });
  assert.ok(exact >= 392, `${exact} of 400`);
});

Deno.test("a smooth objective is polished too", () => {
  // The most even distribution with a first share of at most 0.1.
  const { x } = cp({
    x0: [1, 1, 1],
    F: ([...p], z) =>
      p.some((share) => share <= 0) ? null : {
        f: inner(p, p.map(Math.log)),
        Df: p.map((share) => Math.log(share) + 1),
        H: z && p.map((share, i) => p.map((_, j) => i === j ? z[0] / share : 0)),
      },
    G: [[1, 0, 0]],
    h: [0.1],
    A: [[1, 1, 1]],
    b: [1],
  });
  assert.equal(x[0], 0.1);
  assertClose(x, [0.1, 0.45, 0.45], 1e-14);
});

Deno.test("beside a curved cone, no declared sign or plain bound is crossed", () => {
  const model = compile(`param goal[n]; nonnegative x[n]; minimize norm(x - goal) + sum(x)/1000
    x <= 0.7; sum(x) <= 2`);
  forAll(SHAPES, 100, ({ n }, random) => {
    const { status, values } = model.solve({ goal: random.normals(n) });
    assert.equal(status, "optimal");
    assert.ok((values.x as number[]).every((value) => value >= 0 && value <= 0.7));
  });
});
