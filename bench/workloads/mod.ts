import { floorPlanning } from "./floor_planning.ts";
import { gateSizing } from "./gate_sizing.ts";
import { leastSquaresInABox, logisticRegression, robustLeastSquares } from "./regression.ts";
import { analyticCentering, centeringWithCones, entropyFlow } from "./separable.ts";
import type { Workload } from "./workload.ts";

export type { Workload };

export interface WorkloadClass {
  readonly name: string;
  workloads(): Workload[];
}

export const CLASSES: readonly WorkloadClass[] = [
  {
    name: "edge",
    workloads: () => [
      gateSizing(4),
      gateSizing(12),
      floorPlanning(10, false),
      centeringWithCones(3, 3),
      analyticCentering(10, 30),
      robustLeastSquares(60, 10),
      logisticRegression(200, 8),
    ],
  },
  {
    name: "medium",
    workloads: () => [
      analyticCentering(50, 200),
      robustLeastSquares(400, 80),
      centeringWithCones(30, 15),
      leastSquaresInABox(40, 1000),
      floorPlanning(60, true),
    ],
  },
  {
    name: "large",
    workloads: () => [
      analyticCentering(400, 1000),
      robustLeastSquares(2000, 400),
      centeringWithCones(100, 40),
    ],
  },
  { name: "sparse", workloads: () => [gateSizing(150), entropyFlow(50)] },
];
