import { solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import type { Plain } from "../support/conditions.ts";
import { disguise } from "../support/disguise.ts";
import { cases } from "../support/hard_cases.ts";
import { product, transpose } from "../support/naive.ts";
import { fc, forAll } from "../support/property.ts";
import { solvePlain } from "../support/solve_plain.ts";
import { ball, callback, diag, identity, sumOf } from "../support/terms.ts";

const { exp, log, sqrt } = Math;
const entropy = (cost: number[]) =>
  sumOf(
    identity(cost.length),
    (u, k) => u > 0 ? [u * log(u) + cost[k] * u, log(u) + 1 + cost[k], 1 / u] : null,
  );
const ofOne = (phi: (u: number) => [number, number, number] | null) => callback(sumOf([[1]], phi));

/** Feasible and bounded, however large the optimum or thin the interior. */
const EXTREMES: [string, Plain, number][] = [
  ["a bound at 1e25", { c: [-1], G: [[1]], h: [1e25] }, -1e25],
  ["a parabola with its minimum at 5e19", {
    x0: [0],
    F: ofOne((u) => [1e-20 * u * u - u, 2e-20 * u - 1, 2e-20]),
  }, -2.5e19],
  ["a logarithm that turns at 1e15", {
    x0: [1],
    F: ofOne((u) => u > 0 ? [1e-15 * u - log(u), 1e-15 - 1 / u, u ** -2] : null),
  }, 1 - log(1e15)],
  ["a constraint first met at e^40", {
    c: [1],
    x0: [1],
    F: ofOne((u) => u > 0 ? [40 - log(u), -1 / u, u ** -2] : null),
  }, exp(40)],
  ["a wedge that opens at 1e7", { c: [1, 0], G: [[1, -1], [-1 - 1e-7, 1]], h: [-1, 0] }, 1e7],
  [
    "a ball of radius 1e9",
    { c: [1, 1], x0: [0, 0], F: callback(ball([0, 0], 1e9)) },
    -sqrt(2) * 1e9,
  ],
  ["balls that overlap by 1e-6", {
    c: [0, 1],
    x0: [0, 0],
    F: callback(ball([0, 0], 1), ball([1.999999, 0], 1)),
  }, -sqrt(1 - 0.9999995 ** 2)],
  ["a ball of radius 0", { c: [1, 1], x0: [3, 3], F: callback(ball([1, 2], 0)) }, 3],
  ["an infimum of 1 / x", {
    x0: [1],
    F: ofOne((u) => u > 0 ? [1 / u, -(u ** -2), 2 * u ** -3] : null),
  }, 0],
  [
    "a start at exp(300)",
    { x0: [300], F: ofOne((u) => [exp(u) - 2 * u, exp(u) - 2, exp(u)]) },
    2 - 2 * log(2),
  ],
  ["an entropy with a share of e^-60", {
    x0: [1, 1, 1],
    F: callback(entropy([0, 30, 60])),
    A: [[1, 1, 1]],
    b: [1],
  }, 0],
  ["an entropy held at zero", {
    x0: [1, 1, 1],
    F: callback(entropy([0, 0, 0])),
    G: diag([-1, -1, -1]),
    h: [0, 0, 0],
    A: [[1, 1, 1], [0, 0, 1]],
    b: [1, 0],
  }, -log(2)],
  ["an optimum on an edge that no constraint states", {
    x0: [1],
    F: ofOne((u) => u > 0 ? [u ** 1.5 + 2 * u, 1.5 * sqrt(u) + 2, 0.75 / sqrt(u)] : null),
  }, 0],
  ["unused variables", {
    x0: [1, 1, 1],
    F: callback(sumOf([[1, 0, 0]], (u) => [(u - 3) ** 2, 2 * (u - 3), 2])),
  }, 0],
  [
    "a posynomial of e^300",
    { K: [2, 1], F: [[1, 0], [0, 1], [-1, -1]], g: [0, 0, 600] },
    300 + log(2),
  ],
];

for (const [name, problem, objective] of EXTREMES) {
  Deno.test(`solves ${name}`, () => {
    const result = solvePlain(problem);
    assert.equal(result.status, "optimal", result.message);
    assertClose(result.primalObjective, objective, 1e-5);
  });
}

Deno.test("a quadratic is unbounded though round-off makes it rise along the iterates", () => {
  const F = [[1, -1, -1, 2, -2, 2, 0], [0, 1, -1, -1, 2, -2, 0]];
  const { status } = solve({
    kind: "cone",
    c: [-1, -29, 14, 20, 4, 11, -1],
    P: product(transpose(F, 7), F, 7),
    G: [[3, 4, -3, -3, 2, -2, -1], [1, 4, -2, -2, -3, 0, -1]],
    h: [-11, -4],
    A: [[-3, -1, -3, 3, -3, 3, 0], [-1, -2, -1, -3, -1, 2, 0]],
    b: [14, 15],
  });
  assert.equal(status, "unbounded");
});

for (const { name, problem, expect } of cases) {
  Deno.test(`${name}, as it is and in disguise`, () => {
    const size = Math.max(...(expect.x ?? []).map(Math.abs));
    if (expect.x) {
      assertClose(
        solvePlain(problem).x.map((value) => value / size),
        expect.x.map((value) => value / size),
        1e-3,
      );
    }
    forAll(
      fc.record({
        decades: fc.constantFrom(0, 6),
        repeatsRows: fc.boolean(),
        startsFar: fc.boolean(),
      }),
      12,
      (how, random) => {
        for (
          const { problem: each, weight } of [
            { problem, weight: 1 },
            disguise(problem, how, random),
          ]
        ) {
          const result = solvePlain(each);
          assert.equal(result.status, expect.status, result.message);
          if (expect.objective !== undefined) {
            assertClose(result.primalObjective / weight, expect.objective, 1e-5);
          }
        }
      },
    );
  });
}
