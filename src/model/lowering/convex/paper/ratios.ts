// A ratio or a product that is neither convex nor concave, but whose level sets are convex.
//
//     k N/D + c <= 0     is     k N + c D <= 0                 for D >= 0
//     u^a v^b >= c       is     (u^a v^b)^(1/d) >= c^(1/d)     for u, v >= 0, c > 0 and d = a + b
//
// In each case the rules of composition then judge the second form.

import { isOnSide, over, raised, signOf, times } from "../../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  symbolForm,
} from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { type Constant, valueOf } from "../../../algebra/tape.ts";
import type { Price } from "../../lowered.ts";
import { Factoring } from "./factoring.ts";
import { type Paper, partsOf, type Product, valueOfProduct } from "./paper.ts";
import { withDomain } from "./power_products.ts";

/**
 * numerator / divisor + constant. The divisor is nonnegative, and has no factors in a mere product.
 */
export interface Ratio {
  readonly numerator: Product;
  readonly divisor: Product;
  readonly constant: Constant;
  readonly site: Site;
}

/** An equivalent constraint, and the factor from its multiplier to that of the one written. */
export interface Rewritten {
  readonly excess: FormOrConstant;
  readonly price: Price;
}

export function asRatio(paper: Paper, item: FormOrConstant): Ratio | undefined {
  const form = formOf(item);
  const parts = partsOf(form);
  const product = parts.length === 1 ? new Factoring(paper).of(symbolForm(parts[0].id)) : undefined;
  const site = product && paper.rules.symbols.all[parts[0].id].site;
  if (!product || !site) return undefined;
  const { coefficient, factors } = product;
  const below = factors.filter(({ exponent }) => exponent < 0);
  return {
    numerator: {
      coefficient: times(parts[0].weight, coefficient),
      factors: factors.filter(({ exponent }) => exponent >= 0),
    },
    divisor: {
      coefficient: 1,
      factors: below.map((factor) => ({ ...factor, exponent: -factor.exponent })),
    },
    constant: constantOf(form),
    site,
  };
}

/** For ratio <= 0, or = 0, if either rule applies. */
export function rewritten(paper: Paper, ratio: Ratio, isEquality: boolean): Rewritten | undefined {
  if (ratio.divisor.factors.length > 0) return multipliedOut(paper, ratio);
  return isEquality ? undefined : underRoot(paper, ratio);
}

/** With nothing in it waiting. */
export function lowerPart(paper: Paper, product: Product, site: Site): FormOrConstant {
  return paper.rules.at(site, () => paper.settle(paper.lowerProduct(product, site)));
}

function multipliedOut(paper: Paper, { numerator, divisor, constant, site }: Ratio): Rewritten {
  const [N, D] = [numerator, divisor].map((part) => lowerPart(paper, part, site));
  return {
    excess: paper.settle(paper.rules.sum.add(N, 1).add(D, constant).take()),
    price: (values) => valueOfProduct(divisor, values),
  };
}

function underRoot(
  paper: Paper,
  { numerator: { coefficient, factors }, constant, site }: Ratio,
): Rewritten | undefined {
  const degree = factors.reduce((sum, { exponent }) => sum + exponent, 0);
  const isAbove = signOf(coefficient) < 0 && degree > 1;
  if (!isAbove || factors.some(({ sign }) => sign !== "nonnegative")) return undefined;
  if (isOnSide(constant, -1)) {
    for (const factor of factors) withDomain(paper, factor);
    return { excess: -1, price: () => 0 };
  }

  signOf(constant);
  const root = raised(over(constant, times(coefficient, -1)), 1 / degree);
  const shares = factors.map((factor) => ({ ...factor, exponent: factor.exponent / degree }));
  const mean = lowerPart(paper, { coefficient: 1, factors: shares }, site);
  return {
    excess: paper.rules.sum.add(root, 1).add(mean, -1).take(),
    price: () => valueOf(root) / (degree * valueOf(constant)),
  };
}
