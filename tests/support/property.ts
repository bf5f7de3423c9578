import fc from "fast-check";
import { Random } from "../../bench/random.ts";

export { fc, Random };

/** Checks a property on seeded inputs, handing it a generator for the bulk of its data. */
export function forAll<T>(
  shape: fc.Arbitrary<T>,
  numRuns: number,
  check: (shape: T, random: Random) => void,
) {
  fc.assert(
    fc.property(shape, fc.integer(), (drawn, seed) => void check(drawn, new Random(seed))),
    { seed: 20261220, numRuns },
  );
}
