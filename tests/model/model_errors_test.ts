import { compile, ModelError } from "../../mod.ts";
import { assert } from "../support/assert.ts";

/** A ¦ marks where the caret must point. */
const FAULTS: [string, RegExp][] = [
  [
    "variable x\nminimize 2 ¦x",
    /expected the end of the line but found "x"; a product needs its "\*"/,
  ],
  ["variable x\nminimize (x + 1¦", /expected "\)" but found the end of the model/],
  ["variable x\nx ¦< 1", /write "<="/],
  ["variable x\nx ¦= 1", /write "=="/],
  ["variable x\n0 <= x ¦>= 1", /a chain must repeat one relation/],
  ["variable x\nminimize ¦|x|", /write abs\(x\)/],
  ["variable x\n¦minimze x", /did you mean "minimize"/],
  ["variable x\n¦max x", /did you mean "maximize"/],
  ["variable x, y\nminimize x^2\n  ¦+ y^2", /to continue a line, end it with the operator/],
  ["variable x\nminimize x^2\n¦maximize x", /one objective/],
  ["variable width\nminimize ¦widht", /"widht" is not declared; did you mean "width"/],
  ["variable x\nminimize ¦sumsqr(x)", /did you mean "sumsq"/],
  ["variable x\nminimize ¦exp(x, 1)", /exp takes 1 argument but has 2/],
  ["variable x, ¦x", /declared twice/],
  ["variable x\na: x <= 1\na: ¦x >= 0", /label "a" is used twice/],
  ["variable x[2], y[3]\n¦x + y <= 1", /a vector of 2 does not match a vector of 3/],
  ["variable x[2]\n[[1, 2, 3], [4, 5, 6]] ¦* x <= 1", /reshape.*"@" is the matrix product/],
  ["variable x[2]\n[1, 2]' ¦* x <= 1", /a row does not match a column/],
  ["variable x[3]\n[[1, 2], [3, 4]] ¦@ x <= 1", /cannot multiply a 2 by 2 matrix by a vector of 3/],
  ["variable x[2]\nminimize ¦x", /must be a scalar/],
  ["variable x[2]\nx[¦2] <= 1", /out of range for a size of 2; indices start at 0/],
  ["variable x[¦1.5]", /1.5 but must be a whole number/],
  ["param ¦a[3] = [1, 2]\nvariable x", /"a" is a vector of 2 but must be a vector of 3/],
  ["variable x\nx <= ¦log(-1)", /no finite value/],
  ["variable x\nx ¦/ 0 <= 1", /divides by zero/],
  ["variable X[2, 2]\n¦X >> 0", /must be symmetric.*"symmetric"/],
  ["symmetric X[2, 2]\n¦X >> 1", /eye\(n\)/],
  [
    "variable x, y\nminimize ¦sqrt(x^2 - y^2)",
    /sqrt cannot take "x\^2", which is convex.*sum of squares/,
  ],
  ["variable x, y\nminimize x¦*y", /not semidefinite.*"positive"/],
  ["variable x\nmaximize x + ¦x^2", /maximize needs a concave expression/],
  ["variable x\n¦exp(x) >= 1", /convex <= concave/],
  ["variable x\n¦x^2 == 1", /an equality cannot take "x\^2"/],
  ["variable x\nminimize ¦x^3\nx >= -1", /sign of the base is not known/],
  ["variable x\nminimize 1¦/x\nx <= 5", /sign of the divisor is not known.*invpos/],
  ["variable x\nminimize ¦(x^2 - 1)^2", /affine unless its sign is known/],
  ["variable x\nminimize ¦abs(log(x))", /affine unless its sign is known/],
  ["variable x\nminimize ¦exp(-x^2)", /exp cannot take/],
  ["variable x\nmaximize ¦entropy(x^2)", /entropy cannot take/],
  ["variable x[2]\nminimize ¦quadform(x, [[1, 2], [2, 1]])", /eigenvalues of both signs/],
  ["variable x[2]\nminimize ¦quadform(x, [[1e9, 0], [0, -1e-9]])", /run from -1e-9 to 1000000000/],
  [
    "variable x[2]\nminimize x' @ [[1, 1.001], [1.001, 1]] ¦@ x",
    /from -0.001 to 2.*add 0.0011\*eye\(2\)/,
  ],
  [
    "variable w[2]\nminimize w' @ eye(2) @ w; 1 <= w' @ eye(2) ¦@ w",
    /"w' @ eye\(2\) @ w", which is convex/,
  ],
  [
    "nonnegative a, b\n(a + 2*b)¦/(a + b) + a >= 1",
    /A ratio with a nonnegative divisor may be the whole/,
  ],
  ["nonnegative b, p\nminimize b¦*log(1 + p/b)", /"b\*log\(1 \+ p\/b\)", which is concave/],
  ["¦integer k", /integer and binary variables are not supported/],
  ["variable k ¦integer", /integer and binary variables are not supported/],
  ["variable X[2, 2] ¦psd", /"symmetric".*X >> 0/],
  ["param speed = 40 ¦knots", /numbers carry no units/],
  ["variable x\nlet f¦(u) = u^2", /functions cannot be defined/],
  ["variable Z[2, 2]\nZ¦.T == Z", /transpose as X'/],
  ["variable x[2]\nx ¦.* x <= 1", /write "\*" alone/],
  ["variable x\ns¦.t. x <= 1", /write "subject to"/],
  ["variable x\nminimize ¦log1p(x)", /write log\(1 \+ x\)$/],
  ["variable x\nminimize ¦sin(x)", /not supported/],
  ["variable X[2, 2]\n¦sum(X, 1) <= 1", /axis=0/],
  ["variable X[2, 2]\nsum(X, ¦axis=2) <= 1", /has no axis 2/],
  [
    "variable x[3]\nx[¦i + j] <= 1 for i in 0:2 for j in 0:3",
    /index 3 is out.*\(at i = 1, j = 2\)/,
  ],
  ["variable x[3]\nminimize sum((1 - i)*¦exp(x[i]) for i in 0:3)", /convex.*\(at i = 2\)/],
  ["variable x[3]\nx[i] <= 1 for i in 0:3 if ¦x[i] > 0", /must be constant/],
  ["variable x[2]\n¦block([[eye(2), x], [x, 1]]) >> 0", /does not fit/],
  ["variable x[6]\n¦reshape(x, 4, -1) <= 1", /cannot be reshaped/],
  ["variable x[2]\nnorm(x, ¦0.5) <= 1", /at least 1/],
  ["positive x, y\nminimize x*y\n¦x*y + x >= 1", /monomial on the larger/],
  ["positive x, y\nminimize x*y\n¦x + y == 1", /monomial on each side/],
  ["positive x, y\nmaximize ¦x*y + x", /maximizes a monomial/],
  ["positive x, y\nminimize x*y\n¦max(x, y) >= 1", /monomial on the larger/],
  ["positive x, y\nminimize ¦x/(x + y) + y", /minimizes a posynomial/],
];

for (const [marked, reason] of FAULTS) {
  Deno.test(`refuses ${JSON.stringify(marked)}`, () => {
    const lines = marked.split("\n");
    const line = lines.findIndex((each) => each.includes("¦"));
    const column = lines[line].indexOf("¦");
    assert.throws(() => compile(marked.replace("¦", "")), (error) => {
      assert.ok(error instanceof ModelError && error instanceof SyntaxError);
      assert.match(error.reason, reason);
      const excerpt = `\n  ${lines[line].replace("¦", "")}\n  ${" ".repeat(column)}^`;
      assert.equal(
        error.message,
        `Cannot use the model at line ${line + 1}, column ${column + 1}: ${error.reason}${excerpt}`,
      );
      return true;
    });
  });
}

Deno.test("convexity is checked again for each set of params", () => {
  const model = compile("param a = 1; variable x; minimize a*x^2; -1 <= x <= 1");
  assert.throws(() => model.solve({ a: -1 }), /cannot be shown convex/);
  assert.equal(model.solve().status, "optimal");
});

Deno.test("a bad param is named", () => {
  const model = compile("param A[m, n], b[m]; variable x[n]; A @ x == b");
  assert.throws(() => model.solve({ A: [[1]] }), /line 1, column 16: the param "b" has no value/);
  assert.throws(
    () => model.solve({ A: [[1]], b: [1, 2] }),
    /"b" is a vector of 2 but must be a vector of 1/,
  );
  assert.throws(() => model.solve({ A: [[1], [NaN]], b: [1, 2] }), /"A\[1\]\[0\]" is NaN/);
  assert.throws(() => model.solve({ A: [[1]], b: "1" as never }), /"b" is the string "1"/);
  assert.throws(
    () => model.solve({ A: [[1]], b: [1], c: 2 }),
    /"c" is not a key of the model's params/,
  );
});

Deno.test("an excerpt cannot steer a terminal, and a long line is cut", () => {
  assert.throws(
    () => compile("variable x # \x1b[2J\u202e\n$ # \x1b[2J\u202e"),
    ({ message }: Error) => !message.includes("\x1b") && !message.includes("\u202e"),
  );
  assert.throws(
    () => compile(`variable x; minimize ${"x + ".repeat(50_000)}$`),
    ({ message }: Error) => message.length < 400,
  );
});

Deno.test("deep nesting and impossible sizes are refused", () => {
  for (
    const body of [
      "(".repeat(1e5),
      "[".repeat(1e5),
      "-".repeat(1e5),
      "x^".repeat(1e5),
      `x${"'".repeat(1e5)}`,
    ]
  ) {
    assert.throws(() => compile(`variable x; minimize ${body}`), /nest more than 200 deep/);
  }
  assert.throws(() => compile("variable x[2e9]"), { name: "RangeError", message: /this large/ });
  assert.throws(() => compile("variable x; minimize x*sum(ones(1e6, 1e6))"), {
    name: "RangeError",
    message: /this large/,
  });
});

Deno.test("a conflict gives its lines: constraints, declared signs and domains", () => {
  const linesOf = (source: string) => compile(source).solve().conflictLines;
  assert.deepEqual(linesOf("variable x, y\nx >= 2\ny <= 5\n\nhigh: x <= 1"), [2, 5]);
  assert.deepEqual(linesOf("variable y\nnonnegative x[2]\nx[i] <= -1 for i in 0:2"), [2, 3]);
  assert.deepEqual(linesOf("variable x\nmaximize sqrt(x - 3)\nx <= 1"), [2, 3]);
  assert.equal(linesOf("variable x\nx >= 2"), undefined);
});
