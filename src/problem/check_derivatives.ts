import { addTimes, addTransposeTimes, copyOf, type Vector, zeros } from "../linalg/mod.ts";
import { Budget } from "../support/mod.ts";
import { CallbackFunctions } from "./functions/callback.ts";
import { outOfRange, readVector } from "./input/fields.ts";
import { variablesOf } from "./input/linear.ts";
import type { Callback } from "./types.ts";

/** One entry of `Df` or `H` beside its finite difference. */
export interface DerivativeEntry {
  /** The matrix that the entry is in. */
  readonly matrix: "Df" | "H";
  /** Its zero-based row. */
  readonly row: number;
  /** Its zero-based column. */
  readonly column: number;
  /** What the callback gave. */
  readonly given: number;
  /** What finite differences give. */
  readonly expected: number;
  /** Their difference beyond rounding, relative to the larger of the two. */
  readonly error: number;
}

/** What `checkDerivatives` found. */
export interface DerivativeReport {
  /** Whether every entry agrees with its finite difference to 1 part in 10,000. */
  readonly ok: boolean;
  /** The finding in words. */
  readonly message: string;
  /** The entry with the largest error. A wrong `Df` comes first, as `H` is checked against it. */
  readonly worst: DerivativeEntry;
}

const TOLERANCE = 1e-4;
/** No one step suits every function, so an entry is judged by the step that agrees best. */
const STEPS = [1e-3, 1e-5, 1e-7, 1e-10, 1e-13];

/**
 * Compares a callback's `Df` and `H` with central differences at x, and names the worst entry. The
 * weights z are all different and none is 1, which catches an `H` that leaves them out.
 *
 * @example
 * ```ts
 * import { checkDerivatives } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * const report = checkDerivatives(([u]) => ({ f: u * u, Df: [2 * u], H: [[2]] }), [3]);
 * assert.equal(report.ok, false);
 * assert.match(report.message, /leaves out z/);
 * ```
 *
 * @param F A callback for `cp` or `cpl`.
 * @param x A point inside its domain.
 * @returns Whether the derivatives agree, and the worst entry.
 */
export function checkDerivatives(F: Callback, x: Vector): DerivativeReport {
  const budget = new Budget();
  const point = readVector(x, "x", budget);
  const n = point.length;
  // Every function counts as a constraint, and operators are welcome.
  const open = (): CallbackFunctions =>
    new CallbackFunctions(F, point, variablesOf(point, "x"), zeros(n), true, budget);
  const functions = open();
  const m = functions.values.length;
  const z = zeros(m).map((_, k) => 1.7 + (0.618034 * k) % 1);
  const lagrangian = worstEntries(functions, point, z);
  const worst = lagrangian.Df.error > TOLERANCE || lagrangian.Df.error >= lagrangian.H.error
    ? lagrangian.Df
    : lagrangian.H;
  if (worst.error <= TOLERANCE) {
    return { ok: true, message: "Df and H agree with finite differences", worst };
  }
  const { matrix, row, column, given, expected } = worst;
  const leavesOutZ = matrix === "H" &&
    worstEntries(open(), point, zeros(m).fill(1)).H.error <= TOLERANCE;
  const message =
    `${matrix}[${row}][${column}] is ${given.toPrecision(6)} but finite differences give ${
      expected.toPrecision(6)
    }` +
    (leavesOutZ
      ? "; H is right when every z[k] is 1, so it probably leaves out z: weigh the Hessian of f[k] by z[k]"
      : "");
  return { ok: false, message, worst };
}

function worstEntries(
  functions: CallbackFunctions,
  x: Float64Array,
  z: Float64Array,
): Record<"Df" | "H", DerivativeEntry> {
  const n = x.length;
  const m = z.length;
  const blank = { row: 0, column: 0, given: 0, expected: 0, error: 0 };
  const worst: Record<"Df" | "H", DerivativeEntry> = {
    Df: { matrix: "Df", ...blank },
    H: { matrix: "H", ...blank },
  };

  /** The values, then the gradient of z'f, with x[j] moved by `step`. */
  function sample(j: number, step: number): Float64Array | undefined {
    const moved = copyOf(x);
    const result = zeros(m + n);
    moved[j] += step;
    if (!functions.evaluate(moved) || !functions.differentiate()) return undefined;
    result.set(functions.values);
    addTransposeTimes(functions.jacobian, z, result.subarray(m), 1);
    return result;
  }

  for (let j = 0; j < n; j++) {
    const given = zeros(m + n);
    const unit = zeros(n).fill(1, j, j + 1);
    sample(j, 0);
    functions.differentiateTwice(1, z);
    addTimes(functions.jacobian, unit, given.subarray(0, m), 1);
    functions.hessian.addTimes(unit, given.subarray(m), 1);
    const errors = zeros(m + n).fill(Infinity);
    const expected = zeros(m + n);
    for (const share of STEPS) {
      const step = share * (Math.abs(x[j]) || 1);
      const ahead = sample(j, step);
      const behind = sample(j, -step);
      if (!ahead || !behind) continue;
      for (let i = 0; i < m + n; i++) {
        const slope = (ahead[i] - behind[i]) / (2 * step);
        const rounding = 1e-14 * (Math.abs(ahead[i]) + Math.abs(behind[i])) / step;
        const size = Math.max(Math.abs(slope), Math.abs(given[i]));
        const error = Math.max(0, Math.abs(slope - given[i]) - rounding) / size || 0;
        // A later step that rounding swamps would excuse anything.
        const counts = errors[i] === Infinity || rounding < TOLERANCE * size;
        if (counts && error < errors[i]) {
          errors[i] = error;
          expected[i] = slope;
        }
      }
    }
    if (errors[0] === Infinity) {
      outOfRange(`"x" is on the edge of the domain in entry ${j} but must be inside it`);
    }
    for (let i = 0; i < m + n; i++) {
      const matrix = i < m ? "Df" : "H";
      const row = i < m ? i : i - m;
      if ((i >= m && row < j) || errors[i] <= worst[matrix].error) continue;
      worst[matrix] = {
        matrix,
        row,
        column: j,
        given: given[i],
        expected: expected[i],
        error: errors[i],
      };
    }
  }
  return worst;
}
