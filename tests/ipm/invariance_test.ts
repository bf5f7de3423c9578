// A problem that is shifted, mixed and rescaled gets the same answer or "unknown", never another.

import { compile, cp, type ModelResult, type Result, solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { inner, plus, product, range, times, transpose, transposeTimes } from "../support/naive.ts";
import { forAll } from "../support/property.ts";
import {
  originalVariables,
  SEVERITIES,
  type Variables,
  worseVariables,
} from "../support/variables.ts";

const RUNS = 60;
const { log, exp, sqrt } = Math;

/** Models in x[0..3), each with its optimum in closed form or its verdict. */
const MODELS: [string, string, number | string][] = [
  ["x[0] + 2*x[1] + 3*x[2]", "x >= [1, -2, 3]; sum(x) >= 4", 8],
  ["sumsq(x - [1, 2, 4])", "sum(x) == 1", 12],
  ["sumsq(x - [1, 2, 4]) + 1", "", 1],
  ["norm(x - [3, 4, 0], 1) + max(x)", "x <= 1", 6],
  ["[2, 3, 6] @ x", "norm(x - 1) <= 2", -3],
  ["sum(exp(x) - [1, 2, 4]*x)", "", 7 - 2 * log(2) - 4 * log(4)],
  ["-sum([1, 2, 1]*log(x))", "sum(x) <= 8", -6 * log(2)],
  ["-sum(entropy(x))", "sum(x) == 1", -log(3)],
  ["logsumexp(x)", "sum(x) >= 3", 1 + log(3)],
  ["sum(x)", "sum(exp(-x)) <= 1", 3 * log(3)],
  ["sum(hypot(x, 1)) - x[0]/2", "", 2 + sqrt(3) / 2],
  ["x[0] + 4*x[2]", "[[x[0], x[1]], [x[1], x[2]]] >> 0; x[1] == 3", 12],
  ["sum(x)", "x[0] + x[1] >= 2; x[1] + x[2] <= 0; x[0] - x[2] <= 1", "infeasible"],
  ["sumsq(x)", "norm(x) <= 1; sum(x) >= 2", "infeasible"],
  ["x[0]", "sum(exp(x)) <= 2; sum(x) >= 0", "infeasible"],
  ["x[0] - 2*x[1]", "x >= 0; x[1] - x[0] <= 1", "unbounded"],
  ["(x[0] - x[1])^2 + x[2]^2 - x[0]", "", "unbounded"],
  ["-log(x[0]) + x[1]^2", "x[2] == 1", "unbounded"],
];

/**
 * Whether the result is the answer. Anything else must be "unknown", and true if nearly optimal, or
 * else pass as zero: it and the answer are both within `abstol` of that, or 1e-12 of the terms,
 * which come up to four times. For a logarithm that falls without end, the answer is its least
 * value in doubles.
 */
function isAnswer(
  result: Result | ModelResult,
  objective: number,
  answer: number | string,
  { scale }: Variables,
  terms: number,
  isLogarithm = false,
) {
  const value = objective / scale;
  const found = `${result.status} ${value}, not ${answer}`;
  const error = typeof answer === "number" ? Math.abs(value / answer - 1) : Infinity;
  const least = answer === "unbounded" && isLogarithm ? log(Number.MAX_VALUE) : Infinity;
  const width = Math.max(Math.abs(value), typeof answer === "number" ? Math.abs(answer) : least);
  const isZero = width <= Math.max(1e-7 / scale, 4e-12 * terms);
  if (result.status === "unknown") {
    assert.ok(!result.nearlyOptimal || error <= 1e-3 || isZero, `nearly optimal: ${found}`);
    return false;
  }
  const isRight = result.status === "optimal" ? error <= 2e-6 : result.status === answer;
  assert.ok(isRight || (result.status === "optimal" && isZero), found);
  return isRight;
}

/** The size of the terms in x = M (y - shift), and so of those in an objective that is linear. */
function termsOf({ M, shift }: Variables) {
  return M.reduce((sum, row) => sum + inner(row.map(Math.abs), shift.map(Math.abs)), 0);
}

for (const [objective, constraints, answer] of MODELS) {
  Deno.test(`in any variables and units: minimize ${objective}; ${constraints}`, () => {
    const model = compile(`param M[3, 3], shift[3], scale; variable y[3]; let x = M @ (y - shift)
      minimize scale*(${objective}); ${constraints}`);
    const isLogarithm = objective.startsWith("-log");
    let answered = 0;
    forAll(SEVERITIES, RUNS, (severity, random) => {
      const variables = worseVariables(3, severity, random);
      const result = model.solve({ ...variables });
      if (isAnswer(result, result.objective, answer, variables, termsOf(variables), isLogarithm)) {
        answered++;
      }
    });
    assert.ok(answered >= RUNS / 3, `only ${answered} were answered`);
  });
}

/** Cone programs: minimize x'P x / 2 + c'x subject to h - G x in C, with their solutions. */
const CONES = {
  linear: {
    c: [1, 2, 3],
    G: [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [-1, -1, -1]],
    h: [-1, 2, -3, -4],
    x: [3, -2, 3],
  },
  quadratic: {
    P: [[2, 1, 0], [1, 2, 0], [0, 0, 1]],
    c: [-4, -5, 0],
    G: [[0, 0, -1]],
    h: [-2],
    x: [1, 2, 2],
  },
  "second-order": {
    c: [2, 3, 6],
    G: [[0, 0, 0], [-1, 0, 0], [0, -1, 0], [0, 0, -1]],
    h: [7, 0, 0, 0],
    dims: { q: [4] },
    x: [-2, -3, -6],
  },
  exponential: {
    c: [0, 0, 1],
    G: [[-1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0], [0, 0, -1]],
    h: [-2, 1, 0, 0, 0],
    dims: { l: 2, e: 1 },
    x: [2, 1, exp(2)],
  },
  power: {
    c: [1, 4, 0],
    G: [[0, 0, -1], [-1, 0, 0], [0, -1, 0], [0, 0, -1]],
    h: [-2, 0, 0, 0],
    dims: { l: 1, p: [0.5] },
    x: [4, 1, 2],
  },
};

for (const [name, { x, ...problem }] of Object.entries(CONES)) {
  Deno.test(`in any variables and units: the ${name} kind`, () => {
    const { c, G, h } = problem;
    const P = "P" in problem ? problem.P : undefined;
    const cost = (u: number[]) => inner(c, u) + (P ? inner(u, times(P, u)) / 2 : 0);
    let answered = 0;
    forAll(SEVERITIES, RUNS, (severity, random) => {
      // The objective's constant, which is the square of the shift under P, must be exact too.
      const variables = worseVariables(
        3,
        P ? { ...severity, shift: Math.min(severity.shift, 3) } : severity,
        random,
      );
      const { M, shift, scale } = variables;
      const origin = times(M, shift).map((value) => -value);
      const scaled = (row: number[]) => row.map((value) => scale * value);
      const result = solve({
        ...problem,
        kind: "cone",
        P: P && product(transpose(M, 3), product(P, M, 3), 3).map(scaled),
        c: scaled(transposeTimes(M, P ? plus(c, times(P, origin)) : c, 3)),
        offset: scale * cost(origin),
        G: product(G, M, 3),
        h: plus(h, times(G, origin), -1),
      });
      // Under P, the terms of M y are squared.
      const terms = P ? termsOf({ ...variables, shift: [...result.x] }) ** 2 : termsOf(variables);
      if (isAnswer(result, result.primalObjective, cost(x), variables, terms)) answered++;
    });
    assert.ok(answered >= RUNS / 3, `only ${answered} were answered`);
  });
}

Deno.test("in any variables and units: a callback", () => {
  const counts = [1, 2, 4];
  let answered = 0;
  forAll(SEVERITIES, 3 * RUNS, (severity, random) => {
    const variables = worseVariables(3, severity, random);
    const { M, shift, scale } = variables;
    const result = cp({
      x0: shift,
      F(y, z) {
        const x = originalVariables(variables, y);
        const rates = x.map((value) => scale * exp(value));
        return {
          f: rates.reduce((a, b) => a + b) - scale * inner(counts, x),
          Df: transposeTimes(M, plus(rates, counts, -scale), 3),
          H: z &&
            product(
              transpose(M, 3),
              range(3).map((i) => M[i].map((value) => z[0] * rates[i] * value)),
              3,
            ),
        };
      },
    });
    if (isAnswer(result, result.primalObjective, 7 - 10 * log(2), variables, termsOf(variables))) {
      answered++;
    }
  });
  assert.ok(answered >= RUNS, `only ${answered} were answered`);
});
