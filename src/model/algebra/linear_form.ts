import type { RowBuilder } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";

/** constant + the sum of weights[k] times symbol ids[k]. The ids are distinct, in no order. */
export interface LinearForm {
  readonly constant: number;
  readonly ids: readonly number[];
  readonly weights: readonly number[];
}

export function symbolForm(id: number): LinearForm {
  return { constant: 0, ids: [id], weights: [1] };
}

export function formOf(item: LinearForm | number): LinearForm {
  return typeof item === "number" ? { constant: item, ids: [], weights: [] } : item;
}

/** Adds forms in time proportional to their lengths. */
export class FormAdder {
  /** Where each symbol last stood in a result. */
  private readonly place: number[] = [];

  constructor(private readonly budget: Budget) {}

  combine(
    forms: readonly LinearForm[],
    factors: readonly number[],
    count: number,
    constant: number,
  ): LinearForm {
    if (count === 1) {
      // Forms are never changed, so a multiple can share what stays the same.
      const { ids, weights } = forms[0];
      const factor = factors[0];
      this.budget.reserve(factor === 1 ? 80 : 130 + 8 * ids.length, "its expressions");
      return {
        constant: constant + factor * forms[0].constant,
        ids,
        weights: factor === 1 ? weights : weights.map((weight) => factor * weight),
      };
    }
    const { place } = this;
    const ids: number[] = [];
    const weights: number[] = [];
    let read = 0;
    for (let f = 0; f < count; f++) {
      const form = forms[f];
      const factor = factors[f];
      constant += factor * form.constant;
      read += form.ids.length;
      for (let k = 0; k < form.ids.length; k++) {
        const id = form.ids[k];
        while (place.length <= id) place.push(0);
        if (place[id] < ids.length && ids[place[id]] === id) {
          weights[place[id]] += factor * form.weights[k];
        } else {
          place[id] = ids.push(id) - 1;
          weights.push(factor * form.weights[k]);
        }
      }
    }
    this.budget.spend(50 * read);
    this.budget.reserve(400 + 24 * ids.length, "its expressions");
    return { constant, ids, weights };
  }
}

/** Adds factor times the form as a row, with the symbols that have a column. */
export function addFormRow(
  rows: RowBuilder,
  { ids, weights }: LinearForm,
  factor: number,
  columnOf?: readonly number[],
): void {
  let order: number[] | undefined;
  for (let k = 1; k < ids.length && !order; k++) {
    if (ids[k] < ids[k - 1]) {
      order = ids.map((_, p) => p).sort((a, b) => ids[a] - ids[b]);
    }
  }
  for (let p = 0; p < ids.length; p++) {
    const k = order ? order[p] : p;
    const column = columnOf ? columnOf[ids[k]] : ids[k];
    if (column >= 0 && weights[k] !== 0) rows.add(column, factor * weights[k]);
  }
  rows.endRow();
}
