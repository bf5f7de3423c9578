// Evidence that the objective has no lower bound: a ray d that every constraint allows and along
// which the objective keeps falling. With a feasible point, that settles it.

import { ProductCone } from "../../cones/mod.ts";
import {
  absDot,
  addTermSizes,
  addTimes,
  copyOf,
  dot,
  type LinearMap,
  maxAbs,
  RowBuilder,
  zeros,
} from "../../linalg/mod.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import { Iterate } from "../iterate/iterate.ts";
import { followRelaxation } from "./phase_one.ts";
import type { Functions, Program, Recession } from "../standard_form/program.ts";
import { QuadraticObjective } from "../standard_form/quadratic.ts";
import { entriesOf, relaxLinear } from "./relaxation.ts";
import { CANCELLATION, CUTOFFS } from "../tolerances.ts";

/** A product that should be negative must be so by this share of its terms. */
const MARGIN = 1e-9;
/** Or by this share, where the ray may touch a curved cone. */
const CLEAR_MARGIN = 1e-4;
/** The search has found no ray once its gap is this share of a positive optimum. */
const SETTLED_GAP = 1e-3;
/** Its iterates are tried as rays once they miss the conditions by less than this. */
const NEAR_RAY = 1e-2;
/** Puts a row with no terms inside its cone. */
const NUDGE = 1e-100;

/** A ray among the larger entries of `candidate`, with largest entry 1. X holds the units of x. */
export function findRay(
  at: Iterate,
  X: Float64Array,
  candidate: Float64Array,
): Float64Array | undefined {
  const { functions, x0 } = at.program;
  const recession = functions.recession();
  const largest = maxAbs(candidate.map((value, j) => value / X[j]));
  let keptBefore = 0;
  for (const cutoff of CUTOFFS) {
    const kept = candidate.map((value, j) => Math.abs(value) > cutoff * largest * X[j] ? value : 0);
    const keptCount = kept.filter((value) => value !== 0).length;
    const size = maxAbs(kept);
    if (keptCount === keptBefore) continue;
    keptBefore = keptCount;
    const d = kept.map((value) => value / size);
    // Give at a curved boundary lets a ray stray sideways by the square root of that give. So there
    // the descent may come neither from small entries nor from cancellation.
    const isClearCut = cutoff === CUTOFFS[0] &&
      (!recession || eachRow(recession.negative, recession.negative.rows, d, isClearlyNegative));
    if (!linearConstraintsAllow(at, d, isClearCut)) continue;
    if (recession ? recedes(recession, d) : keepsFalling(functions, x0, d, X)) return d;
  }
  return undefined;
}

/**
 * Solves the linear conditions on a ray as a feasibility problem. Functions with no closed form
 * stand in through their gradients at the last evaluation, and the ray is then checked on them.
 */
export function searchForRay(
  at: Iterate,
  X: Float64Array,
  counter: IterationCounter,
): Float64Array | undefined {
  const { functions, G, h, dims, A, b } = at.program;
  const n = X.length;
  const { negative, nonpositive, zero } = functions.recession() ?? linearized(functions);
  const inequalities = new RowBuilder();
  const equalities = new RowBuilder();
  for (const M of [negative, nonpositive, entriesOf(G, h.length, n)]) inequalities.append(M);
  for (const M of [zero, entriesOf(A, b.length, n)]) equalities.append(M);
  const conditions: Program = {
    x0: zeros(n),
    functions: new QuadraticObjective(zeros(n)),
    G: inequalities.build(n),
    h: zeros(inequalities.rows).fill(-at.units.objective, 0, negative.rows),
    dims: { ...dims, l: dims.l + negative.rows + nonpositive.rows },
    A: equalities.build(n),
    b: zeros(equalities.rows),
    kktsolver: undefined,
  };
  const reserved = at.budget.memory;
  const probe = new Iterate(conditions, at.budget);
  probe.units.estimate();
  const ray = followRelaxation(relaxLinear(probe), probe, counter, ({ at: { point, gap } }) => {
    // A positive optimum of the relaxation means that there is no such ray.
    if (gap < SETTLED_GAP * point.x[n]) return null;
    return point.x[n] < NEAR_RAY ? findRay(at, X, point.x.subarray(0, n)) : undefined;
  });
  at.budget.memory = reserved;
  return ray ?? undefined;
}

function linearized({ gradient, jacobian, values }: Functions): Recession {
  const n = gradient.length;
  const slope = new RowBuilder();
  gradient.forEach((value, j) => value !== 0 && slope.add(j, value));
  slope.endRow();
  return {
    negative: slope.build(n),
    nonpositive: entriesOf(jacobian, values.length, n),
    zero: new RowBuilder().build(n),
  };
}

/** Whether `holds(product, terms)` for each row of M d. */
function eachRow(
  M: LinearMap,
  rows: number,
  d: Float64Array,
  holds: (product: number, terms: number) => boolean,
): boolean {
  const product = zeros(rows);
  const terms = zeros(rows);
  addTimes(M, d, product, 1);
  addTermSizes(M, d, terms, false);
  return product.every((value, i) => holds(value, terms[i]));
}

const isZero = (product: number, terms: number): boolean =>
  Math.abs(product) <= CANCELLATION * terms;
const isNonpositive = (product: number, terms: number): boolean => product <= CANCELLATION * terms;
const isNegative = (product: number, terms: number): boolean => product < -MARGIN * terms;
const isClearlyNegative = (product: number, terms: number): boolean =>
  product < -CLEAR_MARGIN * terms;

/** A d = 0 and -G d in C. Without `mayTouch`, it must be well inside the curved cones. */
function linearConstraintsAllow(
  { program: { G, h, dims, A, b }, budget }: Iterate,
  d: Float64Array,
  mayTouch: boolean,
): boolean {
  if (!eachRow(A, b.length, d, isZero)) return false;
  const reserved = budget.memory;
  const cone = new ProductCone(0, dims, budget);
  const slack = zeros(h.length);
  const terms = zeros(h.length);
  budget.memory = reserved;
  budget.spend(cone.work / 3);
  addTimes(G, d, slack, -1);
  addTermSizes(G, d, terms, false);
  cone.envelope(terms);
  for (let i = 0; i < slack.length; i++) {
    const side = mayTouch || i < dims.l ? 1 : -1;
    slack[i] += cone.identity[i] * (side * CANCELLATION * terms[i] + NUDGE);
  }
  // A scaling exists exactly for interior points.
  return cone.updateScaling(slack, cone.identity);
}

function recedes({ negative, nonpositive, zero }: Recession, d: Float64Array): boolean {
  return eachRow(negative, negative.rows, d, isNegative) &&
    eachRow(nonpositive, nonpositive.rows, d, isNonpositive) &&
    eachRow(zero, zero.rows, d, isZero);
}

/** Callbacks are followed at least this far along a ray, and on to the end of the number range. */
const FAR = 1e60;
/** Beyond this, powers inside the objective may underflow, so only the constraints are followed. */
const LAST_DESCENT = 1e150;
/** The slope must be clear at this many probes, which lie closer together than the later ones. */
const CLEAR_PROBES = 3;
/** Each probe is so many times further out than the last, at first and then, up to `LAST_PROBE`. */
const NEAR_STRIDE = 1e3;
const FAR_STRIDE = 1e9;
const LAST_PROBE = 1e300;
/** -t f'(t) must keep this share of its value from one probe to the next. */
const LEAST_FADE = 0.9;

/**
 * Probes x + t d at ever larger t. No constraint may slope upwards, and the objective's descent
 * must not fade faster than that of -log t, as it would on the way to a finite infimum.
 */
function keepsFalling(
  functions: Functions,
  x: Float64Array,
  d: Float64Array,
  X: Float64Array,
): boolean {
  const length = d.reduce(
    (most, value, j) =>
      value === 0 ? most : Math.max(most, Math.max(X[j], Math.abs(x[j])) / Math.abs(value)),
    0,
  );
  functions.evaluate(x);
  const ceilings = copyOf(functions.values);
  let descent = 0;
  let measured = 0;
  let objective = functions.objective;
  for (
    let t = NEAR_STRIDE * length;
    t < LAST_PROBE;
    t *= measured < CLEAR_PROBES ? NEAR_STRIDE : FAR_STRIDE
  ) {
    const far = x.map((value, j) => value + t * d[j]);
    const rounding = zeros(ceilings.length);
    if (!functions.evaluate(far) || !functions.differentiate()) {
      return t > FAR * length && measured >= CLEAR_PROBES;
    }
    if (!eachRow(functions.jacobian, functions.values.length, d, isNonpositive)) return false;
    // The values must bear the slopes out, or a wrong gradient could pass for evidence.
    addTermSizes(functions.jacobian, far, rounding, false);
    if (
      functions.values.some((value, k) =>
        value - ceilings[k] > MARGIN * (rounding[k] + Math.abs(value))
      )
    ) return false;
    if (t > LAST_DESCENT) continue;
    const slope = dot(functions.gradient, d);
    const terms = absDot(functions.gradient, d);
    if (!isNonpositive(slope, terms)) return false;
    // Where large terms cancel along the ray, rounding hides the slope and the probe says nothing.
    if (terms > 0 && !isNegative(slope, terms) && measured >= CLEAR_PROBES) continue;
    if (
      !(-slope * t > LEAST_FADE * descent) || !isNegative(slope, terms) ||
      !(functions.objective < objective)
    ) return false;
    objective = functions.objective;
    descent = -slope * t;
    measured++;
  }
  return measured >= CLEAR_PROBES;
}
