import { type SparseMatrix, transpose } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";

/** A number, or an array of them by rows, as it goes in and out of a model. */
export type Value = number | Value[];

/** A scalar, a vector or a matrix by rows. A sparse one is written out only when it has to be. */
export class Tensor<S> {
  constructor(
    readonly shape: readonly number[],
    private entries: readonly (NoInfer<S> | number)[] | undefined,
    readonly sparse?: { readonly matrix: SparseMatrix; readonly budget: Budget },
  ) {}

  get size(): number {
    return sizeOf(this.shape);
  }

  get items(): readonly (S | number)[] {
    return this.entries ??= writeOut(this.sparse!.matrix, this.sparse!.budget);
  }

  /** Entry k, where a scalar stands for any number of entries. */
  at(k: number): S | number {
    return this.items[this.shape.length > 0 ? k : 0];
  }

  transposed(budget: Budget): Tensor<S> {
    const [rows, cols] = this.shape;
    if (cols === undefined) return this;
    if (!this.sparse) {
      return tabulate(
        [cols, rows],
        budget,
        (k) => this.items[k % rows * cols + Math.floor(k / rows)],
      );
    }
    budget.reserve(12 * this.sparse.matrix.values.length + 8 * cols, "its arrays");
    return new Tensor<S>([cols, rows], undefined, {
      matrix: transpose(this.sparse.matrix),
      budget,
    });
  }
}

export function scalar<S = never>(item: NoInfer<S> | number): Tensor<S> {
  return new Tensor([], [item]);
}

export function sizeOf(shape: readonly number[]): number {
  return (shape[0] ?? 1) * (shape[1] ?? 1);
}

export function tabulate<S = never>(
  shape: readonly number[],
  budget: Budget,
  entry: (k: number) => NoInfer<S> | number,
): Tensor<S> {
  const size = sizeOf(shape);
  const items: (S | number)[] = [];
  budget.checkSize(size, "the size of one array");
  budget.reserve(16 * size + 50 * (shape.length > 1 ? 1 + shape[0] : 1), "its arrays");
  budget.spend(100 * size);
  for (let k = 0; k < size; k++) items.push(entry(k));
  return new Tensor(shape, items);
}

export function describeShape(shape: readonly number[]): string {
  return shape.length === 0
    ? "a scalar"
    : shape.length === 1
    ? `a vector of ${shape[0]}`
    : `a ${shape[0]} by ${shape[1]} matrix`;
}

/** The subscripts of entry k, as in "[1, 2]". */
export function subscripts(shape: readonly number[], k: number): string {
  return shape.length === 0
    ? ""
    : shape.length === 1
    ? `[${k}]`
    : `[${Math.floor(k / shape[1])}, ${k % shape[1]}]`;
}

/** The entries as a plain number or nested arrays. */
export function nested(shape: readonly number[], entry: (k: number) => number): Value {
  function run(first: number, length: number): number[] {
    const entries: number[] = [];
    for (let k = first; k < first + length; k++) entries.push(entry(k));
    return entries;
  }
  if (shape.length === 0) return entry(0);
  return shape.length === 1
    ? run(0, shape[0])
    : Array.from({ length: shape[0] }, (_, i) => run(i * shape[1], shape[1]));
}

function writeOut(
  { rows, cols, rowStart, columns, values }: SparseMatrix,
  budget: Budget,
): readonly number[] {
  const items = tabulate<never>([rows, cols], budget, () => 0).items as number[];
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) items[i * cols + columns[k]] = values[k];
  }
  return items;
}
