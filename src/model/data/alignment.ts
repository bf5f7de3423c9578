// Lines a labelled value up with the labels of its sizes.

import { fromTriplets } from "../../linalg/mod.ts";
import { wrongType } from "../../problem/mod.ts";
import { type Budget, didYouMean, listSome, quote } from "../../support/mod.ts";
import { type Numbers, sizeOf, sparseTensor, tabulate } from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import type { Declaration } from "../syntax/tree.ts";
import { foldLabel, type LabelIndex } from "./labels.ts";
import { type Binding, type Indices, mayBeIndices } from "./sizes.ts";
import { type Cell, type Entries, Grid, type Source } from "./source.ts";

/** The most differing labels that a warning lists. */
const MOST_PAIRS = 3;

/**
 * An entry that was left out is the param's default if that is a plain number, and otherwise NaN.
 */
export function align(
  binding: Binding,
  indices: Indices,
  warn: (warning: string) => void,
  budget: Budget,
): Numbers {
  const { param, source, sizes } = binding;
  const numbers = numbersOf(param, source, indices);
  const axes = sizes.map((size) => indices.get(size!));
  const filler = param.value?.kind === "number" ? Number(param.value.text) : NaN;
  if (!(source instanceof Grid)) {
    return alignEntries(binding, source, numbers, axes as LabelIndex[], filler, budget);
  }

  const orders = source.shape.map((length, axis) => {
    const [labels, index] = [source.labels[axis], axes[axis]];
    return labels && index
      ? orderOf(param, labels, sizes[axis]!, index, warn)
      : [...Array(length).keys()];
  });
  const [rows = [0], cols = [0]] = orders;
  const width = source.shape[1] ?? 1;
  return tabulate(orders.map(({ length }) => length), budget, (k) => {
    const [i, j] = [rows[Math.floor(k / cols.length)], cols[k % cols.length]];
    const value = i < 0 || j < 0 ? NaN : numbers[i * width + j];
    return Number.isNaN(value) ? filler : value;
  });
}

/** The cells, with each label of the size that the param is "in" as its index. */
function numbersOf(
  { name, within }: Declaration,
  source: Source,
  indices: Indices,
): readonly number[] {
  const { cells } = source;
  if (!within) return cells as number[];
  const index = indices.get(within.text);
  const isLabel = (cell: Cell): boolean => index?.find(`${cell}`) !== undefined;
  // Where the labels are ids, a number is one of those and never a position.
  const hasIds = !!index?.labels.every((label) => /^\d+$/.test(label));
  if (!hasIds && mayBeIndices(source) && !cells.some(isLabel)) return cells.map(Number);
  return cells.map((cell, k) => {
    if (typeof cell === "number" && (!hasIds || Number.isNaN(cell))) return cell;
    return index?.find(`${cell}`) ??
      failOnLabel(cells.length > 1 ? `${name}[${k}]` : name, `${cell}`, within.text, index);
  });
}

/** For each label of the size, where a table has it, or -1. */
function orderOf(
  { name, value }: Declaration,
  labels: readonly string[],
  size: string,
  index: LabelIndex,
  warn: (warning: string) => void,
): number[] {
  const inPlace = [...labels.keys()];
  const isInPlace = (k: number): boolean => foldLabel(labels[k]) === foldLabel(index.labels[k]);
  const isAsLong = labels.length === index.labels.length;
  const places = labels.map((label) => index.find(label));
  const isElsewhere = (k: number): boolean => places[k] !== undefined && places[k] !== k;
  if (
    isAsLong &&
    inPlace.every((k) => labels[k] === index.labels[k] || (isInPlace(k) && !isElsewhere(k)))
  ) return inPlace;

  // Labels that differ go by position, so long as none has its own match elsewhere.
  if (isAsLong && !inPlace.some(isElsewhere)) {
    const pairs = inPlace.filter((k) => !isInPlace(k)).map((k) =>
      `${quote(labels[k])} for ${quote(index.labels[k])}`
    );
    warn(
      `${name} and ${index.source} label ${size} differently, so their entries are matched by position: ${
        listSome(pairs, MOST_PAIRS)
      }`,
    );
    return inPlace;
  }

  const order = index.labels.map(() => -1);
  places.forEach((place, k) => {
    if (place === undefined) failOnLabel(name, labels[k], size, index);
    if (order[place] >= 0) wrongType(`${name} has the label ${quote(labels[k])} twice`);
    order[place] = k;
  });
  if (!value && order.includes(-1)) failOnGap(name, [index.labels[order.indexOf(-1)]]);
  return order;
}

function alignEntries(
  { param: { name, value }, sizes }: Binding,
  { labels, titles }: Entries,
  numbers: readonly number[],
  axes: readonly LabelIndex[],
  filler: number,
  budget: Budget,
): Numbers {
  const shape = axes.map(({ labels }) => labels.length);
  const places = labels.map((own, axis) =>
    own.map((label, k) => {
      const owner = (): string =>
        titles ? `the field ${quote(titles[axis])} of ${name}[${k}]` : name;
      return axes[axis].find(label) ?? failOnLabel(owner(), label, sizes[axis]!, axes[axis]);
    })
  );

  // By the place of an entry in the whole array, its number here.
  const entryAt = new Map<number, number>();
  for (let k = 0; k < numbers.length; k++) {
    const at = shape.reduce((outer, length, axis) => outer * length + places[axis][k], 0);
    if (entryAt.has(at)) {
      const records = titles ? `, in ${name}[${entryAt.get(at)}] and ${name}[${k}]` : "";
      wrongType(
        `${name} has two entries for ${labels.map((own) => quote(own[k])).join(", ")}${records}`,
      );
    }
    entryAt.set(at, k);
  }

  if (!value && entryAt.size < sizeOf(shape)) {
    let at = 0;
    while (entryAt.has(at)) at++;
    failOnGap(
      name,
      axes.map(({ labels }, axis) =>
        labels[Math.floor(at / sizeOf(shape.slice(axis + 1))) % labels.length]
      ),
    );
  }
  if (shape.length !== 2 || filler !== 0) {
    return tabulate(shape, budget, (at) => numbers[entryAt.get(at)!] ?? filler);
  }
  budget.reserve(
    2 * BYTES.sparseEntry * numbers.length + BYTES.sparseRow * (shape[0] + shape[1]),
    "its arrays",
  );
  const [i, j] = places;
  return sparseTensor(fromTriplets({ rows: shape[0], cols: shape[1], i, j, v: numbers }), budget);
}

function failOnLabel(
  owner: string,
  label: string,
  size: string,
  index: LabelIndex | undefined,
): never {
  const origin = index && index.source !== size ? ` in ${index.source}` : "";
  const hint = didYouMean(label, index?.labels ?? []);
  wrongType(`${owner} has ${quote(label)}, which is not a label of ${size}${origin}${hint}`);
}

function failOnGap(name: string, labels: readonly string[]): never {
  wrongType(
    `${name} has no entry for ${
      labels.map(quote).join(", ")
    }; add one, or give the param a default`,
  );
}
