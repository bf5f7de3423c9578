// Symmetric variables that are eliminated against their cones, on problems with closed forms.

import { compile } from "../../mod.ts";
import { solveWithin } from "../../src/solve.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { fill, norm, orthogonal, type Rows, withSpectrum } from "../support/naive.ts";
import { fc, forAll } from "../support/property.ts";

const ORDERS = fc.integer({ min: 6, max: 14 });
const VARIABLE = "param S[n, n]; symmetric X[n, n]; X >> 0";

Deno.test("under a linear cost, a unit trace finds the least eigenvalue", () => {
  const model = compile(`${VARIABLE}; minimize sum(S*X); unit: trace(X) == 1`);
  forAll(ORDERS, 20, (n, random) => {
    const values = random.normals(n);
    const result = model.solve({ S: withSpectrum(orthogonal(random, n), values) });
    assert.equal(result.status, "optimal");
    assertClose(result.objective, Math.min(...values));
    assertClose(Math.abs(result.duals.unit as number), Math.abs(Math.min(...values)), 1e-5);
  });
});

Deno.test("under sumsq and norm, the nearest point of the cone drops the negative eigenvalues", () => {
  const [squared, plain] = ["sumsq", "norm"].map((f) =>
    compile(`${VARIABLE}; minimize ${f}(X - S)`)
  );
  forAll(ORDERS, 15, (n, random) => {
    const Q = orthogonal(random, n);
    const values = random.uniforms(n, 0.5, 2).map((value, k) => k % 2 ? value : -value);
    const distance = norm(values.filter((value) => value < 0));
    for (const [model, optimum] of [[squared, distance ** 2], [plain, distance]] as const) {
      const result = model.solve({ S: withSpectrum(Q, values) });
      assert.equal(result.status, "optimal");
      assertClose(result.objective, optimum);
      assertClose(result.values.X, withSpectrum(Q, values.map((v) => Math.max(v, 0))), 1e-3);
    }
  });
});

Deno.test("two matrix variables share rows with each other, with bounds and with a scalar", () => {
  const model = compile(`param S[n, n], T[n, n]; symmetric X[n, n], Y[n, n]; variable t
    minimize sum(S*X) + sum(T*Y); X >> 0; Y << 0
    trace(X) == t; trace(Y) == t - 3; 1 <= t <= 2; X[0, 0] <= 5`);
  forAll(ORDERS, 10, (n, random) => {
    const [s, t] = [random.normals(n), random.normals(n)];
    const [S, T] = [s, t].map((values) => withSpectrum(orthogonal(random, n), values));
    const costs = [1, 2].map((trace) => trace * Math.min(...s) + (trace - 3) * Math.max(...t));
    assertClose(model.solve({ S, T }).objective, Math.min(...costs));
  });
});

Deno.test("a matrix variable's conflicts and rays are found", () => {
  const S = fill(12, 12, (i, j) => +(i === j));
  const solve = (rest: string) => compile(`${VARIABLE}; ${rest}`).solve({ S }).status;
  assert.equal(solve("minimize sum(S*X); diag(X) == 1; X[0, 1] == 2"), "infeasible");
  assert.equal(solve("maximize sum(S*X); X[0, 0] == 1"), "unbounded");
});

Deno.test("the work of a maximum cut grows as the cube of its order, and no faster", () => {
  const workOf = (n: number) => {
    // An even cycle has a cut through all n of its edges.
    const S: Rows = fill(n, n, (i, j) => +[1, n - 1].includes(Math.abs(i - j)));
    const source = `${VARIABLE}; maximize sum(S*(1 - X))/4; diag(X) == 1`;
    const budget = new Budget();
    const result = solveWithin({ kind: "model", source, params: { S } }, {}, budget);
    assertClose((result as { objective: number }).objective, n);
    return budget.work / result.iterations;
  };
  assert.ok(workOf(60) < 9 * workOf(30));
});
