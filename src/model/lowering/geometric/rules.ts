// The rules of generalized geometric programming, in which each atom's geometric lowering is
// written. A sum under a power is replaced by a new variable that bounds it from above, and a
// constraint is divided by its one negative term to read posynomial <= 1.

import type { Budget } from "../../../support/mod.ts";
import { Combination, type LinearSpace, type Weighted } from "../../algebra/combination.ts";
import { over, raised, signOf, times } from "../../algebra/constants.ts";
import { FormAdder } from "../../algebra/linear_form.ts";
import type { Constant } from "../../algebra/tape.ts";
import { BYTES } from "../../costs.ts";
import { refuse } from "../../model_error.ts";
import type { Node } from "../../syntax/tree.ts";
import type { RowName } from "../lowered.ts";
import { GeometricProgram, type RatioRow } from "./program.ts";
import {
  collectLikeTerms,
  constantMonomial,
  isNegative,
  isPositive,
  isPosynomial,
  type Monomial,
  type Signomial,
  signomialOf,
  valueOfSignomial,
  withoutTracedZeros,
} from "./signomial.ts";

/** A product of sums is multiplied out up to this many terms. Past that, each sum gets a bound. */
const LONGEST_EXPANSION = 64;

export class GeometricRules implements LinearSpace<Signomial> {
  readonly program: GeometricProgram;
  readonly adder: FormAdder;
  private readonly sum: Combination<Signomial> = new Combination(this);

  constructor(private readonly budget: Budget) {
    this.program = new GeometricProgram(budget);
    this.adder = new FormAdder(budget);
  }

  /** Like terms are left apart: only a constraint needs them collected. */
  combine({ items, weights, traces, count }: Weighted<Signomial>, constant: Constant): Signomial {
    const terms: Monomial[] = [];
    for (let k = 0; k < count; k++) {
      this.budget.reserve(BYTES.signomial + BYTES.monomial * items[k].length, "its expressions");
      for (const term of items[k]) terms.push(scaled(term, traces?.[k] ?? weights[k]));
    }
    if (constant === 0) return terms;
    terms.push(constantMonomial(constant));
    return withoutTracedZeros(terms);
  }

  valueAt(x: Signomial, logs: readonly number[]): number {
    return valueOfSignomial(x, logs);
  }

  /** sign (a - b) */
  difference(a: Signomial | Constant, b: Signomial, sign: number): Signomial {
    return signomialOf(this.sum.add(a, sign).add(b, -sign).take());
  }

  times(x: Signomial, y: Signomial, node: Node): Signomial {
    const isTooLong = x.length > 1 && y.length > 1 && x.length * y.length > LONGEST_EXPANSION;
    if (isTooLong) return [this.product(this.asMonomial(x, node), this.asMonomial(y, node))];

    const terms: Monomial[] = [];
    for (const a of x) {
      for (const b of y) terms.push(this.product(a, b));
    }
    return terms;
  }

  power(x: Signomial, exponent: number, node: Node): Signomial {
    if (exponent === 1) return x;

    const { coefficient, exponents } = this.asMonomial(x, node);
    if (signOf(coefficient) < 0 && !Number.isInteger(exponent)) refuseDifference(node);
    return [{
      coefficient: raised(coefficient, exponent),
      exponents: this.adder.scale(exponents, exponent),
    }];
  }

  quotient(a: Monomial, b: Monomial): Monomial {
    return {
      coefficient: over(a.coefficient, b.coefficient),
      exponents: this.adder.sum([a.exponents, b.exponents], [1, -1]),
    };
  }

  /** The row for excess <= 0, unless that holds for all positive variables. */
  inequality(excess: Signomial, node: Node, name?: RowName): RatioRow | undefined {
    const { program } = this;
    const terms = excess.filter(isNegative).length > 1 ? collectLikeTerms(excess) : excess;
    const smaller = terms.filter(isPositive);
    const larger = terms.filter(isNegative);
    if (smaller.length === 0) return undefined;

    const isSound = larger.length === 1 && program.mayBeMaximized(larger[0]) &&
      smaller.every((term) => program.mayBeMinimized(term));
    if (!isSound) {
      refuseRow(node, "a posynomial on the smaller side and a monomial on the larger", larger);
    }

    const group = smaller.length > 1 ? "nonlinear" : "inequalities";
    return program.addRow(group, this.ratio(smaller, larger[0]), larger[0], name);
  }

  /** The row for excess = 0, unless its terms cancel. */
  equality(excess: Signomial, node: Node, name: RowName): RatioRow | undefined {
    const terms = excess.length > 2 ? collectLikeTerms(excess) : excess;
    const left = terms.filter(isPositive);
    const right = terms.filter(isNegative);
    if (left.length === 0 && right.length === 0) return undefined;

    const isSound = this.isExactMonomial(left) && this.isExactMonomial(right);
    if (!isSound) refuseRow(node, "a monomial on each side of ==", right);
    return this.program.addRow("equalities", this.ratio(left, right[0]), right[0], name);
  }

  private product(a: Monomial, b: Monomial): Monomial {
    return {
      coefficient: times(a.coefficient, b.coefficient),
      exponents: this.adder.sum([a.exponents, b.exponents], [1, 1]),
    };
  }

  /** posynomial / -negative */
  private ratio(posynomial: Signomial, negative: Monomial): Signomial {
    const divisor = scaled(negative, -1);
    return posynomial.map((term) => this.quotient(term, divisor));
  }

  /** The one term of x, or else a new variable t with x <= t. */
  asMonomial(x: Signomial, node: Node): Monomial {
    if (x.length === 1) return x[0];

    requirePosynomial(x, node);
    const t = this.program.addVariable();
    this.inequality(x.concat(scaled(t[0], -1)), node);
    this.program.markAsBound(t, 1, [x]);
    return t[0];
  }

  /** Whether x is one term with no bound in it, as an equality may push a term either way. */
  private isExactMonomial(x: Signomial): boolean {
    const { program } = this;
    return x.length === 1 && program.mayBeMinimized(x[0]) && program.mayBeMaximized(x[0]);
  }
}

export function requirePosynomial(x: Signomial, node: Node): void {
  if (!isPosynomial(x)) refuseDifference(node);
}

export function refuseAsNotGeometric(node: Node, what: string): never {
  refuse(node, `${what} has no place in a geometric program`);
}

function refuseDifference(node: Node): never {
  refuse(node, "a geometric program has no differences inside functions");
}

function refuseRow(node: Node, needed: string, negativeTerms: Signomial): never {
  const remark = negativeTerms.length === 0 ? ", but that is not positive" : "";
  refuse(node, `a geometric program needs ${needed}${remark}`);
}

function scaled(term: Monomial, factor: Constant): Monomial {
  if (factor === 1) return term;
  return { coefficient: times(factor, term.coefficient), exponents: term.exponents };
}
