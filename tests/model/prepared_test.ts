// A prepared model gives what a fresh solve gives, whatever has been changed.

import { compile, type Model, ModelError, type ModelResult, type Params } from "../../mod.ts";
import { CompiledModel, readModelOptions } from "../../src/model/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { randomExpression } from "../support/expressions.ts";
import { range } from "../support/naive.ts";
import { fc, forAll, type Random } from "../support/property.ts";

/** Mostly a small step, and sometimes zero, one, the other sign or another magnitude. */
function moved(value: number, random: Random): number {
  const jumps = [0, 1, -value, 30 * value, random.normal()];
  return jumps[random.below(4 * jumps.length)] ?? (value || 1) * (1 + 0.1 * random.normal());
}

function outcomeOf(solve: () => ModelResult): ModelResult | string {
  try {
    return solve();
  } catch (error) {
    if (error instanceof ModelError || error instanceof TypeError) return error.message;
    throw error;
  }
}

/** Makes random changes, and counts what came of them. */
function walk(
  model: Model,
  first: Params,
  change: (params: Params) => Params,
  seen: Record<string, number>,
  what: string,
) {
  const prepared = model.prepare(first);
  let params = first;
  for (let step = 0; step < 12; step++) {
    const changes = step === 0 ? {} : change(params);
    const fresh = outcomeOf(() => model.solve({ ...params, ...changes }));
    const again = outcomeOf(() => prepared.solve(changes));
    const context = `${what} with ${JSON.stringify({ ...params, ...changes })}`;
    const kind = typeof fresh === "string" ? "error" : fresh.status;
    seen[kind] = (seen[kind] ?? 0) + 1;
    if (typeof fresh === "string" || typeof again === "string") {
      assert.equal(again, fresh, context);
      continue;
    }
    params = { ...params, ...changes };
    // A start near the optimum may settle what a cold solve cannot.
    if (fresh.status === "unknown") continue;
    assert.equal(again.status, fresh.status, context);
    if (fresh.status === "optimal") assertClose(again.objective, fresh.objective, 1e-5, context);
  }
}

const MODELS = [
  "nonnegative x[n]; minimize c @ x; A @ x >= b; x <= k",
  "variable x[n]; minimize c @ x; A @ x == b; x >= -k",
  "variable x[n]; minimize sumsq(A @ x - b) + k*norm(x, 1) + c @ x; -3 <= x <= 3",
  "nonnegative x[n]; maximize c @ x - k*quadform(x, A' @ A); sum(x) == b[0]",
  "variable x[n]; minimize norm(A @ x - b) + sum(huber(x - c, k)); sum(x) <= k",
  "positive x[n]; minimize sum(c/x) + sum(x)^k; A @ x <= b",
  "variable x[n]; maximize sum(c*log(x)) - sum(exp(k*x))/10; A @ x <= b; x <= 2",
  "variable x[n]; minimize sum(softplus(c*x)) + sumsq(x)/k; x[j] >= b[0] for j in 0:n if c[j] > 1",
  "variable x[n]; minimize c @ x; sumsq(A @ x) + sumsq(x) <= k",
];

Deno.test("a prepared model follows changes of value, sign and size, conflicts and errors", () => {
  const seen: Record<string, number> = {};
  forAll(fc.constantFrom(...MODELS), 150, (text, random) => {
    const model = compile(`param A[m, n], b[m], c[n], k = 1; ${text}`);
    const positives = (length: number) => [...random.uniforms(length, 0.5, 2)];
    function draw(m: number, n: number) {
      return { A: range(m).map(() => positives(n)), b: positives(m), c: positives(n) };
    }
    const nudge = (value: unknown): never =>
      (Array.isArray(value)
        ? value.map((item) => random.below(2) ? nudge(item) : item)
        : moved(value as number, random)) as never;

    walk(
      model,
      { ...draw(2, 3), k: 1.5 },
      (params) => {
        const name = ["A", "b", "c", "k", "k", "b"][random.below(6)];
        const rare = [draw(1 + random.below(3), 2 + random.below(3)), { b: [1, 2, 3, 4] }, {
          k: NaN,
        }];
        return rare[random.below(30)] ?? { [name]: nudge(params[name]) };
      },
      seen,
      text,
    );
  });
  for (const kind of ["optimal", "infeasible", "error"]) {
    assert.ok(seen[kind] > 30, JSON.stringify(seen));
  }
});

Deno.test("a prepared model follows its params through any expression", () => {
  const seen: Record<string, number> = {};
  forAll(fc.constantFrom("minimize", "maximize"), 900, (sense, random) => {
    const { text } = randomExpression(random, 1 + random.below(2));
    if (!/\b[pw]\b/.test(text)) return;
    const source = `param p, w[2]; variable x, y; nonnegative a, b
      ${sense} ${text} + 0.3*x - 0.2*y + 0.25*a - 0.35*b
      -2 <= [x, y] <= 2; 0.1 <= [a, b] <= 2`;
    const first = { p: 0.8, w: [0.6, 1.3] };
    const model = compile(source);
    if (typeof outcomeOf(() => model.solve(first)) === "string") return;
    walk(
      model,
      first,
      ({ p, w }) =>
        random.below(2)
          ? { p: moved(p as number, random) }
          : { w: (w as number[]).map((entry) => moved(entry, random)) },
      seen,
      source,
    );
  });
  assert.ok(seen.optimal > 1000 && seen.error > 10, JSON.stringify(seen));
});

Deno.test("a change of numbers alone is not lowered again, and takes few iterations", () => {
  const source = `param target[n], cap = 1; variable x[n]
    minimize sumsq(x - target); x <= cap`;
  const prepared = new CompiledModel(source, new Budget()).prepare(
    { target: [0, 2] },
    readModelOptions(),
  );
  prepared.solve();
  prepared.solve({ target: [0.1, 2] });

  const { reserve } = Budget.prototype;
  const purposes = new Set<string>();
  Budget.prototype.reserve = (_, what) => void purposes.add(what);
  try {
    const { values, iterations, sensitivities } = prepared.solve({ target: [0.5, 3], cap: 2 });
    assert.deepEqual([values.x, iterations, sensitivities.cap], [[0.5, 2], 0, -2]);
  } finally {
    Budget.prototype.reserve = reserve;
  }
  assert.ok(!purposes.has("its matrices"), [...purposes].join());
});

Deno.test("a later solve alters no earlier result, and the caller may reuse its arrays", () => {
  const target = new Float64Array([1, 2]);
  const prepared = compile("param target[n]; variable x[n]; minimize sumsq(x - target)")
    .prepare({ target });
  const results = [1, 2, 3].map((k) => {
    target[0] = k;
    return prepared.solve({ target });
  });
  assert.deepEqual(results.map(({ values }) => values.x), [[1, 2], [2, 2], [3, 2]]);
});
