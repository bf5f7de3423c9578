// Forms that are kept until the end of a lowering. A large model has hundreds of thousands of short
// ones, which take less memory as numbers end to end, and give the collector no work.

import { zeros } from "../../linalg/mod.ts";
import { type LinearForm, newForm, newIds, newWeights, valueAt } from "./linear_form.ts";

/** The first so many forms, and any with more symbols than this, are cheaper as they are. */
const KEPT_AS_OBJECTS = 1024;
const LONGEST_PACKED = 16;
/** How many numbers a page holds. */
const PAGE = 8192;

export class FormList {
  /** A form, or where it starts in the pages: its length, its constant, and pairs (id, weight). */
  private readonly entries: (LinearForm | number)[] = [];
  private readonly pages: Float64Array[] = [];
  private used = PAGE;

  /** Returns the index of the first. */
  append(forms: readonly LinearForm[]): number {
    const { entries } = this;
    const first = entries.length;
    for (let k = 0; k < forms.length; k++) {
      const form = forms[k];
      const isPlain = !form.constantTrace && !form.weightTraces;
      const packs = isPlain && entries.length >= KEPT_AS_OBJECTS &&
        form.ids.length <= LONGEST_PACKED;
      entries.push(packs ? this.pack(form) : form);
    }
    return first;
  }

  /** A form equal to the one that was appended, and perhaps not the same object. */
  at(index: number): LinearForm {
    const entry = this.entries[index];
    if (typeof entry !== "number") return entry;
    const page = this.pages[Math.floor(entry / PAGE)];
    const at = entry % PAGE;
    const length = page[at] | 0;
    const ids = newIds(length);
    const weights = newWeights(length);
    for (let k = 0; k < length; k++) {
      ids[k] = page[at + 2 + 2 * k] | 0;
      weights[k] = page[at + 3 + 2 * k];
    }
    return newForm(page[at + 1], ids, weights);
  }

  /** The values of `count` forms from `first` on, when symbol id has the value values[id]. */
  valuesAt(first: number, count: number, values: ArrayLike<number>): number[] {
    const results = newWeights(count);
    for (let k = 0; k < count; k++) {
      const entry = this.entries[first + k];
      results[k] = typeof entry === "number"
        ? this.packedValue(entry, values)
        : valueAt(entry, values);
    }
    return results;
  }

  private packedValue(entry: number, values: ArrayLike<number>): number {
    const page = this.pages[Math.floor(entry / PAGE)];
    const at = entry % PAGE;
    let value = page[at + 1];
    for (let p = at + 2, end = p + 2 * page[at]; p < end; p += 2) {
      value += page[p + 1] * values[page[p] | 0];
    }
    return value;
  }

  private pack({ constant, ids, weights }: LinearForm): number {
    if (this.used + 2 + 2 * ids.length > PAGE) {
      this.pages.push(zeros(PAGE));
      this.used = 0;
    }
    const last = this.pages.length - 1;
    const page = this.pages[last];
    const at = this.used;
    page[at] = ids.length;
    page[at + 1] = constant;
    for (let k = 0; k < ids.length; k++) {
      page[at + 2 + 2 * k] = ids[k];
      page[at + 3 + 2 * k] = weights[k];
    }
    this.used += 2 + 2 * ids.length;
    return last * PAGE + at;
  }
}
