// A chain of factors joined by "*", "/" and "@".

import type { Constant } from "../algebra/tape.ts";
import { type Shape, Tensor } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { blockOfMultiples } from "./blocks.ts";
import { broadcast } from "./broadcasting.ts";
import { boxed, type Expressions, isArray, type Operand, unboxed } from "./operand.ts";

const PRODUCT_HINT = '; "*" acts elementwise and "@" is the matrix product';

/** Folds the factors from the left. Each after the first carries its operator. */
export function productOf<S>(factors: readonly Node[], expressions: Expressions<S>): Operand<S> {
  const { arithmetic } = expressions;
  const values = factors.map((factor) => expressions.value(factor));
  let left = values[0];
  for (let f = 1; f < factors.length; f++) {
    const operand = factors[f];
    const right = values[f];
    if (operand.text !== "@" && !isArray(left) && !isArray(right)) {
      left = timesOrOver(left, right, operand, arithmetic);
      continue;
    }

    // x' @ P @ x is taken whole, where it can be.
    const whole =
      operand.text === "@" && factors[f + 1]?.text === "@" && !isTransposed(factors[f + 1])
        ? arithmetic.bilinearForm(boxed(left), boxed(right), boxed(values[f + 1]), factors[f + 1])
        : undefined;
    if (whole !== undefined) f++;
    left = whole ??
      unboxed(multiply(boxed(left), factors[f - 1], boxed(right), operand, arithmetic));
  }
  return left;
}

function multiply<S>(
  left: Tensor<S>,
  leftNode: Node,
  right: Tensor<S>,
  operand: Node,
  arithmetic: Arithmetic<S>,
): Tensor<S> {
  // Vectors have no orientation, except where a transpose is written next to the operator.
  const areVectors = left.shape.length === 1 && right.shape.length === 1;
  const leftIsRow = areVectors && isTransposed(leftNode);
  const rightIsRow = areVectors && isTransposed(operand);

  if (operand.text !== "@") {
    if (leftIsRow !== rightIsRow) fail(operand, `a row does not match a column${PRODUCT_HINT}`);
    const [a, b] = broadcast([left, right], arithmetic.algebra, operand, PRODUCT_HINT);
    const entry = (k: number): S | Constant => timesOrOver(a.at(k), b.at(k), operand, arithmetic);
    const asBlock = (shape: Shape): Tensor<S> | undefined =>
      operand.text === "*" ? blockOfMultiples(arithmetic.algebra, shape, a, b) : undefined;
    return arithmetic.entrywise([a, b], entry, asBlock);
  }
  if (!rightIsRow || leftIsRow) return arithmetic.matrixProduct(left, right, operand);

  const column = new Tensor<S>([left.size, 1], left.items).over(left.axes);
  const row = new Tensor<S>([1, right.size], right.items).over([undefined, ...right.axes]);
  return arithmetic.matrixProduct(column, row, operand);
}

function timesOrOver<S>(
  a: S | Constant,
  b: S | Constant,
  operand: Node,
  arithmetic: Arithmetic<S>,
): S | Constant {
  return operand.text === "/" ? arithmetic.divide(a, b, operand) : arithmetic.times(a, b, operand);
}

/** Whether a factor of a product is written with a transpose. */
function isTransposed(factor: Node): boolean {
  const expression = factor.kind === "operand" ? factor.args[0] : factor;
  return expression.kind === "transpose";
}
