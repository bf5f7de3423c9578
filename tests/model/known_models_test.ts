// Small models in real units, with answers that are known from outside the solver.

import { compile } from "../../mod.ts";
import { type Case, isAnswered } from "../known/case.ts";
import { families } from "../known/families.ts";
import { ordinary } from "../known/ordinary.ts";
import reports from "../known/reports.json" with { type: "json" };
import stalls from "../known/stalls.json" with { type: "json" };
import { assert } from "../support/assert.ts";

for (const known of reports as Case[]) {
  Deno.test(`after a public report: ${known.name}`, () => assert.ok(isAnswered(known)));
}

for (const seed of [1, 2]) {
  Deno.test(`models drawn from closed forms, at seed ${seed}`, () => {
    const unanswered = families(seed).filter((known) => !isAnswered(known));
    assert.ok(unanswered.length <= 4, `unknown: ${unanswered.map(({ name }) => name)}`);
  });
}

for (const known of stalls as Case[]) {
  Deno.test(`in raw units, or overflowing: ${known.name}`, () => assert.ok(isAnswered(known)));
}

for (const seed of [1, 2, 3]) {
  Deno.test(`degenerate problems in plain units are solved exactly and soon, at seed ${seed}`, () => {
    const cases = ordinary(seed);
    let iterations = 0;
    const unanswered = cases.filter((known) =>
      !isAnswered(known, (result) => {
        iterations += result.iterations;
      })
    );
    assert.deepEqual(unanswered.map(({ name }) => name), []);
    assert.ok(iterations <= 12 * cases.length, `${iterations / cases.length} iterations each`);
  });
}

Deno.test("a repeated row does not send x along the null space", () => {
  const { status, objective, values } = compile(
    "variable t, a, b, c; minimize t^2; t == b + 3*c; a + b + c == 1; a + b + c == 1",
  ).solve();
  const { t, a, b, c } = values as Record<string, number>;
  assert.equal(status, "optimal");
  assert.ok(objective < 1e-20 && Math.hypot(a, b, c) < 10);
  assert.ok(Math.abs(a + b + c - 1) < 1e-14 && Math.abs(b + 3 * c - t) < 1e-14);
});

Deno.test("a cone whose entries differ by ten powers of ten", () => {
  // e t >= job^2, so the least total is (sum of jobs)^2.
  const source = `param job[2] = [1e5, 2e5]; variable t[2], e[2]; minimize sum(e); sum(t) <= 1
    hypot(2*job, e - t) <= e + t`;
  assert.ok(isAnswered({ name: "jobs", source, status: "optimal", objective: 9e10 }));
});

Deno.test("a geometric model's variable equals the bound that holds it", () => {
  const model = compile(`param most, least; positive x, y, z; minimize y/x + z + 1/z
    x <= most; least <= y`);
  for (let k = 1; k < 60; k++) {
    const [most, least] = [0.37 * k ** 2, 1.1 / k];
    const { values } = model.solve({ most, least });
    assert.deepEqual([values.x, values.y], [most, least]);
  }
});

const { exp, log } = Math;

/** Each has a part that is tiny beside the rest, and that decides the answer. */
const LOPSIDED: [string, number | string][] = [
  ["nonnegative x, y; minimize x - 1e-9*y", "unbounded"],
  ["variable x, y; minimize (x - 1)^2 + 1 - 1e-12*y", "unbounded"],
  ["nonnegative x, y; minimize 1 + x - 1e-9*y; y <= 1e12", -999],
  ["variable x, y; minimize (x - 1)^2 + 1 - 1e-9*log(y)", "unbounded"],
  ["variable x; minimize 1 + x^4; x >= 1e-9", 1],
  ["variable x; minimize x^4; x >= 1e-9", 1e-36],
  ["variable x; sum(huber(x - [1, -1], 1e8)) <= 1", "infeasible"],
  ["variable x[2]; maximize geo_mean(x, [1, 0]); x <= -1", "infeasible"],
  ["variable x[2]; maximize geo_mean(x) + 1; x <= [0, 1]", 1],
  ["variable x; minimize sqrt(x^2 - 2e7*x + 1e14 + 1)", 1],
  ["variable x; softplus(-x) <= 1e-19; x <= 40", "infeasible"],
  ["variable x; minimize softplus(-x); x <= 36", exp(-36)],
  ["variable x; minimize x; softplus(-x) <= 1e-15", log(1e15)],
  ["variable x, t; minimize t; exp(x) <= t; x >= -90", exp(-90)],
  ["variable x, y; minimize y; [[x, 1e-12], [1e-12, y]] >> 0; x <= 1e6", 1e-30],
  [
    "variable x, u; minimize -log(1e7 + 2*x) - log(1e7 - x); u^2 <= 1e-22; u >= 2e-11",
    "infeasible",
  ],
  [
    "variable x, u, v; minimize x; x >= 1e7; u + v <= 1.9e-12; u >= 1e-12; v >= 1e-12",
    "infeasible",
  ],
  ["variable u, v; minimize u + 1e-10*v; log(u) + log(v) >= log(4e14); u + 1e-10*v <= 1000", 400],
  ["variable x[2]; maximize sum(log(x)); 1e-15*x[0] + 1e9*x[1] <= 2", log(1e6)],
];

for (const [source, answer] of LOPSIDED) {
  Deno.test(`a tiny part decides: ${source}`, () => {
    const known = typeof answer === "number"
      ? { status: "optimal", objective: answer }
      : { status: answer };
    assert.ok(isAnswered({ name: "it", source, ...known }));
  });
}

/** No certificate exists for these, or none that doubles can hold. */
const BEYOND_PROOF: [string, string[]][] = [
  ["nonnegative p, b; minimize p; b*log(1 + 7500*p/b) >= 525; p <= 0.014", [
    "optimal",
    "unbounded",
  ]],
  ["nonnegative p, b; b*log(1 + 3.9*p/b) >= 0.00177255; p <= 0.00045; b <= 1.4e8", [
    "optimal",
    "unbounded",
  ]],
  ["nonnegative t; t*(exp(100/t) - 1) <= 10", ["optimal", "unbounded"]],
  ["nonnegative x, y; x*log(x/y) <= 0.015; x - y >= 1.5", ["optimal", "unbounded"]],
  ["variable x, y; norm([x, 3200000], 1.5) <= y; y <= x - 1600000", ["optimal", "unbounded"]],
  ["variable x, y; minimize 1e7*(x + invpos(x)) - 1e-9*sqrt(y/1e5)", ["optimal", "infeasible"]],
  ["variable x, y; minimize 1e7*((x - 3)^2 + 1) - 1e-9*log(1 + y)", ["optimal", "infeasible"]],
  ["variable x, y; minimize 1e12*((x - 3)^2 + 1) - 1e-9*log(1 + x + y)", ["optimal", "infeasible"]],
  ["variable x, t, y; minimize 1e7*x - 1e-10*t; t^2 <= y; x >= 1", ["optimal", "infeasible"]],
  [
    `variable T[5]; T[0] == 1500; T[-1] == 1500.0264
    sum([1520000, 1.73e-7, 0.0143, 3.92]*invpos(T[1:] - T[:-1])) <= 5.5e7`,
    ["optimal", "unbounded"],
  ],
  ["positive x, y; maximize y; 0.1*x + 1 <= 1", ["optimal", "unbounded"]],
  ["variable x, u; minimize 1e6*hypot(x, 1) - 1e-11*log(u)", ["optimal", "infeasible"]],
  ["variable x, u; minimize 2630000*(exp(x) - x) - 5e-11*log(u)", ["optimal", "infeasible"]],
  [
    "variable u; nonnegative p[2]; maximize 126*sum(log(1 + p/[0.001, 0.04])) + 0.02*log(u); sum(p) <= 0.075",
    ["optimal", "infeasible"],
  ],
  ["variable x; minimize hypot(x, 160) - x", ["unbounded", "infeasible"]],
  ["variable a, b; minimize a; b <= 1e-6; hypot(2, a - b) <= a + b", ["infeasible", "unbounded"]],
];

for (const [source, falsehoods] of BEYOND_PROOF) {
  Deno.test(`not ${falsehoods.join(" or ")}: ${source}`, () => {
    const { status, nearlyOptimal } = compile(source).solve();
    assert.ok(!falsehoods.includes(nearlyOptimal ? "optimal" : status), status);
  });
}

Deno.test("a right-hand side that is a zero computed inexactly is no conflict", () => {
  const model = compile("nonnegative x, y, z; minimize z; x + y == 0.3 - 0.1 - 0.2; x + z >= 2");
  const { status, objective } = model.solve();
  assert.equal(status, "optimal");
  assert.ok(Math.abs(objective - 2) < 1e-6);
});

Deno.test("a run that is converging is not dropped for a search, whatever the limit", () => {
  const model = compile(reports.find(({ name }) => name === "cube-over-square")!.source);
  const [tight, ample] = [100, 1000].map((maxiters) => model.solve({}, { maxiters }));
  assert.deepEqual([tight.status, tight.iterations], ["optimal", ample.iterations]);
});

const TINY_OPTIMA: [string, number][] = [
  ["variable x; minimize exp(-x); x <= 60", exp(-60)],
  ["variable x; minimize exp(-x); x <= 150", exp(-150)],
  ["variable x; minimize exp(-x); x <= 400", exp(-400)],
  ["variable x; minimize x; 1e-70 <= x <= 1", 1e-70],
  ["variable x; minimize x; -1e-30 <= x <= 1", -1e-30],
];

for (const [source, objective] of TINY_OPTIMA) {
  Deno.test(`a tiny optimum is not taken for zero: ${source}`, () => {
    assert.ok(isAnswered({ name: source, source, status: "optimal", objective } as Case));
  });
}

Deno.test("an optimum far below `abstol` of the start may pass as zero", () => {
  const results = [
    compile("nonnegative x; minimize 1e10*x - 1e-8*sqrt(x)").solve(),
    compile("nonnegative x; minimize 1e6*x^2/2 - 1e-12*x").solve(),
    compile("variable x; minimize exp(-x); x <= 400").solve({}, { maxiters: 40 }),
  ];
  for (const { status, objective } of results) {
    assert.ok(status === "optimal" && Math.abs(objective) < 1e-10, `${status} ${objective}`);
  }
});

Deno.test("small constants beside a large one are not taken for inexact zeros", () => {
  for (
    const source of [
      "variable x, u, v; maximize x; x + u + v <= 1e7; u + v <= 1.9e-12; u >= 1e-12; v >= 1e-12",
      "variable x, u; maximize x; x + 1e15*u <= 10; 2e-15 <= u <= 1e-15",
    ]
  ) isAnswered({ name: source, source, status: "infeasible" } as Case);

  const source = "nonnegative x, y, z; maximize z; x + y + z <= 5; x + y == (0.3 - 0.1 - 0.2)*1.7";
  assert.ok(isAnswered({ name: source, source, status: "optimal", objective: 5 } as Case));
});

Deno.test("digits that were rounded away in a model's coefficients are not vouched for", () => {
  const y = [0.1928847581580676, 0.5401610480808472];
  const source = `variable a, b; let u = a + b*[227000000000, 227000000001]
    minimize 40200*sum(softplus(u) - [${y}]*u)`;
  const objective = -40200 * y.reduce((sum, p) => sum + p * log(p) + (1 - p) * log(1 - p), 0);
  isAnswered({ name: source, source, status: "optimal", objective } as Case);
});

Deno.test("a nearly singular quadratic form keeps its least eigenvalue", () => {
  // k (x + y)^2 + y^2 + x - y is least at -1 - 1/(4 k).
  const source = "param k; variable x[2]; minimize quadform(x, [[k, k], [k, k + 1]]) + x[0] - x[1]";
  for (const k of [1e8, 1e10, 1e12, 1e13]) {
    const { status, objective } = compile(source).solve({ k });
    assert.ok(status === "optimal" && Math.abs(objective + 1) < 1e-7, `${k}: ${objective}`);
  }
});

Deno.test("an exact fit is optimal at zero, whatever its loss", () => {
  const head = "let A = [[0.49, -0.11, 0.37], [0.82, -0.81, 0.67]]; variable x[3]";
  for (const loss of ["sumsq(r)", "norm(r)", "sum(r^4)", "sum(abs(r)^1.5)", "max(abs(r))"]) {
    const source = `${head}; let r = A @ x - [0.28, 0.23]; minimize ${loss}`;
    assert.ok(isAnswered({ name: loss, source, status: "optimal", objective: 0 }));
  }
});
