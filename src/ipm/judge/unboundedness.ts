// The test for a ray d that every constraint allows, and along which the objective keeps falling.
// With a feasible point, that proves "unbounded".

import {
  absDot,
  addTermSizes,
  CompensatedSums,
  copyOf,
  dot,
  DoubleDouble,
  type LinearMap,
  type SparseMatrix,
  WIDE_ZERO,
  zeros,
} from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { Functions, Recession } from "../standard_form/program.ts";
import { CLEARLY, ROUNDING } from "../tolerances.ts";
import { placeInCones, STRAY } from "./membership.ts";
import {
  CLEAR_PROBES,
  FAR,
  FAR_STRIDE,
  LAST_DESCENT,
  LAST_PROBE,
  LEAST_FADE,
  NEAR_STRIDE,
} from "./thresholds.ts";

/**
 * Whether d is such a ray. Functions with no closed form are probed from x0, starting at a multiple
 * of the step `length`, and are left evaluated somewhere along the ray.
 */
export function isRay(at: Iterate, d: Float64Array, length: number): boolean {
  const { functions, x0, G, h, A, b } = at.program;
  const { cone } = at;
  const m = functions.values.length;
  if (!productOf(A, b.length, d).values.every((value) => value === 0)) return false;

  at.budget.spend(cone.work / 3);
  const rows = productOf(G, h.length, d);
  const slack = zeros(cone.size);
  const terms = zeros(cone.size);
  for (let i = 0; i < h.length; i++) {
    slack[m + i] = -rows.values[i];
    if (slack[m + i] !== 0) terms[m + i] = rows.terms[i];
  }
  if (!slack.subarray(0, cone.orthant.size).every((value) => value >= 0)) return false;
  cone.envelope(terms);
  const place = placeInCones(cone, "primal", slack, terms);
  if (place === "outside") return false;

  const recession = functions.recession();
  const stray = place === "touching" ? STRAY : recession ? strayOf(recession.zero, d) : 0;
  const margin = Math.min(STRAY, Math.max(CLEARLY, stray));
  return recession ? recedes(recession, d, margin) : keepsFalling(functions, x0, d, length, margin);
}

/** M d, in which an entry that cancels to rounding is exactly zero. */
function productOf(M: LinearMap, rows: number, d: Float64Array): CompensatedSums {
  const product = new CompensatedSums(zeros(rows), zeros(rows));
  const { values, terms } = product;
  product.addTimes(M, d);
  product.finish();
  for (let i = 0; i < rows; i++) if (Math.abs(values[i]) <= ROUNDING * terms[i]) values[i] = 0;
  return product;
}

/**
 * The share of d that may lie outside the null space of P. An error e along an eigenvalue lambda
 * adds lambda e^2 to d'P d, and lambda may be as small as the last digit of the terms.
 */
function strayOf({ rows, rowStart, columns, values }: SparseMatrix, d: Float64Array): number {
  let curvature = WIDE_ZERO;
  let terms = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const term = new DoubleDouble(values[k]).times(d[i]).times(d[columns[k]]);
      curvature = curvature.plus(term);
      terms += Math.abs(term.high);
    }
  }
  return curvature.high > 0 ? Math.sqrt(curvature.high / (Number.EPSILON * terms)) : 0;
}

function recedes(recession: Recession, d: Float64Array, margin: number): boolean {
  const { negative, nonpositive, zero } = recession;
  const slopes = productOf(negative, negative.rows, d);
  return slopes.values.every((slope, i) => slope < -margin * slopes.terms[i]) &&
    productOf(nonpositive, nonpositive.rows, d).values.every((value) => value <= 0) &&
    productOf(zero, zero.rows, d).values.every((value) => value === 0);
}

/**
 * Probes x + t d at ever larger t. No constraint may slope upwards, and the objective's descent
 * must not fade faster than that of -log t, as it would on the way to a finite infimum.
 */
function keepsFalling(
  functions: Functions,
  x: Float64Array,
  d: Float64Array,
  length: number,
  margin: number,
): boolean {
  functions.evaluate(x);
  const ceilings = copyOf(functions.values);
  let objective = functions.objective;
  let descent = 0;
  let measured = 0;
  const stride = (): number => measured < CLEAR_PROBES ? NEAR_STRIDE : FAR_STRIDE;
  for (let t = NEAR_STRIDE * length; t < LAST_PROBE; t *= stride()) {
    const far = x.map((value, j) => value + t * d[j]);
    if (!functions.evaluate(far) || !functions.differentiate()) {
      return t > FAR * length && measured >= CLEAR_PROBES;
    }
    if (!constraintsHold(functions, far, d, ceilings)) return false;
    if (t > LAST_DESCENT) continue;

    const slope = dot(functions.gradient, d);
    const terms = absDot(functions.gradient, d);
    const isFalling = slope < -margin * terms;
    // Where large terms cancel along the ray, rounding hides the slope and the probe says nothing.
    const isHidden = terms > 0 && !isFalling && slope <= ROUNDING * terms;
    if (isHidden && measured >= CLEAR_PROBES) continue;
    const holdsUp = -slope * t > LEAST_FADE * descent && functions.objective < objective;
    if (!isFalling || !holdsUp) return false;
    objective = functions.objective;
    descent = -slope * t;
    measured++;
  }
  return measured >= CLEAR_PROBES;
}

/** The values must bear the slopes out, or a wrong gradient could pass for evidence. */
function constraintsHold(
  { jacobian, values }: Functions,
  far: Float64Array,
  d: Float64Array,
  ceilings: Float64Array,
): boolean {
  const terms = values.map(Math.abs);
  addTermSizes(jacobian, far, terms, false);
  return productOf(jacobian, values.length, d).values.every((slope) => slope <= 0) &&
    values.every((value, k) => value - ceilings[k] <= CLEARLY * terms[k]);
}
