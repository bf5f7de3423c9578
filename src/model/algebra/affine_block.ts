// Linear forms as the compressed rows of a matrix, whose columns are symbols in no order. A product
// with a matrix is then a sparse product, and a slice picks rows.

import { integers, zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BYTES, WORK } from "../costs.ts";
import type { Block, BlockBuilder } from "./block.ts";
import { cancelsOut } from "./combination.ts";
import {
  type FormAdder,
  formOf,
  type FormOrConstant,
  type LinearForm,
  newForm,
  newIds,
  newWeights,
  traceIn,
} from "./linear_form.ts";
import type { Tensor } from "./tensor.ts";

/** Storage grows by at most this factor at once, as the first sums may be the only long ones. */
const MOST_GROWTH = 16;

class AffineBlock implements Block<LinearForm> {
  private written: FormOrConstant[] | undefined;
  /** The rows of a dense matrix all share these. */
  private lastIds: readonly number[] = [];

  constructor(
    readonly rowStart: Int32Array,
    readonly ids: Int32Array,
    readonly weights: Float64Array,
    readonly constants: Float64Array,
    private readonly budget: Budget,
  ) {}

  get isConstant(): boolean {
    return this.rowStart[this.constants.length] === 0;
  }

  get isVarying(): boolean {
    return this.constants.every((_, k) => this.rowStart[k] < this.rowStart[k + 1]);
  }

  get items(): readonly FormOrConstant[] {
    if (this.written) return this.written;
    const { length } = this.constants;
    this.budget.reserve((BYTES.entry + BYTES.keptForm) * length, "its expressions");
    const items: FormOrConstant[] = [];
    for (let k = 0; k < length; k++) items.push(this.at(k));
    this.written = items;
    return items;
  }

  at(k: number): FormOrConstant {
    if (this.written) return this.written[k];
    const { ids, lastIds } = this;
    const first = this.rowStart[k];
    const length = this.rowStart[k + 1] - first;
    if (length === 0) return this.constants[k];

    this.budget.spend(WORK.mergedSymbol * length);
    const weights = newWeights(length);
    let isRepeat = lastIds.length === length;
    for (let p = 0; p < length; p++) {
      weights[p] = this.weights[first + p];
      isRepeat &&= lastIds[p] === ids[first + p];
    }
    this.budget.reserve(
      (isRepeat ? BYTES.scaledWeight : BYTES.keptSymbol) * length,
      "its expressions",
    );
    if (!isRepeat) {
      const own = newIds(length);
      for (let p = 0; p < length; p++) own[p] = ids[first + p];
      this.lastIds = own;
    }
    return newForm(this.constants[k], this.lastIds, weights);
  }
}

export class AffineBlockBuilder implements BlockBuilder<LinearForm> {
  private readonly rowStart: Int32Array;
  private readonly constants: Float64Array;
  private ids = integers(0);
  private weights = zeros(0);
  private rows = 0;
  private entries = 0;
  /** Where the sum in hand starts, and how many symbols have gone into it. */
  private first = 0;
  private symbolsRead = 0;
  /** Of the same: its plain numbers, their total size, and the constants of its forms. */
  private plain = 0;
  private plainTerms = 0;
  private shift = 0;

  constructor(
    size: number,
    terms: number,
    /** Scratch space for where each symbol last stood, as in a `FormAdder`. */
    private readonly place: Int32Array,
    private readonly adder: FormAdder,
    private readonly budget: Budget,
  ) {
    budget.reserve(BYTES.blockRow * size, "its expressions");
    this.rowStart = integers(size + 1);
    this.constants = zeros(size);
    this.grow(terms);
  }

  takes(item: FormOrConstant): boolean {
    return typeof item === "number" || !traceIn(formOf(item));
  }

  add(item: FormOrConstant, weight: number): void {
    if (typeof item === "number") return this.addNumber(weight * item);
    if (weight === 0) return;
    const { constant, ids, weights } = item as LinearForm;
    this.shift += weight * constant;
    if (this.entries + ids.length > this.ids.length) this.grow(ids.length);
    for (let p = 0; p < ids.length; p++) this.addSymbol(ids[p], weight, weights[p]);
  }

  addEntry({ rowStart, ids, weights, constants }: AffineBlock, k: number, weight: number): void {
    const first = rowStart[k];
    const end = rowStart[k + 1];
    if (weight === 0 || end === first) return this.addNumber(weight * constants[k]);
    this.shift += weight * constants[k];
    if (this.entries + end - first > this.ids.length) this.grow(end - first);
    for (let p = first; p < end; p++) this.addSymbol(ids[p], weight, weights[p]);
  }

  /** A sum in which every symbol cancels is a constant. */
  endSum(): void {
    const { first } = this;
    this.budget.spend(WORK.mergedSymbol * this.symbolsRead);
    let p = first;
    while (p < this.entries && this.weights[p] === 0) p++;
    if (p === this.entries) this.entries = first;
    this.constants[this.rows] = (cancelsOut(this.plain, this.plainTerms) ? 0 : this.plain) +
      this.shift;
    this.rowStart[++this.rows] = this.entries;
    this.first = this.entries;
    this.symbolsRead = 0;
    this.plain = 0;
    this.plainTerms = 0;
    this.shift = 0;
  }

  build(): Block<LinearForm> {
    return new AffineBlock(this.rowStart, this.ids, this.weights, this.constants, this.budget);
  }

  private addNumber(term: number): void {
    this.plain += term;
    this.plainTerms += Math.abs(term);
  }

  private addSymbol(id: number, factor: number, own: number): void {
    const { ids, weights, adder, entries, place } = this;
    const weight = factor * own;
    const isExact = own === 1 || Math.abs(factor) === 1;
    if (!isExact && !adder.hasRounded) adder.times(factor, own);
    this.symbolsRead++;
    const at = place[id];
    if (at >= this.first && at < entries && ids[at] === id) {
      weights[at] = adder.plus(weights[at], weight);
    } else {
      place[id] = entries;
      ids[entries] = id;
      weights[entries] = weight;
      this.entries++;
    }
  }

  private grow(count: number): void {
    const { ids, weights, entries, budget } = this;
    // The sums so far tell how long the rest will be.
    const foreseen = this.rows && Math.ceil(entries / this.rows * this.constants.length);
    const capacity = Math.max(
      entries + count,
      Math.ceil(1.5 * ids.length),
      Math.min(foreseen, MOST_GROWTH * entries),
    );
    budget.reserve(BYTES.sparseEntry * (capacity - ids.length), "its expressions");
    this.ids = integers(capacity);
    this.weights = zeros(capacity);
    this.ids.set(ids);
    this.weights.set(weights);
  }
}

/** Whether any number in a tensor depends on a param. */
export function hasTraces(x: Tensor<LinearForm>): boolean {
  if (x.block || x.sparse) return false;
  return x.items.some((item) => typeof item !== "number" && traceIn(formOf(item)));
}
