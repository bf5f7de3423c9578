// Products of powers of nonnegative terms. A weighted geometric mean is concave and rising, and
// each such product that is concave or convex is a bound on one:
//
//     t <= u^a v^b         t <= u^a v^b 1^(1 - a - b)                        a + b <= 1
//     t >= u^-a v^-b       1 <= (t u^a v^b)^(1 / (1 + a + b))
//     t >= w^c u^-a      |w| <= (t u^a 1^(c - 1 - a))^(1 / c)                c - a >= 1

import { isOnSide } from "../../../algebra/constants.ts";
import { formOf, type FormOrConstant, type LinearForm } from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { ABS } from "../../../functions/norms.ts";
import { POWER, powerOfNonnegative, refuseProduct } from "../../../functions/powers.ts";
import { refuse } from "../../../model_error.ts";
import type { Node } from "../../../syntax/tree.ts";
import { addEdgeRow } from "../domains.ts";
import type { ConvexRules } from "../rules.ts";
import { AFFINE, CONCAVE, CONVEX, NONNEGATIVE } from "../symbol_info.ts";
import { isMagnitude } from "./factoring.ts";
import type { Factor, Paper } from "./paper.ts";
import { asSquares, normOf } from "./quadratic_sums.ts";

/** Exponents like 0.1, 0.2 and 0.7 add up to 1 within this. */
const ROUNDING_OF_EXPONENTS = 1e-13;

/** A term of a geometric mean, whose share is its weight over the sum of all the weights. */
interface Weighted {
  readonly form: LinearForm;
  readonly weight: number;
}

export function singlePower(paper: Paper, factor: Factor, site: Site): FormOrConstant {
  const { base, exponent, sign, confinedBy } = factor;
  const ofNorm = exponent > 0 && exponent < 1 ? asPowerOfNorm(paper, factor, site) : factor;
  if (ofNorm !== factor) return paper.compose(POWER, [ofNorm.base, ofNorm.exponent], site);
  if (sign === "absolute") {
    return paper.compose(POWER, [paper.compose(ABS, [base], site), exponent], site);
  }
  // The sign may be known of what waits in the base, and not of what that becomes.
  const keepsSign = sign === "nonnegative" && exponent < 0;
  if ((!confinedBy && !keepsSign) || exponent === 1) {
    return paper.compose(POWER, [withDomain(paper, factor).base, exponent], site);
  }
  return powerOfNonnegative(
    formOf(paper.settle(base)),
    exponent,
    confinedBy?.site ?? site,
    paper.rules,
  );
}

/** The factor, once a row keeps its base in the domain of the power that confines it. */
export function withDomain(paper: Paper, factor: Factor): Factor {
  const { rules } = paper;
  const { base, confinedBy } = factor;
  if (confinedBy && rules.symbols.sign(base) <= 0) {
    const { site } = confinedBy;
    const u = formOf(paper.settle(base));
    rules.requireCurvature(u, CONCAVE, "this power", site.node);
    addEdgeRow(rules, u, site.node);
  }
  return { ...factor, confinedBy: undefined };
}

/** Of two or more factors, none with an exponent of zero. */
export function powerProduct(paper: Paper, written: readonly Factor[], site: Site): LinearForm {
  const { rules } = paper;
  const { node } = site;
  const rising = written.filter(({ exponent }) => exponent > 0);
  const top = rising.length === 1 ? asPowerOfNorm(paper, rising[0], site) : undefined;
  const others = written.filter((factor) => !top || factor !== rising[0]);
  const degree = others.reduce((sum, { exponent }) => sum + exponent, top?.exponent ?? 0);

  const isConcave = rising.length === written.length && degree <= 1 + ROUNDING_OF_EXPONENTS;
  const isConvex = rising.length === 0 || (top && degree >= 1 - ROUNDING_OF_EXPONENTS);
  if (!isConcave && !isConvex) {
    refuseProduct(
      node,
      "a product of powers needs exponents that are all negative, all positive with a sum of at most 1, or negative but for one with a sum of at least 1",
    );
  }
  if (others.some(({ sign }) => sign !== "nonnegative") || (top && !isMagnitude(top))) {
    refuseUnknownFactor(node);
  }

  // A term that can only be zero leaves its cone no interior, and the product no other value.
  if (isConcave && others.some(({ base }) => isOnSide(rules.symbols.highest(base), -1))) {
    return formOf(0);
  }

  const terms = others.map(({ base, exponent }) => ({
    form: rules.affineArgument(formOf(paper.settle(base)), CONCAVE, node),
    weight: Math.abs(exponent),
  }));
  const spare = rising.length === 0 ? 0 : Math.abs(1 - degree);
  if (spare > ROUNDING_OF_EXPONENTS) terms.push({ form: formOf(1), weight: spare });

  const t = rules.symbols.addAuxiliary(isConcave ? CONCAVE : CONVEX, NONNEGATIVE, node);
  const w = top ? rules.magnitudeArgument(formOf(paper.settle(top.base)), node) : formOf(1);
  if (isConcave) boundByMean(rules, t, terms, node);
  else boundByMean(rules, w, [{ form: t, weight: 1 }, ...terms], node);
  return t;
}

export function refuseUnknownFactor(node: Node): never {
  refuse(
    node,
    'this cannot be shown convex: the sign of a factor is not known. Declare it "nonnegative", or bound it',
  );
}

/** q^p = |u|^(2 p) for a sum of squares q = u'u. Any other factor is returned as it is. */
function asPowerOfNorm(paper: Paper, factor: Factor, site: Site): Factor {
  const squares = asSquares(paper, factor.base);
  if (!squares) return factor;
  return {
    base: formOf(normOf(paper, squares, site)),
    exponent: 2 * factor.exponent,
    sign: "nonnegative",
  };
}

/** |w| <= the weighted geometric mean of the terms, by a power cone on the means of two halves. */
function boundByMean(
  rules: ConvexRules,
  w: LinearForm,
  terms: readonly Weighted[],
  node: Node,
): void {
  const middle = Math.floor(terms.length / 2);
  const [u, v] = [terms.slice(0, middle), terms.slice(middle)].map((half): Weighted => {
    if (half.length === 1) return half[0];
    const form = rules.symbols.addAuxiliary(AFFINE, NONNEGATIVE, node);
    boundByMean(rules, form, half, node);
    return { form, weight: half.reduce((sum, { weight }) => sum + weight, 0) };
  });
  const share = u.weight / (u.weight + v.weight);
  if (!(share > 0 && share < 1)) {
    refuse(node, "the exponents of this product differ too much in size");
  }
  rules.program.addPowerCone(share, u.form, v.form, w);
}
