// What a problem may leave out: a Hessian, and the bound of a row.

import { analyticCentering } from "../../examples/analytic_centering.ts";
import { centeringWithCones } from "../../examples/centering_with_cones.ts";
import { AREAS, floorPlan } from "../../examples/floor_planning.ts";
import { robustLeastSquares } from "../../examples/robust_least_squares.ts";
import { type Callback, checkDerivatives, cp, cpl, gp, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { assertOptimal, type Plain } from "../support/conditions.ts";

function withoutH(F: Callback): Callback {
  return (x) => {
    const at = F(x);
    return at && { f: at.f, Df: at.Df };
  };
}

Deno.test("the reference examples are solved without H", () => {
  for (const problem of [analyticCentering, robustLeastSquares, centeringWithCones]) {
    assertOptimal(problem as Plain, cp({ ...problem, F: withoutH(problem.F) }));
  }
  const plan = floorPlan(AREAS[0]);
  assertOptimal(plan as Plain, cpl({ ...plan, F: withoutH(plan.F!) }));
});

Deno.test("differences stay inside the domain, in any units", () => {
  for (const unit of [1e-9, 1e-3, 1, 1e7]) {
    // u - log u is least at 1, and cosh v at 0.
    const { status, primalObjective } = cp({
      x0: [5 * unit, 2 * unit],
      F(x) {
        const [u, v] = x.map((entry) => entry / unit);
        if (u <= 0) return null;
        return { f: u - Math.log(u) + Math.cosh(v), Df: [(1 - 1 / u) / unit, Math.sinh(v) / unit] };
      },
    });
    assert.equal(status, "optimal", `${unit}`);
    assertClose(primalObjective, 2);
  }

  // The optimum is on the edge of the domain.
  const { status, x } = cp({
    x0: [1],
    F: ([u]) => u < 0 ? null : { f: u ** 2.5 + u, Df: [2.5 * u ** 1.5 + 1] },
    G: [[-1]],
    h: [0],
  });
  assert.equal(status, "optimal");
  assertClose(x, [0]);
});

Deno.test("without H, a concave function gets no verdict, and Df alone is checked", () => {
  const F: Callback = ([u]) => ({ f: -u * u, Df: [-2 * u] });
  assert.notEqual(cp({ x0: [0], F, G: [[1], [-1]], h: [1, 1] }).status, "optimal");
  assert.match(checkDerivatives(F, [1]).message, /no H, and Df agrees/);
  assert.ok(!checkDerivatives(([u]) => ({ f: u * u, Df: [u] }), [1]).ok);
});

Deno.test("Infinity in h is no bound", () => {
  const G = [[1], [-1], [1]];
  const result = cpl({ c: [-1], G, h: [Infinity, Infinity, 3] });
  assert.deepEqual([[...result.x], [...result.sl], [...result.zl]], [[3], [Infinity, Infinity, 0], [
    0,
    0,
    1,
  ]]);
  assert.equal(
    cpl({ c: [-1], G, h: [Infinity, Infinity, 3] }, { start: result }).status,
    "optimal",
  );
  assert.equal(cpl({ c: [1], G, h: [1, Infinity, 3] }).status, "unbounded");
  assertClose(gp({ K: [1], F: [[-1]], g: [0], G, h: [Infinity, 0, 3] }).x, [3]);
  const asJson = JSON.parse('{"kind":"cone","c":[-1],"G":[[1],[1]],"h":["Infinity",2]}');
  assert.equal(solve(asJson as { kind: "cone"; c: number[] }).primalObjective, -2);
  assert.throws(
    () => cpl({ c: [1], G: [[1]], h: [Infinity], dims: { q: [1] } }),
    /"h\[0\]" is Infinity/,
  );
});
