// Sparse affine expressions in numbered symbols. A symbol is a variable or a smooth term in a
// convex program, the logarithm of a variable in a geometric one, and a param in the sensitivities.

import { additionError, productError, type RowBuilder } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BYTES, WORK } from "../costs.ts";

/** constant + the sum of weights[k] times symbol ids[k]. The ids are distinct, in no order. */
export interface LinearForm {
  readonly constant: number;
  readonly ids: readonly number[];
  readonly weights: readonly number[];
}

export type FormOrNumber = LinearForm | number;

/** The engine keeps arrays of small integers in a form of their own, and mixing the two is slow. */
const FRACTIONS = [1, 0.5];
const UNIT_WEIGHT = /* @__PURE__ */ FRACTIONS.slice(0, 1);

export const ZERO_FORM: LinearForm = {
  constant: 0,
  ids: [],
  weights: /* @__PURE__ */ FRACTIONS.slice(0, 0),
};

export function symbolForm(id: number): LinearForm {
  return { constant: 0, ids: [id], weights: UNIT_WEIGHT };
}

export function formOf(item: FormOrNumber): LinearForm {
  return typeof item === "number"
    ? { constant: item, ids: ZERO_FORM.ids, weights: ZERO_FORM.weights }
    : item;
}

/** The value of a form when symbol id has the value values[id]. */
export function valueAt(form: LinearForm, values: ArrayLike<number>): number {
  const { ids, weights } = form;
  let value = form.constant;
  for (let k = 0; k < ids.length; k++) value += weights[k] * values[ids[k]];
  return value;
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

  /** constant + the sum of factors[f] forms[f], for f below `count`. */
  combine(
    forms: readonly LinearForm[],
    factors: readonly number[],
    count: number,
    constant: number,
  ): LinearForm {
    if (count === 1) return this.scale(forms[0], factors[0], constant);

    const { place, ids, weights } = this;
    let length = 0;
    let symbolsRead = 0;
    for (let f = 0; f < count; f++) {
      const form = forms[f];
      const factor = factors[f];
      constant += factor * form.constant;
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
    return { constant, ids: ids.slice(0, length), weights: weights.slice(0, length) };
  }

  /** shift + factor form. Forms are never changed, so the result shares what stays the same. */
  scale(form: LinearForm, factor: number, shift: number = 0): LinearForm {
    const { ids, weights } = form;
    const constant = shift + factor * form.constant;
    if (factor === 1) {
      this.budget.reserve(BYTES.shiftedForm, "its expressions");
      return { constant, ids, weights };
    }
    this.budget.reserve(BYTES.scaledForm + BYTES.scaledWeight * ids.length, "its expressions");
    const scaled = weights.slice();
    for (let k = 0; k < scaled.length; k++) scaled[k] = this.times(factor, weights[k]);
    return { constant, ids, weights: scaled };
  }

  /** a + b */
  add(a: LinearForm, b: LinearForm): LinearForm {
    return this.combine([a, b], [1, 1], 2, 0);
  }

  /** a - b */
  subtract(a: LinearForm, b: LinearForm): LinearForm {
    return this.combine([a, b], [1, -1], 2, 0);
  }

  private plus(a: number, b: number): number {
    this.hasRounded ||= additionError(a, b, a + b) !== 0;
    return a + b;
  }

  private times(a: number, b: number): number {
    this.hasRounded ||= b !== 1 && a !== 1 && a !== -1 && productError(a, b, a * b) !== 0;
    return a * b;
  }
}

/**
 * Adds factor times the form's weights as a row. Symbol id goes in column columnOf[id], and is left
 * out where that is negative. Without `columnOf`, it goes in column id.
 */
export function addFormRow(
  rows: RowBuilder,
  { ids, weights }: LinearForm,
  factor: number,
  columnOf?: readonly number[],
): void {
  const order = isRising(ids) ? undefined : risingOrder(ids);
  for (let p = 0; p < ids.length; p++) {
    const k = order ? order[p] : p;
    const column = columnOf ? columnOf[ids[k]] : ids[k];
    if (column >= 0 && weights[k] !== 0) rows.add(column, factor * weights[k]);
  }
  rows.endRow();
}

function isRising(ids: readonly number[]): boolean {
  for (let k = 1; k < ids.length; k++) {
    if (ids[k] < ids[k - 1]) return false;
  }
  return true;
}

/** The places in `ids`, from that of the smallest id to that of the largest. */
function risingOrder(ids: readonly number[]): number[] {
  return ids.map((_, k) => k).sort((a, b) => ids[a] - ids[b]);
}
