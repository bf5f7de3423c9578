import { zeros } from "../../linalg/mod.ts";
import type { Triple } from "./shape.ts";

/** An upper triangular matrix R of order 3, which holds R'R as a sum of squares. */
export class Triangle {
  /** By rows, with the zeros below the diagonal. */
  private readonly r = zeros(9);

  /** Whether R is invertible and finite. */
  get isSound(): boolean {
    const { r } = this;
    return r[0] > 0 && r[4] > 0 && r[8] > 0 &&
      Number.isFinite(r[0] + r[1] + r[2] + r[4] + r[5] + r[8]);
  }

  clear(): void {
    for (let k = 0; k < 9; k++) this.r[k] = 0;
  }

  /**
   * R'R += weight^2 u u', by Givens rotations, which do not square the conditioning. u is spent.
   */
  addSquare(u: Triple, weight: number): void {
    const { r } = this;
    for (let j = 0; j < 3; j++) u[j] *= weight;
    for (let i = 0; i < 3; i++) {
      if (u[i] === 0) continue;
      const length = Math.sqrt(r[4 * i] * r[4 * i] + u[i] * u[i]);
      const cosine = r[4 * i] / length;
      const sine = u[i] / length;
      for (let j = i; j < 3; j++) {
        const upper = r[3 * i + j];
        r[3 * i + j] = cosine * upper + sine * u[j];
        u[j] = cosine * u[j] - sine * upper;
      }
    }
  }

  /** u := R u */
  multiply(u: Triple): void {
    const { r } = this;
    u[0] = r[0] * u[0] + r[1] * u[1] + r[2] * u[2];
    u[1] = r[4] * u[1] + r[5] * u[2];
    u[2] *= r[8];
  }

  /** u := R'u */
  multiplyTransposed(u: Triple): void {
    const { r } = this;
    u[2] = r[2] * u[0] + r[5] * u[1] + r[8] * u[2];
    u[1] = r[1] * u[0] + r[4] * u[1];
    u[0] *= r[0];
  }

  /** u := R^-1 u */
  solve(u: Triple): void {
    const { r } = this;
    u[2] /= r[8];
    u[1] = (u[1] - r[5] * u[2]) / r[4];
    u[0] = (u[0] - r[1] * u[1] - r[2] * u[2]) / r[0];
  }

  /** u := R^-T u */
  solveTransposed(u: Triple): void {
    const { r } = this;
    u[0] /= r[0];
    u[1] = (u[1] - r[1] * u[0]) / r[4];
    u[2] = (u[2] - r[2] * u[0] - r[5] * u[1]) / r[8];
  }
}

export function dot3(u: Triple, v: Triple): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

/** w := u x v */
export function cross(u: Triple, v: Triple, w: Triple): void {
  w[0] = u[1] * v[2] - u[2] * v[1];
  w[1] = u[2] * v[0] - u[0] * v[2];
  w[2] = u[0] * v[1] - u[1] * v[0];
}

/** v := factor times the three entries of u from `at`. */
export function load(u: Float64Array, at: number, v: Triple, factor: number = 1): void {
  for (let k = 0; k < 3; k++) v[k] = factor * u[at + k];
}
