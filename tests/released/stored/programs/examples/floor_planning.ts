// Places five blocks of given areas in the box of least W + H (Boyd and Vandenberghe, Convex
// Optimization, 8.8.2), and draws the layouts for four sets of areas:
//
//     deno run --allow-write examples/floor_planning.ts floor_plan.svg

import { cpl, type CplProblem } from "@cvxedge/solver";
import { drawFloorPlans, type Layout } from "./floor_plan_svg.ts";

export const AREAS = [[100, 100, 100, 100, 100], [20, 50, 80, 150, 200], [180, 80, 80, 80, 80], [
  20,
  150,
  20,
  200,
  110,
]];

// The variables: the box, then the corner and size of block k at x + k, y + k, w + k and h + k.
const W = 0, H = 1, x = 2, y = 7, w = 12, h = 17, n = 22, blocks = [0, 1, 2, 3, 4];
const SPACING = 1, ASPECT = 5;

function row(...entries: [column: number, value: number][]): number[] {
  const coefficients = Array<number>(n).fill(0);
  for (const [column, value] of entries) coefficients[column] = value;
  return coefficients;
}

export function floorPlan(area: readonly number[]): CplProblem {
  const spaced = [
    ...[[0, 2], [1, 2], [2, 4], [3, 4]].map(([left, right]) =>
      row([x + left, 1], [w + left, 1], [x + right, -1])
    ),
    ...[[1, 0], [0, 3], [2, 3]].map(([below, above]) =>
      row([y + below, 1], [h + below, 1], [y + above, -1])
    ),
  ];
  const touching = [
    ...[x, x + 1, x + 3, y + 1, y + 2, y + 4].map((corner) => row([corner, -1])),
    row([x + 4, 1], [w + 4, 1], [W, -1]),
    ...[3, 4].map((k) => row([y + k, 1], [h + k, 1], [H, -1])),
    ...blocks.flatMap((
      k,
    ) => [row([w + k, 1], [h + k, -ASPECT]), row([h + k, 1], [w + k, -ASPECT])]),
  ];
  return {
    c: row([W, 1], [H, 1]),
    x0: row().fill(1, h),
    // area_k / h_k - w_k <= 0
    F(point, z) {
      if (blocks.some((k) => point[h + k] <= 0)) return null;
      const heights = blocks.map((k) => h + k);
      return {
        f: blocks.map((k) => area[k] / point[h + k] - point[w + k]),
        Df: blocks.map((k) => row([w + k, -1], [h + k, -area[k] / point[h + k] ** 2])),
        H: z &&
          {
            rows: n,
            cols: n,
            i: heights,
            j: heights,
            v: blocks.map((k) => 2 * z[k] * area[k] / point[h + k] ** 3),
          },
      };
    },
    G: [...spaced, ...touching],
    h: [...spaced.map(() => -SPACING), ...touching.map(() => 0)],
  };
}

export function layoutOf(point: Float64Array): Layout {
  const part = (first: number): number[] => [...point.subarray(first, first + blocks.length)];
  return { W: point[W], H: point[H], x: part(x), y: part(y), w: part(w), h: part(h) };
}

if (import.meta.main) {
  const results = AREAS.map((area) => cpl(floorPlan(area))),
    path = Deno.args[0] ?? "floor_plan.svg";
  results.forEach(({ status, primalObjective }, k) =>
    console.log(AREAS[k].join(", "), status, primalObjective)
  );
  await Deno.writeTextFile(path, drawFloorPlans(results.map((result) => layoutOf(result.x))));
  console.log(`Wrote ${path}`);
}
