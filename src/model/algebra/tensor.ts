// Arrays whose entries are plain numbers, or scalars of a type S that stand for expressions in the
// variables.

import { type SparseMatrix, transpose } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BYTES, WORK } from "../costs.ts";

/** A number, or an array of them by rows, as it goes in and out of a model. */
export type Value = number | Value[];

/** [] for a scalar, [n] for a vector, and [rows, cols] for a matrix. */
export type Shape = readonly number[];

/** A matrix of numbers that is kept sparse, and the budget that writing it out is charged to. */
interface SparseEntries {
  readonly matrix: SparseMatrix;
  readonly budget: Budget;
}

/** A scalar, a vector or a matrix by rows. A sparse one is written out only when it has to be. */
export class Tensor<S> {
  constructor(
    readonly shape: Shape,
    private entries: readonly (NoInfer<S> | number)[] | undefined,
    readonly sparse?: SparseEntries,
  ) {}

  get size(): number {
    return sizeOf(this.shape);
  }

  /** Every entry, by rows. */
  get items(): readonly (S | number)[] {
    return this.entries ??= writeOut(this.sparse!);
  }

  /** Entry k, where a scalar stands for any number of entries. */
  at(k: number): S | number {
    return this.items[this.shape.length > 0 ? k : 0];
  }

  isConstant(): boolean {
    return this.sparse !== undefined || this.items.every((item) => typeof item === "number");
  }

  /** A vector has no orientation, so it is its own transpose. */
  transposed(budget: Budget): Tensor<S> {
    if (this.shape.length < 2) return this;
    const [rows, cols] = this.shape;

    if (this.sparse) {
      const { matrix } = this.sparse;
      const bytes = BYTES.sparseEntry * matrix.values.length + BYTES.sparseRow * cols;
      budget.reserve(bytes, "its arrays");
      return sparseTensor(transpose(matrix), budget);
    }

    const { items } = this;
    return tabulate([cols, rows], budget, (k) => items[(k % rows) * cols + Math.floor(k / rows)]);
  }
}

export function scalar<S = never>(item: NoInfer<S> | number): Tensor<S> {
  return new Tensor([], [item]);
}

export function sparseTensor<S = never>(matrix: SparseMatrix, budget: Budget): Tensor<S> {
  return new Tensor<S>([matrix.rows, matrix.cols], undefined, { matrix, budget });
}

/** The tensor whose entry k, counted by rows, is entry(k). It is charged before it is made. */
export function tabulate<S = never>(
  shape: Shape,
  budget: Budget,
  entry: (k: number) => NoInfer<S> | number,
): Tensor<S> {
  const size = sizeOf(shape);
  const arrays = shape.length > 1 ? 1 + shape[0] : 1;
  budget.checkSize(size, "the size of one array");
  budget.reserve(BYTES.entry * size + BYTES.array * arrays, "its arrays");
  budget.spend(WORK.entry * size);

  const items: (S | number)[] = [];
  for (let k = 0; k < size; k++) items.push(entry(k));
  return new Tensor(shape, items);
}

export function sizeOf(shape: Shape): number {
  return (shape[0] ?? 1) * (shape[1] ?? 1);
}

export function isSameShape(a: Shape, b: Shape): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function isSquare(shape: Shape): boolean {
  return shape.length === 2 && shape[0] === shape[1];
}

export function describeShape(shape: Shape): string {
  if (shape.length === 0) return "a scalar";
  if (shape.length === 1) return `a vector of ${shape[0]}`;
  return `a ${shape[0]} by ${shape[1]} matrix`;
}

/** The subscripts of entry k, as in "[1, 2]". */
export function subscripts(shape: Shape, k: number): string {
  if (shape.length === 0) return "";
  if (shape.length === 1) return `[${k}]`;
  return `[${Math.floor(k / shape[1])}, ${k % shape[1]}]`;
}

/** The entries as a plain number or nested arrays. */
export function nested(shape: Shape, entry: (k: number) => number): Value {
  function row(first: number, length: number): number[] {
    const entries: number[] = [];
    for (let k = first; k < first + length; k++) entries.push(entry(k));
    return entries;
  }

  if (shape.length === 0) return entry(0);
  if (shape.length === 1) return row(0, shape[0]);
  const [rows, cols] = shape;
  return Array.from({ length: rows }, (_, i) => row(i * cols, cols));
}

function writeOut({ matrix, budget }: SparseEntries): readonly number[] {
  const { rows, cols, rowStart, columns, values } = matrix;
  const items = tabulate<never>([rows, cols], budget, () => 0).items as number[];
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) items[i * cols + columns[k]] = values[k];
  }
  return items;
}
