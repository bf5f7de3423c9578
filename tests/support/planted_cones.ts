// Small cone programs of whole numbers, built backwards from an optimum or from a certificate.

import { fill, inner, plus, product, range, times, transpose, transposeTimes } from "./naive.ts";
import { fc, type Random } from "./property.ts";

export const SHAPES = fc.record({
  status: fc.constantFrom("optimal", "optimal", "optimal", "infeasible", "unbounded"),
  n: fc.integer({ min: 2, max: 7 }),
  isQuadratic: fc.boolean(),
  cone: fc.constantFrom("none", "none", "q", "s", "e", "p"),
}, { noNullPrototype: true });

type Shape = typeof SHAPES extends fc.Arbitrary<infer Drawn> ? Drawn : never;
export type Planted = ReturnType<typeof plantedCone>;

/**
 * For each cone: a slack and a multiplier on the boundaries with s'z = 0, and points inside both.
 */
const CONES = {
  none: { s: [], z: [], inside: [], dualInside: [] },
  q: { s: [5, 3, 4], z: [5, -3, -4], inside: [2, 1, 0], dualInside: [3, 1, 1] },
  s: { s: [1, 2, 2, 4], z: [4, -2, -2, 1], inside: [2, 1, 1, 2], dualInside: [3, 1, 1, 1] },
  e: { s: [0, 1, 1], z: [-1, -1, 1], inside: [-1, 1, 1], dualInside: [-1, 1, 1] },
  p: { s: [4, 1, 2], z: [1, 4, -4], inside: [2, 2, 1], dualInside: [1, 1, 1] },
};

export function plantedCone({ status, n, isQuadratic, cone }: Shape, random: Random) {
  const whole = (most: number) => random.below(2 * most + 1) - most;
  const curved = CONES[cone];
  const l = 1 + random.below(2 * n);
  const x = range(n).map(() => whole(5));
  const A = fill(random.below(n - 1), n, () => whole(3));
  const G = fill(l + curved.s.length, n, () => whole(4));
  if (cone === "s") G[l + 2] = G[l + 1];
  const F = fill(1 + random.below(n), n, () => whole(2));
  const y = A.map(() => whole(3));
  // A row binds with a price, has room, or only touches.
  const roles = range(l).map(() => random.below(5));
  let s = [...roles.map((role) => role > 2 ? 1 + random.below(5) : 0), ...curved.s];
  const z = [...roles.map((role) => role < 2 ? 1 + random.below(5) : 0), ...curved.z];
  const ones = range(l).map(() => 1);

  if (status === "infeasible") {
    // The first row cancels the others, with a right side that is too small.
    const weights = [...ones, ...curved.dualInside];
    G[0] = plus(G[0], plus(transposeTimes(G, weights, n), transposeTimes(A, y, n)), -1);
    s = [...ones, ...curved.inside].map((value) => -value);
  }
  if (status === "unbounded") {
    // The last variable is a ray, and x is inside the cone.
    s = [...ones, ...curved.inside];
    for (const [i, row] of G.entries()) row[n - 1] = -s[i];
    for (const row of [...A, ...F]) row[n - 1] = 0;
  }

  const P = isQuadratic ? product(transpose(F, n), F, n) : undefined;
  const slope = plus(transposeTimes(G, z, n), transposeTimes(A, y, n)).map((value) => -value);
  const c = P ? plus(slope, times(P, x), -1) : slope;
  if (status === "unbounded") c[n - 1] = -1;
  const dims = {
    l,
    q: cone === "q" ? [3] : [],
    s: cone === "s" ? [2] : [],
    e: cone === "e" ? 1 : 0,
    p: cone === "p" ? [0.5] : [],
  };
  return {
    problem: { kind: "cone" as const, c, P, G, h: plus(times(G, x), s), dims, A, b: times(A, x) },
    status,
    x,
    objective: inner(c, x) + (P ? inner(x, times(P, x)) / 2 : 0),
  };
}
