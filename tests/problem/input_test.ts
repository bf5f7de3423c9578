import {
  type Callback,
  cp,
  cpl,
  dense,
  diagonal,
  gp,
  type IterationInfo,
  solve,
  sparse,
} from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { norm } from "../support/naive.ts";

const F: Callback = ([u, v], z) => ({
  f: (u - 1) ** 2 + v * v,
  Df: [2 * (u - 1), 2 * v],
  H: z && [[2 * z[0], 0], [0, 2 * z[0]]],
});
const base = { x0: [3, 4], F };
const bounded = { ...base, G: [[1, 0]], h: [0] };
const returning = (change: object): Callback => (x, z) => ({ ...F(x, z)!, ...change });

const MISTAKES: [() => unknown, string, RegExp][] = [
  [
    () => cp({ ...base, G: [[1, 0]], h: [1, 2] }),
    "TypeError",
    /"G" has 1 row but "h" has 2 entries/,
  ],
  [
    () => cp({ ...base, A: [[1, 0, 0]], b: [1] }),
    "TypeError",
    /"A" has 3 columns but "x0" has 2 entries/,
  ],
  [
    () => cp({ ...base, G: [[1, 2, 3], [4, 5, 6]], h: [1, 2, 3] }),
    "TypeError",
    /lists rows, not columns/,
  ],
  [
    () => cp({ ...base, G: [[1, 0], [1]], h: [1, 2] }),
    "TypeError",
    /"G" is ragged: row 1 has 1 entry but row 0 has 2/,
  ],
  [
    () => cp({ ...base, G: [[1, NaN]], h: [1] }),
    "RangeError",
    /"G\[0\]\[1\]" is NaN but must be a finite number/,
  ],
  [() => cp({ ...base, G: [[1, null as never]], h: [1] }), "TypeError", /"G\[0\]\[1\]" is null/],
  [() => cp({ ...bounded, h: [-Infinity] }), "RangeError", /"h\[0\]" is -Infinity/],
  [() => cp({ ...base, G: [[1, 0]] }), "TypeError", /"h" is missing/],
  [() => cp({ ...base, b: [1] }), "TypeError", /"A" is missing but "b" is given/],
  [
    () => cp({ ...bounded, dims: { l: 1, q: [3] } }),
    "TypeError",
    /"dims" adds up to 4 rows .* but "h" has 1 entry/,
  ],
  [
    () => cp({ ...bounded, dims: { q: [0] } }),
    "RangeError",
    /"dims.q\[0\]" is 0 but must be a whole number from 1/,
  ],
  [() => cp({ ...base, F: () => null }), "RangeError", /"x0" is outside the domain/],
  [() => cp({ ...base, F: returning({ f: NaN }) }), "RangeError", /"F\(x0\).f\[0\]" is NaN/],
  [
    () => cp({ ...base, F: returning({ Df: [1, Infinity] }) }),
    "RangeError",
    /"F\(x0\).Df\[0\]\[1\]" is Infinity/,
  ],
  [
    () => cp({ ...base, F: returning({ Df: [1] }) }),
    "TypeError",
    /"Df" has 1 column but "x0" has 2 entries/,
  ],
  [() => cp({ ...base, F: (() => {}) as never }), "TypeError", /"F" returned nothing/],
  [
    () => cp({ ...base, F: returning({ H: () => {} }) }),
    "TypeError",
    /"H" is an operator but "kktsolver" is missing/,
  ],
  [
    () => cp({ ...base, G: () => {}, h: [1] }),
    "TypeError",
    /"G" is an operator but "kktsolver" is missing/,
  ],
  [
    () => cp({ ...base, kktsolver: (() => 3) as never }),
    "TypeError",
    /"kktsolver" returned 3 but must return a function/,
  ],
  [
    () => cp(base, { maxIters: 5 } as never),
    "TypeError",
    /"maxIters" is not a key of the options; did you mean "maxiters"\?/,
  ],
  [() => cp(base, { show_progress: true } as never), "TypeError", /did you mean "showProgress"\?/],
  [() => cp(base, { abstol: -1 }), "RangeError", /"abstol" is -1/],
  [() => cp({ ...base, dim: {} } as never), "TypeError", /did you mean "dims"\?/],
  [() => cpl({ c: [1], x0: [1, 2], F }), "TypeError", /"x0" has 2 entries but "c" has 1 entry/],
  [
    () => gp({ K: [2], F: [[1]], g: [0] }),
    "TypeError",
    /"K" adds up to 2 terms but "g" has 1 entry/,
  ],
  [() => gp({ K: [1, 0], F: [[1]], g: [0] }), "RangeError", /"K\[1\]" is 0/],
  [
    () => gp({ K: [1], F: { rows: 1, cols: 2e9, i: [], j: [], v: [] }, g: [0] }),
    "RangeError",
    /this large: .* is 2000000000/,
  ],
  [
    () => solve({ kind: "cones" } as never),
    "TypeError",
    /"kind" is the string "cones" .* did you mean "cone"\?/,
  ],
  [
    () => solve({ kind: "cone", version: 2, c: [1] } as never),
    "TypeError",
    /"version" is 2 but this release reads version 1/,
  ],
];

Deno.test("a mistake in the input is named before any iteration", () => {
  for (const [mistake, name, message] of MISTAKES) assert.throws(mistake, { name, message });
});

Deno.test("an exception from a callback passes through", () => {
  const thrown = new Error("mine");
  let calls = 0;
  assert.throws(
    () => cp({ ...bounded, F: (x, z) => ++calls > 4 ? assert.fail(thrown) : F(x, z) }),
    (error) => error === thrown,
  );
});

Deno.test("a callback may spoil its arguments, change its pattern, return NaN and call the solver", () => {
  // minimize (u - 1)^4 - log v + v, with 1 found by a solve inside the callback.
  const result = cp({
    x0: [1, 9],
    F(x, z) {
      const [u, v] = [x[0] - cp(base).x[0], x[1]];
      const weight = z?.[0] ?? 0;
      const places = u === 0 ? [1] : [0, 1];
      x.fill(NaN);
      z?.fill(NaN);
      const H = sparse(
        2,
        2,
        places,
        places,
        places.map((j) => weight * (j === 0 ? 12 * u * u : v ** -2)),
      );
      return { f: u ** 4 - Math.log(v) + v, Df: [4 * u ** 3, 1 - 1 / v], H };
    },
    G: [[-1, 0]],
    h: [-2],
  });
  assertClose(result.x, [2, 1], 1e-5);
});

Deno.test("the strict upper triangles of H and of semidefinite blocks are never read", () => {
  assertClose(cp({ ...base, F: (x, z) => ({ ...F(x, z)!, H: [[2, NaN], [0, 2]] }) }).x, [1, 0]);
  const { x, sl } = cpl({
    c: [1],
    G: [[-1], [0], [NaN], [-1]],
    h: [0, 2, NaN, 0],
    dims: { s: [2] },
  });
  assertClose([x, sl], [[2], [2, 2, 2, 2]], 1e-5);
});

Deno.test("the reported infeasibilities are relative to those at the start", () => {
  const { x, sl, zl, primalInfeasibility, dualInfeasibility, gap, relativeGap, dualObjective } = cp(
    bounded,
    { maxiters: 0 },
  );
  assertClose(primalInfeasibility, Math.abs(x[0] + sl[0]) / (3 + 1), 1e-12);
  assertClose(
    dualInfeasibility,
    norm([2 * (x[0] - 1) + zl[0], 2 * x[1]]) / norm([4 + 1, 8]),
    1e-12,
  );
  assertClose(relativeGap, gap / dualObjective, 1e-12);
});

Deno.test("onIteration sees every iterate and can stop the solve", () => {
  const seen: IterationInfo[] = [];
  const { iterations } = cp(bounded, { onIteration: (info) => void seen.push(info) });
  assert.deepEqual(seen.map(({ iteration }) => iteration), [...Array(iterations + 1).keys()]);
  const stopped = cp(bounded, { onIteration: ({ iteration }) => iteration < 1 });
  assert.deepEqual([stopped.status, stopped.iterations], ["unknown", 1]);
  assert.match(stopped.message, /onIteration/);
});

Deno.test("showProgress prints one line for each iterate, and is off by default", () => {
  const log = console.log;
  const lines: string[] = [];
  console.log = (line) => lines.push(line);
  try {
    cp(bounded);
    assert.equal(cp(bounded, { showProgress: true }).iterations + 1, lines.length);
  } finally {
    console.log = log;
  }
  assert.match(lines[0], /^iter +primal +dual +gap/);
});

Deno.test("tolerances take effect, and options passed to solve override stored ones", () => {
  const cone = { c: [1], G: [[-1], [0]], h: [0, 3], dims: { q: [2] } };
  const problem = { kind: "cone" as const, ...cone, options: { maxiters: 1 } };
  assert.equal(solve(problem).status, "unknown");
  assertClose(solve(problem, { maxiters: 50, abstol: 1e-13, reltol: 1e-13 }).x, [3], 1e-12);
  assert.ok(
    cp(bounded, { abstol: 0.1, reltol: 0.1, feastol: 0.1 }).iterations < cp(bounded).iterations,
  );
});

Deno.test("what CVXOPT's users type is taken", () => {
  // minimize 50 x - log x + y subject to x <= 1 and y = 3, from so far that a step leaves the
  // domain.
  let outside = 0;
  const { status, x } = cp({
    x0: dense(2, 1, [0.5, 0]),
    F: ([u, v], z) => {
      if (u <= 0) outside++;
      if (u <= 0) return { f: null, Df: null };
      return {
        f: dense(1, 1, [50 * u - Math.log(u) + v]),
        Df: [50 - 1 / u, 1],
        H: z && diagonal([z[0] / u ** 2, 0]),
      };
    },
    G: sparse(1, 2, [0], [0], 1),
    h: dense(1, 1, [1]),
    A: [[0, 1]],
    b: dense(1, 1, [3]),
  });
  assert.deepEqual([status, outside > 0, x[0].toFixed(4), x[1].toFixed(4)], [
    "optimal",
    true,
    "0.0200",
    "3.0000",
  ]);
  const G = sparse(2, 2, [0, 1], [0, 1], -1);
  assert.equal(
    cpl({ c: dense(2, 1, [1, 2]), G, h: [-1, -1] }).primalObjective.toFixed(4),
    "3.0000",
  );
  assert.equal(gp({ K: [2], F: [[1], [-1]], g: dense(2, 1) }).x[0].toFixed(4), "0.0000");
  assert.throws(() => cpl({ c: dense(2, 2) }), /"c" is an object but must be an array/);
});
