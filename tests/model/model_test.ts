import { compile, dense, gp, type Params, solve, sparse } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import {
  fill,
  product,
  randomRows,
  range,
  solveLinear,
  times,
  transpose,
  transposeTimes,
} from "../support/naive.ts";
import { fc, forAll } from "../support/property.ts";

const { E, LN2, SQRT2, log, sqrt } = Math;

/** Statements are separated by semicolons here. Each optimum has a closed form. */
const OPTIMA: [source: string, objective: number, problemClass: string][] = [
  ["variable x[2]; maximize [1, 2] @ x; x <= [3, 4]; sum(x) <= 6", 10, "linear"],
  ["variable p[3]; maximize [5, 5, 0] @ log(p); sum(p) == 1", -10 * LN2, "convex"],
  ["variable p[3]; minimize sum(relentropy([0.5, 0.5, 0], p)); sum(p) == 1", 0, "convex"],
  ["variable x; minimize (x + 1)^2 + 0*invpos(x)", 1, "quadratic"],
  ["nonnegative x[2]; maximize [3, 2] @ x; x <= 1e30; sum(x) <= 2", 6, "linear"],
  ["variable x[2]; minimize sumsq(x - 1); -1e99 <= x <= [1e99, 0]", 1, "quadratic"],
  ["variable x[2]; maximize sum(x); -1e20 <= x <= 1e20", 2e20, "linear"],
  ["variable x; minimize -(-x^2) + 0*x*x + 2^3^0*x", -1, "quadratic"],
  ["variable x; minimize 2*x*x + 4*x + 1", -1, "quadratic"],
  ["variable x[3]; minimize sumsq(x - 1); x[0:2] == x[1:] + 1", 2, "quadratic"],
  ["variable x[2]; minimize x' @ x; x[-1] >= 2", 4, "quadratic"],
  ["variable x[2]; minimize quadform(x, [[2, 1], [1, 2]]); sum(x) == 2", 6, "quadratic"],
  ["variable x[2]; maximize quadform(x - 1, [[-1, 1], [1, -1]]); x == [3, 1]", -4, "quadratic"],
  [
    "variable x[3]; minimize quadform(x, [1, 2, 3] @ [1, 2, 3]' + 1e-10*eye(3)); x >= 1",
    36,
    "quadratic",
  ],
  ["variable X[2, 3]; minimize sum(X); X' >= [[1, 2], [3, 4], [5, 6]]; X[1, :] >= 5", 25, "linear"],
  ["variable X[2, 2]; minimize trace([[1, 2], [3, 4]] @ X); X >= 1; X[0][1] >= 2", 13, "linear"],
  ["variable x[2]; minimize sum(diag(x) @ ones(2)); diag([[1, 9], [9, 2]]) <= x", 3, "linear"],
  ["variable x; minimize abs(x - 1) + abs(x - 5) + max(x, 2, -x)", 6, "linear"],
  ["variable x[3]; maximize min(x); sum([1, 2, 3]*x) <= 12", 2, "linear"],
  ["variable x[2]; minimize norm(x, 1) + norm(x, inf); x[0] + 2*x[1] == 3", 3, "linear"],
  ["variable x[2]; minimize norm(x - [3, 4]); norm(x) <= 1", 4, "second-order cone"],
  ["variable x, y; minimize hypot(x, y, 2); x + y >= 2", sqrt(6), "second-order cone"],
  ["variable x; minimize hypot(3, x - 1) + hypot(1e-9, x - 5)", 5, "convex"],
  ["variable x; minimize exp(x) - 2*x", 2 - 2 * LN2, "convex"],
  ["variable x; minimize exp(1000 - x) + x", 1001, "convex"],
  ["variable x; minimize 2^x + 2^-x", 2, "convex"],
  ["variable x; maximize sqrt(x) - x", 0.25, "convex"],
  ["variable x; minimize x^1.5 + 2*x", 0, "convex"],
  ["variable x; minimize x^3 - 3*x; x >= 0", -2, "convex"],
  ["variable x; maximize 1/x + x; x <= -0.1", -2, "convex"],
  ["variable x; minimize invpos(1 - x) + invpos(x)", 4, "convex"],
  ["variable x; minimize 1/(2 - x) - x; x <= 1.5", 0, "convex"],
  [
    "variable x[2]; maximize sum(log([1e6 + 1, -1e6, 1e3, -999] - [[1, 0], [-1, 0], [0, 1], [0, -1]] @ x))",
    -4 * LN2,
    "convex",
  ],
  ["variable x, y; maximize log(x + y - 1e5) + log(1e5 + 2 - x - y) - (x - y)^2", 0, "convex"],
  ["variable p[4]; maximize sum(entropy(p)); sum(p) == 1", log(4), "convex"],
  ["variable x, y; minimize relentropy(x, y) + y; x == 2", 2, "convex"],
  ["variable x; minimize relentropy(x, 2) + relentropy(0, x)", -2 / E, "convex"],
  ["variable x; minimize relentropy(x, 2*x) + relentropy(1, x) + 2*x", 1 + log(2 - LN2), "convex"],
  ["variable x; minimize softplus(x) + softplus(-x)", 2 * LN2, "convex"],
  ["variable x[3]; minimize logsumexp(x); sum(x) == 3000", 1000 + log(3), "convex"],
  ["variable x; minimize exp(x^2 + 1) + (abs(x) + 1)^2 - log(1 - x^2)", E + 1, "convex"],
  ["variable x, y; maximize log(min(x, sqrt(y))); x + y <= 6", LN2, "convex"],
  ["variable x[2]; minimize norm(exp(x)); sum(x) == 0", SQRT2, "convex"],
  ["variable t; minimize t; [[2, 1], [1, 2]] << t*eye(2)", 3, "semidefinite"],
  [
    "symmetric X[2, 2]; minimize trace([[2, 1], [1, 2]] @ X); X >> 0; trace(X) == 1",
    1,
    "semidefinite",
  ],
  ["variable x, y; minimize x + y; [[x, 2], [2, y]] >> 0", 4, "semidefinite"],
  ["symmetric X[2]; maximize logdet(X); X << [[1e6, 900], [900, 1]]", log(190000), "convex"],
  [
    "variable X[2, 2] symmetric; minimize trace([[2, 1], [1, 2]] @ X) - logdet(X)",
    2 + log(3),
    "convex",
  ],
  ["nonnegative x; minimize x", 0, "linear"],
  ["variable x; 1 <= x <= 2", 0, "linear"],
  ["positive x, y; minimize x + 2*y; x + y >= 1", 1, "linear"],
  ["positive x; minimize x + 4/x - 7", -3, "geometric"],
  ["positive x[3]; maximize prod(x) + 1; sum(x) <= 6", 9, "geometric"],
  [
    "positive x, y; minimize max(x, 2*y) + (1/x + 1/y)^0.5; x == 2*y",
    3 * 0.75 ** (1 / 3),
    "geometric",
  ],
  ["positive x, y; minimize (x + y)*(1/x + 1/y); x <= 1; 2 <= y", 4.5, "geometric"],
  ["positive x, y; maximize min(x, y)/(1 + x*y)", 0.5, "geometric"],
  ["positive x, y; maximize x*y; x <= 2 - y; x >= 0", 1, "geometric"],
  ["positive x, y; minimize hypot(x, y); x*y >= 2; x + x >= 1", 2, "geometric"],
  [
    "positive x[2]; minimize quadform(x, [[1, 1], [1, 1]]) + sqrt(prod(1/x))*16",
    12 * 4 ** (1 / 3),
    "geometric",
  ],
  [
    "param n = 3, w[n] = 2; variable x[n - 1]; let total = w[1:] @ x; minimize total; x >= n",
    12,
    "linear",
  ],
];

for (const [source, objective, problemClass] of OPTIMA) {
  Deno.test(source, () => {
    const model = compile(source);
    const result = model.solve();
    assert.equal(result.status, "optimal", result.message);
    assertClose(result.objective, objective, 2e-6);
    assert.equal(model.check().class, problemClass);
  });
}

Deno.test("results come in the model's names and shapes", () => {
  const { values, duals, constraints } = compile(`
    variable s, v[2]
    symmetric X[2, 2]
    minimize (s - 5)^2 + sum(v) + trace(X)
    subject to
      range: 0 <= s <= 3
      floor: v >= [1, 2]
      matrix: X >> [[2, 1], [1, 2]]
      s <= 10`).solve();
  assertClose([values.s, values.v, values.X], [3, [1, 2], [[2, 1], [1, 2]]]);
  assertClose([duals.range, duals.floor, duals.matrix], [[0, 4], [1, 1], [[1, 0], [0, 1]]]);
  assert.deepEqual(
    constraints.map(({ name, line, binding }) => [name, line, binding]),
    [["range (0 <= s)", 6, 0], ["range (s <= 3)", 6, 1], ["floor", 7, 2], ["matrix", 8, 1], [
      "s <= 10",
      9,
      0,
    ]],
  );
});

const SENSITIVE: [string, Record<string, number>][] = [
  ["positive h, w, d; maximize h*w*d; 2*(h*w + h*d) <= a; 0.5 <= h/w <= 2; d/w <= b", {
    a: 100,
    b: 1.5,
  }],
  ["positive x, y; minimize max(a*x, y) + x^-b + (1/y + a)^b; x*y == c", { a: 2, b: 1.5, c: 3 }],
  ["positive x; maximize min(a*x, b/x) + c", { a: 2, b: 3, c: 1 }],
  ["variable x[2]; minimize norm(x - [a, 1]) + b*norm(x, 1) + max(x[0], c*x[1]); sum(x) == c", {
    a: 3,
    b: 0.3,
    c: 2,
  }],
  ["variable x; minimize abs(x - a) + b*x^2 + hypot(c, x)/4", { a: 1, b: 0.1, c: 2 }],
  ["variable x[2]; minimize norm(x - [a, b]) + sumsq(x)/10", { a: 1, b: 2 }],
  ["variable x; minimize (x - a)^1.5 + b*x + c*x^2", { a: 1, b: 2, c: 1e-3 }],
  [
    "variable x, y; minimize logsumexp([a*x, -x, y]) + relentropy(y, b) - entropy(y*c) + softplus(a - x)",
    { a: 2, b: 3, c: 0.5 },
  ],
  [
    "symmetric X[2, 2]; maximize logdet(X + a*eye(2)); X << [[b, 1], [1, 2]]; quadform(diag(X), [[c, 1], [1, 2]]) <= 20",
    { a: 0.5, b: 3, c: 2 },
  ],
  ["variable x, y; minimize (x - 3)^2 + y^2 - 0*log(a - x - y)", { a: 1 }],
  ["param d = 2*a; variable x; minimize (x - d)^2 + b*x; x <= a", { a: 1, b: 0 }],
];

for (const [body, params] of SENSITIVE) {
  Deno.test(`sensitivities match finite differences: ${body}`, () => {
    const model = compile(`param ${Object.keys(params).join()}; ${body}`);
    const { sensitivities } = model.solve(params);
    const step = 1e-4;
    for (const [name, value] of Object.entries(params)) {
      const [above, below] = [step, -step].map((change) =>
        model.solve({ ...params, [name]: value + change }).objective
      );
      assertClose(sensitivities[name], (above - below) / (2 * step), 2e-4, name);
    }
  });
}

Deno.test("a dual is the gain for each unit of loosening, in the user's units", () => {
  for (const declaration of ["positive", "variable"]) {
    for (
      const [objective, constraint, gain] of [
        ["minimize 3*x", "5*x >= 10", 0.6],
        ["maximize 3*x", "5*x <= 10", 0.6],
        ["maximize 3*x", "5*x == 10", 0.6],
        ["minimize 3*x", "5*x == 10", -0.6],
      ] as const
    ) {
      assertClose(
        compile(`${declaration} x; ${objective}; limit: ${constraint}`).solve().duals.limit,
        gain,
      );
    }
  }
});

Deno.test("a param that is a size has no sensitivity, and a tiny one has an exact one", () => {
  const { sensitivities } = compile(
    "param n = 2, ridge = 1e-12; variable x[n]; minimize sumsq(x - 3) + 100 + ridge*sumsq(x)",
  ).solve();
  assert.deepEqual(Object.keys(sensitivities), ["ridge"]);
  assertClose(sensitivities.ridge, 18);
});

Deno.test("an infeasible model names the conflict and not the bystanders", () => {
  const conflicts: [string, string[]][] = [
    [
      "positive x, y, z; minimize x + z; big: x*y >= 10; other: z >= 1; small: x + y <= 2; y <= 100",
      ["small", "big"],
    ],
    ["variable x[3]; minimize sumsq(x); low: x >= [0, 5, 0]; x[1] + x[2] <= 4; x[0] <= 9", [
      "low[1]",
      "low[2]",
      "x[1] + x[2] <= 4",
    ]],
    ["variable x, y; minimize y^2; ball: hypot(x, y) <= 1; far: abs(x - 5) <= 1; y <= 3", [
      "far",
      "ball",
    ]],
    ["variable x[2]; minimize -sum(log(x)); total: sum(x) == -1", [
      "total",
      "the domain of log(x)",
    ]],
    ["variable x; maximize sqrt(x - 3); cap: x <= 2", ["cap", "the domain of sqrt(x - 3)"]],
    ["positive x; minimize x; x + 1 <= 0", ["positive x", "x + 1 <= 0"]],
    ["param a = 2; variable x; minimize x^2; sane: a <= 1", ["sane"]],
  ];
  for (const [source, names] of conflicts) {
    const { status, conflict, message } = compile(source).solve();
    assert.deepEqual([status, conflict?.toSorted()], ["infeasible", names.toSorted()]);
    assert.ok(names.every((name) => message.includes(name)));
  }
});

Deno.test("an unbounded model names the variables", () => {
  const runaways: [string, string[], number, RegExp][] = [
    ["variable x[2], y; minimize y^2 + x[1]; 0 <= x[0] <= 1", ["x[1]"], -Infinity, /x\[1\] falls/],
    ["variable x, y; maximize log(x) - abs(y - 1)", ["x"], Infinity, /x grows/],
    ["positive a, b; maximize a*b; 1 <= b <= 2", ["a"], Infinity, /a grows/],
    ["positive a; minimize a; a <= 3", ["a"], 0, /a falls to zero/],
  ];
  for (const [source, names, objective, message] of runaways) {
    const result = compile(source).solve();
    assert.deepEqual([result.status, result.runaway, result.objective], [
      "unbounded",
      names,
      objective,
    ]);
    assert.match(result.message, message);
  }
});

Deno.test("one model solves many data sets, given in any form", () => {
  const ridge = compile(
    "param A[m, n], b[m], penalty = 1; variable x[n]; minimize sumsq(A @ x - b) + penalty*sumsq(x)",
  );
  assert.deepEqual(ridge.params[0], { name: "A", sizes: ["m", "n"], hasDefault: false });
  forAll(
    fc.tuple(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 20 })),
    20,
    ([m, n], random) => {
      const A = randomRows(random, m, n);
      const b = random.normals(m);
      const gram = product(transpose(A), A);
      const x = solveLinear(
        fill(n, n, (i, j) => gram[i][j] + (i === j ? 2 : 0)),
        transposeTimes(A, b, n),
      );
      const forms: Params[] = [{ A, b: [...b] }, {
        A: dense(m, n, transpose(A).flat()),
        b: [...b].map((value) => [value]),
      }];
      for (const data of forms) assertClose(ridge.solve({ ...data, penalty: 2 }).values.x, x);
    },
  );
});

Deno.test("a random geometric model agrees with gp", () => {
  forAll(fc.integer({ min: 1, max: 5 }), 20, (n, random) => {
    const F = [
      ...randomRows(random, 3, n),
      ...range(n).flatMap((j) => [1, -1].map((sign) => range(n).map((k) => k === j ? sign : 0))),
    ];
    const g = F.map((_, k) => k < 3 ? random.normal() : -Math.log(4 * n));
    const terms = F.map((row, k) => `${Math.exp(g[k])}*prod(x^[${row}])`);
    const model = compile(
      `positive x[${n}]; minimize ${terms.slice(0, 3).join("+")}; ${terms.slice(3).join("+")} <= 1`,
    );
    const { objective, values } = model.solve();
    assertClose(log(objective), gp({ K: [3, 2 * n], F, g }).primalObjective, 1e-5);
    assertClose(
      times(F.slice(0, 3), (values.x as number[]).map(log)).reduce(
        (sum, u, k) => sum + Math.exp(u + g[k]),
        0,
      ),
      objective,
    );
  });
});

Deno.test("a sparse param stays sparse", () => {
  const n = 20_000;
  const all = range(n);
  const D = sparse(n, n, all, all, all.map(() => 2));
  const { objective } = compile(
    "param D[n, n]; variable x[n]; minimize quadform(x, D) + logsumexp(x); x' @ D >= 2",
  ).solve({ D });
  assertClose(objective, 2 * n + 1 + log(n));
});

Deno.test("names such as __proto__ and constructor are just names", () => {
  const source =
    "param __proto__, toString = 1; variable constructor, length; minimize constructor + length; valueOf: constructor >= __proto__; length >= toString";
  const { values, duals, sensitivities } = solve({
    kind: "model",
    source,
    params: JSON.parse('{"__proto__": 4}'),
  });
  assertClose([
    values.constructor,
    duals.valueOf,
    Object.getOwnPropertyDescriptor(sensitivities, "__proto__")!.value,
  ], [4, 1, 1]);
  assert.throws(
    () => compile("param constructor; variable x; minimize x^2 + constructor").solve(),
    /"constructor" has no value/,
  );
  assert.throws(
    () => compile("variable x; minimize constructor(x)"),
    /"constructor" is not a function/,
  );
});

Deno.test("text reads the same as people save it and paste it", () => {
  const plain =
    "positive w, d\nparam k = 1e-1\nmaximize w*d # area\nsubject to\n  2*(w + d) <= 8 - k\n  w^2 >= k\n";
  const expected = compile(plain).solve().objective;
  const variants = [
    `\ufeff${plain}`,
    plain.replaceAll("\n", "\r\n"),
    plain.replaceAll("\n", "\r"),
    plain.replaceAll("\n", " \n\n\t"),
    plain.replaceAll(" ", "\u00a0"),
    plain.replaceAll("-", "−").replace("*", "×").replace("*", "·").replace("<=", "≤").replace(
      ">=",
      "≥",
    ).replace("^2", "²"),
    plain.replace(/\bw\b/g, "αρ₁").replace(/\bk\b/, "de\u0301bit").replace(/\bk\b/g, "débit"),
    plain.replace("w + d", "w\n + d").replace("8 -", "8 -\n").replace("maximize", "maximise:")
      .replace("subject to", "subject to:"),
  ];
  for (const variant of variants) assert.equal(compile(variant).solve().objective, expected);
});
