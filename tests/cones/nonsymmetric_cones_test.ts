// Exponential and power cones, against closed forms and conditions recomputed from the data.

import { optimize } from "../../src/ipm/mod.ts";
import { readData } from "../../src/model/data/data.ts";
import { ConicForm } from "../../src/model/lowering/conic_form.ts";
import { lower } from "../../src/model/lowering/lower.ts";
import { parse } from "../../src/model/syntax/parse.ts";
import { readOptions } from "../../src/problem/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { cp, cpl, type CplProblem, type Dims, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { inner, plus, randomRows, range, times, transposeTimes } from "../support/naive.ts";
import { fc, forAll, type Random } from "../support/property.ts";

const { abs, exp, log } = Math;
/** The slacks are the variables themselves. */
const THEMSELVES = [[-1, 0, 0], [0, -1, 0], [0, 0, -1]];

/**
 * A slack and a multiplier with s'z = 0: a point of the boundary and its normal, or one is zero.
 */
function complementaryPair(alpha: number | undefined, random: Random) {
  const [a, b, size] = random.uniforms(3, 0.3, 3);
  const rate = log(b / a);
  const mean = a ** alpha! * b ** (1 - alpha!);
  const [s, normal] = alpha === undefined
    ? [[a * rate, a, b], [-1, rate - 1, a / b]]
    : [[a, b, mean], [alpha * mean / a, (1 - alpha) * mean / b, -1]];
  if (random.uniform() < 0.7) return { s, z: normal.map((value) => size * value) };
  return { s: plus(s, alpha === undefined ? [0, 0, 1] : [1, 1, 0]), z: [0, 0, 0] };
}

Deno.test("planted optima in exponential and power cones are recovered", () => {
  const shapes = fc.tuple(
    fc.integer({ min: 1, max: 8 }),
    fc.integer({ min: 0, max: 4 }),
    fc.array(fc.constantFrom(0.05, 0.3, 0.5, 0.9), { maxLength: 4 }),
  );
  forAll(shapes, 150, ([n, e, p], random) => {
    const pairs = [...range(e).map(() => undefined), ...p].map((a) => complementaryPair(a, random));
    const s = [0, 1, ...pairs.flatMap((pair) => pair.s)];
    const z = [1, 0, ...pairs.flatMap((pair) => pair.z)];
    const x = random.normals(n);
    const G = randomRows(random, s.length, n, 1);
    const c = transposeTimes(G, z, n).map((value) => -value);
    const h = plus(times(G, x), s);
    const offset = 5 - inner(c, x);
    const result = solve({ kind: "cone", c, G, h, offset, dims: { l: 2, e, p } });
    if (result.nearlyOptimal) return assertClose(result.primalObjective, 5, 1e-4);
    assert.equal(result.status, "optimal", result.message);
    assertClose(result.primalObjective, 5, 1e-5);
    assertClose(plus(c, transposeTimes(G, [...result.zl], n)), c.map(() => 0), 1e-5);
  });
});

Deno.test("the entries of each cone are in the documented order", () => {
  const A = [[1, 0, 0], [0, 1, 0]];
  const common = { G: THEMSELVES, h: [0, 0, 0], A };
  assertClose(cpl({ ...common, c: [0, 0, 1], b: [3, 2], dims: { e: 1 } }).x[2], 2 * exp(1.5), 1e-5);
  assertClose(cpl({ ...common, c: [0, 0, 1], b: [16, 1], dims: { p: [0.25] } }).x[2], -2, 1e-5);
});

Deno.test("a conflict with such a cone has a certificate in its dual", () => {
  const cases: [Dims, number[], string, (z: Float64Array) => boolean][] = [
    [{ e: 1 }, [1, 1, 2.7], "exponential", ([a, b, c]) => a < 0 && -a * exp(b / a - 1) <= c],
    [
      { p: [0.25] },
      [16, 1, 2.01],
      "power",
      ([a, b, c]) => abs(c) <= (4 * a) ** 0.25 * (b / 0.75) ** 0.75,
    ],
  ];
  for (const [dims, point, name, isInDual] of cases) {
    const b = point.map((value) => -value);
    const result = cpl({ c: [1, 1, 1], G: THEMSELVES, h: [0, 0, 0], dims, A: THEMSELVES, b });
    assert.equal(result.status, "infeasible");
    assert.ok(isInDual(result.zl));
    assertClose(plus([...result.y], [...result.zl]), [0, 0, 0], 1e-9);
    assertClose(inner(b, [...result.y]), -1);
    assert.match(result.message, new RegExp(`constraints: ${name} cone 0`));
  }
});

Deno.test("an unbounded problem in such a cone has a ray in it", () => {
  const common = { G: THEMSELVES, h: [0, 0, 0] };
  const [u, v, w] = cpl({ ...common, c: [-1, 0, 0.1], dims: { e: 1 } }).ray!;
  assert.ok(v * exp(u / v) <= w && 0.1 * w < u);
  const [a, b, c] = cpl({ ...common, c: [1, 1, 2.1], dims: { p: [0.5] } }).ray!;
  assert.ok(c * c <= a * b && a + b + 2.1 * c < 0);
});

Deno.test("what cannot go with these cones is refused at the door", () => {
  const common = { c: [0, 0, 1], G: THEMSELVES, h: [0, 0, 0] };
  const F = () => ({ f: 0, Df: [0, 0, 0], H: THEMSELVES });
  const x0 = [0, 1, 2];
  const faults: [Partial<CplProblem>, RegExp][] = [
    [{ dims: { p: [1] } }, /dims\.p/],
    [{ dims: { p: [0] } }, /dims\.p/],
    [{ dims: { e: 0.5 } }, /dims\.e/],
    [{ dims: { e: 2 } }, /dims/],
    [{ dims: { e: 1 }, F, x0 }, /cannot go with "F"/],
    [{ dims: { p: [0.5] }, kktsolver: () => () => {} }, /cannot go with "kktsolver"/],
  ];
  for (const [fault, message] of faults) {
    assert.throws(() => cpl({ ...common, ...fault } as CplProblem), message);
  }
  assert.throws(
    () => cp({ G: common.G, h: common.h, dims: { e: 1 }, F, x0 }),
    /cannot go with "F"/,
  );
});

Deno.test("a geometric model has the same optimum and multiplier in conic form", () => {
  // x = y = 1, and the optimum of 2/(b/2) has the elasticity -1 in the bound b.
  const budget = new Budget();
  const syntax = parse("positive x, y; minimize 1/x + 1/y; x + y <= 2", budget);
  const { lowered } = lower(syntax, readData(syntax, {}, budget), {
    preferredForm: "conic",
    gradients: [],
  }, budget);
  const conic = new ConicForm(lowered.program, lowered.terms(), budget);
  const { ending, figures, point } = conic.restore(
    optimize(conic.program, readOptions({}), budget),
  );
  assert.deepEqual([ending.status, conic.program.dims.e], ["optimal", 4]);
  assertClose(lowered.objective(figures.primalObjective), 2, 1e-5);
  assertClose(point.znl[0], 1, 1e-3);
});
