// The ways in which a long array or a long loop is lowered, beside plain arithmetic.

import { compile, ModelError, type Params } from "../../mod.ts";
import { CompiledModel } from "../../src/model/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { range, times, transposeTimes } from "../support/naive.ts";
import { fc, forAll, Random } from "../support/property.ts";

const N = 70;

interface Affine {
  readonly text: string;
  readonly value: number[];
}

Deno.test("an affine array that is lowered as a block has the entries that it is written with", () => {
  forAll(fc.integer({ min: 1, max: 4 }), 60, (depth, random) => {
    const vector = () => range(N).map(() => random.below(4) ? random.normal() : 0);
    const [at, c, M] = [vector(), vector(), range(N).map(vector)];
    const picks = range(N).map(() => random.below(N));
    const dot = (u: number[], v: number[]) => u.reduce((sum, entry, k) => sum + entry * v[k], 0);

    function draw(levels: number): Affine {
      if (levels === 0) return random.below(4) ? { text: "x", value: at } : { text: "c", value: c };
      const [{ text: a, value: u }, { text: b, value: v }] = [
        draw(levels - 1),
        draw(random.below(levels)),
      ];
      const choices: [string, (k: number) => number][] = [
        [`${a} - ${b}`, (k) => u[k] - v[k]],
        [`${a} - ${a} + ${b}`, (k) => v[k]],
        [`-${a} + 2 + x[3]`, (k) => 2 - u[k] + at[3]],
        [`c*${a}`, (k) => c[k] * u[k]],
        [`${a}*p`, (k) => 1.5 * u[k]],
        [`M @ ${a}`, (k) => dot(M[k], u)],
        [`${a} @ M`, (k) => dot(M.map((row) => row[k]), u)],
        [`${a}[picks]`, (k) => u[picks[k]]],
        [`hstack(${a}[1:] - ${b}[:-1], 0)`, (k) => k + 1 < N ? u[k + 1] - v[k] : 0],
      ];
      const [text, entry] = choices[random.below(choices.length)];
      return { text: `(${text})`, value: range(N).map(entry) };
    }

    const { text, value } = draw(depth);
    const { values } = compile(`param at[n], c[n], M[n, n], picks[n], p = 1.5; variable x[n], y[n]
      x == at; y == ${text}`).solve({ at, c, M, picks });
    assertClose(values.y, value, 1e-7, text);
  });
});

Deno.test("functions of thousands of entries have the optimum and the slopes of their closed forms", () => {
  const random = new Random(3);
  const y = range(40).map(() => [...random.normals(40)]);
  const all = y.flat();
  const total = (of: (entry: number) => number) => all.reduce((sum, entry) => sum + of(entry), 0);
  const shrunk = (u: number) => Math.sign(u) * Math.max(0, Math.abs(u) - 0.25);
  const softplus = (u: number) => Math.log1p(Math.exp(u));
  // Each objective, with its least value and the slope of that in w.
  const cases: [string, number, number][] = [
    [
      "sumsq(x - y) + w*sum(sum(abs(x), axis=1))",
      total((u) => (shrunk(u) - u) ** 2 + Math.abs(shrunk(u)) / 2),
      total((u) => Math.abs(shrunk(u))),
    ],
    [
      "sum(exp(x - y) - w*x)",
      total((u) => (1 - u - Math.log(0.5)) / 2),
      total((u) => -u - Math.log(0.5)),
    ],
    [
      "sum(-entropy(x) - w*y*x)",
      total((u) => -Math.exp(u / 2 - 1)),
      total((u) => -u * Math.exp(u / 2 - 1)),
    ],
    ["sum(softplus(x + y) - w*x)", total((u) => softplus(0) + u / 2), total((u) => u)],
    ["sum(max(x - y, 2*(y - x))) + w*sum(x)", total((u) => u / 2), total((u) => u)],
    [
      "sum(exp(y)*x - w*log(x))",
      total((u) => (1 + u - Math.log(0.5)) / 2),
      total((u) => u - Math.log(0.5)),
    ],
    // A weight of zero leaves a slope that needs the value of every entry.
    ["sumsq(x - y) + (w - 0.5)*sum(huber(x, 10))", 0, total((u) => u * u)],
    ["sumsq(x - y) + sum(abs(w*x^2))", total((u) => u * u / 3), total((u) => u * u / 2.25)],
  ];
  for (const [text, least, slope] of cases) {
    const result = compile(`param y[m, n], w = 0.5; variable x[m, n]; minimize ${text}`).solve({
      y,
    });
    assertClose([result.objective, result.sensitivities.w], [least, slope], 1e-6, text);
  }
});

Deno.test("a long array is whole even if a param gets into a late entry", () => {
  const n = 1100;
  const pick = range(n).map((k) => +(k === 1050));
  const { objective, sensitivities } = compile(`param pick[n], w = 2; nonnegative x[n], t
    x >= 1; t == 1; minimize sum(abs(x + pick*((w*t)*t^3)))`).solve({ pick });
  assertClose([objective, sensitivities.w], [n + 2, 1], 1e-6);
});

function graph(nodes: number): Params {
  const random = new Random(nodes);
  const ends = () => range(4 * nodes).map(() => random.below(nodes));
  return { tail: ends(), head: ends(), V: nodes };
}

const GRAPH = "param tail[E], head[E], V; variable y[V]";

Deno.test("a loop that filters on a key visits the turns that pass, in their order", () => {
  const params = graph(12);
  const [tail, head] = [params.tail, params.head] as number[][];
  const conditions: [string, (e: number, v: number) => boolean][] = [
    ["tail[e] == v", (e, v) => tail[e] === v],
    ["v + 1 == 2*head[e]", (e, v) => v + 1 === 2 * head[e]],
    ["tail[e] == v or head[e] == v", (e, v) => tail[e] === v || head[e] === v],
    ["tail[e] == v or head[e] > v", (e, v) => tail[e] === v || head[e] > v],
    ["head[e] > 3 and tail[e] == v", (e, v) => head[e] > 3 && tail[e] === v],
    ["tail[e] == v if head[e] != v", (e, v) => tail[e] === v && head[e] !== v],
    ["tail[e] + v == head[e]", (e, v) => tail[e] + v === head[e]],
    ["e < E - 1 and tail[e + 1] == v", (e, v) => tail[e + 1] === v],
    ["v > 0 and tail[e] == 12/v", (e, v) => tail[e] === 12 / v],
  ];
  for (const [text, holds] of conditions) {
    const { values } = compile(`${GRAPH}
      y[v] == sum(cumsum([e for e in 0:E if ${text}])) for v in 0:V`).solve(params);
    const expected = range(12).map((v) =>
      range(48).filter((e) => holds(e, v)).reduce(
        (sum, e, k, { length }) => sum + e * (length - k),
        0,
      )
    );
    assertClose(values.y, expected, 1e-9, text);
  }
});

Deno.test("a fault in the key of a loop is reported in its own turn", () => {
  const model = compile(`${GRAPH}; y[v] == sum(e for e in 0:E if tail[e + 1] == v) for v in 0:V`);
  assert.throws(
    () => model.solve(graph(3)),
    (error) => error instanceof ModelError && /out of range.*v = 0, e = 11/.test(error.reason),
  );
});

Deno.test("the work of a loop that filters on a key is in proportion to its terms", () => {
  const model = new CompiledModel(
    `${GRAPH}; nonnegative flow[E]
    sum(flow[e] for e in 0:E if tail[e] == v) == sum(flow[e] for e in 0:E if head[e] == v) for v in 0:V`,
    new Budget(),
  );
  const [small, large] = [200, 2000].map((nodes) => {
    const budget = new Budget();
    model.summarize(graph(nodes), budget);
    return budget.work;
  });
  assert.ok(large < 11 * small, `${large / small}`);
});

Deno.test("a long ellipsoid is solved in few iterations, exactly, with its price", () => {
  // Over |R x| <= r the greatest c'x is r |R^-T c|, and R is triangular.
  const n = 80;
  const random = new Random(1);
  const R = range(n).map((i) => range(n).map((j) => j < i ? random.normal() / n : +(i === j)));
  const c = [...random.normals(n)];
  const u = [...c];
  for (let i = n - 1; i >= 0; i--) for (let j = 0; j < i; j++) u[j] -= R[i][j] * u[i];
  const norm = Math.hypot(...u);

  const { objective, duals, sensitivities, iterations } = compile(
    "param R[n, n], c[n], limit = 9; variable x[n]; maximize c @ x; risk: sumsq(R @ x) <= limit",
  ).solve({ R, c });
  assertClose([objective, duals.risk, sensitivities.limit], [3 * norm, norm / 6, norm / 6], 1e-9);
  assert.ok(iterations < 12, `${iterations}`);

  // Beside another cone there is no polishing, and no second solve either.
  const beside = compile(
    "param c[n]; variable x[n]; maximize c @ x; sumsq(x) <= 1; norm(x[:3]) <= 9",
  ).solve({ c });
  assertClose(beside.objective, Math.hypot(...c), 1e-8);
  assert.ok(beside.iterations < 12, `${beside.iterations}`);
});

Deno.test("an entropy whose optimum has tiny entries takes few iterations", () => {
  // The optimum is in proportion to exp(-cost / temperature).
  const model = compile(
    "param cost[n], T; variable p[n]; minimize cost @ p - T*sum(entropy(p)); sum(p) == 1",
  );
  for (const [n, T] of [[5000, 0.05], [500, 0.005], [5, 0.02]]) {
    const cost = range(n).map((k) => k * 0.618034 % 1);
    const { objective, iterations } = model.solve({ cost, T });
    assertClose(-objective / T / Math.log(cost.reduce((sum, c) => sum + Math.exp(-c / T), 0)), 1);
    assert.ok(iterations < 30, `${iterations}`);
  }
});

Deno.test("a tall fit is stationary for each weight, as its Hessian changes", () => {
  const random = new Random(5);
  const X = range(120).map(() => [...random.normals(15)]);
  const y = X.map(() => random.below(2) ? 1 : -1);
  const slopes: [string, (u: number) => number][] = [
    ["softplus(-y*(X @ w))", (u) => -1 / (1 + Math.exp(u))],
    ["(1 - y*(X @ w))^2", (u) => 2 * (u - 1)],
    ["max(0, 1 - y*(X @ w))^2", (u) => 2 * Math.min(0, u - 1)],
  ];
  for (const [loss, slope] of slopes) {
    const prepared = compile(`param X[m, n], y[m], weight = 1; variable w[n]
      minimize weight*sum(${loss}) + sumsq(w)`).prepare({ X, y });
    for (const weight of [1, 3, 0.2, 5]) {
      const w = prepared.solve({ weight }).values.w as number[];
      const pulls = times(X, w).map((u, i) => weight * y[i] * slope(y[i] * u));
      assertClose(transposeTimes(X, pulls, 15), w.map((entry) => -2 * entry), 1e-7, loss);
    }
  }
});
