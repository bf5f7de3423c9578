// Settles the labels of each size, from the size itself or from the params that run over it.

import { wrongType } from "../../problem/mod.ts";
import { quote } from "../../support/mod.ts";
import type { Declaration } from "../syntax/tree.ts";
import { LabelIndex, namesSize } from "./labels.ts";
import { type Cell, Entries, Grid, type Source } from "./source.ts";

/** A param with its labelled value, and by axis the size that may take labels from it. */
export interface Binding {
  readonly param: Declaration;
  source: Source;
  readonly sizes: readonly (string | undefined)[];
}

export type Indices = Map<string, LabelIndex>;

/**
 * Turns each matrix whose labels, or failing those its headings, show it to lie the other way
 * round.
 */
export function turnWhereNeeded(
  bindings: readonly Binding[],
  given: Indices,
  warn: (warning: string) => void,
): void {
  const matrices = bindings.filter(({ sizes }) => sizes.length === 2);
  if (matrices.length === 0) return;
  const known = new Map(given);
  for (const binding of bindings) if (binding.sizes.length === 1) define(binding, known);

  for (const binding of matrices) {
    const { param, source, sizes } = binding;
    const fit = (axis: number, size: string | undefined): number => {
      const index = known.get(size!);
      const hasLabel = index &&
        source.labels[axis]?.some((label) => index.find(label) !== undefined);
      return (hasLabel ? 2 : 0) + (!index && namesSize(source.titles?.[axis], size ?? "") ? 1 : 0);
    };
    const isTurned = fit(0, sizes[0]) + fit(1, sizes[1]) === 0 &&
      fit(0, sizes[1]) + fit(1, sizes[0]) > 0;
    if (isTurned) binding.source = source.turned();
    if (isTurned && source instanceof Grid) {
      warn(`The table for ${param.name} has a row for each of ${sizes[1]}, so it was transposed`);
    }
    define(binding, known);
  }
}

/**
 * Gives labels to the sizes that have none. The first param that must list them all decides.
 * Without one, a size has every label that is used for it. `positional` sizes have data without
 * labels.
 */
export function settleLabels(
  bindings: readonly Binding[],
  indices: Indices,
  positional: ReadonlySet<string>,
): void {
  for (const binding of bindings) {
    if (!binding.param.value || binding.source instanceof Grid) define(binding, indices);
  }

  const gathered: Indices = new Map();
  function gather(size: string | undefined, labels: readonly Cell[], { name }: Declaration): void {
    if (size === undefined || indices.has(size)) return;
    if (positional.has(size)) {
      wrongType(
        `${quote(name)} has labels of ${size}, but nothing gives their order; pass ${
          quote(size)
        } as a list of them`,
      );
    }
    if (!gathered.has(size)) gathered.set(size, new LabelIndex(name));
    for (const label of labels) if (typeof label === "string") gathered.get(size)!.include(label);
  }
  for (const { param, source, sizes } of bindings) {
    if (source instanceof Entries) {
      sizes.forEach((size, axis) => gather(size, source.labels[axis], param));
    }
    const hasLabels = source.cells.some((cell) => typeof cell === "string") &&
      !mayBeIndices(source);
    if (hasLabels) gather(param.within?.text, source.cells, param);
  }
  for (const [size, index] of gathered) indices.set(size, index);
}

/** Whether it is a column of a table that holds whole numbers alone. */
export function mayBeIndices(source: Source): boolean {
  return source instanceof Grid && source.titles !== undefined &&
    source.cells.every((cell) => /^\d+$/.test(`${cell}`));
}

function define({ param, source, sizes }: Binding, indices: Indices): void {
  sizes.forEach((size, axis) => {
    const labels = source.labels[axis];
    if (size === undefined || !labels || indices.has(size)) return;
    // The keys of one object differ, if only in their case.
    const areDistinct = source instanceof Grid || (sizes.length === 1 && !source.titles);
    const index = new LabelIndex(param.name, areDistinct ? labels : []);
    if (!areDistinct) { for (const label of labels) index.include(label); }
    indices.set(size, index);
  });
}
