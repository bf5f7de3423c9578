// Ratios, products and the other forms that are convex only in their level sets, or as a whole.

import { compile, type Model, ModelError, type ModelResult } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { type Point, randomExpression } from "../support/expressions.ts";
import { fc, forAll, type Random } from "../support/property.ts";

const PARAMS = { p: 0.8, w: [0.6, 1.3] };
const DECLARATIONS = `param p = 0.8, w[2] = [0.6, 1.3], level = 1; variable x, y; nonnegative a, b
  -2 <= [x, y] <= 2; 0.1 <= [a, b] <= 2`;

function accepted(source: string): Model | undefined {
  try {
    return compile(source);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
  }
}

function randomPoint(random: Random): Point {
  const [x, y] = random.uniforms(2, -2, 2);
  const [a, b] = random.uniforms(2, 0.1, 2);
  return { x, y, a, b, ...PARAMS };
}

/** A slope lies between the differences on its two sides. */
function assertSlope(slope: number, objectiveAt: (step: number) => number, what: string) {
  const sides = [-1e-4, 1e-4].map((step) => (objectiveAt(step) - objectiveAt(0)) / step);
  const margin = 5e-3 * (1 + Math.abs(slope));
  assert.ok(
    sides.some(Number.isNaN) ||
      (slope >= Math.min(...sides) - margin && slope <= Math.max(...sides) + margin),
    `${what}: ${slope}, not ${sides}`,
  );
}

const optimumOf = ({ status, objective }: ModelResult) => status === "optimal" ? objective : NaN;

Deno.test("a ratio or a product against a constant means what it says, with its dual and slopes", () => {
  let solved = 0;
  const shape = fc.record({
    operator: fc.constantFrom("/", "/", "*"),
    sign: fc.constantFrom(1, -1),
  });
  forAll(shape, 2500, ({ operator, sign }, random) => {
    const [u, v] = [0, 1].map(() => randomExpression(random, random.below(2)));
    const text = `(${u.text})${operator}(${v.text})`;
    const at = (point: Point) =>
      operator === "/" ? u.at(point) / v.at(point) : u.at(point) * v.at(point);
    const level = at(randomPoint(random));
    if (!(Math.abs(level) < 20)) return;
    const source = `${DECLARATIONS.replace("level = 1", `level = ${level}`)}
      minimize sumsq([x - 1, y + 0.5, a - 1.5, b - 0.3]); limit: ${text} ${
      sign > 0 ? "<=" : ">="
    } level`;
    const cost = ({ x, y, a, b }: Point) =>
      (x - 1) ** 2 + (y + 0.5) ** 2 + (a - 1.5) ** 2 + (b - 0.3) ** 2;
    const model = accepted(source);
    const result = model?.solve();
    if (!model || !result || result.status === "unknown") return;

    assert.equal(result.status, "optimal", source);
    assert.ok(!(sign * (at({ ...result.values, ...PARAMS } as Point) - level) > 1e-4), source);
    for (let trial = 0; trial < 200; trial++) {
      const point = randomPoint(random);
      if (sign * (at(point) - level) <= 0) assert.ok(cost(point) > result.objective - 1e-6, source);
    }
    const dual = result.duals.limit as number;
    if (dual < 1e-4 || dual > 100) return;
    assertClose(result.sensitivities.level, -sign * dual, 1e-3, source);
    assertSlope(dual, (step) => -optimumOf(model.solve({ level: level + sign * step })), source);
    assertSlope(
      result.sensitivities.p,
      (step) => optimumOf(model.solve({ p: 0.8 + step })),
      source,
    );
    solved++;
  });
  assert.ok(solved > 150, `${solved}`);
});

Deno.test("a ratio as the objective is its value at the solution, and no point does better", () => {
  let solved = 0;
  forAll(fc.constantFrom(1, -1), 2500, (sense, random) => {
    const [u, v] = [0, 1].map(() => randomExpression(random, random.below(2)));
    const at = (point: Point) => (u.at(point) - 0.3) / (v.at(point) + 0.5) + 2;
    const source = `${DECLARATIONS}; budget: x + y + a + b <= level + 2
      ${sense > 0 ? "minimize" : "maximize"} (${u.text} - 0.3)/(${v.text} + 0.5) + 2`;
    const model = accepted(source);
    const result = model?.solve();
    if (!model || result?.status !== "optimal") return;

    const { objective, values, duals, sensitivities } = result;
    const atSolution = at({ ...values, ...PARAMS } as Point);
    if (Number.isFinite(atSolution)) assertClose(objective, atSolution, 1e-4, source);
    for (let trial = 0; trial < 200; trial++) {
      const point = randomPoint(random);
      if (point.x + point.y + point.a + point.b > 3) continue;
      assert.ok(!(sense * (at(point) - objective) < -1e-5 * (1 + Math.abs(objective))), source);
    }
    assertSlope(
      -sense * (duals.budget as number),
      (step) => optimumOf(model.solve({ level: 1 + step })),
      source,
    );
    assertSlope(sensitivities.p, (step) => optimumOf(model.solve({ p: 0.8 + step })), source);
    solved++;
  });
  assert.ok(solved > 300, `${solved}`);
});

Deno.test("the Sharpe ratio is greatest at the tangency portfolio, with or without a budget", () => {
  // With a diagonal S the weights go as excess / variance, and the ratio is the norm of excess /
  // deviation.
  const data = "param mu[2] = [0.3, 0.4], S[2, 2] = [[1, 0], [0, 4]]; variable w[2]";
  const best = Math.hypot(0.3, 0.2);
  const { objective, values } = compile(`${data}; maximize mu @ w/sqrt(w' @ S @ w); sum(w) == 1`)
    .solve();
  assertClose([objective, values.w], [best, [0.75, 0.25]], 1e-4);
  assertClose(
    compile(`${data}; maximize mu @ w/sqrt(quadform(w, S)); w >= 0`).solve().objective,
    best,
  );
});

Deno.test("a ratio with no optimum says why", () => {
  const cases: [string, string, RegExp][] = [
    [
      "nonnegative x, y; maximize (x + y)/(x + 2*y + 1)",
      "unknown",
      /tends to 1, but only as variables grow/,
    ],
    ["variable x; maximize (x - 5)/(x^2 + 1); norm(x) <= 1", "unknown", /wrong side of zero/],
    ["variable x; minimize (x - 5)/sqrt(x); abs(x - 2) <= 1", "unknown", /wrong side of zero/],
    ["nonnegative x, y; maximize x/(y + 1)", "unbounded", /x/],
    ["nonnegative x, y; maximize (x + 1)/y; x <= 1; y <= 1", "unbounded", /divisor goes to zero/],
    [
      "nonnegative x, y; maximize x/(y + 1); low: x - y >= 2; high: x - y <= 1",
      "infeasible",
      /low and high/,
    ],
    ["nonnegative x, y; maximize (x - 2*y)/(x + y); x + y <= 0", "unknown", /divisor is zero/],
  ];
  for (const [source, status, message] of cases) {
    const result = compile(source).solve();
    assert.equal(result.status, status, source);
    assert.match(result.message, message);
  }
});

Deno.test("a ratio of affine terms is solved exactly, and again when prepared", () => {
  const model = compile(`param cap = 60; nonnegative a, b
    maximize (30*a + 18*b - 500)/(100*a + 45*b); 2*a + b <= 100; a >= 10; b <= cap`);
  assert.deepEqual(model.solve().values, { a: 20, b: 60 });
  const prepared = model.prepare();
  for (const cap of [60, 50, 70]) {
    assertClose(prepared.solve({ cap }).objective, model.solve({ cap }).objective);
  }
});

/** Each with its optimum, and the slope of that in k at k = 2. */
const KNOWN: [string, number, number][] = [
  ["nonnegative x, y; minimize x + 2*y - 1; x*y >= k", 3, 1],
  ["nonnegative x, y, z; minimize x + y + z - 1; x*y*z >= 4*k", 5, 1],
  ["nonnegative x; minimize x - 1; x*x >= 2*k", 1, 0.5],
  ["nonnegative x, y; minimize x + y - 1; x*y >= k - 3", -1, 0],
  ["nonnegative a, b; minimize a - b; (3*a + b)/(a + b) == k; a + b == 2", 0, 2],
  ["nonnegative a; variable b; maximize sqrt((a + 1)*b); a + b <= k + 1", 2, 0.5],
  ["positive a; variable b; maximize sqrt(-a*b); a - b <= k", 1, 0.5],
  ["nonnegative x; maximize sqrt(x)/(k + sqrt(x)); x <= 4", 0.5, -0.125],
  ["nonnegative x; let u = k*x/(1 + x); let v = u/(1 + u); maximize 3*v/(1 + v); x <= 1", 1, 1 / 6],
  [
    "positive p, q; maximize log(p/(1 + q)) + k*log(q/(1 + q)); p <= 2",
    Math.log(8 / 27),
    Math.log(2 / 3),
  ],
  [
    "variable x[2], y[2]; minimize (x*log(x/y))[0] + k*sumsq(y)",
    -Math.exp(-2) / 8,
    Math.exp(-2) / 16,
  ],
  ["variable x[3]; maximize sum_smallest(x, 2); dot([1, 1, 2], x) <= k", 1, 0.5],
  ["variable X[2, 2]; minimize norm1(X) + norm_inf(X); X[0] >= k", 6, 3],
];

Deno.test("each form has its closed-form optimum and slope", () => {
  for (const [source, objective, slope] of KNOWN) {
    const result = compile(`param k = 2; ${source}`).solve();
    assertClose([result.objective, result.sensitivities.k], [objective, slope], 1e-4, source);
  }
});

Deno.test("a near miss of each form is refused", () => {
  const sources = [
    "variable x, y; minimize x; (x + 1)/y <= 2; -1 <= y <= 1",
    "nonnegative x, y; minimize x; (x^2 + 1)/(y + 1) >= 2; x - y <= 1",
    "nonnegative x, y; maximize x/(y + 1) + y/(x + 2); x + y <= 3",
    "nonnegative x; maximize (x^2 + 1)/sqrt(x + 1); x <= 3",
    "variable x, y; minimize (x^2 + 1)/(y^2 + 1)",
    "variable x, y; minimize x^2 + y^2; x*y >= 4",
    "nonnegative x; variable y; minimize x + y; x*y >= 4",
    "nonnegative x, y; maximize x + y; x*y <= 4",
    "nonnegative x, y; minimize x + y; x*y == 4",
    "nonnegative x, y; minimize x + y; (x^2 + 1)*y >= 4",
    "nonnegative a; variable b; maximize sqrt(a*b); a + b <= 1",
    "variable x; maximize (x^2)/(1 + x^2) - x",
    "nonnegative x; maximize sqrt(x)/(1 + sqrt(x + 1)) - x",
    "positive p, q; minimize log(p/(1 + q)); p*q >= 1",
    "positive p, q; maximize log(p/(1 + q)) + q",
  ];
  for (const source of sources) assert.throws(() => compile(source), ModelError, source);
});

Deno.test("a vector goes with each row of a matrix, and a column with each column", () => {
  const entries = (expression: string) =>
    compile(`param M[r, c] = [[1, 2], [3, 4]], u[r] = [10, 20], v[c] = [100, 200]
      variable X[r, c]; X == ${expression}`).solve().values.X;
  assert.deepEqual(entries("M + v"), [[101, 202], [103, 204]]);
  assert.deepEqual(entries("reshape(u, -1, 1)*M"), [[10, 20], [60, 80]]);
  assert.deepEqual(entries("min(M, v/100)"), [[1, 2], [1, 2]]);
  assert.deepEqual(entries("v"), [[100, 200], [100, 200]]);
  assert.throws(() => entries("M + u"), /runs over "r", as the rows do.*reshape/);
  assert.throws(() => entries("M/sum(M, axis=1)"), /runs over "r"/);
  assert.throws(() => entries("reshape(u, -1, 1) + v"), /does not match/);
  assert.throws(() => compile("symmetric X[2]; X >> [1, 1]"), /compares square matrices/);
});

Deno.test("a ratio that holds only as 0/0 is named", () => {
  const model = compile(`param least; nonnegative x, y; maximize 3*x + 2*y
    blend: (10*x + 12*y)/(x + y) >= least; x + y <= 100`);
  assert.match(model.solve({ least: 17 }).message, /divisor is zero in blend/);
  assert.doesNotMatch(model.solve({ least: 11 }).message, /divisor/);
});

Deno.test("an infinite bound is none, when it is squared or is a share of a total too", () => {
  const blend = compile(`param most[m], A[m, n] = [[3, 1], [1, 2]]; nonnegative x[n]
    maximize x[0]; A @ x <= most*sum(x); sum(x) == 10`).prepare({}, { gradients: ["most"] });
  for (const [most, best] of [[[2, Infinity], 5], [[Infinity, Infinity], 10], [[1.5, 3], 2.5]]) {
    const { objective, gradients } = blend.solve({ most });
    assertClose(objective, best as number);
    assertClose(gradients.most as number[], [best === 10 ? 0 : 5, 0]);
  }
  const ball = compile("param r; variable x; maximize x; x^2 <= r^2; x <= 3");
  const { objective, sensitivities } = ball.solve({ r: Infinity });
  assert.deepEqual([objective, sensitivities.r], [3, 0]);
  assert.throws(() => compile("variable x\nminimize x\nx <= inf*x"), /line 3.*only a bound/);
});
