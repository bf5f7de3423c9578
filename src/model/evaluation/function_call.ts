// Gives the definition of a function its arguments and the operations that it is written in.

import type { Budget } from "../../support/mod.ts";
import { isConstant } from "../algebra/constants.ts";
import type { Constant } from "../algebra/tape.ts";
import {
  describeShape,
  laneAt,
  type Numbers,
  scalar,
  sizeOf,
  tabulate,
  type Tensor,
} from "../algebra/tensor.ts";
import { functionNamed } from "../functions/catalogue.ts";
import type { Atom, Call, Lane } from "../functions/definition.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { blockOfTotals } from "./blocks.ts";
import { itemsOf } from "./loops.ts";
import { boxed, type Expressions } from "./operand.ts";

export class FunctionCall<S> implements Call<S> {
  readonly budget: Budget;
  readonly written: readonly Node[];
  private readonly arithmetic: Arithmetic<S>;

  constructor(readonly node: Node, private readonly expressions: Expressions<S>) {
    this.arithmetic = expressions.arithmetic;
    this.budget = this.arithmetic.budget;
    const { second } = functionNamed(node.text)!;
    const unnamed = node.args.filter(({ kind, text }) => kind !== "keyword" || text === second);
    this.written = unnamed.map((arg) => arg.kind === "keyword" ? arg.args[0] : arg);
  }

  argument(k: number): Tensor<S> {
    return this.expressions.tensor(this.written[k]);
  }

  arguments(): Tensor<S>[] {
    return this.written.map((arg) => this.expressions.tensor(arg));
  }

  items(node: Node): Tensor<S>[] {
    return itemsOf(node, this.expressions).map(boxed);
  }

  constant(k: number): Numbers {
    const value = this.expressions.constant(this.written[k]);
    return typeof value === "number" ? scalar(value) : value;
  }

  integer(k: number): number {
    return this.expressions.integer(this.written[k]);
  }

  size(k: number): number {
    return this.expressions.size(this.written[k]);
  }

  number(k: number): number {
    const value = this.expressions.constant(this.written[k]);
    if (typeof value === "number") return value;
    fail(this.written[k], `this is ${describeShape(value.shape)} but must be a number`);
  }

  axis({ shape }: Tensor<S>): number | undefined {
    const written = this.node.args.find(({ kind, text }) => kind === "keyword" && text === "axis");
    if (!written) return undefined;
    const axis = this.expressions.integer(written.args[0]);
    if (axis >= -shape.length && axis < shape.length) return axis < 0 ? axis + shape.length : axis;
    fail(written, `${describeShape(shape)} has no axis ${axis}`);
  }

  apply(atom: Atom, args: readonly (S | Constant)[]): S | Constant {
    if (args.length === 0) fail(this.node, `${this.node.text} of an empty array has no value`);
    return this.arithmetic.apply(atom, args, this.node);
  }

  elementwise(atom: Atom, operands: readonly Tensor<S>[]): Tensor<S> {
    return this.arithmetic.elementwise(atom, operands, this.node);
  }

  entrywise(operands: readonly Tensor<S>[], of: (items: Lane<S>) => S | Constant): Tensor<S> {
    return this.arithmetic.mapped(operands, this.node, of);
  }

  reduce(
    x: Tensor<S>,
    axis: number | undefined,
    of: (lane: Lane<S>) => S | Constant,
  ): Tensor<S> {
    if (axis === undefined) return scalar(of(x.items));
    const others = <T>(list: readonly T[]): T[] => list.filter((_, each) => each !== axis);
    return tabulate<S>(others(x.shape), this.budget, (k) => of(laneOf(x, axis, k))).over(
      others(x.axes),
    );
  }

  sum(x: Tensor<S>, axis: number | undefined): Tensor<S> {
    const axes = x.axes.filter((_, each) => axis !== undefined && each !== axis);
    return blockOfTotals(this.arithmetic.algebra, x, axis)?.over(axes) ??
      this.reduce(x, axis, (lane) => this.total(lane));
  }

  scan(x: Tensor<S>, axis: number, length: number, of: (lane: Lane<S>) => Lane<S>): Tensor<S> {
    const shape = x.shape.map((own, each) => each === axis ? length : own);
    const stride = sizeOf(shape.slice(axis + 1));
    const lanes: Lane<S>[] = [];
    const result = tabulate<S>(shape, this.budget, (k) => {
      const lane = Math.floor(k / (stride * length)) * stride + k % stride;
      lanes[lane] ??= of(laneOf(x, axis, lane));
      return lanes[lane][Math.floor(k / stride) % length];
    });
    return result.over(
      x.axes.map((size, each) => shape[each] === x.shape[each] ? size : undefined),
    );
  }

  total(items: Lane<S>): S | Constant {
    return this.arithmetic.total(items);
  }

  plus(a: S | Constant, b: S | Constant, factor: number = 1): S | Constant {
    return this.arithmetic.sum.add(a, 1).add(b, factor).take();
  }

  times(a: S | Constant, b: S | Constant): S | Constant {
    return this.arithmetic.times(a, b, this.node);
  }

  shortened(item: S | Constant): S | Constant {
    if (isConstant(item)) return item;
    return this.arithmetic.algebra.shortened?.(item, this.arithmetic.site(this.node)) ?? item;
  }

  matrixProduct(a: Tensor<S>, b: Tensor<S>): Tensor<S> {
    return this.arithmetic.matrixProduct(a, b, this.node);
  }

  quadraticForm(x: Tensor<S>, P: Tensor<S>): Tensor<S> {
    const { arithmetic, node } = this;
    const whole = arithmetic.bilinearForm(x, P, x, node);
    return whole === undefined
      ? arithmetic.matrixProduct(x, arithmetic.matrixProduct(P, x, node), node)
      : scalar(whole);
  }
}

/** The entries along an axis, at place k among the other axes. */
function laneOf<S>({ shape, items }: Tensor<S>, axis: number, k: number): Lane<S> {
  const { first, stride } = laneAt(shape, axis, k);
  return Array.from({ length: shape[axis] }, (_, i) => items[first + i * stride]);
}
