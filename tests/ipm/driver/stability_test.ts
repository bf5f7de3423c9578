// What must not change a verdict: more iterations, and parts of a problem that say nothing new.

import { type ConeData, type Result, solve } from "../../../mod.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { type Planted, plantedCone, SHAPES } from "../../support/planted_cones.ts";
import { inner, range, times } from "../../support/naive.ts";
import { forAll } from "../../support/property.ts";

const RUNS = 250;

function assertSameVerdict(problem: ConeData, { status, objective }: Planted, shift = 0) {
  const result = solve(problem);
  assert.equal(result.status, status, result.message);
  if (status === "optimal") assertClose(result.primalObjective, objective + shift, 1e-5);
}

/** By how much x misses the equalities and the rows of the orthant. */
function violationOf({ problem: { A, b, G, h, dims } }: Planted, { x }: Result) {
  const misses = times(A, x).map((value, i) => Math.abs(value - b[i]));
  return Math.max(0, ...misses, ...range(dims.l).map((i) => inner(G[i], x) - h[i]));
}

Deno.test("a larger `maxiters` never loses a verdict, or makes an optimum worse", () => {
  forAll(SHAPES, RUNS / 2, (shape, random) => {
    const planted = plantedCone(shape, random);
    const last = solve(planted.problem, { maxiters: 1000 });
    assert.equal(last.status, planted.status);
    let first: Result | undefined;
    for (let maxiters = 1; maxiters <= last.iterations + 1; maxiters++) {
      const result = solve(planted.problem, { maxiters });
      assert.ok(result.status === planted.status || (!first && result.status === "unknown"));
      if (result.status !== "unknown") first ??= result;
    }
    if (planted.status !== "optimal") return;
    assert.ok(violationOf(planted, last) <= violationOf(planted, first!) + 1e-9);
  });
});

Deno.test("repeating a row changes no verdict", () => {
  forAll(SHAPES, RUNS, (shape, random) => {
    const planted = plantedCone(shape, random);
    const { A, b, G, h, dims } = planted.problem;
    const factor = [1, 1, 3, 0.1][random.below(4)];
    const again = (row: number[]) => row.map((value) => factor * value);
    const [i, k] = [random.below(dims.l), random.below(b.length)];
    assertSameVerdict({
      ...planted.problem,
      ...b.length > 0 && { A: [...A, again(A[k])], b: [...b, factor * b[k]] },
      G: [again(G[i]), ...G],
      h: [factor * h[i], ...h],
      dims: { ...dims, l: dims.l + 1 },
    }, planted);
  });
});

Deno.test("fixing a variable at its optimum changes no verdict", () => {
  forAll(SHAPES, RUNS, (shape, random) => {
    const planted = plantedCone({ ...shape, status: "optimal" }, random);
    const { problem, x } = planted;
    const { A, b, G, h, dims } = problem;
    const j = random.below(x.length);
    const unit = (sign: number) => x.map((_, k) => k === j ? sign : 0);
    assertSameVerdict({ ...problem, A: [...A, unit(1)], b: [...b, x[j]] }, planted);
    assertSameVerdict({
      ...problem,
      G: [unit(1), unit(-1), ...G],
      h: [x[j], -x[j], ...h],
      dims: { ...dims, l: dims.l + 2 },
    }, planted);
  });
});

Deno.test("a cone with no price changes no verdict", () => {
  forAll(SHAPES, RUNS, (shape, random) => {
    const planted = plantedCone(shape, random);
    const { c, P, A, G, h, dims } = planted.problem;
    // A new variable t bounds exp(x_0) or |x_0|^2, and has no cost.
    const widened = (rows: number[][]) => rows.map((row) => [...row, 0]);
    const unit = (j: number) => range(c.length + 1).map((k) => k === j ? -1 : 0);
    const [x, one, t] = [unit(0), unit(-1), unit(c.length)];
    const isExponential = dims.p.length === 0 && planted.status !== "unbounded" &&
      random.below(2) === 0;
    assertSameVerdict({
      ...planted.problem,
      c: [...c, 0],
      P: P && [...widened(P), one],
      A: widened(A),
      G: [...widened(G), ...isExponential ? [x, one, t] : [t, t, x]],
      h: [...h, 0, 1, 0],
      dims: isExponential ? { ...dims, e: dims.e + 1 } : { ...dims, p: [...dims.p, 0.5] },
    }, planted);
  });
});

Deno.test("shifting the optimum to zero changes no verdict", () => {
  forAll(SHAPES, RUNS, (shape, random) => {
    const planted = plantedCone(shape, random);
    const offset = -planted.objective;
    assertSameVerdict({ ...planted.problem, offset }, planted, offset);
  });
});
