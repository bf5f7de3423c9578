// The one place that knows where assertions come from.

import assert from "node:assert/strict";

export { assert };

/**
 * Numbers or arrays of them agree to `tolerance`, relative to the larger of 1 and what is expected.
 */
export function assertClose(actual: unknown, expected: unknown, tolerance = 1e-6, what = "value") {
  if (typeof expected === "number") {
    const error = Math.abs((actual as number) - expected);
    return assert.ok(
      typeof actual === "number" && error <= tolerance * Math.max(1, Math.abs(expected)),
      `${what} is ${actual}, not ${expected}`,
    );
  }
  const [got, wanted] = [actual, expected] as ArrayLike<unknown>[];
  assert.equal(got.length, wanted.length, `length of ${what}`);
  for (let k = 0; k < wanted.length; k++) {
    assertClose(got[k], wanted[k], tolerance, `${what}[${k}]`);
  }
}

/** Whether a test may use these permissions, so that a bare `deno test` can skip it. */
export function isGranted(...names: ("read" | "write" | "run" | "env" | "net")[]) {
  return names.every((name) => Deno.permissions.querySync({ name }).state === "granted");
}
