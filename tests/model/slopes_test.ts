// Slopes where the expression as written has none: at a kink, an apex or the edge of a domain.

import { compile } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { fc, forAll } from "../support/property.ts";

/** Each is least where U = 0, and there it is not smooth or its domain ends. V is another form. */
const CORNERS = [
  "abs(U)",
  "max(U, -2*U)",
  "-min(U, -U, 1)",
  "pos(U) + neg(U)",
  "norm([U, V])",
  "norm([U, V], 1)",
  "norm([U, V], 3)",
  "norm([U, V], inf)",
  "hypot(U, 2*V)",
  "sqrt((U)^2 + (V)^2)",
  "sqrt((U)^2 - (U)*(V) + (V)^2)",
  "sum_largest([U, -(U), V, -(V)], 2)",
  "lambda_max([[U, V], [V, -(U)]])",
  "-lambda_min([[U, V], [V, -(U)]])",
  "nuclear([[U, V], [0, U]])",
  "norm([[U, V], [0, U]], 2)",
  "(U)^1.5 + (U)",
  "(U)^2.5 + 2*(U) + abs(V)",
  "relentropy(U, V) + 3*(U) + 3*(V)",
  "kl_div(U, V) + 3*(U) + 3*(V)",
  "(U) + (V) - geo_mean([U, V])",
  "(U) + (V) - (U)^0.3*(V)^0.7",
  "quad_over_lin(U, V) + (V)",
  "max(huber(U, q), abs(U))",
];

const FORMS = ["x - p", "q*x - p", "x/q + p - 1", "(p + 3)*(x - q)", "x - p*q", "2*x - exp(p)"];
const OTHERS = ["y - q", "y + x - p", "q*y - p^2", "y"];

const SHAPE = fc.record({
  corner: fc.constantFrom(...CORNERS),
  u: fc.constantFrom(...FORMS),
  v: fc.constantFrom(...OTHERS),
  // Zero, and two params that are equal by chance, are corners of the lowering.
  p: fc.constantFrom(0, 1, 0.4, -0.7),
  q: fc.constantFrom(1, 0.4, 1.6),
  isConstraint: fc.boolean(),
});

Deno.test("slopes agree with differences at kinks, apexes and the edges of domains", () => {
  let compared = 0;
  forAll(SHAPE, 400, ({ corner, u, v, p, q, isConstraint }, random) => {
    const term = corner.replace(/[UV]/g, (name) => name === "U" ? u : v);
    // The tilt is too slight to move the optimum off the corner.
    const tilt = `${random.uniform(0.01, 0.04)}*x - ${random.uniform(0.005, 0.02)}*y`;
    const source = `param p, q; variable x, y, t; -9 <= [x, y] <= 9
      ${
      isConstraint ? `minimize t + ${tilt}; ${term} <= t` : `minimize ${term} + ${tilt}; t == 0`
    }`;
    const model = compile(source);
    const params = { p, q };
    const { status, objective, sensitivities } = model.solve(params);
    if (status !== "optimal") return;
    for (const name of ["p", "q"] as const) {
      const sides = [-1e-3, 1e-3].map((step) =>
        (model.solve({ ...params, [name]: params[name] + step }).objective - objective) / step
      );
      if (!(Math.abs(sides[0] - sides[1]) < 1e-3)) continue;
      const context = `${source} at ${p}, ${q}: the slope in ${name}`;
      assertClose(sensitivities[name], (sides[0] + sides[1]) / 2, 5e-4, context);
      compared++;
    }
  });
  assert.ok(compared > 700, `${compared}`);
});

Deno.test("the slope at the edge of a relative entropy's domain is that of the edge", () => {
  const model = compile(
    "param a = 1; variable x, y; minimize x; relentropy(x - a, y) <= 1; y <= 2",
  );
  assertClose(model.solve().sensitivities.a, 1);
});
