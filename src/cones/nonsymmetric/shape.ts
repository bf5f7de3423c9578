import type { Side } from "../cone.ts";

/** Three numbers: a point of a cone, a direction or a gradient. */
export type Triple = Float64Array;

/**
 * A cone in three dimensions that lies under the graph of a concave, homogeneous function phi of
 * two of the entries, x_i and x_j. Its barrier, of degree 3, is
 *
 *     F(x) = -sum over the signs of log(phi + sign x_k) - weightI log x_i - weightJ log x_j
 *
 * Being homogeneous, phi has the Hessian -kappa g g', where g = (1 / x_i, -1 / x_j).
 */
export interface ConeShape {
  readonly i: number;
  readonly j: number;
  readonly k: number;
  readonly signs: readonly number[];
  readonly weightI: number;
  readonly weightJ: number;
  /** The point e = -F'(e). */
  readonly centre: readonly number[];

  /** Sets `graph` for these values of x_i and x_j. */
  evaluate(xi: number, xj: number, graph: Graph): void;
  isInterior(a: number, b: number, c: number, side: Side): boolean;
  /** Whether an entry is zero while another, which only it makes room for, is not. */
  missesFace(a: number, b: number, c: number, side: Side): boolean;
  /** Sets x to the point of the cone at which -F'(x) = z, for z inside the dual cone. */
  shadowOf(z: Triple, x: Triple): void;
}

/** phi and kappa at a point, with their derivatives in x_i and x_j. */
export class Graph {
  phi = NaN;
  phiI = NaN;
  phiJ = NaN;
  kappa = NaN;
  kappaI = NaN;
  kappaJ = NaN;
}

/** Newton's method on the scalar equation for a shadow stops at a step of this relative size. */
export const LAST_NEWTON_STEP = 1e-8;
export const MOST_NEWTON_STEPS = 50;
