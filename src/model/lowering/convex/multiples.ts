// Forms that are multiples of each other, as the rules for products need to know.

import { over, plus, times } from "../../algebra/constants.ts";
import {
  formOf,
  type FormOrConstant,
  holdForm,
  type LinearForm,
  pullBack,
  traceIn,
  valueAt,
  weightOf,
  ZERO_FORM,
} from "../../algebra/linear_form.ts";
import { type Constant, valueOf } from "../../algebra/tape.ts";
import type { ConvexRules } from "./rules.ts";

/** Numbers that differ by this share of their size are one number, rounded in two ways. */
export const SAME_NUMBER = 8 * Number.EPSILON;

/** The r with a = r b at the present params, to rounding, if there is one. */
export function ratioOf(a: LinearForm, b: LinearForm): Constant | undefined {
  if (a === b) return 1;
  const [ofA, ofB] = [a, b].map(({ ids, weights }) =>
    [...ids.keys()].filter((k) => weights[k] !== 0).sort((p, q) => ids[p] - ids[q])
  );
  if (ofA.length !== ofB.length || ofA.length === 0) return undefined;

  const ratio = a.weights[ofA[0]] / b.weights[ofB[0]];
  const agree = (u: number, v: number): boolean =>
    Math.abs(u - ratio * v) <= SAME_NUMBER * Math.abs(u);
  const isMultiple = agree(a.constant, b.constant) &&
    ofA.every((p, k) => a.ids[p] === b.ids[ofB[k]] && agree(a.weights[p], b.weights[ofB[k]]));
  return isMultiple ? over(weightOf(a, ofA[0]), weightOf(b, ofB[0])) : undefined;
}

/** The r with a_k = r b_k for every k, if there is one and all are forms. */
export function commonRatio(
  a: readonly FormOrConstant[],
  b: readonly FormOrConstant[],
): Constant | undefined {
  const ratios = a.map((item, k) => ratioOf(formOf(item), formOf(b[k])) ?? NaN);
  const first = valueOf(ratios[0] ?? NaN);
  const agrees = (ratio: Constant): boolean =>
    Math.abs(valueOf(ratio) - first) <= SAME_NUMBER * Math.abs(first);
  return ratios.every(agrees) ? ratios[0] : undefined;
}

/** a - ratio b, which is zero at the present params, and is relied on to stay so. */
export function driftOf(
  rules: ConvexRules,
  a: LinearForm,
  ratio: Constant,
  b: LinearForm,
): LinearForm {
  if (a === b && ratio === 1) return ZERO_FORM;
  if (typeof ratio === "number" && !traceIn(a) && !traceIn(b)) return ZERO_FORM;
  const drift = formOf(rules.sum.add(a, 1).add(b, times(ratio, -1)).take());
  holdForm(drift);
  return drift;
}

/**
 * The ratio to put in place of a / b. Two params may be equal by chance, as in (x - p)/(x - q), so
 * it varies as that quotient does at the solution.
 */
export function quotientOf(rules: ConvexRules, a: LinearForm, b: LinearForm): Constant | undefined {
  const ratio = ratioOf(a, b);
  const drift = ratio === undefined ? ZERO_FORM : driftOf(rules, a, ratio, b);
  if (!traceIn(drift)) return ratio;
  const variation = rules.tape.variation(0, (adjoint, values) => {
    const divisor = valueAt(b, values);
    if (divisor !== 0) pullBack(drift, adjoint / divisor, values);
  });
  return plus(ratio!, variation);
}
