// Logarithms of products and of sums of exponentials, and the perspectives of log and exp.

import { Combination } from "../../../algebra/combination.ts";
import { logOf, magnitude, minus, over, signOf, times } from "../../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  formWith,
  type LinearForm,
  pullBack,
  traceIn,
  valueAt,
  weightOf,
} from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { EXP, LOGSUMEXP, SOFTPLUS } from "../../../functions/exponentials.ts";
import { ENTROPY, LOG, RELENTROPY } from "../../../functions/logarithms.ts";
import { refuseProduct } from "../../../functions/powers.ts";
import { Curve } from "../curves.ts";
import { driftOf, quotientOf, ratioOf } from "../multiples.ts";
import { CONVEX, NONNEGATIVE } from "../symbol_info.ts";
import { Factoring } from "./factoring.ts";
import { type Factor, type Paper, partsAlone, partsOf, solePart } from "./paper.ts";
import { refuseUnknownFactor, withDomain } from "./power_products.ts";

export class Logarithms {
  /** -x log x by the text of x, so that the parts of x log x - x log y can cancel. */
  private readonly entropies = new Map<string, { x: LinearForm; entropy: FormOrConstant }>();

  constructor(private readonly paper: Paper) {}

  /** log(c u^a v^b) = log c + a log u + b log v, for nonnegative u and v. */
  logarithm(argument: LinearForm, site: Site): FormOrConstant {
    const { paper } = this;
    const product = paper.rules.symbols.isExact(argument)
      ? undefined
      : new Factoring(paper).of(argument);
    if (
      !product || !(signOf(product.coefficient) > 0) ||
      product.factors.some(({ sign }) => sign !== "nonnegative")
    ) {
      return this.ofSum(argument, site);
    }

    const total = new Combination(paper.rules).add(logOf(product.coefficient), 1);
    for (const factor of product.factors) {
      if (factor.exponent === 0) withDomain(paper, factor);
      else total.add(this.ofSum(factor.base, site), factor.exponent);
    }
    return total.take();
  }

  /** x log A or x exp A for an affine x, if that is what the factors are. */
  perspective(factors: readonly Factor[], site: Site): FormOrConstant | undefined {
    const { paper } = this;
    const { rules } = paper;
    if (
      factors.length !== 2 ||
      factors.some(({ exponent, sign }) => exponent !== 1 || sign === "absolute")
    ) return undefined;
    const [x, other] = rules.symbols.isExact(factors[0].base) ? factors : [factors[1], factors[0]];
    const part = rules.symbols.isExact(x.base) ? solePart(other.base) : undefined;
    const deferred = part && paper.deferredAt(part.id);
    if (!deferred || (deferred.atom !== LOG && deferred.atom !== EXP)) return undefined;

    deferred.isAbsorbed = true;
    const A = formOf(deferred.args[0]);
    const lowered = deferred.atom === LOG ? this.timesLog(x, A, site) : this.timesExp(x, A, site);
    return rules.sum.add(lowered, part.weight).take();
  }

  /** log(c + the sum of w e^u) is a softplus or a logsumexp. Any other sum must be concave. */
  private ofSum(argument: LinearForm, site: Site): FormOrConstant {
    const { paper } = this;
    const { symbols, sum } = paper.rules;
    const settled = paper.settle(argument);
    const form = formOf(settled);
    const { constant, ids, weights } = form;
    const areExponentials = constant >= 0 && weights.some(Boolean) &&
      weights.every((weight, k) =>
        weight === 0 || (weight > 0 && symbols.all[ids[k]].curve === Curve.Exp)
      );
    if (!areExponentials) return paper.compose(LOG, [settled], site);

    const parts = constant > 0 ? partsOf(form) : partsAlone(form);
    const shift = constant > 0 ? logOf(constantOf(form)) : 0;
    const u = parts.map(({ id, weight }) =>
      sum.add(symbols.operand(id), 1).add(minus(logOf(weight), shift), 1).take()
    );
    if (u.length === 1 && constant === 0 && symbols.isExact(formOf(u[0]))) return u[0];
    const shifted = u.length === 1 && constant > 0
      ? paper.compose(SOFTPLUS, u, site)
      : paper.compose(LOGSUMEXP, constant > 0 ? [0, ...u] : u, site);
    return sum.add(shifted, 1).add(shift, 1).take();
  }

  /** With y = x A, x exp(y / x) <= t is an exponential cone. */
  private timesExp(x: Factor, A: LinearForm, site: Site): LinearForm {
    const { rules } = this.paper;
    const y = rules.affineArgument(this.multiple(x, A, site), CONVEX, site.node);
    const t = rules.symbols.addAuxiliary(CONVEX, NONNEGATIVE, site.node);
    rules.program.addCone("exponential", [y, x.base, t]);
    return t;
  }

  /** With y = x A for a sum A, x log(y / x) is minus a relative entropy. */
  private timesLog(x: Factor, A: LinearForm, site: Site): FormOrConstant {
    const { paper } = this;
    const isSumOfQuotients = !solePart(A) && A.ids.some((id) => paper.deferredAt(id));
    if (!isSumOfQuotients) return this.timesLogOfProduct(x, A, site);
    return paper.rules.scale(
      paper.compose(RELENTROPY, [x.base, this.multiple(x, A, site)], site),
      -1,
    );
  }

  /**
   * x log(c y^b ...) is x log c plus, for each factor, b (x log x - x log(x / y)). The composition
   * rules then see whether what is left of these has one curvature.
   */
  private timesLogOfProduct({ base, sign }: Factor, A: LinearForm, site: Site): FormOrConstant {
    const { paper } = this;
    const { rules } = paper;
    const product = new Factoring(paper, true).of(A);
    const hasSign = ({ sign, exponent }: Factor): boolean =>
      sign === "nonnegative" || (sign === "free" && exponent % 2 !== 0);
    if (!product || !(signOf(product.coefficient) > 0) || !product.factors.every(hasSign)) {
      refuseUnknownFactor(site.node);
    }

    // x is scaled to a first weight of size 1, with the sign that the logarithm gives it.
    const own = product.factors.find((factor) => ratioOf(factor.base, base) !== undefined);
    const [first] = partsOf(base);
    const direction = own ? quotientOf(rules, own.base, base)! : sign === "free" ? first.weight : 1;
    const scale = times(signOf(direction), magnitude(first.weight));
    const weights = base.ids.map((_, k) => over(weightOf(base, k), scale));
    const x = formWith(over(constantOf(base), scale), base.ids, weights);

    const total = new Combination(rules).add(x, logOf(product.coefficient));
    let degree = 0;
    for (const factor of product.factors) {
      const { base: y, exponent } = factor;
      degree += exponent;
      if (exponent === 0) withDomain(paper, factor);
      else if (factor === own) total.add(x, times(exponent, logOf(times(direction, scale))));
      else total.add(paper.compose(RELENTROPY, [x, y], site), -exponent);
    }
    if (!own && degree === 0) {
      refuseProduct(site.node, "it multiplies a logarithm by another variable");
    }
    if (degree !== 0) total.add(this.entropy(x, site), -degree);
    return rules.scale(total.take(), scale);
  }

  private entropy(x: LinearForm, site: Site): FormOrConstant {
    const key = `${x.constant} ${x.ids} ${x.weights}`;
    const known = this.entropies.get(key) ?? { x, entropy: this.paper.compose(ENTROPY, [x], site) };
    this.entropies.set(key, known);

    // The two may be equal only at the present params.
    const { rules } = this.paper;
    const drift = driftOf(rules, x, 1, known.x);
    const variation = traceIn(drift)?.tape.variation(0, (adjoint, values) => {
      const u = valueAt(x, values);
      if (u > 0) pullBack(drift, -adjoint * (Math.log(u) + 1), values);
    });
    return rules.sum.add(known.entropy, 1).add(variation ?? 0, 1).take();
  }

  /** x A, for a nonnegative x. */
  private multiple(x: Factor, A: LinearForm, site: Site): LinearForm {
    if (x.sign !== "nonnegative") refuseUnknownFactor(site.node);
    return formOf(
      this.paper.settle(this.paper.distribute({ coefficient: 1, factors: [x] }, A, site)),
    );
  }
}
