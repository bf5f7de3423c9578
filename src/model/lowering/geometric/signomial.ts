// The scalars of a geometric program: sums of monomials c x_1^a_1 ... x_n^a_n. A posynomial is such
// a sum with every c positive.

import { vanishing } from "../../algebra/combination.ts";
import { isConstant, plus, signOf } from "../../algebra/constants.ts";
import { type LinearForm, valueAt, ZERO_FORM } from "../../algebra/linear_form.ts";
import { type Constant, type Traced, valueOf } from "../../algebra/tape.ts";

/** coefficient times the exponential of a form in the logarithms of the variables. */
export interface Monomial {
  readonly coefficient: Constant;
  readonly exponents: LinearForm;
}

export type Signomial = readonly Monomial[];

export function constantMonomial(coefficient: Constant): Monomial {
  return { coefficient, exponents: ZERO_FORM };
}

export function signomialOf(item: Signomial | Constant): Signomial {
  if (!isConstant(item)) return item;
  return signOf(item) === 0 ? [] : [constantMonomial(item)];
}

export function isPositive({ coefficient }: Monomial): boolean {
  return signOf(coefficient) > 0;
}

export function isNegative({ coefficient }: Monomial): boolean {
  return signOf(coefficient) < 0;
}

export function isConstantTerm({ exponents }: Monomial): boolean {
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
    byExponents.set(key, { coefficient: plus(coefficient, earlier), exponents });
  }
  return withoutTracedZeros([...byExponents.values()]);
}

/** The value where the variables have these logarithms. */
export function valueOfSignomial(x: Signomial, logs: ArrayLike<number>): number {
  return x.reduce(
    (sum, { coefficient, exponents }) =>
      sum + valueOf(coefficient) * Math.exp(valueAt(exponents, logs)),
    0,
  );
}

/** A term that is zero at the present params has no logarithm, so another takes over its slope. */
export function withoutTracedZeros(terms: Signomial): Signomial {
  const isTracedZero = ({ coefficient }: Monomial): boolean =>
    typeof coefficient === "object" && coefficient.value === 0;
  if (!terms.some(isTracedZero)) return terms;
  const kept = terms.filter((term) => !isTracedZero(term));
  const heir = kept.findIndex(({ coefficient }) => coefficient !== 0);
  for (const { coefficient, exponents } of terms.filter(isTracedZero)) {
    const share = vanishing(
      coefficient as Traced,
      (logs) => Math.exp(valueAt(exponents, logs) - valueAt(kept[heir].exponents, logs)),
    );
    if (heir >= 0) kept[heir] = { ...kept[heir], coefficient: plus(kept[heir].coefficient, share) };
  }
  return kept;
}

/** Text that is the same for equal exponents, in whatever order their variables stand. */
function keyOf({ ids, weights }: LinearForm): string {
  const powers: string[] = [];
  for (let k = 0; k < ids.length; k++) {
    if (weights[k] !== 0) powers.push(`${ids[k]}^${weights[k]}`);
  }
  return powers.sort().join();
}
