// x/(a + x) for a concave x. It is 1 - a/(a + x), and 1/u is convex and falling on u > 0, so for
// a > 0 the whole is concave. For an affine x the rules for products of powers find this by
// themselves.

import { minus, times } from "../../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  type LinearForm,
  newForm,
  withConstant,
} from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { valueOf } from "../../../algebra/tape.ts";
import { INVPOS, POWER, powerOfNonnegative } from "../../../functions/powers.ts";
import { driftOf, quotientOf, ratioOf } from "../multiples.ts";
import { type Paper, solePart } from "./paper.ts";

/** The product of two factors, if it is (r u + c)/u for a nonnegative u that is not affine. */
export function saturation(
  paper: Paper,
  factors: readonly LinearForm[],
  site: Site,
): LinearForm | undefined {
  const { rules } = paper;
  for (const [top, inverse] of [factors, [factors[1], factors[0]]]) {
    const part = inverse.ids.length === 1 && !rules.symbols.isExact(top)
      ? solePart(inverse)
      : undefined;
    const power = part && paper.deferredAt(part.id);
    if (!power || !(power.atom === INVPOS || (power.atom === POWER && power.args[1] === -1))) {
      continue;
    }
    const u = formOf(power.args[0]);
    if (u.ids.length !== top.ids.length) continue;
    const varying = withConstant(inSymbolsOf(paper, top, u), 0);
    const ratio = quotientOf(rules, varying, withConstant(u, 0));
    if (ratio === undefined || (power.atom === POWER && rules.symbols.sign(u) <= 0)) continue;

    power.isAbsorbed = true;
    const rest = minus(constantOf(top), times(ratio, constantOf(u)));
    const reciprocal = powerOfNonnegative(formOf(paper.settle(u)), -1, site, rules);
    return rules.scale(rules.sum.add(ratio, 1).add(reciprocal, rest).take(), part.weight);
  }
  return undefined;
}

/** The form a, with each operation that b repeats word for word replaced by b's own. */
function inSymbolsOf(paper: Paper, a: LinearForm, b: LinearForm): LinearForm {
  const ids = a.ids.map((id, k) => isRepeat(paper, id, b.ids[k]) ? b.ids[k] : id);
  return newForm(constantOf(a), ids, a.weights, a.weightTraces);
}

function isRepeat(paper: Paper, id: number, other: number): boolean {
  const [a, b] = [paper.deferredAt(id), paper.deferredAt(other)];
  if (id === other || !a || !b || a.atom !== b.atom || a.site.turn !== b.site.turn) return false;
  return paper.rules.haveSameText(a.site.node, b.site.node) &&
    a.args.every((arg, k) => areEqual(paper, arg, b.args[k]));
}

function areEqual(paper: Paper, a: FormOrConstant, b: FormOrConstant): boolean {
  if (a === b) return true;
  const [first, second] = [formOf(a), formOf(b)];
  if (first.ids.length !== second.ids.length) return false;
  const renamed = inSymbolsOf(paper, first, second);
  if (valueOf(ratioOf(renamed, second) ?? NaN) !== 1) return false;
  driftOf(paper.rules, renamed, 1, second);
  return true;
}
