import { cp, cpl, gp, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { assertOptimal } from "../support/conditions.ts";
import { disguise } from "../support/disguise.ts";
import {
  fill,
  inner,
  plus,
  randomRows,
  range,
  times,
  toDense,
  toSparse,
  transposeTimes,
} from "../support/naive.ts";
import { plant, type Shape, SHAPES } from "../support/planted.ts";
import { fc, forAll, Random } from "../support/property.ts";
import { solvePlain } from "../support/solve_plain.ts";
import { callback, sumOf } from "../support/terms.ts";

Deno.test("cp and cpl recover a planted optimum over every mix of cones", () => {
  forAll(SHAPES, 200, (shape, random) => {
    const { x, forCp, objective, forCpl, cost } = plant(shape, random);
    const result = cp(forCp);
    const linear = cpl(forCpl);
    assertOptimal(forCp, result);
    assertClose(result.primalObjective, objective, 1e-5);
    assertClose(result.x, x, 3e-3);
    assertOptimal(forCpl, linear);
    assertClose(linear.primalObjective, cost, 1e-5);
  });
});

Deno.test("large sparse cones take the low-rank and Schur forms, and recover it too", () => {
  forAll(
    fc.constantFrom<Shape["dims"]>({ l: 10, q: [40, 3], s: [] }, { l: 0, q: [], s: [9, 6] }, {
      l: 30,
      q: [25],
      s: [8, 2],
    }),
    15,
    (dims, random) => {
      const { forCp, objective, forCpl, cost } = plant({ n: 30, m: 0, p: 2, dims }, random, 0.06);
      assertClose(cp(forCp).primalObjective, objective, 1e-5);
      const result = cpl(forCpl);
      assertOptimal(forCpl, result);
      assertClose(result.primalObjective, cost, 1e-5);
    },
  );
});

Deno.test("solve recovers a planted quadratic program, reading only the lower triangle of P", () => {
  forAll(SHAPES, 60, (shape, random) => {
    const { x, forCpl: { c: pull, G, h, dims, A, b } } = plant({ ...shape, m: 0 }, random);
    const n = x.length;
    const P = fill(n, n, (i, j) => i === j ? n : 0.5);
    const c = plus(pull, times(P, x), -1);
    const result = solve({
      kind: "cone",
      c,
      P: fill(n, n, (i, j) => j > i ? 99 : P[i][j]),
      offset: 7,
      G,
      h,
      dims,
      A,
      b,
    });
    assert.equal(result.status, "optimal");
    assertClose(result.primalObjective, inner(x, times(P, x)) / 2 + inner(c, x) + 7, 1e-5);
  });
});

Deno.test("gp recovers a planted optimum, with narrow sums and wide ones", () => {
  forAll(
    fc.tuple(
      fc.constantFrom(1, 3, 8, 60),
      fc.array(fc.constantFrom(1, 2, 5, 70), { maxLength: 4 }),
    ),
    60,
    ([n, sizes], random) => {
      const x = random.normals(n);
      const K = [2, ...sizes];
      const F: number[][] = [];
      const g: number[] = [];
      let pull = Array<number>(n).fill(0);
      for (const size of sizes) {
        const rows = randomRows(random, size, n, Math.min(1, 2 / n));
        const weights = random.uniforms(size, 0.1, 1);
        const total = weights.reduce((a, b) => a + b);
        const binds = random.uniform() < 0.6;
        F.push(...rows);
        g.push(
          ...rows.map((row, k) => Math.log(weights[k] / total) - inner(row, x) - (binds ? 0 : 1)),
        );
        if (binds) pull = plus(pull, transposeTimes(rows, weights, n), 1 / total);
      }
      // Two equal terms whose mean exponent balances the constraints, with the value 5.
      const spread = random.normals(n);
      const objective = [1, -1].map((side) => plus(pull.map((value) => -value), spread, side));
      const problem = {
        K,
        F: [...objective, ...F],
        g: [...objective.map((row) => 5 - Math.LN2 - inner(row, x)), ...g],
      };
      const result = gp(problem);
      assertOptimal(problem, result);
      assertClose(result.primalObjective, 5, 1e-5);
    },
  );
});

Deno.test("gp proves an optimum whose constraint is slack and whose directions are mostly flat", () => {
  forAll(fc.constant(60), 40, (n, random) => {
    const x = random.normals(n);
    const spread = random.normals(n);
    const [row] = randomRows(random, 1, n, 3 / n);
    const F = [spread, spread.map((value) => -value), row];
    const g = F.map((entries, k) => (k < 2 ? 5 - Math.LN2 : -1) - inner(entries, x));
    const result = gp({ K: [2, 1], F, g });
    assertOptimal({ K: [2, 1], F, g }, result);
    assertClose(result.primalObjective, 5, 1e-5);
  });
});

Deno.test("units, order, repeated rows and a far start leave the answer alone", () => {
  const disguises = fc.record({
    decades: fc.constantFrom(0, 3, 6),
    repeatsRows: fc.boolean(),
    startsFar: fc.boolean(),
  });
  forAll(fc.tuple(SHAPES, disguises), 200, ([shape, how], random) => {
    const { forCp, objective, forCpl, cost } = plant(shape, random);
    for (const [original, expected] of [[forCp, objective], [forCpl, cost]] as const) {
      const { problem, weight } = disguise(original, how, random);
      const result = solvePlain(problem);
      assert.equal(result.status, "optimal", result.message);
      assertClose(result.primalObjective / weight, expected, 2e-5);
    }
  });
});

Deno.test("every form of matrix gives the same result, and no input is changed", () => {
  const { forCp } = plant({ n: 5, m: 2, p: 1, dims: { l: 3, q: [3], s: [2] } }, new Random(3), 0.6);
  const before = JSON.stringify(forCp);
  const expected = cp(forCp);
  const triplets = (M: number[][]) => ({
    rows: M.length,
    cols: 5,
    i: M.flatMap((row, i) => row.map(() => i)),
    j: M.flatMap(() => range(5)),
    v: M.flat(),
  });
  for (
    const form of [
      toDense,
      toSparse,
      triplets,
      (M: number[][]) => M.map((row) => Float64Array.from(row)),
    ]
  ) {
    const F = (x: Float64Array, z?: Float64Array) => {
      const { f, Df, H } = forCp.F(x, z)!;
      return { f, Df: form(Df), H: H && form(H) };
    };
    assertClose(cp({ ...forCp, F, G: form(forCp.G), A: form(forCp.A) }).x, expected.x, 1e-9);
  }
  assert.equal(JSON.stringify(forCp), before);
  assert.deepEqual(cp(forCp), expected);
});

Deno.test("a chain with one sum over all its variables stays sparse", () => {
  // minimize sum 1 / u subject to mean u <= 2 and u_i <= 3 u_(i+1). A dense KKT matrix would take 7
  // GB.
  const n = 30_000;
  const all = range(n);
  const links = range(n - 1);
  const F = {
    rows: 2 * n,
    cols: n,
    i: range(2 * n),
    j: [...all, ...all],
    v: range(2 * n).map((k) => k < n ? -1 : 1),
  };
  const G = {
    rows: n - 1,
    cols: n,
    i: [...links, ...links],
    j: [...links, ...links.map((i) => i + 1)],
    v: range(2 * n - 2).map((k) => k < n - 1 ? 1 : -1),
  };
  const result = gp({
    K: [n, n],
    F,
    g: F.v.map((v) => v < 0 ? 0 : -Math.log(2 * n)),
    G,
    h: links.map(() => Math.log(3)),
  });
  assertClose(result.primalObjective, Math.log(n / 2));
});

Deno.test("a second-order cone over all the variables stays sparse", () => {
  const n = 30_000;
  const all = range(n);
  const G = { rows: n + 1, cols: n, i: all.map((j) => j + 1), j: all, v: all.map(() => -1) };
  assertClose(
    cpl({ c: all.map(() => 1), G, h: [2, ...all.map(() => 0)], dims: { q: [n + 1] } })
      .primalObjective,
    -2 * Math.sqrt(n),
  );
});

Deno.test("robust least squares solves when its data dwarf its smoothing", () => {
  forAll(
    fc.tuple(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom(1e4, 1e6)),
    6,
    ([seed, size]) => {
      const random = new Random(seed);
      const A = randomRows(random, 60, 8);
      const [b] = randomRows(random, 1, 60);
      const loss = sumOf(A, (u, k) => {
        const miss = u - size * b[k];
        const root = Math.sqrt(0.01 + miss * miss);
        return [root, miss / root, 0.01 / root ** 3];
      });
      const problem = { x0: range(8).map(() => 0), F: callback(loss) };
      assertOptimal(problem, cp(problem));
    },
  );
});
