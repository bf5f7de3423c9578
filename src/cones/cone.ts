/** An orthant of size `l`, second-order cones of sizes `q` and semidefinite cones of orders `s`. */
export interface ConeSizes {
  readonly l: number;
  readonly q: readonly number[];
  readonly s: readonly number[];
}

/** Which form of the scaling W to apply. */
export const Scale = { Transpose: 0, Inverse: 1, InverseTranspose: 2 } as const;
export type Scale = typeof Scale[keyof typeof Scale];

/**
 * A symmetric cone with its Nesterov-Todd scaling W, for which W z = W^-T s = lambda. Each cone
 * works on entries `at` up to `at + size` of the vectors that it is given.
 */
export interface Cone {
  readonly at: number;
  readonly size: number;
  /** The parameter of the barrier: s'z = degree * mu on the central path. */
  readonly degree: number;

  /** Writes the identity element into a zeroed vector. */
  writeIdentity(e: Float64Array): void;

  /** Computes W and lambda. False unless both s and z are interior. */
  updateScaling(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean;

  /** v := W'u, W^-1 u or W^-T u. v may be u. */
  scale(u: Float64Array, v: Float64Array, form: Scale): void;

  /**
   * Solves lambda o q = target e - lambda o lambda - weight (ds o dz) for q, where o is the cone's
   * Jordan product. The scaled steps towards the centre at `target` must add up to q.
   */
  linearize(
    lambda: Float64Array,
    target: number,
    weight: number,
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void;

  /**
   * Writes the eigenvalues of the scaled step d relative to lambda, leaving other entries alone.
   * lambda + alpha d is interior while every 1 + alpha rate is positive, and the barrier falls by
   * the sum of their logarithms.
   */
  relativeRates(lambda: Float64Array, d: Float64Array, rates: Float64Array): void;

  /**
   * Raises nonnegative sizes, one for each entry, to what the cone's other entries make natural.
   */
  envelope(sizes: Float64Array): void;
}
