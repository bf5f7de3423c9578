// What the rules for the forms as on paper share.

import { vanishing } from "../../../algebra/combination.ts";
import { plus, signOf } from "../../../algebra/constants.ts";
import {
  type FormOrConstant,
  type LinearForm,
  valueAt,
  weightOf,
} from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { type Constant, valueOf } from "../../../algebra/tape.ts";
import type { Atom } from "../../../functions/definition.ts";
import type { ConvexRules } from "../rules.ts";

/** An operation that waits, as a symbol with no meaning yet, to see what it is a part of. */
export interface Deferred {
  readonly atom: Atom;
  readonly args: readonly FormOrConstant[];
  readonly site: Site;
  /** The longest chain of waiting operations that ends here. */
  readonly depth: number;
  /** Whether it is a product of two affine forms, which only its whole sum can make convex. */
  readonly isBilinear: boolean;
  /** Whether a rule has taken it in, and with it its domain. */
  isAbsorbed: boolean;
  lowered: FormOrConstant | undefined;
}

/** base^exponent */
export interface Factor {
  readonly base: LinearForm;
  readonly exponent: number;
  /** A "free" base has a whole exponent. An "absolute" one stands for |base|. */
  readonly sign: "nonnegative" | "absolute" | "free";
  /** The power whose domain makes the base nonnegative, unless a row says so already. */
  readonly confinedBy?: Deferred;
}

/** A product in which no two bases are multiples of each other. */
export interface Product {
  readonly coefficient: Constant;
  readonly factors: readonly Factor[];
}

export interface Paper {
  readonly rules: ConvexRules;
  deferredAt(id: number): Deferred | undefined;
  /** An equal form in which nothing waits. */
  settle(item: FormOrConstant): FormOrConstant;
  /** The atom by the composition rules alone. */
  compose(atom: Atom, args: readonly FormOrConstant[], site: Site): FormOrConstant;
  /** The atom, which may be left waiting. */
  apply(atom: Atom, args: readonly FormOrConstant[], site: Site): FormOrConstant;
  /** A product of powers, by whichever rule takes it. */
  lowerProduct(product: Product, site: Site): FormOrConstant;
  /** The product times each part of the sum, each lowered by itself. */
  distribute(product: Product, sum: LinearForm, site: Site): FormOrConstant;
}

/** A symbol with its weight. */
export interface Part {
  readonly id: number;
  readonly weight: Constant;
}

/** The rules go by the signs of these weights, so those are relied on. */
export function partsOf(form: LinearForm): Part[] {
  return form.ids.map((id, k) => ({ id, weight: weightOf(form, k) }))
    .filter(({ weight }) => signOf(weight) !== 0);
}

/**
 * The parts of a form whose constant is zero. If that has a slope, the first weight takes it over.
 */
export function partsAlone(form: LinearForm): Part[] {
  const parts = partsOf(form);
  const { constantTrace } = form;
  if (!constantTrace || parts.length === 0) return parts;
  const { id, weight } = parts[0];
  const share = vanishing(constantTrace, (values) => values[id] && 1 / values[id]);
  parts[0] = { id, weight: plus(weight, share) };
  return parts;
}

/** The one part of a form that has no other, and no constant. */
export function solePart(form: LinearForm): Part | undefined {
  const isSole = form.constant === 0 && form.weights.filter(Boolean).length === 1;
  return isSole ? partsAlone(form)[0] : undefined;
}

export function valueOfProduct(
  { coefficient, factors }: Product,
  values: readonly number[],
): number {
  return factors.reduce((product, { base, exponent, sign }) => {
    const value = valueAt(base, values);
    return product * (sign === "free" ? value : Math.abs(value)) ** exponent;
  }, valueOf(coefficient));
}
