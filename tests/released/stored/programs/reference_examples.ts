// The six reference examples, from the files in examples/.

import { cp, cpl, gp } from "@cvxedge/solver";
import { analyticCentering } from "./examples/analytic_centering.ts";
import { box } from "./examples/box.ts";
import { centeringWithCones } from "./examples/centering_with_cones.ts";
import { AREAS, floorPlan } from "./examples/floor_planning.ts";
import { A, b, boxedLeastSquares } from "./examples/least_squares_in_a_box.ts";
import { robustLeastSquares } from "./examples/robust_least_squares.ts";

export function run() {
  // d / w <= 2 binds with a zero multiplier, so x has only half the digits of the objective.
  const { status, primalObjective, x } = gp(box, { abstol: 1e-10, reltol: 1e-10 });
  return {
    analyticCentering: cp(analyticCentering),
    robustLeastSquares: cp(robustLeastSquares),
    centeringWithCones: cp(centeringWithCones, { abstol: 1e-9, reltol: 1e-9 }),
    // Blocks with room to spare can slide, so a plan has only its objective in common with another.
    floorPlans: AREAS.map((area) => {
      const plan = cpl(floorPlan(area));
      return { status: plan.status, primalObjective: plan.primalObjective };
    }),
    box: { status, primalObjective, x },
    leastSquaresInABox: cp(boxedLeastSquares(A, b)),
  };
}

// The cones and the floor plans have the figures of CVXOPT 1.3.0 at tolerance 1e-10.
const width = Math.sqrt(100 / 3);
export const known = {
  centeringWithCones: { primalObjective: 1.2906224, x: [0.41132, 0.55885, -0.72007] },
  floorPlans: [47.934462, 47.156222, 48.669204, 48.545746].map((primalObjective) => ({
    primalObjective,
  })),
  box: { primalObjective: -Math.log(192.45009), x: [width / 2, width, 2 * width].map(Math.log) },
};
