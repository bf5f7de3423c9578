import { zeros } from "../../linalg/mod.ts";
import { type ConeShape, Graph, type Triple } from "./shape.ts";
import { dot3, load, Triangle } from "./triangle.ts";

/** The derivatives of a shape's barrier F at one point x. Below, psi is phi + sign x_k. */
export class Barrier {
  readonly x = zeros(3);
  /** R, where F''(x) = R'R. */
  readonly root = new Triangle();
  private readonly graph = new Graph();

  /** `row` is scratch space. */
  constructor(private readonly shape: ConeShape, private readonly row: Triple) {}

  /** Moves to the three entries of s from `at`, which must be inside the cone. */
  moveTo(s: Float64Array, at: number): void {
    const { shape, x, root, graph, row } = this;
    const { i, j, k } = shape;
    load(s, at, x);
    shape.evaluate(x[i], x[j], graph);

    // The Hessian of -log psi is psi' psi'^T / psi^2 + kappa g g' / psi.
    root.clear();
    let bend = 0;
    for (const sign of shape.signs) {
      const psi = graph.phi + sign * x[k];
      this.setRow(graph.phiI, graph.phiJ, sign);
      root.addSquare(row, 1 / psi);
      bend += graph.kappa / psi;
    }
    this.setRow(1 / x[i], -1 / x[j], 0);
    root.addSquare(row, Math.sqrt(bend));
    this.setRow(1 / x[i], 0, 0);
    root.addSquare(row, Math.sqrt(shape.weightI));
    this.setRow(0, 1 / x[j], 0);
    root.addSquare(row, Math.sqrt(shape.weightJ));
  }

  /** result := F'''(x)[p, q] */
  thirdDerivative(p: Triple, q: Triple, result: Triple): void {
    const { shape, x, graph, row } = this;
    const { i, j, k } = shape;
    const { kappa } = graph;
    const pi = p[i] / x[i];
    const pj = p[j] / x[j];
    const qi = q[i] / x[i];
    const qj = q[j] / x[j];
    const gp = pi - pj;
    const gq = qi - qj;
    // The gradient of kappa (g'p) (g'q), which is -phi'''[p, q].
    const thirdI = graph.kappaI * gp * gq - kappa * (pi * gq + qi * gp) / x[i];
    const thirdJ = graph.kappaJ * gp * gq + kappa * (pj * gq + qj * gp) / x[j];

    result[i] = -2 * shape.weightI * pi * qi / x[i];
    result[j] = -2 * shape.weightJ * pj * qj / x[j];
    result[k] = 0;
    for (const sign of shape.signs) {
      const psi = graph.phi + sign * x[k];
      this.setRow(graph.phiI, graph.phiJ, sign);
      const rateP = dot3(row, p) / psi;
      const rateQ = dot3(row, q) / psi;
      const alongGradient = -(2 * rateP * rateQ + kappa * gp * gq / psi) / psi;
      const alongG = -kappa * (gp * rateQ + gq * rateP) / psi;
      result[i] += alongGradient * graph.phiI + alongG / x[i] + thirdI / psi;
      result[j] += alongGradient * graph.phiJ - alongG / x[j] + thirdJ / psi;
      result[k] += alongGradient * sign;
    }
  }

  private setRow(atI: number, atJ: number, atK: number): void {
    const { row, shape } = this;
    row[shape.i] = atI;
    row[shape.j] = atJ;
    row[shape.k] = atK;
  }
}
