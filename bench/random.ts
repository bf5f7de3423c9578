/** A seeded generator, so that every run and every peer sees the same data. */
export class Random {
  constructor(private state: number) {}

  /** Uniform on [low, high), from a Weyl sequence through an integer hash. */
  uniform(low: number = 0, high: number = 1): number {
    let bits = (this.state + 0x9e3779b9) | 0;
    this.state = bits;
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return low + (high - low) * ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** A whole number from 0 up to `end`. */
  below(end: number): number {
    return Math.floor(this.uniform(0, end));
  }

  normals(length: number): Float64Array {
    return Float64Array.from({ length }, () => this.normal());
  }

  uniforms(length: number, low: number = 0, high: number = 1): Float64Array {
    return Float64Array.from({ length }, () => this.uniform(low, high));
  }
}
