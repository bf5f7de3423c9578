// logdet at orders where it is a smooth term, against closed forms.

import { compile } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { fill, orthogonal, range, type Rows, withSpectrum } from "../support/naive.ts";
import { fc, forAll, type Random } from "../support/property.ts";

const ORDERS = fc.integer({ min: 5, max: 9 });
const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b);

function spectrum(random: Random, n: number, scale = 1) {
  return {
    Q: orthogonal(random, n),
    values: random.uniforms(n, -2, 2).map((t) => scale * 10 ** t),
  };
}

Deno.test("the likeliest precision matrix is the inverse of the covariance, in any units", () => {
  const model = compile("param S[n, n]; symmetric K[n, n]; maximize logdet(K) - trace(S @ K)");
  forAll(fc.tuple(ORDERS, fc.constantFrom(1e-6, 1, 1e6)), 30, ([n, scale], random) => {
    const { Q, values } = spectrum(random, n, scale);
    const result = model.solve({ S: withSpectrum(Q, values) });
    assert.equal(result.status, "optimal");
    assertClose(result.objective, -sum(values.map(Math.log)) - n);
    const K = (result.values.K as Rows).map((row) => row.map((entry) => entry * scale));
    assertClose(K, withSpectrum(Q, values.map((value) => scale / value)), 1e-2);
  });
});

Deno.test("logdet in a constraint, with its price", () => {
  const model = compile(`param S[n, n], c; symmetric X[n, n]; minimize trace(S @ X)
    volume: logdet(X) >= c`);
  forAll(ORDERS, 20, (n, random) => {
    const { Q, values } = spectrum(random, n);
    const c = random.uniform(-20, 20);
    const { status, objective, duals } = model.solve({ S: withSpectrum(Q, values), c });
    const mean = Math.exp((c + sum(values.map(Math.log))) / n);
    assert.equal(status, "optimal");
    assertClose([objective / mean, (duals.volume as number) / mean], [n, 1], 1e-4);
  });
});

Deno.test("logdet of a sum of matrices: a design puts equal weight on the longest axes", () => {
  const model = compile(`param V[m, n]; nonnegative w[m]; sum(w) == 1
    maximize logdet(V' @ diag(w) @ V)`);
  forAll(ORDERS, 15, (n, random) => {
    const Q = orthogonal(random, n);
    const short = orthogonal(random, n).map((row) => row.map((q) => 0.9 * q));
    const { status, objective, values } = model.solve({ V: [...Q, ...short] });
    assert.equal(status, "optimal");
    assertClose(objective, -n * Math.log(n));
    assertClose(values.w, range(2 * n).map((k) => k < n ? 1 / n : 0), 1e-4);
  });
});

Deno.test("logdet beside cones: the largest ellipsoid in a box", () => {
  const source = `param half[n]; symmetric B[n, n]; variable centre[n], u
    maximize logdet(B); norm(B[k, :]) + abs(centre[k]) <= half[k] for k in 0:n`;
  forAll(ORDERS, 8, (n, random) => {
    const half = random.uniforms(n, 0.1, 10);
    for (const extra of ["", "; B >> 0", "; geo_mean([u, 2 - u, 1]) >= 0.5"]) {
      const { status, objective } = compile(source + extra).solve({ half });
      assert.equal(status, "optimal");
      assertClose(objective, sum(half.map(Math.log)));
    }
  });
});

Deno.test("logdet has no block of twice the order", () => {
  const S = fill(25, 25, (i, j) => 0.5 ** Math.abs(i - j));
  const model = compile("param S[n, n]; symmetric K[n, n]; maximize logdet(K) - trace(S @ K)");
  assert.equal(model.check({ S }).solverVariables, 25 * 13 + 1);
});

Deno.test("the domain of logdet holds, with or without weight, and is named in a conflict", () => {
  const solve = (rest: string) => compile(`symmetric X[6, 6]; ${rest}`).solve();
  const conflict = solve("maximize logdet(X) - trace(X); X[2, 2] <= -1");
  assert.equal(conflict.status, "infeasible");
  assert.match(conflict.message, /the domain of logdet\(X\)/);
  assertClose(solve("minimize trace(X) - 0*logdet(X); X[0, 1] == 2").objective, 4);
  assert.notEqual(solve("maximize logdet(X)").status, "optimal");
  assert.equal(solve("maximize logdet(X) + X[0, 0]; X[1, 1] <= 1").status, "unbounded");
});
