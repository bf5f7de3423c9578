// Arrays whose entries are constants, or scalars of a type S that stand for expressions in the
// variables.

import { type SparseMatrix, transpose } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BYTES, WORK } from "../costs.ts";
import type { Block } from "./block.ts";
import { isConstant } from "./constants.ts";
import type { Constant } from "./tape.ts";

/** A number, or an array of them by rows, as it goes in and out of a model. */
export type Value = number | Value[];

/** [] for a scalar, [n] for a vector, [rows, cols] for a matrix, and so on. */
export type Shape = readonly number[];

/** The most sizes of an array. */
export const MOST_SIZES = 8;

/** A size that has a name, and may have a label for each entry. */
export interface NamedSize {
  readonly name: string;
  /** Set if the data has given the size itself, or its labels. */
  readonly length?: number;
  readonly labels?: readonly string[];
}

/** For each axis, the size that it is known to run over. Any may be missing. */
export type Axes = readonly (NamedSize | undefined)[];
export const NO_AXES: Axes = [];

/** The most characters of a label that the name of an entry repeats. */
const LONGEST_LABEL = 40;

/** A matrix of numbers that is kept sparse, and the budget that writing it out is charged to. */
interface SparseEntries {
  readonly matrix: SparseMatrix;
  readonly budget: Budget;
}

/** A scalar or an array by rows. A sparse matrix or a block is written out only if it must be. */
export class Tensor<S, C extends Constant = Constant> {
  axes = NO_AXES;
  /** Whether a vector lies as a row in a matrix of blocks. */
  isRow = false;

  constructor(
    readonly shape: Shape,
    private entries: readonly (NoInfer<S | C>)[] | undefined,
    readonly sparse?: SparseEntries,
    readonly block?: Block<S>,
  ) {}

  get size(): number {
    return sizeOf(this.shape);
  }

  /** Every entry, by rows. */
  get items(): readonly (S | C)[] {
    return this.entries ??= (this.block?.items ?? writeOut(this.sparse!)) as C[];
  }

  /** Entry k, where a scalar stands for any number of entries. */
  at(k: number): S | C {
    if (this.block) return this.block.at(k) as S | C;
    return this.items[this.shape.length > 0 ? k : 0];
  }

  isConstant(): boolean {
    if (this.block) return this.block.isConstant;
    return this.sparse !== undefined || this.items.every(isConstant);
  }

  /** The same entries, over these axes. */
  over(axes: Axes, isRow: boolean = this.isRow): Tensor<S, C> {
    const isSame = this.shape.every((_, axis) => axes[axis] === this.axes[axis]);
    if (isRow === this.isRow && isSame) return this;
    const view = new Tensor<S, C>(this.shape, this.entries, this.sparse, this.block);
    view.axes = axes;
    view.isRow = isRow;
    return view;
  }

  /** Of a scalar, a vector or a matrix. A vector keeps its shape. */
  transposed(budget: Budget): Tensor<S, C> {
    const { shape, axes } = this;
    if (shape.length < 2) return this.over(axes, shape.length === 1 && !this.isRow);
    return this.transposedMatrix(budget).over([axes[1], axes[0]]);
  }

  private transposedMatrix(budget: Budget): Tensor<S, C> {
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

/** An array of plain numbers. */
export type Numbers = Tensor<never, number>;

export function scalar<S = never, C extends Constant = Constant>(
  item: NoInfer<S | C>,
): Tensor<S, C> {
  return new Tensor([], [item]);
}

export function sparseTensor<S = never, C extends Constant = Constant>(
  matrix: SparseMatrix,
  budget: Budget,
): Tensor<S, C> {
  return new Tensor<S, C>([matrix.rows, matrix.cols], undefined, { matrix, budget });
}

/** The tensor whose entry k, counted by rows, is entry(k). It is charged before it is made. */
export function tabulate<S = never, C extends Constant = Constant>(
  shape: Shape,
  budget: Budget,
  entry: (k: number) => NoInfer<S | C>,
): Tensor<S, C> {
  const size = sizeOf(shape);
  // Written out, each axis but the last multiplies the nested arrays, even where they are empty.
  const arrays = shape.slice(0, -1).reduceRight((inner, length) => 1 + length * inner, 1);
  budget.checkSize(size, "the size of one array");
  budget.reserve(BYTES.entry * size + BYTES.array * arrays, "its arrays");
  budget.spend(WORK.entry * size);

  const items: (S | C)[] = [];
  for (let k = 0; k < size; k++) items.push(entry(k));
  return new Tensor(shape, items);
}

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

/** The entries along an axis, at place k among the other axes, are at first + i stride. */
export function laneAt(shape: Shape, axis: number, k: number): { first: number; stride: number } {
  const stride = sizeOf(shape.slice(axis + 1));
  return { first: Math.floor(k / stride) * stride * shape[axis] + k % stride, stride };
}

export function isSameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

export function isSquare(shape: Shape): boolean {
  return shape.length === 2 && shape[0] === shape[1];
}

export function describeShape(shape: Shape): string {
  if (shape.length === 0) return "a scalar";
  if (shape.length === 1) return `a vector of ${shape[0]}`;
  return `a ${shape.join(" by ")} ${shape.length === 2 ? "matrix" : "array"}`;
}

/** Its label, or else its index. */
export function nameOfEntry(size: NamedSize | undefined, index: number): string {
  return size?.labels?.[index]?.slice(0, LONGEST_LABEL) ?? `${index}`;
}

/** The index or the label of entry k along each axis. */
export function subscriptsOf({ shape, axes }: { shape: Shape; axes: Axes }, k: number): string[] {
  return shape.map((length, axis) =>
    nameOfEntry(axes[axis], Math.floor(k / sizeOf(shape.slice(axis + 1))) % length)
  );
}

/** As in "[1, gold]", or nothing for no subscripts. */
export function bracketed(subscripts: readonly string[]): string {
  return subscripts.length === 0 ? "" : `[${subscripts.join(", ")}]`;
}

/** The entries as a plain number or nested arrays. */
export function nested(shape: Shape, entry: (k: number) => number): Value {
  let k = 0;
  function part(axis: number): Value {
    if (axis === shape.length) return entry(k++);
    const items: Value[] = [];
    for (let i = 0; i < shape[axis]; i++) items.push(part(axis + 1));
    return items;
  }
  return part(0);
}

function writeOut({ matrix, budget }: SparseEntries): readonly number[] {
  const { rows, cols, rowStart, columns, values } = matrix;
  const items = tabulate<never, number>([rows, cols], budget, () => 0).items as number[];
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) items[i * cols + columns[k]] = values[k];
  }
  return items;
}
