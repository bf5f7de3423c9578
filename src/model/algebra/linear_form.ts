// Sparse affine expressions in numbered symbols. A symbol is a variable or a smooth term in a
// convex program, and the logarithm of a variable in a geometric one.

import { additionError, productError } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BYTES, WORK } from "../costs.ts";
import { vanishing, type Weighted } from "./combination.ts";
import { held, isConstant, plus, times } from "./constants.ts";
import { addToAdjoint, type Constant, type Traced, valueOf, ZERO } from "./tape.ts";

/**
 * constant + the sum of weights[k] times symbol ids[k]. The ids are distinct, in no order. What is
 * computed from a form must be read through `constantOf` and `weightOf`, to keep its traces.
 */
export interface LinearForm {
  readonly constant: number;
  readonly ids: readonly number[];
  readonly weights: readonly number[];
  /** Where the constant, and any of the weights, depend on a param. No such weight is zero. */
  readonly constantTrace: Traced | undefined;
  readonly weightTraces: readonly (Traced | undefined)[] | undefined;
}

export type FormOrConstant = LinearForm | Constant;

/** The engine keeps arrays of small integers in a form of their own, and mixing the two is slow. */
const FRACTIONS = [1, 0.5];
const UNIT_WEIGHT = /* @__PURE__ */ FRACTIONS.slice(0, 1);
const SHORT = 128;
const SOME_WEIGHTS = /* @__PURE__ */ repeated(0.5);
const SOME_IDS = /* @__PURE__ */ repeated(0);

export const ZERO_FORM = /* @__PURE__ */ newForm(0, [], /* @__PURE__ */ FRACTIONS.slice(0, 0));

/** Every form is made here, so that the engine sees one shape of object. */
export function newForm(
  constant: Constant,
  ids: readonly number[],
  weights: readonly number[],
  weightTraces?: readonly (Traced | undefined)[],
): LinearForm {
  const constantTrace = typeof constant === "object" ? constant : undefined;
  return { constant: valueOf(constant), ids, weights, constantTrace, weightTraces };
}

/** The same from weights of either kind. */
export function formWith(
  constant: Constant,
  ids: readonly number[],
  weights: readonly Constant[],
): LinearForm {
  const traces = weights.map((weight) => typeof weight === "object" ? weight : undefined);
  return newForm(constant, ids, weights.map(valueOf), traces.some(Boolean) ? traces : undefined);
}

/** Arrays to be filled. A slice is much quicker to make than an array of a given length. */
export function newWeights(length: number): number[] {
  return length <= SHORT ? SOME_WEIGHTS.slice(0, length) : Array<number>(length).fill(0.5);
}

export function newIds(length: number): number[] {
  return length <= SHORT ? SOME_IDS.slice(0, length) : Array<number>(length);
}

function repeated(value: number): number[] {
  const values = [value];
  while (values.length < SHORT) values.push(value);
  return values;
}

export function symbolForm(id: number): LinearForm {
  return newForm(0, [id], UNIT_WEIGHT);
}

export function formOf(item: FormOrConstant): LinearForm {
  return isConstant(item) ? withConstant(ZERO_FORM, item) : item;
}

export function withConstant(form: LinearForm, constant: Constant): LinearForm {
  return newForm(constant, form.ids, form.weights, form.weightTraces);
}

export function constantOf(form: LinearForm): Constant {
  return form.constantTrace ?? form.constant;
}

export function weightOf(form: LinearForm, k: number): Constant {
  return form.weightTraces?.[k] ?? form.weights[k];
}

/** Any one of its traces, if it has one. */
export function traceIn({ constantTrace, weightTraces }: LinearForm): Traced | undefined {
  return constantTrace ?? weightTraces?.find(Boolean);
}

/** Relies on every number of a form staying as it is. */
export function holdForm(form: LinearForm): void {
  held(constantOf(form));
  form.weightTraces?.forEach((trace) => held(trace ?? 0));
}

/** The value of a form when symbol id has the value values[id]. */
export function valueAt(form: LinearForm, values: ArrayLike<number>): number {
  const { ids } = form;
  let value = valueOf(constantOf(form));
  for (let k = 0; k < ids.length; k++) value += valueOf(weightOf(form, k)) * values[ids[k]];
  return value;
}

/** Hands an adjoint of that value down to the form's traces. */
export function pullBack(form: LinearForm, adjoint: number, values: ArrayLike<number>): void {
  addToAdjoint(form.constantTrace, adjoint);
  form.weightTraces?.forEach((trace, k) => addToAdjoint(trace, adjoint * values[form.ids[k]]));
}

/** Adds forms in time proportional to their lengths. */
export class FormAdder {
  /**
   * Where each symbol last stood in a result. It is never cleared: an entry counts only if the
   * result in hand has that symbol at that place.
   */
  private readonly place: number[] = [];
  /** The result in hand, which is copied out at its final length. */
  private readonly ids: number[] = [];
  private readonly weights: number[] = FRACTIONS.slice();
  /** Whether any weight so far has been rounded. */
  hasRounded = false;

  constructor(private readonly budget: Budget) {}

  /** constant + the sum of the weighted forms. */
  combine(sum: Weighted<LinearForm>, shift: Constant): LinearForm {
    const { items: forms, weights: factors, traces, count } = sum;
    if (count === 1) return this.scale(forms[0], traces?.[0] ?? factors[0], shift);

    const { place, ids, weights } = this;
    let constant = shift;
    let length = 0;
    let symbolsRead = 0;
    let hasTraces = traces !== undefined;
    for (let f = 0; f < count; f++) {
      const form = forms[f];
      const factor = factors[f];
      if (form.constant !== 0 || form.constantTrace) {
        constant = plus(constant, times(traces?.[f] ?? factor, constantOf(form)));
      }
      hasTraces ||= form.weightTraces !== undefined;
      symbolsRead += form.ids.length;
      for (let k = 0; k < form.ids.length; k++) {
        const id = form.ids[k];
        while (place.length <= id) place.push(0);
        if (place[id] < length && ids[place[id]] === id) {
          weights[place[id]] = this.plus(weights[place[id]], this.times(factor, form.weights[k]));
        } else {
          place[id] = length;
          ids[length] = id;
          weights[length++] = this.times(factor, form.weights[k]);
        }
      }
    }

    this.budget.spend(WORK.mergedSymbol * symbolsRead);
    this.budget.reserve(BYTES.summedForm + BYTES.summedSymbol * length, "its expressions");
    if (!hasTraces) return newForm(constant, ids.slice(0, length), weights.slice(0, length));

    const traced = Array<Constant>(length).fill(0);
    for (let f = 0; f < count; f++) {
      const form = forms[f];
      for (let k = 0; k < form.ids.length; k++) {
        const at = place[form.ids[k]];
        traced[at] = plus(traced[at], times(traces?.[f] ?? factors[f], weightOf(form, k)));
      }
    }
    return this.withTraces(constant, ids.slice(0, length), weights.slice(0, length), traced);
  }

  /** shift + factor form. Forms are never changed, so the result shares what stays the same. */
  scale(form: LinearForm, factor: Constant, shift: Constant = 0): LinearForm {
    const { ids, weights } = form;
    const constant = plus(shift, times(factor, constantOf(form)));
    if (factor === 1) {
      this.budget.reserve(BYTES.shiftedForm, "its expressions");
      return withConstant(form, constant);
    }
    this.budget.reserve(BYTES.scaledForm + BYTES.scaledWeight * ids.length, "its expressions");
    const scaled = weights.slice();
    const value = valueOf(factor);
    for (let k = 0; k < scaled.length; k++) scaled[k] = this.times(value, weights[k]);
    if (typeof factor === "number" && !form.weightTraces) return newForm(constant, ids, scaled);
    const traced = ids.map((_, k) => times(factor, weightOf(form, k)));
    return this.withTraces(constant, ids, scaled, traced);
  }

  /** The sum of factors[f] forms[f]. */
  sum(forms: readonly LinearForm[], factors: readonly number[]): LinearForm {
    return this.combine(
      { items: forms, weights: factors, traces: undefined, count: forms.length },
      0,
    );
  }

  /** A traced weight that is zero leaves only its slope, and any other may not become zero. */
  private withTraces(
    constant: Constant,
    ids: readonly number[],
    weights: readonly number[],
    traced: readonly Constant[],
  ): LinearForm {
    this.budget.reserve(BYTES.scaledForm + BYTES.scaledWeight * ids.length, "its derivatives");
    const traces = traced.map((weight, k) => {
      if (typeof weight === "number") return undefined;
      if (weight.value !== 0) weight.signs &= ~ZERO;
      else constant = plus(constant, vanishing(weight, (values) => values[ids[k]]));
      return weight.value === 0 ? undefined : weight;
    });
    return newForm(constant, ids, weights, traces.some(Boolean) ? traces : undefined);
  }

  /** These two note whether they round. */
  plus(a: number, b: number): number {
    this.hasRounded ||= additionError(a, b, a + b) !== 0;
    return a + b;
  }

  times(a: number, b: number): number {
    this.hasRounded ||= b !== 1 && a !== 1 && a !== -1 && productError(a, b, a * b) !== 0;
    return a * b;
  }
}
