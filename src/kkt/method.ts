import { type LinearMap, zeros } from "../linalg/mod.ts";
import type { Hessian } from "./hessian.ts";

/** A vector of the KKT system, (x, y, z), with z split into its nonlinear and cone parts. */
export class Stacked {
  readonly all: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly znl: Float64Array;
  readonly zl: Float64Array;

  constructor(n: number, equalities: number, nonlinear: number, coneRows: number) {
    const { buffer, byteOffset } = this.all = zeros(n + equalities + nonlinear + coneRows);
    const y = byteOffset + 8 * n;
    const z = y + 8 * equalities;
    this.x = new Float64Array(buffer, byteOffset, n);
    this.y = new Float64Array(buffer, y, equalities);
    this.z = new Float64Array(buffer, z, nonlinear + coneRows);
    this.znl = coneRows === 0 ? this.z : new Float64Array(buffer, z, nonlinear);
    this.zl = nonlinear === 0 ? this.z : new Float64Array(buffer, z + 8 * nonlinear, coneRows);
  }

  /** A zero vector of the same shape. */
  blank(): Stacked {
    return new Stacked(this.x.length, this.y.length, this.znl.length, this.zl.length);
  }
}

/** The parts of the KKT matrix that change from one iteration to the next, W aside. */
export interface Linearization {
  readonly point: Stacked;
  readonly jacobian: LinearMap;
  readonly hessian: Hessian;
  /** Added to the diagonal of H. */
  readonly damping: Float64Array;
  /** The least size of each pivot. Raising a pivot is an error that refinement removes. */
  readonly floors: Stacked;
}

/**
 * A solver for
 *
 *     [ H   A'   M'   ] [ux]   [bx]
 *     [ A   0    0    ] [uy] = [by]      M = the Jacobian stacked on G
 *     [ M   0   -W'W  ] [uz]   [bz]
 *
 * that takes W from the cone it was made with.
 */
export interface KktMethod {
  /** Whether `damping` and `floors` are honoured. */
  readonly regularizes: boolean;
  /** Whether the last factorisation met a pivot of clearly the wrong sign. */
  readonly sawWrongInertia: boolean;
  /** The work of one factorisation, in solves. */
  readonly factorCost: number;
  factor(at: Linearization): void;
  /** Overwrites (bx, by, bz) with (ux, uy, W uz). */
  solve(b: Stacked): void;
}
