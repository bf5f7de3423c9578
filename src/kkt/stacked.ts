import { zeros } from "../linalg/mod.ts";

/** A vector of the KKT system, (x, y, z), with z split into its nonlinear and cone parts. */
export class Stacked {
  /** The whole vector. The parts below are views of it. */
  readonly all: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly znl: Float64Array;
  readonly zl: Float64Array;

  constructor(n: number, equalities: number, nonlinear: number, coneRows: number) {
    this.all = zeros(n + equalities + nonlinear + coneRows);
    const { buffer, byteOffset } = this.all;
    const yAt = byteOffset + Float64Array.BYTES_PER_ELEMENT * n;
    const zAt = yAt + Float64Array.BYTES_PER_ELEMENT * equalities;
    const zlAt = zAt + Float64Array.BYTES_PER_ELEMENT * nonlinear;

    this.x = new Float64Array(buffer, byteOffset, n);
    this.y = new Float64Array(buffer, yAt, equalities);
    this.z = new Float64Array(buffer, zAt, nonlinear + coneRows);
    this.znl = coneRows === 0 ? this.z : new Float64Array(buffer, zAt, nonlinear);
    this.zl = nonlinear === 0 ? this.z : new Float64Array(buffer, zlAt, coneRows);
  }

  /** A zero vector of the same shape. */
  blank(): Stacked {
    return new Stacked(this.x.length, this.y.length, this.znl.length, this.zl.length);
  }
}
