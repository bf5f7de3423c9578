// Problems that doubles cannot resolve in the user's variables, and can in new ones.

import { compile } from "../../../mod.ts";
import { assert, assertClose } from "../../support/assert.ts";

Deno.test("a line is fitted against timestamps", () => {
  // The residuals of the best line are (1, -2, 1) / 6 times 1 - 2*4 + 4.
  const { status, objective } = compile(`variable a, b
    minimize sumsq(a + b*(1.7e9 + [0, 1, 2]) - [1, 4, 4])`).solve();
  assert.equal(status, "optimal");
  assertClose(objective, 1.5);
});

Deno.test("a second-order cone that grows lopsided is balanced before the steps break down", () => {
  // e t >= job^2, so the least total is the square of the sum of the jobs.
  const model = compile(`param job[n]; variable t[n], e[n], w; minimize sum(e); sum(t) <= 1
    norm([2*job[k], e[k] - t[k], w]) <= e[k] + t[k] for k in 0:n`);
  for (const job of [[1e5, 2e5], [3e4, 4.5e4, 9e4], [5e5, 1e5]]) {
    // The search for a hidden conflict, which may follow the answer, is not counted.
    const phases: string[] = [];
    const { status, objective } = model.solve({ job }, {
      onIteration: ({ phase }) => void phases.push(phase),
    });
    const steps = phases.filter((phase) => phase === "main").length;
    assert.ok(status === "optimal" && steps < 50, `${status} after ${steps}`);
    assertClose(objective, job.reduce((a, b) => a + b) ** 2);
  }
});
