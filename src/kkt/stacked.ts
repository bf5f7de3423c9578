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
    const rows = nonlinear + coneRows;
    this.all = zeros(n + equalities + rows);
    const { buffer, byteOffset } = this.all;
    const yAt = byteOffset + Float64Array.BYTES_PER_ELEMENT * n;
    const zAt = yAt + Float64Array.BYTES_PER_ELEMENT * equalities;
    const zlAt = zAt + Float64Array.BYTES_PER_ELEMENT * nonlinear;

    // A view is made only where it must be, as small solves spend much of their time on that.
    this.x = equalities + rows === 0 ? this.all : view(buffer, byteOffset, n);
    this.y = view(buffer, yAt, equalities);
    this.z = view(buffer, zAt, rows);
    this.znl = coneRows === 0 ? this.z : view(buffer, zAt, nonlinear);
    this.zl = nonlinear === 0 ? this.z : view(buffer, zlAt, coneRows);
  }

  copy(): Stacked {
    const copy = this.blank();
    copy.all.set(this.all);
    return copy;
  }

  /** A zero vector of the same shape. */
  blank(): Stacked {
    return new Stacked(this.x.length, this.y.length, this.znl.length, this.zl.length);
  }
}

function view(buffer: ArrayBufferLike, byteOffset: number, length: number): Float64Array {
  return length === 0 ? zeros(0) : new Float64Array(buffer, byteOffset, length);
}
