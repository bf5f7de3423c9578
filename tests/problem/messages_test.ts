import { compile, cpl } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { range } from "../support/naive.ts";

Deno.test("a conflict leads with a matrix inequality, and counts the plain bounds", () => {
  const { message, conflict } = compile(`variable x[80], t
    minimize t; x >= 1; t <= 1; [[t, sum(x)], [sum(x), t]] >> 0`).solve();
  assert.equal(
    message,
    "No point meets the constraints: [[t, sum(x)], [sum(x), t]] >> 0 cannot hold together with 81 plain bounds",
  );
  assert.equal(conflict?.length, 82);
});

Deno.test("a conflict puts nonlinear and labelled constraints first, and counts their entries", () => {
  const { message } = compile(`variable x[40], y, w
    minimize y; y - w <= 0; low: x >= 1; w <= 2; norm(x) <= y`).solve();
  assert.match(message, /: norm\(x\) <= y, low \(40 entries\), y - w <= 0 and w <= 2 cannot hold/);
});

Deno.test("a conflict among rows counts the plain bounds too", () => {
  const G = [...range(9).map((i) => range(9).map((j) => i === j ? -1 : 0)), Array(9).fill(1)];
  const { message } = cpl({ c: Array(9).fill(1), G, h: [...Array(9).fill(-1), 5] });
  assert.match(message, /: row 9 of G cannot hold together with 9 plain bounds/);
});

Deno.test("maxiters is blamed only while the solve is gaining", () => {
  const gaining = compile("variable x[3]; minimize logsumexp(x); sum(x) >= 3; x <= [0, 5, 5]");
  assert.match(gaining.solve({}, { maxiters: 1 }).message, /Raise "maxiters"/);
  // The rate tends to 3.24 as B grows, and no number of iterations gets it further.
  const stuck = compile("variable B; minimize B; -relentropy(B, B + 3.24) >= 3.24");
  for (const maxiters of [100, 300]) {
    assert.doesNotMatch(stuck.solve({}, { maxiters }).message, /maxiters/);
  }
});

Deno.test("an answer within 100 times the tolerances is nearly optimal, and says so", () => {
  // The optimum is 2 - sqrt(2).
  const problem = { c: [1, 1], G: [[0, 0], [-1, 0], [0, -1]], h: [1, -1, -1], dims: { q: [3] } };
  const results = range(8).map((k) => cpl(problem, { maxiters: k + 1 }));
  const near = results.filter(({ nearlyOptimal }) => nearlyOptimal);
  assert.equal(results[0].nearlyOptimal, false);
  assert.equal(results[7].nearlyOptimal, undefined);
  assert.ok(near.length > 0);
  for (const { status, message, primalObjective } of near) {
    assert.equal(status, "unknown");
    assert.match(message, /nearly optimal: trust 3 digits/);
    assertClose(primalObjective, 2 - Math.SQRT2, 1e-4);
  }
});
