// A sum of products of affine forms, multiplied out. With d = x - origin it is (d, 1)'M (d, 1). The
// origin is where the forms themselves vanish, so that an offset in x costs no digits. M
// is of plain numbers, so slopes go through `pullBackProducts`.

import { fromTriplets } from "../../../../linalg/mod.ts";
import { held, tracedAmong } from "../../../algebra/constants.ts";
import {
  formOf,
  type FormOrConstant,
  holdForm,
  type LinearForm,
  pullBack,
  symbolForm,
  traceIn,
  valueAt,
  withConstant,
} from "../../../algebra/linear_form.ts";
import { addToAdjoint, type Constant, type Tape, valueOf } from "../../../algebra/tape.ts";
import { BYTES, WORK } from "../../../costs.ts";
import { SAME_NUMBER } from "../multiples.ts";
import { type SquaredForm, squaredForms } from "../quadratic_form.ts";
import type { ConvexRules } from "../rules.ts";
import { OF_PRODUCTS, type Rounding, UNDER_ROOT } from "../squares/square.ts";
import { partsOf } from "./paper.ts";

/** weight a b */
export interface AffineProduct {
  readonly weight: Constant;
  readonly a: LinearForm;
  readonly b: LinearForm;
}

/** An entry of M, and the total size of what was added up in it. */
interface Entry {
  readonly i: number;
  readonly j: number;
  sum: number;
  terms: number;
}

/** The index of the 1 in (d, 1). */
const ONE = 0;

export class Quadratic {
  /** The entries of (d, 1), and the index of each symbol among them. */
  private readonly coordinates: FormOrConstant[] = [1];
  private readonly indexOf = new Map<number, number>();
  private readonly origin = new Map<number, number>();
  /** Those with i >= j, each counting for its mirror image too. */
  private readonly entries: Entry[];

  constructor(private readonly rules: ConvexRules, products: readonly AffineProduct[]) {
    for (const { ids, weights, constant } of products.flatMap(({ a, b }) => [a, b])) {
      if (ids.length === 1 && !this.origin.has(ids[0])) {
        this.origin.set(ids[0], -constant / weights[0] || 0);
      }
    }

    const entries = new Map<number, Entry>();
    for (const { weight, a, b } of products) {
      const [left, right] = [this.coefficientsOf(a), this.coefficientsOf(b)];
      const factor = held(weight);
      rules.budget.spend(WORK.factor * left.length * right.length);
      for (const [p, u] of left) {
        for (const [q, v] of right) {
          this.add(entries, Math.max(p, q), Math.min(p, q), factor * u * v);
        }
      }
    }
    this.entries = [...entries.values()].filter(({ sum, terms }) =>
      !(Math.abs(sum) < SAME_NUMBER * terms)
    );
  }

  /** Its part of degree two, if that is semidefinite. */
  leadingSquares(): SquaredForm[] | undefined {
    return this.squaresOf(this.entries.filter(({ j }) => j !== ONE), OF_PRODUCTS);
  }

  /** The rest. */
  affinePart(): FormOrConstant {
    const { sum } = this.rules;
    for (const entry of this.entries) {
      if (entry.j === ONE) sum.add(this.coordinates[entry.i], entry.sum);
    }
    return sum.take();
  }

  /** All of it, if M is semidefinite. */
  squares(): SquaredForm[] | undefined {
    return this.squaresOf(this.entries, UNDER_ROOT);
  }

  private squaresOf(entries: readonly Entry[], rounding: Rounding): SquaredForm[] | undefined {
    const n = this.coordinates.length;
    const [i, j, v] = (["i", "j", "sum"] as const).map((key) => entries.map((entry) => entry[key]));
    return squaredForms(
      this.rules,
      this.coordinates,
      fromTriplets({ rows: n, cols: n, i, j, v }),
      rounding,
    );
  }

  private add(entries: Map<number, Entry>, i: number, j: number, term: number): void {
    const key = i * (i + 1) / 2 + j;
    let entry = entries.get(key);
    if (!entry) {
      this.rules.budget.reserve(BYTES.expandedEntry, "a quadratic form");
      entry = { i, j, sum: 0, terms: 0 };
      entries.set(key, entry);
    }
    entry.sum += term;
    entry.terms += Math.abs(term);
  }

  /** A form's nonzero coefficients in (d, 1), each after its index. */
  private coefficientsOf(form: LinearForm): [number, number][] {
    holdForm(form);
    let { constant } = form;
    let terms = Math.abs(constant);
    const coefficients = partsOf(form).map(({ id, weight: traced }): [number, number] => {
      const weight = valueOf(traced);
      const origin = this.origin.get(id) ?? 0;
      constant += weight * origin;
      terms += Math.abs(weight * origin);
      if (!this.indexOf.has(id)) {
        this.indexOf.set(id, this.coordinates.push(withConstant(symbolForm(id), -origin)) - 1);
      }
      return [this.indexOf.get(id)!, weight];
    });
    if (Math.abs(constant) > Number.EPSILON * terms) coefficients.push([ONE, constant]);
    return coefficients;
  }
}

/** An affine form as a product with 1. */
export function timesOne(form: LinearForm): AffineProduct {
  return { weight: 1, a: form, b: formOf(1) };
}

export function tapeOfProducts(products: readonly AffineProduct[]): Tape | undefined {
  return tracedAmong(products.flatMap(({ weight, a, b }) => [weight, traceIn(a), traceIn(b)]))
    ?.tape;
}

/** Hands an adjoint of the sum of the products down to their traces. */
export function pullBackProducts(
  products: readonly AffineProduct[],
  adjoint: number,
  values: readonly number[],
): void {
  for (const { weight, a, b } of products) {
    const [u, v] = [valueAt(a, values), valueAt(b, values)];
    addToAdjoint(weight, adjoint * u * v);
    pullBack(a, adjoint * valueOf(weight) * v, values);
    pullBack(b, adjoint * valueOf(weight) * u, values);
  }
}
