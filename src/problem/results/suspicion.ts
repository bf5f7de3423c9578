// Looks for a fault in the functions themselves once the method has failed on them.

import { evaluationAt, type Functions } from "../../program/mod.ts";
import { hasNegativeCurvature, type Stacked } from "../../kkt/mod.ts";
import {
  absDot,
  addTermSizes,
  addTimes,
  addTransposeTimes,
  copyOf,
  dot,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";

/** What is likely to be behind a stop. `index` counts the objective as function 0. */
export type Suspicion =
  | { readonly kind: "curvature" }
  | { readonly kind: "gradient"; readonly index: number }
  | { readonly kind: "hessian" };

/** A derivative is blamed when differences at every one of these steps miss it by `MISMATCH`. */
const STEPS = [1e-4, 1e-6, 1e-8];
const MISMATCH = 1e-2;
/** Two values of a function are told apart beyond this fraction of themselves. */
const NOISE = 1e-13;
/** A step that rounding swamps counts for a little less than a miss, so it alone blames nothing. */
const SWAMPED = 0.99;

/**
 * Multiples of this, less their whole parts, follow no pattern that a problem is likely to have.
 */
const GOLDEN_RATIO = 0.618034;

/** Compares the derivatives at a point with differences along one irregular direction. */
export function suspectFunctions(
  functions: Functions,
  { x, znl }: Stacked,
  budget: Budget,
): Suspicion | undefined {
  const m = znl.length;
  const evaluation = functions.kind === "general" ? evaluationAt(functions, x) : undefined;
  const curvature = evaluation && functions.newCurvature();
  if (!evaluation || !curvature?.update(evaluation, 1, znl, 0)) return undefined;
  const { hessian } = curvature;
  const d = x.map((value, j) =>
    (Math.abs(value) || 1) * (0.5 + (j * GOLDEN_RATIO) % 1) * (j % 3 === 1 ? -1 : 1)
  );
  const concave = hasNegativeCurvature(hessian, d, budget);

  // Entry 0 is the objective, then come the constraints, then the gradient of the Lagrangian along
  // d.
  const claimed = zeros(m + 2);
  const terms = zeros(m + 2);
  const image = zeros(x.length);
  const imageTerms = zeros(x.length);
  addTimes(evaluation.jacobian, d, claimed.subarray(1, m + 1), 1);
  addTermSizes(evaluation.jacobian, d, terms.subarray(1, m + 1), false);
  hessian.addTimes(d, image, 1);
  hessian.addTermSizes(d, imageTerms);
  claimed[0] = dot(evaluation.gradient, d);
  terms[0] = absDot(evaluation.gradient, d);
  claimed[m + 1] = dot(image, d);
  terms[m + 1] = absDot(imageTerms, d);

  function sample(t: number): Float64Array | undefined {
    const there = evaluationAt(functions, x.map((value, j) => value + t * d[j]));
    if (!there) return undefined;
    const values = zeros(m + 2);
    const gradient = copyOf(there.gradient);
    addTransposeTimes(there.jacobian, znl, gradient, 1);
    values.set(there.values, 1);
    values[0] = there.objective;
    values[m + 1] = dot(gradient, d);
    return values;
  }
  const misses = zeros(m + 2);
  let tried = 0;
  for (const step of STEPS) {
    const ahead = sample(step);
    const behind = sample(-step);
    if (!ahead || !behind) continue;
    tried++;
    claimed.forEach((slope, k) => {
      const difference = (ahead[k] - behind[k]) / (2 * step);
      const bend = Math.abs(ahead[k] - behind[k]);
      const rounding = NOISE * Math.abs(ahead[k]) / step;
      const allowed = MISMATCH * Math.max(terms[k], Math.abs(difference)) + bend;
      if (Math.abs(difference - slope) > allowed + rounding) misses[k]++;
      else if (rounding > allowed) misses[k] += SWAMPED;
    });
  }
  const index = tried > 0
    ? misses.findIndex((count) => count > SWAMPED * (tried - 1) + (1 + SWAMPED) / 2)
    : -1;
  if (index >= 0) return index <= m ? { kind: "gradient", index } : { kind: "hessian" };
  return concave ? { kind: "curvature" } : undefined;
}
