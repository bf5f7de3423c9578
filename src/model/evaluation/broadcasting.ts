// Operands of different shapes. A scalar goes with every entry. As in NumPy, a vector goes with
// each row of a matrix, and an m by 1 matrix with each column. Unlike there, one operand must have
// the whole shape already, so that a column and a vector never make a square by mistake.

import { quote } from "../../support/mod.ts";
import {
  type Axes,
  describeShape,
  isSameShape,
  NO_AXES,
  type Shape,
  sizeOf,
  tabulate,
  type Tensor,
} from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { blockOfEntries } from "./blocks.ts";
import type { Algebra } from "./builder.ts";

/** The operands, with each array spread to the shape of the largest. `hint` ends a refusal. */
export function broadcast<S>(
  operands: readonly Tensor<S>[],
  algebra: Algebra<S>,
  node: Node,
  hint: string = "",
): readonly Tensor<S>[] {
  let whole = operands[0];
  for (const x of operands) {
    const rank = x.shape.length - whole.shape.length;
    if (rank > 0 || (rank === 0 && x.size > whole.size)) whole = x;
  }
  const fits = ({ shape }: Tensor<S>): boolean =>
    shape.length === 0 || isSameShape(shape, whole.shape);
  if (operands.every(fits)) return operands;
  return operands.map((x, k) => {
    if (fits(x)) return x;
    checkSizeNames(x, whole, node);
    if (spreadsTo(x.shape, whole.shape)) return spread(x, whole.shape, algebra);
    const [first, second] = (k < operands.indexOf(whole) ? [x, whole] : [whole, x]).map((
      { shape },
    ) => describeShape(shape));
    const isByRow = x.shape.length === 1 && whole.shape.length === 2 && x.size === whole.shape[0];
    fail(node, `${first} does not match ${second}${isByRow ? COLUMN_HINT : ""}${hint}`);
  });
}

const COLUMN_HINT = "; a vector goes with each row, and reshape(v, -1, 1) with each column";

/** Of operands that have been broadcast. */
export function commonShape<S>(operands: readonly Tensor<S>[]): Shape {
  return operands.find(({ shape }) => shape.length > 0)?.shape ?? [];
}

/** For each axis, the first size that has labels, or else the first that has a name. */
export function commonAxes<S>(operands: readonly Tensor<S>[]): Axes {
  const named = operands.filter(({ axes }) => axes.length > 0);
  if (named.length <= 1) return named[0]?.axes ?? NO_AXES;
  return named[0].shape.map((_, axis) => {
    const sizes = named.map(({ axes }) => axes[axis]);
    return sizes.find((size) => size?.labels) ?? sizes.find(Boolean);
  });
}

function spreadsTo(shape: Shape, whole: Shape): boolean {
  const shift = whole.length - shape.length;
  const mayStretch = shape.length > 1;
  return whole.length > 1 &&
    shape.every((length, axis) => length === whole[shift + axis] || (length === 1 && mayStretch));
}

/** In a square matrix, only the names of the sizes show that a vector lies the wrong way. */
function checkSizeNames<S>(x: Tensor<S>, whole: Tensor<S>, node: Node): void {
  const own = x.shape.length === 1 ? x.axes[0]?.name : undefined;
  const names = whole.shape.map((_, axis) => whole.axes[axis]?.name);
  if (own === undefined || own === names.at(-1) || !names.includes(own)) return;
  fail(
    node,
    `the vector runs over ${quote(own)}, as the rows do and the columns do not${COLUMN_HINT}`,
  );
}

function spread<S>(x: Tensor<S>, shape: Shape, algebra: Algebra<S>): Tensor<S> {
  const shift = shape.length - x.shape.length;
  const strides = shape.map((length, axis) =>
    x.shape[axis - shift] === length ? sizeOf(x.shape.slice(axis - shift + 1)) : 0
  );
  function place(k: number): number {
    let at = 0;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      at += k % shape[axis] * strides[axis];
      k = Math.floor(k / shape[axis]);
    }
    return at;
  }
  const spreadOut = blockOfEntries(algebra, shape, x, place) ??
    tabulate<S>(shape, algebra.budget, (k) => x.items[place(k)]);
  return spreadOut.over(strides.map((stride, axis) => stride ? x.axes[axis - shift] : undefined));
}
