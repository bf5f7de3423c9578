// A callback shows only its derivatives at points, so its curvature is tested before it is trusted.

import { cp, cpl, diagonal, type Result } from "../../../mod.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { inner, range } from "../../support/naive.ts";

const { log } = Math;

function assertRightOrUnknown({ status, nearlyOptimal, primalObjective }: Result, truth: number) {
  assert.ok(status === "optimal" || status === "unknown", status);
  if (status === "optimal" || nearlyOptimal) {
    assertClose(primalObjective / truth, 1, nearlyOptimal ? 1e-3 : 1e-5);
  }
}

Deno.test("a cheap input that must grow a trillion times is no conflict", () => {
  for (const price of [1e-6, 1e-8, 1e-10, 1e-12]) {
    const result = cpl({
      c: [1, price],
      x0: [1, 1],
      G: [[1, price]],
      h: [1000],
      F: ([u, v], z) =>
        u > 0 && v > 0
          ? {
            f: log(4e4 / price) - log(u) - log(v),
            Df: [-1 / u, -1 / v],
            H: z && diagonal([z[0] / u / u, z[0] / v / v]),
          }
          : null,
    });
    assertRightOrUnknown(result, 400);
  }
});

Deno.test("a stiff variable does not hide the slope of a soft one", () => {
  for (const A of [1e4, 1e8, 1e12]) {
    // The optimum is at x = 0 and u = A.
    const result = cp({
      x0: [5e5, 1],
      F: ([x, u], z) =>
        Math.abs(x) < 1e6 && u > 0
          ? {
            f: -log(1e6 + x) - log(1e6 - x) + u / A * (log(u / A) - 1),
            Df: [-1 / (1e6 + x) + 1 / (1e6 - x), log(u / A) / A],
            H: z && diagonal([z[0] * ((1e6 + x) ** -2 + (1e6 - x) ** -2), z[0] / A / u]),
          }
          : null,
    });
    assertRightOrUnknown(result, -log(1e12) - 1);
  }
});

Deno.test("a fit of many raw powers is not optimal before it is", () => {
  for (const degree of [5, 9, 13]) {
    // On degree + 2 evenly spaced points, the signed binomials are orthogonal to every such fit.
    const count = degree + 2;
    const binomials = [1];
    for (let k = 1; k < count; k++) binomials.push(-binomials[k - 1] * (count - k) / k);
    const rows = range(count).map((k) => range(degree + 1).map((j) => (k / 16) ** j));
    const y = range(count).map((k) => Math.abs(k - 3));
    const columns = range(degree + 1).map((j) => rows.map((row) => row[j]));
    const result = cp({
      x0: range(degree + 1).map(() => 0),
      F(x, z) {
        const residuals = rows.map((row, k) => inner(row, [...x]) - y[k]);
        return {
          f: inner(residuals, residuals),
          Df: columns.map((column) => 2 * inner(column, residuals)),
          H: z && columns.map((a) => columns.map((b) => 2 * z[0] * inner(a, b))),
        };
      },
    });
    assertRightOrUnknown(result, inner(binomials, y) ** 2 / inner(binomials, binomials));
  }
});
