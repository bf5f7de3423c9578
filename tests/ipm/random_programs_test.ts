// A seeded search over small programs that meet a known point, in units up to 1e10 apart. Many have
// no interior, and a fifth have no optimum.

import { solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import {
  inner,
  norm,
  plus,
  product,
  range,
  type Rows,
  times,
  transpose,
} from "../support/naive.ts";
import { Random } from "../support/property.ts";

function draw(seed: number) {
  const random = new Random(seed);
  const pick = <T>(...choices: T[]) => choices[random.below(choices.length)];
  const n = 1 + random.below(pick(8, 8, 8, 40));
  const [density, spread, isWhole] = [pick(0.2, 0.5, 1), pick(0, 2, 5), pick(true, false)];
  const number = () => isWhole ? random.below(7) - 3 : random.normal();
  const unit = () => 10 ** random.uniform(-spread, spread);
  const X = range(n).map(unit);
  const x = X.map((size) => pick(0, 1, 1) * Math.abs(number()) * size);
  const row = (factor: number) =>
    X.map((size) => random.uniform() < density ? factor * number() / size : 0);
  const rows = (count: number) => range(count).map(() => row(unit()));

  const A = rows(random.below(1 + n / 2));
  const G = rows(1 + random.below(2 * n + 2));
  const h = G.map((g) => inner(g, x) + pick(0, 1, 1) * norm(g.map((entry, j) => entry * X[j])));
  const bounds = pick(0, 1, 1, 2);
  for (const j of range(n)) {
    for (const [sign, bound] of [[-1, 0], [1, 10 * X[j]]].slice(0, bounds)) {
      G.push(range(n).map((k) => k === j ? sign : 0));
      h.push(bound);
    }
  }
  const dims = { l: h.length, q: range(pick(0, 0, 2)).map(() => 2 + random.below(4)) };
  for (const size of dims.q) {
    const tail = range(size - 1).map(number);
    for (const slack of [norm(tail) + pick(1, 0.01), ...tail]) {
      G.push(row(1));
      h.push(inner(G.at(-1)!, x) + slack);
    }
  }
  const F = range(pick(0, 1 + random.below(n))).map(() => row(1));
  const c = X.map((size) => number() / size);
  const objective = (u: ArrayLike<number>) => inner(c, u) + norm(times(F, u)) ** 2 / 2;
  const problem = {
    kind: "cone" as const,
    ...{ c, G, h, dims },
    ...A.length > 0 && { A, b: times(A, x) },
    ...F.length > 0 && { P: product(transpose(F, n), F, n) },
  };
  return { problem, F, A, x, objective };
}

/** Each entry of M u - rhs, as a fraction of its terms. */
function misses(M: Rows, u: ArrayLike<number>, rhs = M.map(() => 0), least = 0): number[] {
  const sizes = Array.from(u, Math.abs);
  return plus(times(M, u), rhs, -1).map((miss, i) =>
    miss && miss / (least + Math.abs(rhs[i]) + inner(M[i].map(Math.abs), sizes))
  );
}

function check(seed: number): void {
  const { problem, F, A, x, objective } = draw(seed);
  const { c, G, h, b, dims: { l } } = problem;
  const { status, ray, x: found, message } = solve(problem);
  const label = `seed ${seed}: ${message}`;
  assert.ok(status === "optimal" || status === "unbounded", label);
  assert.ok(misses(G, found, h, 1).slice(0, l).every((miss) => miss <= 1e-6), label);
  assert.ok(misses(A, found, b, 1).every((miss) => Math.abs(miss) <= 1e-6), label);
  if (!ray) {
    return assert.ok(objective(found) <= objective(x) + 1e-5 * (1 + Math.abs(objective(x))), label);
  }
  assert.ok(inner(c, ray) < 0 && misses(G, ray).slice(0, l).every((miss) => miss <= 1e-12), label);
  assert.ok(misses([...A, ...F], ray).every((miss) => Math.abs(miss) <= 1e-6), label);
}

Deno.test("a program that has a feasible point gets an optimum or a ray", () => {
  for (let seed = 1; seed <= 1500; seed++) check(seed);
  // Rays beside a variable that presolve fixes, and rays of a quadratic that one step runs far
  // along.
  for (const seed of [8522, 9477, 12798, 14746, 18044, 18704, 22448, 32561, 38085]) check(seed);
});
