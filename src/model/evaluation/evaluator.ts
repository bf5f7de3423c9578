// Evaluates an expression to a tensor, with a case for each kind of node.

import { quote } from "../../support/mod.ts";
import { describeShape, isSameShape, scalar, tabulate, Tensor } from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import { functionNamed } from "../functions/catalogue.ts";
import { POWER } from "../functions/powers.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { type Arithmetic, commonShape } from "./arithmetic.ts";
import { FunctionCall } from "./function_call.ts";
import { select } from "./indexing.ts";

const PRODUCT_HINT = '; "*" acts elementwise and "@" is the matrix product';

export class Evaluator<S> {
  /** The value of each name that has one so far. The owner of the evaluator fills it. */
  readonly scope = new Map<string, Tensor<S>>();

  constructor(readonly arithmetic: Arithmetic<S>) {}

  tensor(node: Node): Tensor<S> {
    const { arithmetic } = this;
    const { args } = node;
    switch (node.kind) {
      case "number":
        return this.number(node);
      case "name":
        return this.lookUp(node);
      case "operand":
        return this.tensor(args[0]);
      case "negate":
        return this.negation(args[0]);
      case "sum":
        return this.sum(node);
      case "product":
        return this.product(args);
      case "power":
        return arithmetic.elementwise(POWER, this.tensors(args), node);
      case "transpose":
        return this.tensor(args[0]).transposed(arithmetic.budget);
      case "index":
        return select(this.tensor(args[0]), node, this, arithmetic.budget);
      case "list":
        return this.list(node);
      default:
        // A call, as "slice" and "open" stand only among subscripts.
        return functionNamed(node.text)!.expand(new FunctionCall(node, this, arithmetic));
    }
  }

  tensors(nodes: readonly Node[]): Tensor<S>[] {
    return nodes.map((node) => this.tensor(node));
  }

  /** The value of an expression that must be a constant whole number. */
  integer(node: Node): number {
    const { shape, items } = this.tensor(node);
    const value = items.length > 0 ? this.numberBehind(items[0]) : undefined;
    if (shape.length === 0 && value !== undefined && Number.isInteger(value)) return value;

    const found = shape.length > 0 ? describeShape(shape) : value ?? "not constant";
    fail(node, `this is ${found} but must be a whole number`);
  }

  /** The value of an expression that is the length of an axis. */
  size(node: Node): number {
    const size = this.integer(node);
    this.arithmetic.budget.checkSize(size, "the size of one array");
    if (size < 0) fail(node, `this size is ${size} but cannot be negative`);
    return size;
  }

  private numberBehind(item: S | number): number | undefined {
    return typeof item === "number" ? item : this.arithmetic.algebra.discrete?.(item);
  }

  private number(node: Node): Tensor<S> {
    const value = Number(node.text);
    if (!Number.isFinite(value)) fail(node, "this number is too large");
    return scalar(value);
  }

  private lookUp(node: Node): Tensor<S> {
    const value = this.scope.get(node.text);
    if (value) return value;
    if (node.text === "inf") fail(node, '"inf" may stand only in norm(x, inf)');
    fail(node, `${quote(node.text)} has no value yet at this point`);
  }

  private negation(operand: Node): Tensor<S> {
    const { budget, sum } = this.arithmetic;
    const x = this.tensor(operand);
    return tabulate(x.shape, budget, (k) => sum.add(x.items[k], -1).take());
  }

  private sum(node: Node): Tensor<S> {
    const { budget, sum } = this.arithmetic;
    const terms = this.tensors(node.args);
    return tabulate(commonShape(terms, node), budget, (k) => {
      budget.spend(WORK.multiplyAdd * terms.length);
      for (let t = 0; t < terms.length; t++) {
        const sign = t > 0 && node.args[t].text === "-" ? -1 : 1;
        sum.add(terms[t].at(k), sign);
      }
      return sum.take();
    });
  }

  /** Folds the factors from the left. Each after the first carries its operator. */
  private product(factors: readonly Node[]): Tensor<S> {
    let left = this.tensor(factors[0]);
    for (let f = 1; f < factors.length; f++) {
      const operand = factors[f];
      const right = this.tensor(operand);

      // Vectors have no orientation, except where a transpose is written next to the operator.
      const areVectors = left.shape.length === 1 && right.shape.length === 1;
      const leftIsRow = areVectors && isTransposed(factors[f - 1]);
      const rightIsRow = areVectors && isTransposed(operand);

      if (operand.text !== "@") {
        if (leftIsRow !== rightIsRow) fail(operand, `a row does not match a column${PRODUCT_HINT}`);
        left = this.elementwiseProduct(left, right, operand);
      } else if (rightIsRow && !leftIsRow) {
        left = this.outerProduct(left, right, operand);
      } else {
        left = this.arithmetic.matrixProduct(left, right, operand);
      }
    }
    return left;
  }

  /** left * right or left / right, as the operand's operator says. */
  private elementwiseProduct(left: Tensor<S>, right: Tensor<S>, operand: Node): Tensor<S> {
    const { arithmetic } = this;
    const shape = commonShape([left, right], operand, PRODUCT_HINT);
    return tabulate(shape, arithmetic.budget, (k) => {
      const a = left.at(k);
      const b = right.at(k);
      if (operand.text === "/") return arithmetic.divide(a, b, operand, k);
      return arithmetic.times(a, b, operand, k);
    });
  }

  private outerProduct(left: Tensor<S>, right: Tensor<S>, operand: Node): Tensor<S> {
    const column = new Tensor<S>([left.size, 1], left.items);
    const row = new Tensor<S>([1, right.size], right.items);
    return this.arithmetic.matrixProduct(column, row, operand);
  }

  /** A list of scalars is a vector, and a list of vectors is a matrix by rows. */
  private list(node: Node): Tensor<S> {
    const rows = this.tensors(node.args);
    const rowShape = rows[0]?.shape ?? [];

    const misfit = rows.findIndex(({ shape }) => shape.length > 1 || !isSameShape(shape, rowShape));
    if (misfit >= 0) {
      const found = describeShape(rows[misfit].shape);
      fail(
        node.args[misfit],
        `this is ${found} but a list holds all scalars, or all vectors of one size`,
      );
    }

    const width = rowShape[0] ?? 1;
    const shape = [rows.length, ...rowShape];
    const { budget } = this.arithmetic;
    return tabulate(shape, budget, (k) => rows[Math.floor(k / width)].items[k % width]);
  }
}

/** Whether a factor of a product is written with a transpose. */
function isTransposed(factor: Node): boolean {
  const expression = factor.kind === "operand" ? factor.args[0] : factor;
  return expression.kind === "transpose";
}
