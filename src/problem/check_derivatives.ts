import { type Curvature, type Evaluation, evaluationAt } from "../program/mod.ts";
import { addTimes, addTransposeTimes, copyOf, type Vector, zeros } from "../linalg/mod.ts";
import { Budget } from "../support/mod.ts";
import { CallbackFunctions } from "./functions/callback.ts";
import { outOfRange, readVector } from "./input/fields.ts";
import { variablesOf } from "./input/shape.ts";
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

/** The largest relative error at which an entry agrees with its finite difference. */
const TOLERANCE = 1e-4;
/**
 * The steps, as shares of |x_j|. No one step suits every function, so an entry is judged by the
 * step that agrees best.
 */
const STEPS = [1e-3, 1e-5, 1e-7, 1e-10, 1e-13];
/** The relative rounding error that is allowed in each value that a callback returns. */
const VALUE_ROUNDING = 1e-14;

/** z_k = LEAST_WEIGHT + frac(k GOLDEN_FRACTION): weights that are well spread, and far from 1. */
const LEAST_WEIGHT = 1.7;
const GOLDEN_FRACTION = 0.618034;

/** The significant digits of the numbers in a message. */
const SHOWN_DIGITS = 6;
const MISSING_WEIGHTS_HINT =
  "; H is right when every z[k] is 1, so it probably leaves out z: weigh the Hessian of f[k] by z[k]";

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

  /** Every function counts as a constraint, under a zero cost, and operators are allowed. */
  function open(): CallbackFunctions {
    return new CallbackFunctions(F, point, variablesOf(point, "x"), zeros(n), true, budget);
  }

  const functions = open();
  const m = functions.constraints;
  const z = zeros(m).map((_, k) => LEAST_WEIGHT + (GOLDEN_FRACTION * k) % 1);
  const { Df, H } = worstEntries(functions, point, z);
  const worst = !functions.hasHessian || Df.error > TOLERANCE || Df.error >= H.error ? Df : H;
  if (worst.error <= TOLERANCE) {
    const checked = functions.hasHessian ? "Df and H agree" : "There is no H, and Df agrees";
    return { ok: true, message: `${checked} with finite differences`, worst };
  }

  let message = describeEntry(worst);
  if (worst.matrix === "H") {
    const unweighted = worstEntries(open(), point, zeros(m).fill(1));
    if (unweighted.H.error <= TOLERANCE) message += MISSING_WEIGHTS_HINT;
  }
  return { ok: false, message, worst };
}

function describeEntry({ matrix, row, column, given, expected }: DerivativeEntry): string {
  const found = `${matrix}[${row}][${column}] is ${given.toPrecision(SHOWN_DIGITS)}`;
  return `${found} but finite differences give ${expected.toPrecision(SHOWN_DIGITS)}`;
}

// The routines below treat both matrices at once: the map x -> (f(x), Df(x)'z), from n entries to
// m + n, has the derivative [Df; H].

/** The entry of Df, and of the lower triangle of H, with the largest error. */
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

  const at = evaluationAt(functions, x)!;
  const curvature = functions.newCurvature();
  curvature.update(at, 1, z, 0);
  const probe = functions.newEvaluation();
  for (let j = 0; j < n; j++) {
    const given = givenColumn(at, curvature, j);
    const { expected, errors } = differenceColumn(probe, x, z, j, given);
    if (errors[0] === Infinity) {
      outOfRange(`"x" is on the edge of the domain in entry ${j} but must be inside it`);
    }

    for (let i = 0; i < m + n; i++) {
      const matrix = i < m ? "Df" : "H";
      const row = i < m ? i : i - m;
      const isAboveDiagonal = matrix === "H" && row < j;
      const error = errors[i];
      if (isAboveDiagonal || error <= worst[matrix].error) continue;
      worst[matrix] = { matrix, row, column: j, given: given[i], expected: expected[i], error };
    }
  }
  return worst;
}

/** Column j of [Df; H], as the callback gives it at x. */
function givenColumn(
  { values, jacobian }: Evaluation,
  { hessian }: Curvature,
  j: number,
): Float64Array {
  const m = values.length;
  const unit = zeros(hessian.n).fill(1, j, j + 1);
  const column = zeros(m + hessian.n);
  addTimes(jacobian, unit, column.subarray(0, m), 1);
  hessian.addTimes(unit, column.subarray(m), 1);
  return column;
}

/**
 * Column j of [Df; H] by central differences, each entry at the step that agrees best with `given`.
 * The errors are infinite if every step leaves the domain.
 */
function differenceColumn(
  probe: Evaluation,
  x: Float64Array,
  z: Float64Array,
  j: number,
  given: Float64Array,
): { expected: Float64Array; errors: Float64Array } {
  const expected = zeros(given.length);
  const errors = zeros(given.length).fill(Infinity);
  for (const share of STEPS) {
    const step = share * (Math.abs(x[j]) || 1);
    const ahead = sample(probe, x, z, j, step);
    const behind = sample(probe, x, z, j, -step);
    if (!ahead || !behind) continue;

    for (let i = 0; i < given.length; i++) {
      const slope = (ahead[i] - behind[i]) / (2 * step);
      const rounding = VALUE_ROUNDING * (Math.abs(ahead[i]) + Math.abs(behind[i])) / step;
      const size = Math.max(Math.abs(slope), Math.abs(given[i]));
      const excess = Math.max(0, Math.abs(slope - given[i]) - rounding);
      // Two zeros agree, though 0 / 0 is NaN.
      const error = excess / size || 0;
      // After the first step, one whose rounding exceeds the tolerance could hide any error.
      const counts = errors[i] === Infinity || rounding < TOLERANCE * size;
      if (counts && error < errors[i]) {
        errors[i] = error;
        expected[i] = slope;
      }
    }
  }
  return { expected, errors };
}

/** (f, Df'z) at x + step e_j, or undefined outside the domain. */
function sample(
  probe: Evaluation,
  x: Float64Array,
  z: Float64Array,
  j: number,
  step: number,
): Float64Array | undefined {
  const moved = copyOf(x);
  moved[j] += step;
  if (!probe.evaluate(moved) || !probe.differentiate()) return undefined;

  const result = zeros(z.length + x.length);
  result.set(probe.values);
  addTransposeTimes(probe.jacobian, z, result.subarray(z.length), 1);
  return result;
}
