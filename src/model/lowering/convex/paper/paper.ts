// What the rules for the forms as on paper share.

import { formOf, type FormOrNumber, type LinearForm } from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import type { Atom } from "../../../functions/definition.ts";
import type { ConvexRules } from "../rules.ts";

/** An operation that waits, as a symbol with no meaning yet, to see what it is a part of. */
export interface Deferred {
  readonly atom: Atom;
  readonly args: readonly FormOrNumber[];
  readonly site: Site;
  /** The longest chain of waiting operations that ends here. */
  readonly depth: number;
  /** Whether it is a product of two affine forms, which only its whole sum can make convex. */
  readonly isBilinear: boolean;
  /** Whether a rule has taken it in, and with it its domain. */
  isAbsorbed: boolean;
  lowered: FormOrNumber | undefined;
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
  readonly coefficient: number;
  readonly factors: readonly Factor[];
}

export interface Paper {
  readonly rules: ConvexRules;
  deferredAt(id: number): Deferred | undefined;
  /** An equal form in which nothing waits. */
  settle(item: FormOrNumber): FormOrNumber;
  /** The atom by the composition rules alone. */
  compose(atom: Atom, args: readonly FormOrNumber[], site: Site): FormOrNumber;
  /** The atom, which may be left waiting. */
  apply(atom: Atom, args: readonly FormOrNumber[], site: Site): FormOrNumber;
  /** The product times each part of the sum, each lowered by itself. */
  distribute(product: Product, sum: LinearForm, site: Site): FormOrNumber;
}

/** A symbol with its weight. */
export interface Part {
  readonly id: number;
  readonly weight: number;
}

export function partsOf({ ids, weights }: LinearForm): Part[] {
  return ids.map((id, k) => ({ id, weight: weights[k] })).filter(({ weight }) => weight !== 0);
}

/** The one part of a form that has no other, and no constant. */
export function solePart(form: LinearForm): Part | undefined {
  const parts = form.constant === 0 ? partsOf(form) : [];
  return parts.length === 1 ? parts[0] : undefined;
}

/** Numbers that differ by this share of their size are one number, rounded in two ways. */
export const SAME_NUMBER = 8 * Number.EPSILON;

/** The r with a = r b, to rounding, if there is one. */
export function ratioOf(a: LinearForm, b: LinearForm): number | undefined {
  if (a === b) return 1;
  const [ofA, ofB] = [a, b].map((form) => partsOf(form).sort((p, q) => p.id - q.id));
  if (ofA.length !== ofB.length || ofA.length === 0) return undefined;

  const ratio = ofA[0].weight / ofB[0].weight;
  const agree = (u: number, v: number): boolean =>
    Math.abs(u - ratio * v) <= SAME_NUMBER * Math.abs(u);
  const isMultiple = agree(a.constant, b.constant) &&
    ofA.every(({ id, weight }, k) => id === ofB[k].id && agree(weight, ofB[k].weight));
  return isMultiple ? ratio : undefined;
}

/** The r with a_k = r b_k for every k, if there is one and all are forms. */
export function commonRatio(
  a: readonly FormOrNumber[],
  b: readonly FormOrNumber[],
): number | undefined {
  const ratios = a.map((item, k) => ratioOf(formOf(item), formOf(b[k])) ?? NaN);
  const [first] = ratios;
  return ratios.every((ratio) => Math.abs(ratio - first) <= SAME_NUMBER * Math.abs(first))
    ? first
    : undefined;
}
