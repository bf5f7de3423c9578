// Loops, shapes, functions and the forms as on paper, each against a closed form.

import { compile, ModelError, type Params, solve, type Value } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { range } from "../support/naive.ts";

const { E, PI, log, sqrt } = Math;
const M = "[[1, 2, 3], [4, 5, 6]]";

const VALUES: [string, Value][] = [
  ["[i*j for i in 1:3 for j in i:4 if i != j or j == 1]", [1, 2, 3, 6]],
  ["sum(i for i in 3:3) + prod(i for i in 1:5) + pi", 24 + PI],
  ["sum(i*eye(2) for i in 1:4)", [[6, 0], [0, 6]]],
  ["[10, 20, 30][[2, 0, -1]]", [30, 10, 30]],
  [`[${M}, 2*${M}][1]`, [[2, 4, 6], [8, 10, 12]]],
  [`[${M}, 2*${M}][:, 0, 2]`, [3, 6]],
  [`${M}[[0, 1, 1], [2, 0, 1]]`, [3, 4, 5]],
  [`sum(${M}, axis=0)`, [5, 7, 9]],
  [`mean(${M}, axis=1)`, [2, 5]],
  [`hstack(max(${M}, axis=1), min(${M}, axis=0))`, [3, 6, 1, 2, 3]],
  [`hstack(sumsq(${M}, axis=1), norm(${M}, 1, axis=0))`, [14, 77, 5, 7, 9]],
  [`logsumexp(log(${M}), axis=1)`, [log(6), log(15)]],
  [`cumsum(${M}, axis=1)`, [[1, 3, 6], [4, 9, 15]]],
  [`diff(${M}, axis=0)`, [[3, 3, 3]]],
  ["diff([1, 4, 9, 16], 2)", [2, 2]],
  [`vstack([7, 8, 9], ${M})`, [[7, 8, 9], [1, 2, 3], [4, 5, 6]]],
  [`hstack(${M}, zeros(2, 1))`, [[1, 2, 3, 0], [4, 5, 6, 0]]],
  [`reshape(${M}, 3, 2)`, [[1, 2], [3, 4], [5, 6]]],
  ["kron([[1, 2]], [[1], [10]])", [[1, 2], [10, 20]]],
  ["block([[eye(2), [5, 6]], [[7, 8]', 9]])", [[1, 0, 5], [0, 1, 6], [7, 8, 9]]],
  ["block([[eye(2), 0], [0, 3]])", [[1, 0, 0], [0, 1, 0], [0, 0, 3]]],
  ["[norm([[3, 0], [0, 4]]), norm([[3, 0], [0, 4]], 2), nuclear([[3, 0], [0, -4]])]", [5, 4, 7]],
  ["hstack(huber([0.5, 3]), huber(3, M=2), sum_largest([1, 5, 3], 2))", [0.25, 5, 8, 8]],
  ["[geo_mean([1, 4, 16]), geo_mean([1, 8], [2, 1]), tr_inv(diag([2, 4]))]", [4, 2, 0.75]],
];

for (const [text, value] of VALUES) {
  Deno.test(`the value of ${text}`, () => {
    assertClose(compile(`variable x; let v = ${text} + x; x == 0`).solve().expressions.v, value);
  });
}

const OPTIMA: [string, number][] = [
  ["variable x, y; minimize x*x - x*y + y*y - 3*x", -3],
  ["variable x, y; maximize (x - y)*(y - 2*x) - y^2/2 + x", 0.5],
  ["variable x[2]; minimize 0.5*x' @ [[2, 1], [1, 2]] @ x - sum(x)", -1 / 3],
  ["variable x[2]; let d = x - 1e9; minimize d @ ([[2, 1], [1, 2]] @ d) + 1; sum(d) == 2", 7],
  ["variable x, y; minimize sqrt(x^2 + y^2); x + y == 2", sqrt(2)],
  ["variable x; minimize sqrt(x*x - 2*x + 5)", 2],
  ["variable x[2]; maximize sum(x); 2*sqrt(x' @ [[2, 1], [1, 2]] @ x) <= 6", sqrt(6)],
  ["variable x; minimize log(x)*x*2", -2 / E],
  ["variable x, y; minimize x*log(x/y); y <= 3", -3 / E],
  ["variable q; maximize -q*log(q) - (1 - q)*log(1 - q)", log(2)],
  ["variable x; minimize log(exp(x) + 1) - x/2", log(2)],
  ["variable x; maximize log(1/(1 + exp(-x))) - x/2", -log(2)],
  ["variable x[3]; minimize log(sum(exp(x))); sum(x) == 3", 1 + log(3)],
  ["nonnegative x, y; maximize sqrt(x*y); x + 4*y <= 8", 2],
  [
    "variable x, y, z; maximize x^0.1*y^0.2*z^0.7; x + y + z == 1",
    0.1 ** 0.1 * 0.2 ** 0.2 * 0.7 ** 0.7,
  ],
  ["variable f; minimize f/(4 - f) - f; 0 <= f <= 3", -1],
  ["nonnegative x, y; minimize 8/(x*y) + x + y", 6],
  ["variable x; nonnegative t; minimize x^2/t + t - x; x >= 3", 3],
  ["variable x[2]; nonnegative t; minimize sumsq(x - 1)/t + t; sum(x) == 0", 2 * sqrt(2)],
  ["variable x; nonnegative t; minimize exp(x/t)*t; x == 2", 2 * E],
  ["nonnegative b, p; maximize b*log(1 + p/(2*b))/log(2); b <= 3; p <= 6", 3],
  ["variable x[60]; maximize sum(x); cumsum(x) <= [i for i in 0:60]; x <= 2", 59],
  ["positive x[3]; minimize norm(x, 3); geo_mean(x) >= 2", 2 * 3 ** (1 / 3)],
  ["variable x[2]; minimize matrix_frac(x, [[2, 1], [1, 2]]); sum(x) == 6", 6],
  ["symmetric X[2, 2]; maximize lambda_min(X); X[0, 1] == 1; trace(X) == 6", 2],
  ["variable mean, pi, in; let diff = 2; minimize sumsq([mean, pi, in] - diff) + 1", 1],
];

for (const [source, objective] of OPTIMA) {
  Deno.test(`solves ${source}`, () => {
    const result = compile(source).solve();
    assert.equal(result.status, "optimal");
    assertClose(result.objective, objective);
  });
}

Deno.test("a near miss of each form is refused", () => {
  for (
    const objective of [
      "minimize x^2 + 2.001*x*y + y^2",
      "minimize sqrt(x^2 + y^2 - 0.001)",
      "minimize sqrt(x^2 + y)",
      "minimize x^2 + y^2 - 2.0000001*x*y",
      "minimize sqrt(x^2 - 2e4*x + 99999999)",
      "minimize x*log(y)",
      "minimize a*log(a*b)",
      "minimize x*log(x^2)",
      "minimize log(exp(x) + exp(y) - 1)",
      "maximize a^0.5*b^0.501",
      "maximize sqrt(x*y)",
      "minimize a^2/b^1.001",
      "minimize x^3/b^2",
      "minimize a^2*b^2/(a + 1)",
      "minimize sumsq([x, a])/y",
      "minimize y*exp(x/y)",
      "minimize a*exp(x/b)",
      "maximize a*log(1 + b/(a + 1))",
    ]
  ) {
    assert.throws(
      () => compile(`variable x, y; nonnegative a, b; ${objective}`),
      ModelError,
      objective,
    );
  }
});

const SHOP = `param gain[goods], stock[goods], need = 0
  nonnegative sold[goods]
  let income = gain*sold
  let margin = sum(income)/sum(sold)
  maximize sum(income)
  shelf: sold[g] <= stock[g] for g in 0:goods
  sold[0] >= need`;
const SHOP_DATA: Params = { gain: [1, 10], stock: [3, 2], goods: ["tin", "oil"] };

Deno.test("a result has expressions, labels, gradients and the duals of a loop", () => {
  const result = solve({
    kind: "model",
    source: SHOP,
    params: SHOP_DATA,
    options: { gradients: ["gain", "stock"] },
  });
  assertClose([result.expressions.income, result.expressions.margin], [[3, 20], 4.6]);
  assertClose([result.duals.shelf, result.gradients.stock, result.gradients.gain], [[1, 10], [
    1,
    10,
  ], [3, 2]]);
  assert.deepEqual(result.labels, { goods: ["tin", "oil"] });
  assert.deepEqual([result.sizes.sold, result.constraints[0].sizes], [["goods"], ["goods"]]);
  assert.throws(
    () => compile(SHOP).solve(SHOP_DATA, { gradients: ["gian"] }),
    /did you mean "gain"/,
  );
});

Deno.test("conflicts and runaways go by label", () => {
  assert.deepEqual(compile(SHOP).solve({ ...SHOP_DATA, need: 4 }).conflict, [
    "shelf[tin]",
    "sold[0] >= need",
  ]);
  const free = compile(
    "param gain[goods]; nonnegative sold[goods]; maximize gain @ sold; sold[0] <= 1",
  );
  assert.deepEqual(free.solve({ gain: [-1, 1], goods: ["tin", "oil"] }).runaway, ["sold[oil]"]);
});

Deno.test("loops, gradients and expressions work in a geometric model", () => {
  const model = compile(`param c[n]; positive x[n]; let size = log(prod(x))
    minimize sum(c[i]/x[i] for i in 0:n); cap: x[i]*x[i] <= 4 for i in 0:n; prod(x) <= 9`);
  const { objective, duals, gradients, expressions } = model.solve({ c: [2, 6] }, {
    gradients: ["c"],
  });
  assert.equal(model.check({ c: [2, 6] }).class, "geometric");
  assertClose([objective, duals.cap, gradients.c, expressions.size], [
    4,
    [1 / 8, 3 / 8],
    [0.5, 0.5],
    log(4),
  ]);
});

Deno.test("the slope at the kink of a written root is the one that holds the solution", () => {
  const { sensitivities } = compile(
    "param a = 1; variable x, y; minimize sqrt((x - a)^2 + y^2) + 0.25*x",
  ).solve();
  assertClose(sensitivities.a, 0.25, 1e-5);
});

Deno.test("a long chain of lets does not run out of stack", () => {
  const lets = range(5000).map((k) => `let u${k + 1} = sqrt(u${k} + 1)`).join("\n");
  assert.equal(compile(`nonnegative u0\n${lets}\nmaximize u5000`).check().class, "convex");
});

Deno.test("a param of three sizes is passed as nested arrays, which must agree in shape", () => {
  const model = compile("param A[k, m, n]; variable x; minimize (x - A[1, 0, 1] - k*m*n)^2");
  assertClose(model.solve({ A: [[[1, 2]], [[3, 4]], [[5, 6]]] }).values.x, 10, 1e-5);
  assert.throws(() => model.solve({ A: [[[1, 2]], [[3]]] }), /"A\[1\]" is .* but "A\[0\]" is/);
});
