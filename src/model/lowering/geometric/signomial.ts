// The scalars of a geometric program: sums of monomials c x_1^a_1 ... x_n^a_n. A posynomial is such
// a sum with every c positive.

import { type LinearForm, ZERO_FORM } from "../../algebra/linear_form.ts";

/** coefficient times the exponential of a form in the logarithms of the variables. */
export interface Monomial {
  readonly coefficient: number;
  readonly exponents: LinearForm;
}

export type Signomial = readonly Monomial[];

export function constantMonomial(coefficient: number): Monomial {
  return { coefficient, exponents: ZERO_FORM };
}

export function signomialOf(item: Signomial | number): Signomial {
  if (typeof item !== "number") return item;
  return item === 0 ? [] : [constantMonomial(item)];
}

export function isPositive({ coefficient }: Monomial): boolean {
  return coefficient > 0;
}

export function isNegative({ coefficient }: Monomial): boolean {
  return coefficient < 0;
}

export function isConstant({ exponents }: Monomial): boolean {
  return exponents.ids.length === 0;
}

export function isPosynomial(x: Signomial): boolean {
  return x.length > 0 && x.every(isPositive);
}

/** Adds up the terms that have the same exponents. */
export function collectLikeTerms(terms: Signomial): Signomial {
  const byExponents = new Map<string, Monomial>();
  for (const { coefficient, exponents } of terms) {
    const key = keyOf(exponents);
    const earlier = byExponents.get(key)?.coefficient ?? 0;
    byExponents.set(key, { coefficient: coefficient + earlier, exponents });
  }
  return [...byExponents.values()];
}

/** Text that is the same for equal exponents, in whatever order their variables stand. */
function keyOf({ ids, weights }: LinearForm): string {
  const powers: string[] = [];
  for (let k = 0; k < ids.length; k++) {
    if (weights[k] !== 0) powers.push(`${ids[k]}^${weights[k]}`);
  }
  return powers.sort().join();
}
