// Random problems built backwards from a chosen primal-dual optimum.

import {
  fill,
  inner,
  norm,
  orthogonal,
  plus,
  product,
  randomRows,
  range,
  type Rows,
  times,
  transpose,
  transposeTimes,
} from "./naive.ts";
import { fc, type Random } from "./property.ts";
import { ball, callback, identity, sumOf, type Term } from "./terms.ts";

const sizes = (min: number, max: number) => fc.array(fc.integer({ min, max }), { maxLength: 2 });

export const SHAPES = fc.record({
  n: fc.integer({ min: 1, max: 7 }),
  m: fc.nat(3),
  p: fc.nat(2),
  dims: fc.record({ l: fc.nat(5), q: sizes(1, 5), s: sizes(0, 4) }),
});

export type Shape = typeof SHAPES extends fc.Arbitrary<infer T> ? T : never;

/** A slack and a multiplier in the cone, with a zero inner product and a sum inside it. */
function complementaryPair(random: Random, { l, q, s }: Shape["dims"]) {
  const split = (): [number, number] =>
    random.uniform() < 0.5 ? [random.uniform(0.5, 2), 0] : [0, random.uniform(0.5, 2)];
  const pairs = range(l).map(split);
  for (const size of q) {
    const raw = random.normals(size - 1);
    const unit = [...raw].map((value) => value / norm(raw));
    const low = split();
    const high = size > 1 ? split() : low;
    pairs.push(
      [low[0] + high[0], low[1] + high[1]],
      ...unit.map((u): [number, number] => [u * (high[0] - low[0]), u * (high[1] - low[1])]),
    );
  }
  for (const order of s) {
    const Q = orthogonal(random, order);
    const spectrum = range(order).map(split);
    const [S, Z] = [0, 1].map((side) =>
      product(transpose(Q), Q.map((row, k) => row.map((value) => value * spectrum[k][side]))).flat()
    );
    pairs.push(...S.map((value, k): [number, number] => [value, Z[k]]));
  }
  return { slack: pairs.map(([value]) => value), multiplier: pairs.map(([, value]) => value) };
}

/** Rows for G whose semidefinite blocks are symmetric. */
function coneRows(random: Random, n: number, { l, q, s }: Shape["dims"], density: number): Rows {
  const blocks = s.flatMap((order) => {
    const rows = randomRows(random, order * order, n, density);
    return fill(order, order, (i, j) => Math.max(i, j) + order * Math.min(i, j)).flat().map((k) =>
      rows[k]
    );
  });
  return [...randomRows(random, q.reduce((sum, size) => sum + size, l), n, density), ...blocks];
}

const shifted = (term: Term, constant: number, slope?: number[]): Term => (x) => {
  const at = term(x)!;
  return {
    f: at.f + constant + (slope ? inner(slope, x) : 0),
    g: slope ? plus(at.g, slope) : at.g,
    H: at.H,
  };
};

/** A cp problem whose objective is strictly convex, so that x is its only solution. */
export function plant({ n, m, p, dims }: Shape, random: Random, density = 1) {
  const x = [...random.normals(n)];
  const { slack, multiplier } = complementaryPair(random, dims);
  const nonlinear = complementaryPair(random, { l: m, q: [], s: [] });
  const G = coneRows(random, n, dims, density);
  const A = randomRows(random, Math.min(p, n - 1), n, density);
  const y = random.normals(A.length);
  const constraints = range(m).map((k) => {
    const term = k % 2 === 0 ? ball([...random.normals(n)], 0) : sumOf(
      randomRows(random, 2, n, density),
      (u) => [Math.exp(u / 2), Math.exp(u / 2) / 2, Math.exp(u / 2) / 4],
    );
    return shifted(term, -term(x)!.f - nonlinear.slack[k]);
  });
  const pull = transposeTimes([...constraints.map((term) => term(x)!.g), ...G, ...A], [
    ...nonlinear.multiplier,
    ...multiplier,
    ...y,
  ], n);
  const bowl = sumOf(
    identity(n),
    (u) => [u * u + Math.hypot(1, u), 2 * u + u / Math.hypot(1, u), 2 + Math.hypot(1, u) ** -3],
  );
  const objective = shifted(bowl, 0, plus(bowl(x)!.g, pull).map((value) => -value));
  const c = pull.map((value) => -value);
  const linear = {
    x0: Array<number>(n).fill(0),
    G,
    h: plus(times(G, x), slack),
    dims,
    A,
    b: times(A, x),
  };
  return {
    x,
    forCp: { ...linear, F: callback(objective, ...constraints) },
    objective: objective(x)!.f,
    forCpl: { ...linear, c, F: m > 0 ? callback(...constraints) : undefined },
    cost: inner(c, x),
  };
}
