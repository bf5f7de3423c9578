// Reads products, quotients and powers as one product of powers, whatever their order and nesting.

import { isConstant, magnitude, raised, signOf, times } from "../../../algebra/constants.ts";
import type { FormOrConstant, LinearForm } from "../../../algebra/linear_form.ts";
import { valueOf } from "../../../algebra/tape.ts";
import { WORK } from "../../../costs.ts";
import { INVPOS, POWER, TIMES } from "../../../functions/powers.ts";
import { Curve } from "../curves.ts";
import { quotientOf } from "../multiples.ts";
import type { ConvexRules } from "../rules.ts";
import { type Deferred, type Factor, type Paper, type Product, solePart } from "./paper.ts";

/** Each method gives undefined where the laws of powers would need a sign that is not known. */
export class Factoring {
  /** Under a logarithm that `assumesSigns`, each divisor is taken to be positive. */
  constructor(private readonly paper: Paper, private readonly assumesSigns: boolean = false) {}

  of(item: FormOrConstant): Product | undefined {
    if (isConstant(item)) return { coefficient: item, factors: [] };
    const part = solePart(item);
    if (!part) return this.leaf(item);

    const { symbols } = this.paper.rules;
    const deferred = this.paper.deferredAt(part.id);
    const { curve, parameter } = symbols.all[part.id];
    const power = valueOf(parameter);
    const isEvenPower = curve === Curve.Power && power > 0 && power % 2 === 0;
    let product: Product | undefined;
    if (deferred && [TIMES, POWER, INVPOS].includes(deferred.atom)) {
      product = this.ofOperation(deferred);
    } else if (isEvenPower && symbols.isExact(symbols.operand(part.id))) {
      product = wholePower(this.leaf(symbols.operand(part.id)), power);
    } else {
      return this.leaf(item);
    }
    return product && { ...product, coefficient: times(part.weight, product.coefficient) };
  }

  ofOperation(deferred: Deferred): Product | undefined {
    const { atom, args } = deferred;
    deferred.isAbsorbed = true;
    const first = this.of(args[0]);
    if (!first) return undefined;
    if (atom === TIMES) {
      const second = this.of(args[1]);
      return second && this.times(first, second);
    }

    const exponent = atom === INVPOS ? -1 : args[1] as number;
    if (atom === INVPOS || !Number.isInteger(exponent)) {
      return confinedPower(this.paper.rules, first, exponent, deferred);
    }
    const hasSigns = exponent > 0 || this.assumesSigns ||
      first.factors.every(({ sign }) => sign === "nonnegative");
    return hasSigns ? wholePower(first, exponent) : undefined;
  }

  times(a: Product, b: Product): Product {
    const { rules } = this.paper;
    let coefficient = times(a.coefficient, b.coefficient);
    const factors: Factor[] = [];
    // Multiples of each other have the same least symbol.
    const placesOf = new Map<number, number[]>();
    for (const factor of [...a.factors, ...b.factors]) {
      const least = factor.base.ids.reduce((first, id) => Math.min(first, id));
      const places = placesOf.get(least) ?? [];
      rules.budget.spend(WORK.factor * factor.base.ids.length * (1 + places.length));
      const isMerged = places.some((place) => {
        const merged = merge(rules, factors[place], factor);
        if (merged) factors[place] = merged.factors[0];
        coefficient = times(coefficient, merged?.coefficient ?? 1);
        return merged;
      });
      if (!isMerged) placesOf.set(least, [...places, factors.push(factor) - 1]);
    }
    return { coefficient, factors };
  }

  private leaf(form: LinearForm): Product {
    const { rules } = this.paper;
    const coefficient = rules.symbols.sign(form) || 1;
    const base = rules.scale(form, coefficient);
    const sign = rules.symbols.sign(base) > 0 ? "nonnegative" : "free";
    return { coefficient, factors: [{ base, exponent: 1, sign }] };
  }
}

/** With b = r a as their bases, a^p b^q = r^q a^(p + q). The base with more known of it stays. */
function merge(rules: ConvexRules, a: Factor, b: Factor): Product | undefined {
  const rank = ({ sign, confinedBy }: Factor): number =>
    confinedBy ? 3 : ["free", "absolute", "nonnegative"].indexOf(sign);
  if (rank(b) > rank(a)) return merge(rules, b, a);

  const ratio = quotientOf(rules, b.base, a.base);
  if (ratio === undefined || (signOf(ratio) < 0 && b.sign === "nonnegative")) return undefined;
  if (a.sign === "absolute" && !isMagnitude(b)) return undefined;
  const coefficient = raised(b.sign === "absolute" ? magnitude(ratio) : ratio, b.exponent);
  return { coefficient, factors: [{ ...a, exponent: a.exponent + b.exponent }] };
}

/** Whether the factor is a power of the size of its base. */
export function isMagnitude({ sign, exponent }: Factor): boolean {
  return sign !== "free" || exponent % 2 === 0;
}

function wholePower({ coefficient, factors }: Product, exponent: number): Product {
  return {
    coefficient: raised(coefficient, exponent),
    factors: factors.map((factor) => ({ ...factor, exponent: factor.exponent * exponent })),
  };
}

/** A power that is defined where the product is nonnegative. That gives one plain base its sign. */
function confinedPower(
  rules: ConvexRules,
  product: Product,
  exponent: number,
  power: Deferred,
): Product | undefined {
  const { coefficient, factors } = product;
  const [first] = factors;
  if (
    factors.length === 1 && first.exponent === 1 && first.sign !== "absolute" &&
    (signOf(coefficient) > 0 || !first.confinedBy)
  ) {
    const base = rules.scale(first.base, signOf(coefficient));
    const confined: Factor = {
      base,
      exponent: 1,
      sign: "nonnegative",
      confinedBy: first.confinedBy ?? power,
    };
    return wholePower({ coefficient: magnitude(coefficient), factors: [confined] }, exponent);
  }

  // Beside factors that are never zero, the one whose sign is open must take that of the whole.
  const open = factors.filter((factor) => !isMagnitude(factor));
  const areOthersPositive = factors.every((factor) =>
    factor === open[0] || rules.symbols.isPositive(factor.base)
  );
  if (
    open.length === 1 && open[0].exponent === 1 && areOthersPositive && signOf(coefficient) !== 0
  ) {
    const base = rules.scale(open[0].base, signOf(coefficient));
    const confined: Factor = { base, exponent: 1, sign: "nonnegative", confinedBy: power };
    const signed = factors.map((factor) => factor === open[0] ? confined : factor);
    return wholePower({ coefficient: magnitude(coefficient), factors: signed }, exponent);
  }
  if (!(signOf(coefficient) > 0)) return undefined;

  const fits = (factor: Factor): boolean =>
    exponent > 0 ? isMagnitude(factor) : factor.sign === "nonnegative";
  if (!factors.every(fits)) return undefined;
  const magnitudes = factors.map((factor): Factor =>
    factor.sign === "free" ? { ...factor, sign: "absolute" } : factor
  );
  return wholePower({ coefficient, factors: magnitudes }, exponent);
}
