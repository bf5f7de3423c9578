import { type IterationInfo, ModelError, type ProblemData, solve } from "../../mod.ts";
import { createPool, type Pool } from "../../src/worker/mod.ts";
import { assert, assertClose, isGranted } from "../support/assert.ts";
import { model, SLOW } from "../support/pool_problems.ts";

const ROOT = model("param k = 9; positive x; minimize x + k/x");
const DIET = model(
  "param cost[foods], fat[foods]; nonnegative x[foods]; minimize cost @ x; need: fat @ x >= 6",
  { foods: [{ name: "rice", cost: 1 }], fat: new Map([["rice", 2]]) },
);

function test(name: string, size: number, body: (pool: Pool) => Promise<void>) {
  Deno.test(name, { ignore: !isGranted("read", "run") }, async () => {
    const pool = createPool({ size });
    try {
      await body(pool);
    } finally {
      pool.close();
    }
  });
}

function thrownBy(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error as Error;
  }
  throw new Error("Nothing was thrown");
}

test("a pool gives what solve gives", 2, async (pool) => {
  const problems: ProblemData[] = [
    ROOT,
    { ...ROOT, params: { k: 16 }, options: { maxiters: 2 } },
    ROOT,
    model("variable x; low: x >= 2; high: x <= 1"),
    model("variable x; minimize x"),
    { kind: "gp", K: [2], F: [[1], [-1]], g: new Float64Array([0, Math.log(4)]) },
    { kind: "cone", c: [1], G: [[-1]], h: [-3] },
  ];
  const results = await Promise.all(problems.map((problem) => pool.solve(problem)));
  assert.deepEqual(results, problems.map((problem) => solve(problem)));
  assertClose((await pool.solve(ROOT)).objective, 6);
  assert.equal((await pool.solve(DIET, { byLabel: true })).values.x.rice, 3);
  assert.deepEqual(await pool.check(ROOT), {
    class: "geometric",
    variables: 1,
    constraints: 0,
    solverVariables: 1,
    solverRows: 0,
    scalars: { k: 9 },
  });
});

test("a model's params and values may have the user's own types", 1, async (pool) => {
  interface Input {
    k: number;
  }
  const params: Input = { k: 4 };
  const { values } = await pool.solve<Input, { x: number }>({ ...ROOT, params });
  assertClose(values.x + 1, 3);
  assertClose(solve({ ...ROOT, params }).objective, 4);
});

test("errors keep their class, their message and their place", 1, async (pool) => {
  const cases = [
    [model("variable x\nminimize y")],
    [model("variable x[2e9]")],
    [{ ...ROOT, params: { kk: 1 } }],
    [{ kind: "lp" }],
    [null],
    [{ ...ROOT, options: 3 }],
    [ROOT, { maxiters: -1 }],
    [ROOT, { onIteration: 1 }],
  ] as [ProblemData, object?][];
  for (const [problem, options] of cases) {
    const expected = thrownBy(() => solve(problem, options));
    const error = await pool.solve(problem, options).then(() => undefined, (error) => error);
    const classesOf = (each: Error) =>
      [TypeError, RangeError, SyntaxError, ModelError].map((Class) => each instanceof Class);
    assert.deepEqual(classesOf(error), classesOf(expected));
    assert.deepEqual([error.message, { ...error }], [expected.message, { ...expected }]);
  }
  await assert.rejects(pool.solve({ ...ROOT, params: new Proxy({}, {}) }), /plain data/);
  await assert.rejects(pool.solve(ROOT, { signal: {} as never }), /must be an AbortSignal/);
  assert.throws(() => createPool({ size: 0 }), /Cannot create the pool: "size" is 0/);
});

test("a job that waits keeps the data that it was given", 1, async (pool) => {
  const params = { k: 0 };
  const solves = [1, 4, 9].map((k) =>
    pool.solve({ ...ROOT, params: Object.assign(params, { k }) })
  );
  assertClose((await Promise.all(solves)).map(({ objective }) => objective), [2, 4, 6]);
});

test("onIteration sees each iterate, may halt the solve, and may throw", 1, async (pool) => {
  for (const last of [2, Infinity]) {
    const [here, there]: IterationInfo[][] = [[], []];
    const noting = (seen: IterationInfo[]) => (info: IterationInfo) => seen.push(info) <= last;
    assert.deepEqual(
      await pool.solve(ROOT, { onIteration: noting(there) }),
      solve(ROOT, { onIteration: noting(here) }),
    );
    assert.deepEqual(there, here);
  }
  await assert.rejects(pool.solve(SLOW, { onIteration: () => assert.fail("mine") }), /mine/);
  assertClose((await pool.solve(ROOT)).objective, 6);
});

test(
  "an aborted solve rejects with the reason, running or waiting, and the pool goes on",
  1,
  async (pool) => {
    const reason = new Error("no longer wanted");
    const isReason = (error: unknown) => error === reason;
    const controller = new AbortController();
    const { signal } = controller;
    let iterates = 0;
    function onIteration() {
      iterates++;
      controller.abort(reason);
    }
    const aborted = [pool.solve(SLOW, { signal, onIteration }), pool.solve(SLOW, { signal })];
    const next = pool.solve(ROOT);
    await Promise.all(aborted.map((each) => assert.rejects(each, isReason)));
    assertClose((await next).objective, 6);
    assert.equal(iterates, 1);
    await assert.rejects(pool.solve(ROOT, { signal }), isReason);
  },
);

test(
  "a warm solve follows the params, and one that is left out has its default",
  1,
  async (pool) => {
    const source = "param a = 1, b = 2; variable x; minimize (x - a)^2 + x; x >= b";
    const steps: Record<string, number>[] = [{ a: 5 }, { a: 5.1 }, { a: 0, b: 1 }, { a: 0 }, {}];
    const iterations = [];
    for (const params of steps) {
      const result = await pool.solve(model(source, params), { warm: true });
      assertClose(result.objective, solve(model(source, params)).objective);
      iterations.push(result.iterations);
    }
    assert.equal(iterations[1], 0);
  },
);

test("closing rejects what is under way, and what comes later", 1, async (pool) => {
  const solves = [pool.solve(SLOW), pool.solve(ROOT)];
  pool.close();
  for (const each of [...solves, pool.solve(ROOT)]) await assert.rejects(each, /pool is closed/);
});

test("a worker that dies rejects its own solve alone, and is replaced", 2, async (pool) => {
  const Real = Worker;
  let started = 0;
  globalThis.Worker = class extends Real {
    constructor(url: string | URL, options?: WorkerOptions) {
      const script = `import "${url}";
        const answer = onmessage;
        onmessage = (event) => event.data.job.problem.params.k ? answer(event) : fatal();`;
      super(`data:text/javascript,${encodeURIComponent(script)}`, options);
      started++;
    }
  };
  try {
    const solves = [1, 0, 4, 0, 0, 9].map((k) => pool.solve({ ...ROOT, params: { k } }));
    const ends = (await Promise.allSettled(solves)).map((end) =>
      end.status === "fulfilled" ? Math.round(end.value.objective) : /died.*fatal/.test(end.reason)
    );
    assert.deepEqual(ends, [2, true, 4, true, true, 6]);
    assert.ok(started >= 4);
  } finally {
    globalThis.Worker = Real;
  }
});

test("a pool that is never closed lets the process end, after an abort too", 1, async () => {
  const [pool, problems] = ["../../src/worker/mod.ts", "../support/pool_problems.ts"]
    .map((path) => import.meta.resolve(path));
  const script = `import { createPool } from "${pool}";
    import { SLOW } from "${problems}";
    const pool = createPool({ size: 2 });
    const stop = new AbortController();
    pool.solve(SLOW, { signal: stop.signal, onIteration: () => stop.abort() })
      .catch(() => pool.solve(${JSON.stringify(ROOT)}))
      .then(({ status }) => console.log(status));`;
  const signal = AbortSignal.timeout(60_000);
  const { code, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", script],
    signal,
  })
    .output();
  assert.deepEqual([code, new TextDecoder().decode(stdout)], [0, "optimal\n"]);
});
