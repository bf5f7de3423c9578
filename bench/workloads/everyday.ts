// The small linear and quadratic programs that web applications solve.

import type { Triplets } from "../../mod.ts";
import type { SparseCone } from "../peers/symmetric_cones.ts";
import { Random } from "../random.ts";
import { Rows } from "./workload.ts";

export function everydayPrograms(): [string, SparseCone][] {
  return [
    ["diet, 5 by 8", diet(5, 8)],
    ["diet, 20 by 60", diet(20, 60)],
    ["transport, 4 by 6", transport(4, 6)],
    ["transport, 15 by 25", transport(15, 25)],
    ["battery, 24 slots", battery(24)],
    ["battery, 96 slots", battery(96)],
    ["portfolio of 10", portfolio(10)],
    ["portfolio of 30", portfolio(30)],
    ["portfolio of 100", portfolio(100)],
    ["isotonic fit of 60", isotonic(60)],
    ["polytope, 60 by 20", polytope(60, 20)],
  ];
}

type Entry = [column: number, value: number];

function list<T>(length: number, item: (k: number) => T): T[] {
  return Array.from({ length }, (_, k) => item(k));
}

/** Rows for 0 <= x <= high. */
function bounds(n: number, high: number = Infinity): Rows {
  const G = new Rows(n);
  for (let j = 0; j < n; j++) G.add(0, [j, -1]);
  for (let j = 0; j < n && high < Infinity; j++) G.add(high, [j, 1]);
  return G;
}

function program(c: number[], G: Rows, A: Rows = new Rows(c.length), P?: Triplets): SparseCone {
  return { kind: "cone", c, P, G, h: G.rhs, A, b: A.rhs };
}

/** The lower triangle of a covariance with this many factors. */
function covariance(n: number, factors: number, random: Random): Triplets {
  const loadings = list(n, () => random.normals(factors));
  const P = new Rows(n);
  for (let i = 0; i < n; i++) {
    const shared = (j: number): number =>
      loadings[i].reduce((sum, u, k) => sum + u * loadings[j][k], 0) / factors;
    P.add(0, ...list(i + 1, (j): Entry => [j, 0.2 * shared(j) + (i === j ? 0.08 : 0)]));
  }
  return P;
}

function diet(needs: number, foods: number): SparseCone {
  const random = new Random(foods);
  const G = bounds(foods, 6);
  for (let i = 0; i < needs; i++) {
    const contents = list(foods, (j): Entry => [j, -random.uniform(0, 10)]);
    G.add(-random.uniform(20, 50), ...contents.filter(() => random.uniform() < 0.6));
  }
  return program([...random.uniforms(foods, 1, 5)], G);
}

function transport(m: number, n: number): SparseCone {
  const random = new Random(n);
  const [G, A] = [bounds(m * n), new Rows(m * n)];
  for (let i = 0; i < m; i++) {
    G.add(random.uniform(20, 30) * n / m, ...list(n, (j): Entry => [i * n + j, 1]));
  }
  for (let j = 0; j < n; j++) {
    A.add(random.uniform(10, 20), ...list(m, (i): Entry => [i * n + j, 1]));
  }
  return program([...random.uniforms(m * n, 1, 10)], G, A);
}

/** The charge, the discharge and the level in each slot. */
function battery(slots: number): SparseCone {
  const random = new Random(slots);
  const price = list(slots, (t) => 30 + 15 * Math.sin(12.6 * t / slots) + 3 * random.normal());
  const A = new Rows(3 * slots);
  for (let t = 0; t < slots; t++) {
    const before: Entry[] = t > 0 ? [[2 * slots + t - 1, -1]] : [];
    A.add(t > 0 ? 0 : 0.5, [t, -0.2], [slots + t, 0.23], ...before, [2 * slots + t, 1]);
  }
  const c = [...price, ...price.map((p) => -p), ...price.map(() => 0)];
  return program(c, bounds(3 * slots, 1), A);
}

function portfolio(n: number): SparseCone {
  const random = new Random(n);
  const A = new Rows(n);
  A.add(1, ...list(n, (j): Entry => [j, 1]));
  const c = list(n, () => -0.05 - 0.03 * random.normal());
  return program(c, bounds(n, 0.3), A, covariance(n, 20, random));
}

function isotonic(n: number): SparseCone {
  const random = new Random(n);
  const [G, P] = [new Rows(n), new Rows(n)];
  for (let j = 0; j < n; j++) P.add(0, [j, 1]);
  for (let j = 1; j < n; j++) G.add(0, [j - 1, 1], [j, -1]);
  return program(list(n, (j) => -j / 10 - random.normal()), G, undefined, P);
}

function polytope(m: number, n: number): SparseCone {
  const random = new Random(m);
  const G = new Rows(n);
  for (let i = 0; i < m; i++) {
    G.add(random.uniform(1, 2), ...list(n, (j): Entry => [j, random.normal()]));
  }
  return program(list(n, () => random.normal()), G, undefined, covariance(n, n, random));
}
