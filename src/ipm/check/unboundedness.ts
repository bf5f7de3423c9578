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
import type { Candidate } from "../points/candidate.ts";
import {
  CLEARLY,
  type Evaluation,
  type Functions,
  type Recession,
  ROUNDOFF,
} from "../../program/mod.ts";
import { placeInCones, STRAY } from "./membership.ts";

/** Functions with no closed form are followed at least this far, in multiples of the first step. */
const FAR = 1e60;
/** Beyond this, powers inside the objective may underflow, so only the constraints are followed. */
const LAST_DESCENT = 1e150;
/** The slope must be clear at this many probes, which lie closer together than the later ones. */
const CLEAR_PROBES = 3;
/** Each probe is so many times further out than the last, at first and then, up to `LAST_PROBE`. */
const NEAR_STRIDE = 1e3;
const FAR_STRIDE = 1e9;
const LAST_PROBE = 1e300;
/** -t f'(t) must keep this fraction of its value from one probe to the next. */
const LEAST_FADE = 0.9;

/**
 * Whether d is such a ray. Functions with no closed form are probed from x0, starting at a multiple
 * of the step `length`.
 */
export function isRay(at: Candidate, d: Float64Array, length: number): boolean {
  const { functions, x0, G, h, A, b } = at.program;
  const { cone } = at;
  const m = functions.constraints;
  if (!productOf(A, b.length, d).values.every((value) => value === 0)) return false;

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
  if (place === "outside" || (place === "touching" && hasStray(at, d, terms))) return false;

  const recession = functions.recession?.();
  const stray = place === "touching" ? STRAY : recession ? strayOf(recession.zero, d) : 0;
  const margin = Math.min(STRAY, Math.max(CLEARLY, stray));
  return recession ? recedes(recession, d, margin) : keepsFalling(functions, x0, d, length, margin);
}

/** Whether an entry of d moves the curved cones, but so little that their round-off hides it. */
function hasStray(
  { program: { G }, cone }: Candidate,
  d: Float64Array,
  terms: Float64Array,
): boolean {
  if (typeof G === "function") return false;
  const inverses = terms.map((size, i) => i < cone.orthant.size || size === 0 ? 0 : 1 / size);
  const effects = zeros(d.length);
  addTermSizes(G, inverses.subarray(cone.size - G.rows), effects, true);
  return effects.some((effect, j) => effect * d[j] !== 0 && Math.abs(effect * d[j]) < STRAY);
}

/** M d, in which an entry that cancels to rounding is exactly zero. */
function productOf(M: LinearMap, rows: number, d: Float64Array): CompensatedSums {
  const product = new CompensatedSums(zeros(rows), zeros(rows));
  const { values, terms } = product;
  product.addTimes(M, d);
  product.finish();
  for (let i = 0; i < rows; i++) if (Math.abs(values[i]) <= ROUNDOFF * terms[i]) values[i] = 0;
  return product;
}

/**
 * The fraction of d that may lie outside the null space of P. An error e along an eigenvalue lambda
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
  const probe = functions.newEvaluation();
  probe.evaluate(x);
  const ceilings = copyOf(probe.values);
  let objective = probe.objective;
  let descent = 0;
  let measured = 0;
  const stride = (): number => measured < CLEAR_PROBES ? NEAR_STRIDE : FAR_STRIDE;
  for (let t = NEAR_STRIDE * length; t < LAST_PROBE; t *= stride()) {
    const far = x.map((value, j) => value + t * d[j]);
    if (!probe.evaluate(far) || !probe.differentiate()) {
      return t > FAR * length && measured >= CLEAR_PROBES;
    }
    if (!constraintsHold(probe, far, d, ceilings)) return false;
    if (t > LAST_DESCENT) continue;

    const slope = dot(probe.gradient, d);
    const terms = absDot(probe.gradient, d);
    const isFalling = slope < -margin * terms;
    // Where large terms cancel along the ray, rounding hides the slope and the probe says nothing.
    const isHidden = terms > 0 && !isFalling && slope <= ROUNDOFF * terms;
    if (isHidden && measured >= CLEAR_PROBES) continue;
    const holdsUp = -slope * t > LEAST_FADE * descent && probe.objective < objective;
    if (!isFalling || !holdsUp) return false;
    objective = probe.objective;
    descent = -slope * t;
    measured++;
  }
  return measured >= CLEAR_PROBES;
}

/** The values must bear the slopes out, or a wrong gradient could pass for evidence. */
function constraintsHold(
  { jacobian, values }: Evaluation,
  far: Float64Array,
  d: Float64Array,
  ceilings: Float64Array,
): boolean {
  const terms = values.map(Math.abs);
  addTermSizes(jacobian, far, terms, false);
  return productOf(jacobian, values.length, d).values.every((slope) => slope <= 0) &&
    values.every((value, k) => value - ceilings[k] <= CLEARLY * terms[k]);
}
