// The forms as on paper. x*log(x) is convex though its parts do not show it, so a product, a power
// or a logarithm is not lowered when it is met. It waits as a symbol until something uses it, and
// the rules in this folder then see the whole of it.

import { Combination, vanishing } from "../../../algebra/combination.ts";
import { applied, isConstant, logOf, minus, signOf, times } from "../../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  type LinearForm,
  symbolForm,
  weightOf,
  withConstant,
} from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { valueOf } from "../../../algebra/tape.ts";
import { WORK } from "../../../costs.ts";
import type { Atom } from "../../../functions/definition.ts";
import { EXP } from "../../../functions/exponentials.ts";
import { LOG } from "../../../functions/logarithms.ts";
import { INVPOS, POWER, refuseProduct, TIMES } from "../../../functions/powers.ts";
import { fail } from "../../../model_error.ts";
import { Curve } from "../curves.ts";
import { quotientOf } from "../multiples.ts";
import type { ConvexRules } from "../rules.ts";
import { ANY_SIGN, NONNEGATIVE, type Range } from "../symbol_info.ts";
import { Factoring } from "./factoring.ts";
import { Logarithms } from "./logarithms.ts";
import {
  type Deferred,
  type Factor,
  type Paper,
  partsOf,
  type Product,
  solePart,
  valueOfProduct,
} from "./paper.ts";
import { powerProduct, singlePower, withDomain } from "./power_products.ts";
import { asSquares, normOf, settleQuadratic } from "./quadratic_sums.ts";
import { saturation } from "./saturation.ts";

/** Operations wait no deeper than this, which bounds the recursion that lowers them. */
const DEEPEST = 100;

export class PaperForms implements Paper {
  /** By the id of its symbol. */
  private readonly deferred = new Map<number, Deferred>();
  private readonly factoring: Factoring = new Factoring(this);
  private readonly logarithms: Logarithms = new Logarithms(this);

  constructor(readonly rules: ConvexRules) {}

  deferredAt(id: number): Deferred | undefined {
    return this.deferred.get(id);
  }

  apply(atom: Atom, args: readonly FormOrConstant[], site: Site): FormOrConstant {
    const [first, second] = args;
    if (atom === TIMES) return this.times(formOf(first), formOf(second), site);
    if (atom === LOG) return this.defer(atom, args, site, ANY_SIGN);
    if (atom === INVPOS || (atom === EXP && this.waits(first))) {
      return this.defer(atom, args, site, NONNEGATIVE);
    }
    if (atom !== POWER) return this.compose(atom, args, site);

    if (typeof second !== "number") {
      // a^x = exp(x log a)
      const isExponential = isConstant(first) && signOf(first) > 0 && valueOf(first) !== 1;
      return isExponential
        ? this.apply(EXP, [this.rules.scale(second, logOf(first))], site)
        : this.compose(atom, args, site);
    }
    if (second === 0 || second === 1) return second === 0 ? 1 : first;
    if (second > 0 && second % 2 === 0 && !this.waits(first)) {
      return this.compose(atom, args, site);
    }
    const isOdd = Math.abs(second % 2) === 1;
    return this.defer(atom, args, site, isOdd ? this.rangeOfProduct([first]) : NONNEGATIVE);
  }

  compose(atom: Atom, written: readonly FormOrConstant[], site: Site): FormOrConstant {
    const { rules } = this;
    const args = written.map((arg) => this.settle(arg));
    if (!args.every(isConstant)) return rules.lower(atom, args, site, written);

    const value = applied(atom, args);
    if (!Number.isFinite(valueOf(value))) {
      fail(site.node, "this has no finite value, as its variables cancel");
    }
    return value;
  }

  settle(item: FormOrConstant): FormOrConstant {
    if (isConstant(item)) return item;
    if (!this.waits(item)) {
      return this.hasOpposedSquares(item) ? settleQuadratic(this, item) : item;
    }

    const total = new Combination(this.rules).add(constantOf(item), 1);
    for (const [k, id] of item.ids.entries()) {
      const weight = weightOf(item, k);
      if (weight === 0) continue;
      const deferred = this.deferred.get(id);
      if (deferred && !deferred.isBilinear) deferred.lowered ??= this.lower(deferred);
      total.add(deferred?.lowered ?? symbolForm(id), weight);
    }
    const expanded = total.take();
    return isConstant(expanded) ? expanded : settleQuadratic(this, expanded);
  }

  distribute(product: Product, sum: LinearForm, site: Site): FormOrConstant {
    const total = new Combination(this.rules);
    if (sum.constant !== 0) total.add(this.lowerProduct(product, site), constantOf(sum));
    else if (sum.constantTrace) {
      total.add(vanishing(sum.constantTrace, (values) => valueOfProduct(product, values)), 1);
    }
    for (const { id, weight } of partsOf(sum)) {
      const part = this.factoring.of(symbolForm(id));
      if (!part) this.settle(symbolForm(id));
      if (!part) refuseProduct(site.node);
      total.add(this.lowerProduct(this.factoring.times(product, part), site), weight);
    }
    return total.take();
  }

  /** An operation that nothing has used, as in 0*log(x), still has its domain. */
  imposeUnusedDomains(): void {
    for (const deferred of [...this.deferred.values()].reverse()) {
      const { atom, args: [first, second] } = deferred;
      if (atom === TIMES && !deferred.isAbsorbed && this.isPerspectiveOfLog(deferred)) {
        this.lower(deferred);
      }
      const isDefinedEverywhere = atom === TIMES || atom === EXP ||
        (atom === POWER && Number.isInteger(second) && (second as number) > 0);
      if (
        deferred.isAbsorbed || isDefinedEverywhere || this.rules.symbols.sign(formOf(first)) > 0
      ) continue;
      if (!asSquares(this, formOf(first))) this.lower(deferred);
    }
  }

  /** Whether it is x log(a quotient), whose logarithm has a domain only as a part of it. */
  private isPerspectiveOfLog({ args }: Deferred): boolean {
    const forms = args.map(formOf);
    const isQuotient = (id: number): boolean => {
      const { atom, args: [, exponent] = [] } = this.deferred.get(id) ?? {};
      return atom === TIMES || (atom === POWER && exponent === -1);
    };
    return forms.some((form) => this.rules.symbols.isExact(form)) && forms.some(({ ids }) => {
      const log = ids.length === 1 ? this.deferred.get(ids[0]) : undefined;
      const argument = log?.atom === LOG && !log.isAbsorbed ? formOf(log.args[0]) : undefined;
      return argument?.ids.some(isQuotient) && this.rules.symbols.sign(argument) <= 0;
    });
  }

  private times(a: LinearForm, b: LinearForm, site: Site): FormOrConstant {
    const { rules } = this;
    const ratio = a.ids.length === b.ids.length ? quotientOf(rules, b, a) : undefined;
    if (ratio !== undefined) return rules.sum.add(this.apply(POWER, [a, 2], site), ratio).take();
    const isBilinear = rules.symbols.isExact(a) && rules.symbols.isExact(b);
    return this.defer(TIMES, [a, b], site, this.rangeOfProduct([a, b]), isBilinear);
  }

  private defer(
    atom: Atom,
    args: readonly FormOrConstant[],
    site: Site,
    range: Range,
    isBilinear: boolean = false,
  ): FormOrConstant {
    let depth = 1;
    for (const arg of args) {
      for (const id of formOf(arg).ids) {
        depth = Math.max(depth, 1 + (this.deferred.get(id)?.depth ?? 0));
      }
    }
    const deferred = { atom, args, site, depth, isBilinear, isAbsorbed: false, lowered: undefined };
    if (depth > DEEPEST) return this.settle(this.lower(deferred));

    const symbol = this.rules.symbols.addPlaceholder(range, site);
    this.deferred.set(symbol.ids[0], deferred);
    this.rules.symbols.setMeaning(symbol.ids[0], symbol, atom, args);
    return symbol;
  }

  /** Only products of affine forms wait in the result. */
  private lower(deferred: Deferred): FormOrConstant {
    const { atom, args, site } = deferred;
    deferred.isAbsorbed = true;
    return this.rules.at(site, () => {
      if (atom === LOG) return this.logarithms.logarithm(formOf(args[0]), site);
      const squares = atom === POWER && args[1] === 0.5
        ? asSquares(this, formOf(args[0]))
        : undefined;
      if (squares) return normOf(this, squares, site);
      const saturating = atom === TIMES ? saturation(this, args.map(formOf), site) : undefined;
      if (saturating) return saturating;
      const product = atom === EXP ? undefined : this.factoring.ofOperation(deferred);
      return product ? this.lowerProduct(product, site) : this.compose(atom, args, site);
    });
  }

  lowerProduct({ coefficient, factors }: Product, site: Site): FormOrConstant {
    this.rules.budget.spend(WORK.factor * factors.length);
    const lowered = factors.length === 1 && factors[0].exponent !== 0
      ? singlePower(this, factors[0], site)
      : this.lowerFactors(
        factors.map((factor) => withDomain(this, factor)).filter(({ exponent }) => exponent !== 0),
        site,
      );
    return this.rules.sum.add(lowered, coefficient).take();
  }

  /** Of factors whose domains are imposed. */
  private lowerFactors(factors: readonly Factor[], site: Site): FormOrConstant {
    const { symbols } = this.rules;
    if (factors.length <= 1) return factors.length === 0 ? 1 : singlePower(this, factors[0], site);

    const plain = factors.filter(({ exponent, sign }) => exponent === 1 && sign !== "absolute");
    if (
      factors.length === 2 && plain.length === 2 && plain.every(({ base }) => symbols.isExact(base))
    ) {
      return this.times(plain[0].base, plain[1].base, site);
    }
    const perspective = this.logarithms.perspective(factors, site);
    if (perspective !== undefined) return perspective;

    // With u = r v + c, as in f/(capacity - f), u v^p is r v^(p + 1) + c v^p.
    const power = factors.length === 2 && plain.length === 1
      ? factors.find((factor) => factor !== plain[0])!
      : undefined;
    const ratio = power && power.sign !== "absolute"
      ? quotientOf(this.rules, withConstant(plain[0].base, 0), withConstant(power.base, 0))
      : undefined;
    if (power && ratio) {
      const higher = singlePower(this, { ...power, exponent: power.exponent + 1 }, site);
      const lower = singlePower(this, power, site);
      return this.rules.sum.add(higher, ratio).add(
        lower,
        minus(constantOf(plain[0].base), times(ratio, constantOf(power.base))),
      ).take();
    }

    // No product of powers has a plain factor but a sum of squares, so any other sum is opened.
    const sums = plain.filter(({ base }) => !solePart(base) && !asSquares(this, base));
    const sum = sums.find(({ base }) => !symbols.isExact(base)) ?? sums[0];
    if (!sum) return powerProduct(this, factors, site);
    return this.distribute(
      { coefficient: 1, factors: factors.filter((factor) => factor !== sum) },
      sum.base,
      site,
    );
  }

  private rangeOfProduct(factors: readonly FormOrConstant[]): Range {
    const sign = factors.reduce<number>(
      (product, factor) => product * this.rules.symbols.sign(formOf(factor)),
      1,
    );
    return sign === 0 ? ANY_SIGN : sign > 0 ? NONNEGATIVE : { low: -Infinity, high: 0 };
  }

  private waits(item: FormOrConstant): boolean {
    return this.deferred.size > 0 && !isConstant(item) &&
      item.ids.some((id) => this.deferred.has(id));
  }

  private hasOpposedSquares({ ids, weights }: LinearForm): boolean {
    let first = 0;
    for (let k = 0; k < ids.length; k++) {
      const { curve, parameter } = this.rules.symbols.all[ids[k]];
      if (curve !== Curve.Power || parameter !== 2) continue;
      first ||= weights[k];
      if (Math.sign(first) * weights[k] < 0) return true;
    }
    return false;
  }
}
