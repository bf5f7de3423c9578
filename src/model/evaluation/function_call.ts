// Gives the definition of a function its arguments and the operations that it is written in.

import type { Budget } from "../../support/mod.ts";
import { scalar, type Tensor } from "../algebra/tensor.ts";
import type { Atom, Call } from "../functions/definition.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import type { Arithmetic } from "./arithmetic.ts";

interface ArgumentEvaluator<S> {
  tensor(node: Node): Tensor<S>;
  size(node: Node): number;
}

export class FunctionCall<S> implements Call<S> {
  constructor(
    readonly node: Node,
    private readonly evaluator: ArgumentEvaluator<S>,
    private readonly arithmetic: Arithmetic<S>,
  ) {}

  get budget(): Budget {
    return this.arithmetic.budget;
  }

  argument(k: number): Tensor<S> {
    return this.evaluator.tensor(this.node.args[k]);
  }

  arguments(): Tensor<S>[] {
    return this.node.args.map((arg) => this.evaluator.tensor(arg));
  }

  size(k: number): number {
    return this.evaluator.size(this.node.args[k]);
  }

  elementwise(atom: Atom, operands: readonly Tensor<S>[]): Tensor<S> {
    return this.arithmetic.elementwise(atom, operands, this.node);
  }

  reduce(atom: Atom, { items }: Tensor<S>): Tensor<S> {
    const { node } = this;
    if (items.length === 0) fail(node, `${node.text} of an empty array has no value`);
    return scalar(this.arithmetic.apply(atom, items, node, 0));
  }

  total(x: Tensor<S>): Tensor<S> {
    return this.arithmetic.total(x);
  }

  times(a: S | number, b: S | number): S | number {
    return this.arithmetic.times(a, b, this.node, 0);
  }

  quadraticForm(x: Tensor<S>, P: Tensor<S>): Tensor<S> {
    return this.arithmetic.quadraticForm(x, P, this.node);
  }
}
