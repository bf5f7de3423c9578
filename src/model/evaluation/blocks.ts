// The affine operations on long arrays, done on whole blocks. Each gives undefined where a block
// does not suit, and is then done entry by entry.

import type { BlockBuilder } from "../algebra/block.ts";
import type { Constant } from "../algebra/tape.ts";
import { laneAt, type Shape, sizeOf, tabulate, Tensor } from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import type { Algebra } from "./builder.ts";

/**
 * With fewer entries than this, the arrays of a block cost more than the objects that they save.
 */
const LEAST_BLOCK = 64;
/** The same where the objects are made anyway, and a block only lets them go sooner. */
const LEAST_GATHERED = 1024;

/** The scalars item(k), which depend on no param. */
export function blockOfItems<S>(
  algebra: Algebra<S>,
  shape: Shape,
  item: (k: number) => S | Constant,
): Tensor<S> | undefined {
  return blockOf(algebra, shape, [], sizeOf(shape), (sums, k) => sums.add(item(k), 1));
}

/** The scalars item(k), each made once and in order, as a block if none depends on a param. */
export function gathered<S>(
  algebra: Algebra<S>,
  shape: Shape,
  item: (k: number) => S | Constant,
): Tensor<S> | undefined {
  const { budget } = algebra;
  const size = sizeOf(shape);
  const sums = size >= LEAST_GATHERED && algebra.newBlock?.([], size, size);
  if (!sums) return undefined;
  budget.spend(WORK.entry * size);
  for (let made = 0; made < size; made++) {
    const last = item(made);
    if (!sums.takes(last)) {
      const block = sums.build();
      return tabulate<S>(shape, budget, (k) => k < made ? block.at(k) : k > made ? item(k) : last);
    }
    sums.add(last, 1);
    sums.endSum();
  }
  return new Tensor<S>(shape, undefined, undefined, sums.build());
}

/** The totals of a block along an axis, or of all its entries. */
export function blockOfTotals<S>(
  algebra: Algebra<S>,
  x: Tensor<S>,
  axis: number | undefined,
): Tensor<S> | undefined {
  const shape = axis === undefined ? [] : x.shape.filter((_, each) => each !== axis);
  const { block, size: terms } = x;
  const size = sizeOf(shape);
  const sums = block && algebra.newBlock?.([x], size, terms);
  if (!sums) return undefined;
  algebra.budget.spend(WORK.totalTerm * terms);
  const length = terms / size;
  for (let k = 0; k < size; k++) {
    const { first, stride } = axis === undefined ? laneAt([terms], 0, k) : laneAt(x.shape, axis, k);
    for (let i = 0; i < length; i++) sums.addEntry(block, first + i * stride, 1);
    sums.endSum();
  }
  const totals = sums.build();
  return size < LEAST_BLOCK
    ? tabulate<S>(shape, algebra.budget, (k) => totals.at(k))
    : new Tensor<S>(shape, undefined, undefined, totals);
}

/** The entries of a block at the places place(k). */
export function blockOfEntries<S>(
  algebra: Algebra<S>,
  shape: Shape,
  x: Tensor<S>,
  place: (k: number) => number,
): Tensor<S> | undefined {
  const { block } = x;
  return block &&
    blockOf(algebra, shape, [x], sizeOf(shape), (sums, k) => sums.addEntry(block, place(k), 1));
}

/** The sum of signs[t] terms[t], where a scalar is broadcast. */
export function blockOfSum<S>(
  algebra: Algebra<S>,
  shape: Shape,
  terms: readonly Tensor<S>[],
  signs: readonly number[],
): Tensor<S> | undefined {
  if (!terms.some(({ block }) => block)) return undefined;
  return blockOf(algebra, shape, terms, sizeOf(shape), (sums, k) => {
    for (let t = 0; t < terms.length; t++) addEntry(sums, terms[t], k, signs[t]);
  });
}

/** A block times constants, entry by entry. */
export function blockOfMultiples<S>(
  algebra: Algebra<S>,
  shape: Shape,
  a: Tensor<S>,
  b: Tensor<S>,
): Tensor<S> | undefined {
  const [x, factors] = a.block ? [a, b] : [b, a];
  const { block } = x;
  if (!block || !factors.isConstant()) return undefined;
  return blockOf(algebra, shape, [x, factors], sizeOf(shape), (sums, k) => {
    sums.addEntry(block, k, factors.at(k) as number);
  });
}

/**
 * The matrix product, of which just one factor is constant. Only the left one is read as sparse.
 */
export function blockOfProduct<S>(
  algebra: Algebra<S>,
  shape: Shape,
  left: Tensor<S>,
  right: Tensor<S>,
): Tensor<S> | undefined {
  if (sizeOf(shape) < LEAST_BLOCK) return undefined;
  const isLeftConstant = left.isConstant();
  if (isLeftConstant === right.isConstant()) return undefined;

  const [inner, cols = 1] = right.shape;
  const sparse = left.sparse?.matrix;
  const factors = (sparse?.values ?? (isLeftConstant ? left : right).items) as ArrayLike<number>;
  const terms = (sparse?.values.length ?? left.size) * cols;
  const nonzeros = sparse ? terms : sizeOf(shape);
  algebra.budget.spend(WORK.multiplyAdd * terms);
  return blockOf(algebra, shape, [left, right], nonzeros, (sums, k) => {
    const i = Math.floor(k / cols);
    const j = k - i * cols;
    const first = sparse ? sparse.rowStart[i] : i * inner;
    const end = sparse ? sparse.rowStart[i + 1] : first + inner;
    for (let p = first; p < end; p++) {
      const down = (sparse ? sparse.columns[p] : p - first) * cols + j;
      if (isLeftConstant) addEntry(sums, right, down, factors[p]);
      else addEntry(sums, left, p, factors[down]);
    }
  });
}

/** `terms` is about how many symbols the sums will have. */
function blockOf<S>(
  algebra: Algebra<S>,
  shape: Shape,
  operands: readonly Tensor<S>[],
  terms: number,
  addTerms: (sums: BlockBuilder<S>, k: number) => void,
): Tensor<S> | undefined {
  const size = sizeOf(shape);
  if (size < LEAST_BLOCK) return undefined;
  algebra.budget.checkSize(size, "the size of one array");
  const sums = algebra.newBlock?.(operands, size, terms);
  if (!sums) return undefined;
  algebra.budget.spend(WORK.entry * size);
  for (let k = 0; k < size; k++) {
    addTerms(sums, k);
    sums.endSum();
  }
  return new Tensor<S>(shape, undefined, undefined, sums.build());
}

function addEntry<S>(sums: BlockBuilder<S>, x: Tensor<S>, k: number, weight: number): void {
  if (x.block) sums.addEntry(x.block, k, weight);
  else sums.add(x.at(k), weight);
}
