/** The cones, in the order of their rows. */
export interface ConeSizes {
  /** The size of the orthant. */
  readonly l: number;
  /** The sizes of the second-order cones. */
  readonly q: readonly number[];
  /** The orders of the semidefinite cones. */
  readonly s: readonly number[];
  /** The number of exponential cones. */
  readonly e: number;
  /** The exponents of the power cones. */
  readonly p: readonly number[];
}

/** An orthant alone. */
export function orthantOf(size: number): ConeSizes {
  return { l: size, q: [], s: [], e: 0, p: [] };
}

/** The number of rows of each cone after the orthant. */
export function curvedSizes({ q, s, e, p }: ConeSizes): number[] {
  const sizes = [...q];
  for (const order of s) sizes.push(order * order);
  for (let k = 0; k < e + p.length; k++) sizes.push(3);
  return sizes;
}

/** The number of rows that the cones take up. */
export function coneLength({ l, q, s, e, p }: ConeSizes): number {
  let length = l + 3 * (e + p.length);
  for (const size of q) length += size;
  for (const order of s) length += order * order;
  return length;
}

/** Which form of the scaling W to apply. */
export const enum Scale {
  Transpose = 0,
  Inverse = 1,
  InverseTranspose = 2,
}

/** Slacks lie in a cone itself, and multipliers in its dual. */
export type Side = "primal" | "dual";

/**
 * A cone with its scaling W, for which W z = W^-T s = lambda. Each cone
 * works on entries `at` up to `at + size` of the vectors that it is given.
 */
export interface Cone {
  readonly at: number;
  readonly size: number;
  /** The parameter of the barrier: s'z = degree * mu on the central path. */
  readonly degree: number;

  /** Writes the identity element into a zeroed vector. */
  writeIdentity(e: Float64Array): void;

  isInterior(u: Float64Array, side: Side): boolean;

  /** Computes W and lambda. False unless both s and z are interior. */
  updateScaling(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean;

  /** v := W'u, W^-1 u or W^-T u. v may be u. */
  scale(u: Float64Array, v: Float64Array, form: Scale): void;

  /**
   * Solves lambda o q = target e - lambda o lambda - weight (ds o dz) for q, where o is the cone's
   * Jordan product, or its counterpart in a cone that has none. The scaled steps towards the centre
   * at `target` must add up to q.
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
   * Raises nonnegative sizes, one for each entry, to what the cone's other entries make natural.
   */
  envelope(sizes: Float64Array): void;

  /**
   * Given marks on the entries of a multiplier that are to be set to zero, marks a set of entries
   * whose zeroing keeps it in the dual cone.
   */
  spreadZeros(isZero: Int32Array): void;
}

/** A cone that is its own dual. Its scaling is that of Nesterov and Todd. */
export interface SymmetricCone extends Cone {
  /**
   * Writes the eigenvalues of the scaled step d relative to lambda, leaving other entries alone.
   * lambda + alpha d is interior while every 1 + alpha rate is positive, and the barrier falls by
   * the sum of their logarithms. Returns the least, if that is negative.
   */
  relativeRates(lambda: Float64Array, d: Float64Array, rates: Float64Array): number;
}
