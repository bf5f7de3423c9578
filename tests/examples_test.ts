import { FUNCTIONS } from "../examples/playground/help.ts";
import { functionNamed, functionNames } from "../src/model/functions/catalogue.ts";
import { analyticCentering } from "../examples/analytic_centering.ts";
import { box } from "../examples/box.ts";
import { centeringWithCones } from "../examples/centering_with_cones.ts";
import { drawFloorPlans } from "../examples/floor_plan_svg.ts";
import { AREAS, floorPlan, layoutOf } from "../examples/floor_planning.ts";
import { A, b, boxedLeastSquares } from "../examples/least_squares_in_a_box.ts";
import { robustLeastSquares } from "../examples/robust_least_squares.ts";
import { checkDerivatives, compile, cp, cpl, gp, solve } from "../mod.ts";
import { readTable } from "../src/data_files/mod.ts";
import { assert, assertClose, isGranted } from "./support/assert.ts";
import { assertOptimal, type Plain } from "./support/conditions.ts";
import { norm, plus, times, toRows, transposeTimes } from "./support/naive.ts";

const TIGHT = { abstol: 1e-10, reltol: 1e-10, feastol: 1e-10 };
const PERIMETERS = [47.934462, 47.156222, 48.669204, 48.545746];

Deno.test("analytic centering and robust least squares meet the KKT conditions", () => {
  for (const problem of [analyticCentering, robustLeastSquares]) {
    assertOptimal(problem as Plain, cp(problem));
    assert.ok(checkDerivatives(problem.F, problem.x0).ok);
  }
});

Deno.test("centering with cones gives the reference figures", () => {
  assertOptimal(centeringWithCones, cp(centeringWithCones));
  const { primalObjective, x } = cp(centeringWithCones, TIGHT);
  assertClose(primalObjective, 1.2906224, 1e-7);
  assertClose(x, [0.41132, 0.55885, -0.72007], 1e-5);
});

Deno.test("floor planning gives the reference figures, and draws every block", () => {
  const layouts = AREAS.map((area, k) => {
    const result = cpl(floorPlan(area));
    assertOptimal(floorPlan(area) as Plain, result);
    assertClose(result.primalObjective, PERIMETERS[k]);
    return layoutOf(result.x);
  });
  assert.equal(drawFloorPlans(layouts).match(/<rect [^>]*stroke="#334"/g)!.length, 20);
});

Deno.test("the box gives the reference figures", () => {
  assertOptimal(box, gp(box));
  const { primalObjective, x } = gp(box, TIGHT);
  assertClose(Math.exp(-primalObjective), 192.45009, 1e-7);
  assertClose(x.map(Math.exp), [2.8868, 5.7735, 11.547], 3e-5);
});

Deno.test("least squares in a box is stationary", () => {
  const { status, x } = cp(boxedLeastSquares(A, b));
  const rows = toRows(A);
  const gradient = plus(
    transposeTimes(rows, plus(times(rows, x), b, -1), x.length),
    x.map((value) => 2 * value / (1 - value * value)),
  );
  assert.equal(status, "optimal");
  assert.ok(norm(gradient) < 1e-5);
});

const read = (name: string) =>
  Deno.readTextFileSync(new URL(`../examples/${name}`, import.meta.url));
const model = (name: string) => compile(read(`${name}.cvx`));

Deno.test(
  "the reference examples have the same optima as files",
  { ignore: !isGranted("read") },
  () => {
    assertClose(
      model("analytic_centering").solve().objective,
      cp(analyticCentering).primalObjective,
    );
    assertClose(
      model("robust_least_squares").solve().objective,
      cp(robustLeastSquares).primalObjective,
    );
    assertClose(model("centering_with_cones").solve().objective, 1.2906224);
    assertClose(
      model("least_squares_in_a_box").solve({ A, b }).objective,
      cp(boxedLeastSquares(A, b)).primalObjective,
    );
    assertClose(AREAS.map((area) => model("floor_planning").solve({ area }).objective), PERIMETERS);
    assertClose([100, 400].map((wall) => model("box").solve({ wall }).objective), [
      192.45009,
      8 * 192.45009,
    ]);
    assert.deepEqual(solve(JSON.parse(read("box.json"))), gp(box));
  },
);

Deno.test(
  "the applied models solve to what their fields predict",
  { ignore: !isGranted("read") },
  () => {
    // Other solvers give this standard wing a drag of 303.1 N.
    assertClose(model("wing").solve().objective, 303.1, 1e-4);

    const returns = readTable(read("returns.csv")).rows;
    const portfolio = model("portfolio").solve({ returns });
    const monthly = times(returns, portfolio.values.share as number[]);
    const mean = monthly.reduce((a, b) => a + b) / monthly.length;
    assertClose(
      [mean, norm(monthly.map((value) => value - mean)) / Math.sqrt(monthly.length - 1)],
      [portfolio.objective, 0.02],
      1e-8,
    );

    // At a max-min optimum every link has the same ratio.
    const gain = [[1, 0.3], [0.1, 0.5]];
    const radio = model("power_control").solve({ gain, noise: 0.1 });
    const [p, q] = radio.values.power as number[];
    assertClose([p / (0.3 * q + 0.1), 0.5 * q / (0.1 * p + 0.1), q], [
      radio.objective,
      radio.objective,
      1,
    ]);

    const fit = model("logistic_regression");
    assertClose((fit.solve().values.weight as number[])[2], 0);
    assertClose(fit.solve({ penalty: 10 }).objective, Math.LN2);
  },
);

Deno.test("the battery, the network and the controller keep their laws", {
  ignore: !isGranted("read"),
}, () => {
  // One cheap hour and one dear: all of the dear demand is bought early, with its loss.
  const battery = model("battery").solve({ price: [10, 50], demand: [1, 1.8] });
  assertClose(battery.objective, 10 * (1 + 1.8 / 0.9));

  const paths = { tail: [0, 0, 1], head: [2, 1, 2], cost: [1, 2, 3], capacity: [4, 9, 9] };
  const network = model("network_flow").solve({ ...paths, supply: [6, 0, -6] });
  assertClose([network.objective, network.expressions.inflow], [4 + 2 * 5, [0, 2, 6]]);

  const { status, values } = model("mpc").solve();
  const [x, u] = [values.x, values.u] as number[][][];
  assert.equal(status, "optimal");
  u.forEach(([force], t) =>
    assertClose(x[t + 1], [x[t][0] + 0.2 * x[t][1] + 0.02 * force, x[t][1] + 0.2 * force])
  );
  assertClose([u[0], x.at(-1)], [[1], [0, 0]]);
});

Deno.test("the playground has a line of help for each function, and for no other", () => {
  const own = functionNames().filter((name) => functionNamed(name)!.name === name);
  assert.deepEqual(Object.keys(FUNCTIONS).sort(), own.sort());
});
