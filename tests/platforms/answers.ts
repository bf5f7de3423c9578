// What every runtime is asked: the six reference examples, a model, and what else the bundle
// exports.

import { analyticCentering } from "../../examples/analytic_centering.ts";
import { box } from "../../examples/box.ts";
import { centeringWithCones } from "../../examples/centering_with_cones.ts";
import { AREAS, floorPlan } from "../../examples/floor_planning.ts";
import { A, b, boxedLeastSquares } from "../../examples/least_squares_in_a_box.ts";
import { robustLeastSquares } from "../../examples/robust_least_squares.ts";
import { checkDerivatives, compile, cp, cpl, gp, type ModelError } from "@cvxedge/solver";
import { createHandler } from "@cvxedge/solver/http";

const MODEL =
  "param a = 2, P = [[2, 1], [1, 2]]; variable x[2], y; minimize quadform(x, P) - log(y) + norm(x - a); cap: y + sum(x) <= a";

function faultOf(source: string) {
  try {
    compile(source);
  } catch (error) {
    const { line, column, reason } = error as ModelError;
    return { line, column, reason };
  }
}

export async function answers() {
  const problems = [
    analyticCentering,
    robustLeastSquares,
    centeringWithCones,
    boxedLeastSquares(A, b),
  ];
  const results = [
    ...problems.map((problem) => cp(problem)),
    ...AREAS.map((area) => cpl(floorPlan(area))),
    gp(box),
  ];
  const handle = createHandler({ maxBodyBytes: 1000 });
  const post = async (body: BodyInit) =>
    await (await handle(new Request("http://127.0.0.1/", { method: "POST", body }))).json();
  const zipped = new Blob([JSON.stringify({ kind: "model", source: MODEL })]).stream().pipeThrough(
    new CompressionStream("gzip"),
  );
  const { values, duals, sensitivities, constraints } = await post(
    await new Response(zipped).arrayBuffer(),
  );
  const { ok, worst } = checkDerivatives(([u]) => ({ f: u * u, Df: [3 * u], H: [[2]] }), [1]);
  const phases = new Set<string>();
  const { status, conflict } = cpl({ c: [1], G: [[1], [-1]], h: [1, -2] }, {
    onIteration: ({ phase }) => void phases.add(phase),
  });
  return JSON.parse(JSON.stringify({
    examples: results.map((result) => ({
      keys: Object.keys(result),
      status: result.status,
      objective: result.primalObjective,
    })),
    model: {
      values,
      duals,
      sensitivities,
      constraints,
      summary: compile(MODEL).check(),
      params: compile(MODEL).params,
    },
    verdict: { status, conflict, phases: [...phases] },
    faults: [faultOf("variable α\nmaximize α²"), await post("{"), await post(" ".repeat(2000)), {
      ok,
      worst,
    }],
  }));
}
