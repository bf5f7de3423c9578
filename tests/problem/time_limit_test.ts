// The clock here is the test's own, and moves a second at each iterate.

import { compile, cp, type Options, solve } from "../../mod.ts";
import { analyticCentering } from "../../examples/analytic_centering.ts";
import { assert } from "../support/assert.ts";

function withClock<T>(body: (onIteration: () => void, readings: () => number) => T) {
  const { now } = performance;
  let time = 5e6;
  let readings = 0;
  performance.now = () => {
    readings++;
    return time;
  };
  try {
    return body(() => {
      time += 1000;
    }, () => readings);
  } finally {
    performance.now = now;
  }
}

const CURVED = compile("param k = 1; variable x, y; minimize exp(x) + exp(y); x + 3*y >= 20*k");
const SOLVES = [
  (options: Options) => cp(analyticCentering, options),
  (options: Options) => CURVED.solve({}, options),
  (options: Options) => CURVED.prepare({}, options).solve(),
  (options: Options) =>
    solve({
      kind: "cone",
      c: [1, 1],
      G: [[0, 0], [-1, 0], [0, -2]],
      h: [1, 0, 0],
      dims: { q: [3] },
    }, options),
];

Deno.test("timeLimit ends a solve with the iterate that maxiters would", () => {
  for (const solveWith of SOLVES) {
    const timed = withClock((onIteration) => solveWith({ timeLimit: 1.5, onIteration }));
    assert.match(timed.message, /^Stopped after 2 iterations: the time is up/);
    assert.deepEqual({ ...timed, message: "" }, { ...solveWith({ maxiters: 2 }), message: "" });
    assert.deepEqual(
      withClock((onIteration) => solveWith({ timeLimit: 99, onIteration })),
      solveWith({}),
    );
  }
});

Deno.test("without timeLimit no clock is read", () => {
  withClock((_, readings) => {
    for (const solveWith of SOLVES) solveWith({});
    assert.equal(readings(), 0);
  });
});

Deno.test("each solve of a prepared model has the whole time", () => {
  withClock((onIteration) => {
    const prepared = CURVED.prepare({}, { timeLimit: 30, onIteration });
    for (let k = 1; k <= 40; k++) assert.equal(prepared.solve({ k: k / 10 }).status, "optimal");
  });
});

Deno.test("timeLimit must be a number of seconds", () => {
  for (const timeLimit of [-1, NaN, "1"]) {
    assert.throws(() => CURVED.solve({}, { timeLimit } as Options), /"timeLimit" is .* seconds/);
  }
  assert.equal(CURVED.solve({}, { timeLimit: 0 }).iterations, 0);
});
