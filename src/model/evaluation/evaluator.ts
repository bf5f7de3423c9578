import { quote } from "../../support/mod.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { type Arguments, call } from "../functions/calls.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { describeShape, scalar, tabulate, Tensor } from "../algebra/tensor.ts";

/** Evaluates expressions to tensors, in a scope that its owner fills. */
export class Evaluator<S> implements Arguments<S> {
  readonly scope = new Map<string, Tensor<S>>();

  constructor(readonly arithmetic: Arithmetic<S>) {}

  tensor(node: Node): Tensor<S> {
    const { arithmetic } = this;
    const { budget, sum } = arithmetic;
    const { args, text } = node;
    switch (node.kind) {
      case "number":
        return Number.isFinite(+text) ? scalar(+text) : fail(node, "this number is too large");
      case "name":
        return this.scope.get(text) ??
          fail(
            node,
            text === "inf"
              ? '"inf" may stand only in norm(x, inf)'
              : `${quote(text)} has no value yet at this point`,
          );
      case "operand":
        return this.tensor(args[0]);
      case "negate": {
        const x = this.tensor(args[0]);
        return tabulate(x.shape, budget, (k) => sum.add(x.items[k], -1).take());
      }
      case "sum": {
        const terms = args.map((arg) => this.tensor(arg));
        return tabulate(arithmetic.commonShape(terms, node), budget, (k) => {
          budget.spend(30 * terms.length);
          for (let t = 0; t < terms.length; t++) {
            sum.add(terms[t].at(k), t > 0 && args[t].text === "-" ? -1 : 1);
          }
          return sum.take();
        });
      }
      case "product":
        return this.product(args);
      case "power":
        return arithmetic.elementwise("power", args.map((arg) => this.tensor(arg)), node);
      case "transpose":
        return this.tensor(args[0]).transposed(budget);
      case "index":
        return this.index(node);
      case "list":
        return this.list(node);
      default:
        return call(node, this, arithmetic);
    }
  }

  integer(node: Node): number {
    const { shape, items: [item] } = this.tensor(node);
    const value = typeof item === "number"
      ? item
      : item && this.arithmetic.algebra.discrete?.(item);
    if (shape.length === 0 && typeof value === "number" && Number.isInteger(value)) return value;
    fail(
      node,
      `this is ${
        shape.length > 0 ? describeShape(shape) : value ?? "not constant"
      } but must be a whole number`,
    );
  }

  size(node: Node): number {
    const size = this.integer(node);
    this.arithmetic.budget.checkSize(size, "the size of one array");
    return size >= 0 ? size : fail(node, `this size is ${size} but cannot be negative`);
  }

  private product(factors: readonly Node[]): Tensor<S> {
    const { arithmetic } = this;
    const { budget } = arithmetic;
    let result = this.tensor(factors[0]);
    for (let f = 1; f < factors.length; f++) {
      const operand = factors[f];
      const { text: operator } = operand;
      const left = result;
      const right = this.tensor(operand);
      // Vectors have no orientation, except where a transpose is written next to the product.
      const areVectors = left.shape.length === 1 && right.shape.length === 1;
      const leftIsRow = areVectors &&
        (f > 1 ? factors[f - 1].args[0] : factors[0]).kind === "transpose";
      const rightIsRow = areVectors && operand.args[0].kind === "transpose";
      if (operator === "@") {
        result = rightIsRow && !leftIsRow
          ? arithmetic.matrixProduct(
            new Tensor([left.size, 1], left.items),
            new Tensor([1, right.size], right.items),
            operand,
          )
          : arithmetic.matrixProduct(left, right, operand);
        continue;
      }
      const hint = '; "*" acts elementwise and "@" is the matrix product';
      if (leftIsRow !== rightIsRow) fail(operand, `a row does not match a column${hint}`);
      result = tabulate(arithmetic.commonShape([left, right], operand, hint), budget, (k) => {
        const a = left.at(k);
        const b = right.at(k);
        if (operator === "*") return arithmetic.times(a, b, operand, k);
        if (b === 0) fail(operand, "this divides by zero");
        return typeof a === "number" && typeof b === "number"
          ? a / b
          : arithmetic.times(a, arithmetic.apply("power", [b, -1], operand, k), operand, k);
      });
    }
    return result;
  }

  private list(node: Node): Tensor<S> {
    const rows = node.args.map((arg) => this.tensor(arg));
    const inner = rows[0]?.shape ?? [];
    const width = inner[0] ?? 1;
    rows.forEach(({ shape }, i) => {
      if (shape.length < 2 && shape[0] === inner[0]) return;
      fail(
        node.args[i],
        `this is ${describeShape(shape)} but a list holds all scalars, or all vectors of one size`,
      );
    });
    return tabulate(
      [rows.length, ...inner],
      this.arithmetic.budget,
      (k) => rows[Math.floor(k / width)].items[k % width],
    );
  }

  /** Negative subscripts count from the end, and a slice leaves out its upper limit. */
  private index(node: Node): Tensor<S> {
    const target = this.tensor(node.args[0]);
    const shape: number[] = [];
    if (node.args.length < 2 || node.args.length > target.shape.length + 1) {
      fail(node, `${describeShape(target.shape)} cannot take ${node.args.length - 1} subscripts`);
    }
    const [[top], [left, width] = [0, 1]] = target.shape.map((extent, axis) => {
      const subscript: Node | undefined = node.args[axis + 1];
      const isOne = subscript && subscript.kind !== "slice";
      const place = (limit: Node | undefined, open: number): number => {
        const given = !limit || limit.kind === "open" ? open : this.integer(limit);
        const at = given < 0 ? given + extent : given;
        if (at >= 0 && at + (isOne ? 1 : 0) <= extent) return at;
        fail(
          limit!,
          `the index ${given} is out of range for a size of ${extent}; indices start at 0`,
        );
      };
      if (isOne) return [place(subscript, 0), 1];
      const first = place(subscript?.args[0], 0);
      const length = place(subscript?.args[1], extent) - first;
      if (length < 0) fail(subscript, "this slice ends before it starts");
      shape.push(length);
      return [first, length];
    });
    const cols = target.shape[1] ?? 1;
    return tabulate(
      shape,
      this.arithmetic.budget,
      (k) => target.items[(top + Math.floor(k / width)) * cols + left + k % width],
    );
  }
}
