// What the parts of the evaluator ask of each other.

import type { Constant } from "../algebra/tape.ts";
import { type NamedSize, type Numbers, scalar, Tensor } from "../algebra/tensor.ts";
import type { Node } from "../syntax/tree.ts";
import type { Arithmetic } from "./arithmetic.ts";

/** The value of an expression. A scalar goes bare, as a loop makes a great many of them. */
export type Operand<S> = Tensor<S> | S | Constant;

/** The positions in a range at which a condition may hold, rising. Undefined stands for all. */
export type Candidates = () => readonly number[] | undefined;

export interface Expressions<S> {
  readonly arithmetic: Arithmetic<S>;
  /** By "for" clause. */
  readonly keyedLoops: Map<Node, Candidates>;
  value(node: Node): Operand<S>;
  tensor(node: Node): Tensor<S>;
  /** The value of an expression that must be a constant: a number, or an array of them. */
  constant(node: Node): Numbers | number;
  /** The same for a whole number. */
  integer(node: Node): number;
  /** The same for the length of an axis. */
  size(node: Node): number;
  /** The same for a side of a comparison, which may be a label if the `other` side is an index. */
  compared(node: Node, other?: Node): number;
  /** The size that an expression names, if it is the name of one. */
  namedSize(node: Node): NamedSize | undefined;
}

export function isArray<S>(operand: Operand<S>): operand is Tensor<S> {
  return operand instanceof Tensor;
}

export function boxed<S>(operand: Operand<S>): Tensor<S> {
  return isArray(operand) ? operand : scalar<S>(operand);
}

export function unboxed<S>(tensor: Tensor<S>): Operand<S> {
  return tensor.shape.length === 0 ? tensor.items[0] : tensor;
}
