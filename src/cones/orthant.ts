import { zeros } from "../linalg/mod.ts";
import { Scale, type SymmetricCone } from "./cone.ts";

/** A product within this factor of its target is near enough. */
const NEAR = 10;

/** The nonnegative orthant, which always comes first. W = diag(d), with d = sqrt(s / z). */
export class Orthant implements SymmetricCone {
  readonly at = 0;
  readonly degree: number;
  readonly d: Float64Array;
  readonly inverseD: Float64Array;
  /** 1 / lambda, as products are cheaper than quotients. */
  private readonly inverseLambda: Float64Array;

  constructor(readonly size: number) {
    this.degree = size;
    this.d = zeros(size);
    this.inverseD = zeros(size);
    this.inverseLambda = zeros(size);
  }

  writeIdentity(e: Float64Array): void {
    e.fill(1, 0, this.size);
  }

  updateScaling(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean {
    const { size, d, inverseD, inverseLambda } = this;
    for (let i = 0; i < size; i++) {
      const root = Math.sqrt(s[i] * z[i]);
      lambda[i] = root;
      const inverse = 1 / root;
      if (!(s[i] > 0 && root > 0 && root < Infinity)) return false;
      inverseLambda[i] = inverse;
      d[i] = s[i] * inverse;
      inverseD[i] = z[i] * inverse;
    }
    return true;
  }

  scale(u: Float64Array, v: Float64Array, form: Scale): void {
    const factors = form === Scale.Transpose ? this.d : this.inverseD;
    for (let i = 0; i < factors.length; i++) v[i] = factors[i] * u[i];
  }

  linearize(
    lambda: Float64Array,
    target: number,
    weight: number,
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void {
    const { inverseLambda } = this;
    for (let i = 0; i < inverseLambda.length; i++) {
      q[i] = (target - weight * ds[i] * dz[i]) * inverseLambda[i] - lambda[i];
    }
  }

  /** Adds to q what brings each product s z, after steps of these lengths, near to the target. */
  drawIn(
    lambda: Float64Array,
    target: number,
    [primal, dual]: readonly [number, number],
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void {
    for (let i = 0; i < this.size; i++) {
      const product = (lambda[i] + primal * ds[i]) * (lambda[i] + dual * dz[i]);
      const wanted = Math.max(target / NEAR, Math.min(NEAR * target, product));
      q[i] += Math.max(-NEAR * target, wanted - product) / lambda[i];
    }
  }

  relativeRates(_: Float64Array, d: Float64Array, rates: Float64Array): number {
    const { inverseLambda } = this;
    let least = 0;
    for (let i = 0; i < inverseLambda.length; i++) {
      const rate = d[i] * inverseLambda[i];
      rates[i] = rate;
      if (rate < least) least = rate;
    }
    return least;
  }

  isInterior(u: Float64Array): boolean {
    return u.subarray(0, this.size).every((value) => value > 0);
  }

  spreadZeros(): void {
    // Any entries of an orthant may be zero.
  }

  envelope(): void {
    // The entries of an orthant are independent.
  }
}
