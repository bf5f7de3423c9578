import { checkDerivatives, cp, cpl, gp, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { assertInfeasible, assertUnbounded, type Plain } from "../support/conditions.ts";
import { inner, plus, randomRows, range, times, transposeTimes } from "../support/naive.ts";
import { plant, SHAPES } from "../support/planted.ts";
import { fc, forAll } from "../support/property.ts";
import { solvePlain } from "../support/solve_plain.ts";
import { ball, type Callback, callback, identity, sumOf } from "../support/terms.ts";

const { exp, log } = Math;
const minusLogs = (n: number) =>
  sumOf(identity(n), (u) => u > 0 ? [-log(u), -1 / u, u ** -2] : null);
const NONE = { nonlinear: [], inequalities: [], equalities: [], domain: [] };

const CONFLICTS: [string, Plain, object, RegExp][] = [
  [
    "two balls",
    { c: [1, 1], x0: [9, 9], F: callback(ball([0, 0], 50), ball([0, 0], 1), ball([3, 0], 1)) },
    { nonlinear: [1, 2] },
    /f\[1\] and .* f\[2\]/,
  ],
  [
    "a ball and a row, in cp",
    { x0: [1, 1], F: callback(minusLogs(2), ball([0, 0], 1)), G: [[0, 1], [-1, 0]], h: [9, -2] },
    { nonlinear: [0], inequalities: [1] },
    /f\[1\] and row 1 of G/,
  ],
  [
    "two equalities",
    { x0: [1, 1], F: callback(ball([0, 0], 0)), A: [[1, 1], [1, -1], [2, 2]], b: [1, 0, 3] },
    { equalities: [0, 2] },
    /row 0 of A and row 2 of A/,
  ],
  [
    "a function that only tends to 1",
    { c: [1], x0: [3], F: callback(sumOf([[1]], (u) => [exp(u) + 1, exp(u), exp(u)])) },
    { nonlinear: [0] },
    /f\[0\] cannot hold$/,
  ],
  [
    "a posynomial and a monomial",
    { K: [1, 2, 1, 1], F: [[1, 0], [1, 0], [0, 1], [1, -1], [-1, -1]], g: [0, 0, 0, -9, 0] },
    { nonlinear: [0, 2] },
    /f\[1\] and .* f\[3\]/,
  ],
  [
    "a row and a second-order cone",
    { c: [1], G: [[-1], [0], [-1]], h: [-2, 1, 0], dims: { l: 1, q: [2] } },
    { inequalities: [0, 1] },
    /second-order cone 0 and row 0 of G/,
  ],
  ["a matrix inequality", { c: [1], G: [[-1], [0], [0], [1]], h: [0, 1, 1, 1], dims: { s: [2] } }, {
    inequalities: [0],
  }, /semidefinite cone 0/],
  ["rows that miss by 1e-9 in units of 1e-9", { c: [1], G: [[1], [-1]], h: [1e-9, -2e-9] }, {
    inequalities: [0, 1],
  }, /row 0 of G and row 1 of G/],
  ["an infeasible problem with a descent ray", { c: [-1, 0], G: [[0, 1], [0, -1]], h: [1, -2] }, {
    inequalities: [0, 1],
  }, /together/],
];

for (const [name, problem, conflict, message] of CONFLICTS) {
  Deno.test(`infeasible, with evidence and no bystanders: ${name}`, () => {
    const result = solvePlain(problem);
    assertInfeasible(problem, result);
    assert.deepEqual(result.conflict, { ...NONE, ...conflict });
    assert.match(result.message, message);
  });
}

Deno.test("the sign that a domain imposes can be part of a conflict", () => {
  const { status, conflict, message } = cp({
    x0: [1, 1],
    F: callback(minusLogs(2)),
    A: [[1, 1]],
    b: [-1],
  });
  assert.deepEqual([status, conflict], ["infeasible", {
    ...NONE,
    equalities: [0],
    domain: [0, 1],
  }]);
  assert.match(message, /the domain's x\[0\] > 0/);
});

const RUNAWAYS: [string, Plain, RegExp][] = [
  ["no constraints", { c: [1, 0] }, /as x\[0\] falls;/],
  ["a logarithm", { x0: [1], F: callback(minusLogs(1)) }, /x\[0\] grows/],
  ["analytic centering on an open set", {
    x0: [1, 1, 1],
    F: callback(minusLogs(3)),
    A: [[1, -1, 2]],
    b: [3],
  }, /x\[1\] grows/],
  ["a cylinder", {
    c: [1, 1, -1],
    x0: [0, 0, 0],
    F: callback((x) => ({
      f: x[0] ** 2 + x[1] ** 2 - 1,
      g: [2 * x[0], 2 * x[1], 0],
      H: [[2, 0, 0], [0, 2, 0], [0, 0, 0]],
    })),
  }, /as x\[2\] grows;/],
  [
    "a second-order cone",
    { c: [-2, 1], G: [[-1, 0], [0, -1]], h: [0, 0], dims: { q: [2] } },
    /x\[0\] grows/,
  ],
  [
    "a geometric program",
    { K: [1, 2], F: [[1, -2], [-1, 1], [-1, 0]], g: [0, 0, 0] },
    /x\[0\] grows and x\[1\] grows/,
  ],
];

for (const [name, problem, message] of RUNAWAYS) {
  Deno.test(`unbounded, with a feasible point and a ray: ${name}`, () => {
    const result = solvePlain(problem);
    assertUnbounded(problem, result);
    assert.match(result.message, message);
  });
}

Deno.test("a cut that takes off a planted optimum's whole feasible set is infeasible", () => {
  forAll(SHAPES, 60, (shape, random) => {
    const { forCpl, cost } = plant(shape, random);
    const { c, G, h, dims } = forCpl;
    const problem = {
      ...forCpl,
      G: [c, ...G],
      h: [cost - 0.5, ...h],
      dims: { ...dims, l: dims.l + 1 },
    };
    assertInfeasible(problem, cpl(problem));
  });
});

Deno.test("a linear program with a planted ray is unbounded", () => {
  forAll(fc.tuple(fc.integer({ min: 2, max: 10 }), fc.nat(15)), 60, ([n, m], random) => {
    const ray = [...random.normals(n)];
    const across = (row: number[]) => plus(row, ray, -inner(row, ray) / inner(ray, ray));
    const G = randomRows(random, m, n).map((row) => inner(row, ray) > 0 ? across(row) : row);
    const A = randomRows(random, 1, n).map(across);
    const x = random.normals(n);
    const c = plus(transposeTimes(G.map(across), range(m).map(() => -1), n), ray, -1);
    const problem = { c, G, h: times(G, x).map((value) => value + 1), A, b: times(A, x) };
    assertUnbounded(problem, cpl(problem));
  });
});

Deno.test("nearly parallel rows and steep growth are not taken for a conflict", () => {
  forAll(fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 9 })), 30, ([p, k]) => {
    const apart = k * 10 ** -p;
    const { status, x } = cpl({ c: [0, 1], A: [[1, 1], [1, 1 + apart]], b: [1, 2] });
    assert.equal(status, "optimal");
    assertClose(x[1], 1 / apart, 1e-5);
  });
  for (const [rate, n] of [[1.1, 66], [2, 14], [3, 12]]) {
    // x_0 >= 1 and x_i >= rate x_(i-1)
    const G = range(n).map((i) => range(n).map((j) => j === i ? -1 : j === i - 1 ? rate : 0));
    const result = cpl({ c: identity(n)[n - 1], G, h: range(n).map((i) => i === 0 ? -1 : 0) });
    assert.equal(result.status, "optimal");
    assertClose(result.primalObjective, rate ** (n - 1), 1e-5);
  }
  const beam = range(30).map((i) => range(30).map((j) => [6, -4, 1][Math.abs(i - j)] ?? 0));
  const ones = range(30).map(() => 1);
  assertClose(times(beam, [...cpl({ c: ones, A: beam, b: ones }).x]), ones);
});

Deno.test("a problem that only nears feasibility along its ray is not unbounded", () => {
  // |(x, offset)| <= x - margin
  const norm = (offset: number, margin: number) =>
    cpl({ c: [-1], G: [[-1], [-1], [0]], h: [-margin, 0, offset], dims: { q: [3] } }).status;
  assert.deepEqual([norm(1, 1e-4), norm(1000, 0.1)], ["infeasible", "infeasible"]);
  const statuses = [
    norm(1000, 0),
    cpl({ c: [-1], G: [[-1], [0], [0], [0]], h: [0, 1, 1, 0], dims: { s: [2] } }).status,
    gp({ K: [1, 2], F: [[1], [0], [1]], g: [0, 0, 0] }).status,
    cpl({ c: [1], x0: [0], F: callback(sumOf([[1]], (u) => [exp(u), exp(u), exp(u)])) }).status,
  ];
  for (const status of statuses) assert.match(status, /unknown|infeasible/);
});

Deno.test("large numbers elsewhere do not hide a conflict", () => {
  // x >= miss, x <= 0, y >= size and x + y <= 2 size
  for (const [miss, size] of [[0.01, 1e6], [1, 1e8]]) {
    const G = [[-1, 0], [1, 0], [0, -1], [1, 1]];
    const h = [-miss, 0, -size, 2 * size];
    assert.deepEqual(cpl({ c: [0, 1], G, h }).conflict?.inequalities, [0, 1]);
  }
  // x <= y and x >= y + 1, pushed out to their bounds
  for (let bound = 1e4; bound < 2e30; bound *= 10) {
    const G = [[1, -1], [-1, 1], [1, 0], [0, 1]];
    const h = [0, -1, bound, bound];
    assert.deepEqual(cpl({ c: [-1, 0], G, h }).conflict?.inequalities, [0, 1]);
  }
});

Deno.test("a ray that only grazes a cone is no evidence", () => {
  // minimize y subject to |(x, y)| <= x, and x / 1e7 - y subject to y^2 <= x
  const problems = [
    { c: [0, 1], G: [[-1, 0], [-1, 0], [0, -1]], h: [0, 0, 0], optimum: 0 },
    { c: [1e-7, -1], G: [[-1, 0], [-1, 0], [0, -2]], h: [1, -1, 0], optimum: -2.5e6 },
  ];
  for (const { optimum, ...problem } of problems) {
    const { status, primalObjective } = cpl({ ...problem, dims: { q: [3] } });
    assert.match(status, /unknown|optimal/);
    if (status === "optimal") assertClose(primalObjective, optimum, 1e-5);
  }
});

Deno.test("a slope is found under a singular P, a large objective or a loose row", () => {
  const problems = [
    { kind: "cone", P: [[400, 80], [80, 16]], c: [799, 160] },
    { kind: "cone", P: [[9, 0, -3], [0, 25, 0], [-3, 0, 1]], c: [11, 25, -4] },
    { kind: "cone", c: [9.999, 2, 8, 6], G: [[-5, -1, -4, -3]], h: [17] },
    { kind: "model", source: "variable x, y; maximize log(x) + 1000*y; y <= 1e8" },
    { kind: "model", source: "variable x; maximize sqrt(x)" },
  ] as const;
  for (const problem of problems) assert.equal(solve(problem).status, "unbounded");
});

Deno.test("an objective that falls only along a curve is unknown, and says why", () => {
  const F: Callback = ([u, v], z) => ({
    f: [u * u - v],
    Df: [[2 * u, -1]],
    H: z && [[2 * z[0], 0], [0, 0]],
  });
  const { status, message } = cpl({ c: [-1, 0], x0: [0, 1], F });
  assert.equal(status, "unknown");
  assert.match(message, /keep growing/);
});

Deno.test("unknown returns the best iterate and the reason", () => {
  const problem = { K: [2, 2], F: [[1, 0], [0, 1], [-1, -2], [-3, 1]], g: [0, 0, 3, 5] };
  const gaps: number[] = [];
  const result = gp(problem, { maxiters: 1, onIteration: ({ gap }) => void gaps.push(gap) });
  assert.deepEqual([result.status, result.iterations, result.gap], ["unknown", 1, gaps[1]]);
  assert.match(result.message, /1 iteration.*maxiters/);
});

Deno.test("negative curvature is named, even at a stationary point", () => {
  const hill = callback(sumOf([[1]], (u) => [-u * u, -2 * u, -2]));
  for (
    const result of [
      cp({ x0: [0], F: hill }),
      solve({ kind: "cone", c: [0, 0], P: [[1, 0], [3, 1]], G: identity(2), h: [1, 1] }),
    ]
  ) {
    assert.equal(result.status, "unknown");
    assert.match(result.message, /negative curvature/);
  }
});

Deno.test("a gradient that disagrees with f is named", () => {
  const { status, message } = cp({
    x0: [3],
    F: callback(sumOf([[1]], (u) => [u * u, -2 * u - 1, 2])),
  });
  assert.equal(status, "unknown");
  assert.match(message, /gradient that disagrees with f\[0\]/);
});

Deno.test("checkDerivatives passes right derivatives and names the worst wrong entry", () => {
  const right = callback(
    minusLogs(2),
    ball([1, 2], 1),
    sumOf([[1, -2]], (u) => [exp(u), exp(u), exp(u)]),
  );
  for (const x of [[0.5, 2], [1e-9, 3e-9], [40, 30]]) {
    assert.ok(checkDerivatives(right, x).ok, `${x}`);
  }
  const spoilt = (matrix: "Df" | "H", row: number, column: number): Callback => (x, z) => {
    const at = right(x, z);
    if (at?.[matrix]) at[matrix][row][column] += 0.5;
    return at;
  };
  for (const [matrix, row, column] of [["Df", 2, 1], ["H", 1, 0]] as const) {
    const { ok, worst, message } = checkDerivatives(spoilt(matrix, row, column), [0.5, 2]);
    assert.deepEqual([ok, worst.matrix, worst.row, worst.column], [false, matrix, row, column]);
    assertClose(worst.given - worst.expected, 0.5, 1e-4);
    assert.ok(
      message.startsWith(`${matrix}[${row}][${column}] is`) && !message.includes("leaves out z"),
    );
  }
  assert.match(
    checkDerivatives((x, z) => right(x, z?.map(() => 1)), [0.5, 2]).message,
    /leaves out z/,
  );
});

Deno.test("a slope along the null space of P is not lost far out", () => {
  const P = [[1, 3, 3], [3, 9, 9], [3, 9, 9]];
  assert.equal(solve({ kind: "cone", P, c: [0, 1, 0] }).status, "unbounded");
});

Deno.test("a soft spring among stiff ones is not taken for a ray", () => {
  // Springs in a chain 1 - 0 - 2 - 3 - 4, pressed against a wall at x_0 = 0.
  const P = [[9000000030, -9e9, -30, 0, 0], [-9e9, 9e9, 0, 0, 0], [-30, 0, 9000030, -9e6, 0], [
    0,
    0,
    -9e6,
    609e6,
    -6e8,
  ], [0, 0, 0, -6e8, 6e8]];
  const c = [-9 - 2 ** -30, 5, -7, 5, 6];
  const result = solve({ kind: "cone", P, c, G: [[1, 0, 0, 0, 0]], h: [0] });
  assert.equal(result.status, "optimal");
  assertClose(result.primalObjective, -(25 / 9e9 + 16 / 30 + 121 / 9e6 + 36 / 6e8) / 2);
});
