import { run } from "../../src/cli/mod.ts";
import { assert } from "../support/assert.ts";
import { cvxedge, test } from "../support/command.ts";

const WING = `${import.meta.dirname}/../../examples/wing.cvx`;

/** What standard error gets, on a clock that moves so much at each reading. */
function errorOf(args: string[], tick: number, columns?: number) {
  const { now } = performance;
  let time = 0;
  let error = "";
  performance.now = () => {
    time += tick;
    return time;
  };
  try {
    run(["solve", WING, ...args], {
      out() {},
      error(text) {
        error += text;
      },
      columns,
    });
  } finally {
    performance.now = now;
  }
  return error;
}

test("on a terminal, a solve of over a second shows one line, and clears it", () => {
  const shown = errorOf([], 400, 80);
  assert.match(shown, /^\r1 s: iteration 2, gap [^\n]*\r +\r$/);
  assert.ok(errorOf([], 400, 20).split("\r").every(({ length }) => length < 20));
  assert.match(errorOf(["--sweep", "stall_speed=20:24:3"], 400, 80), /solve 3 of 3, iteration/);
  assert.equal(errorOf([], 1, 80), "");
  assert.equal(errorOf([], 400), "");
  assert.doesNotMatch(errorOf(["--progress"], 400, 80), /\r/);
});

test("--time-limit ends a solve with no verdict", () => {
  const { code, out } = cvxedge(["solve", WING, "--time-limit", "0"]);
  assert.deepEqual([code, /the time is up/.test(out)], [1, true]);
  assert.equal(cvxedge(["solve", WING, "--time-limit", "1e3"]).code, 0);
  assert.equal(cvxedge(["solve", WING, "--time-limit", "1s"]).code, 2);
});
