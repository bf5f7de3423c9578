import type { Budget } from "../../support/mod.ts";
import { type Algebra, Combination } from "../algebra/combination.ts";
import { type AtomName, ATOMS } from "../functions/atoms.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { describeShape, tabulate, type Tensor } from "../algebra/tensor.ts";

/**
 * Operations on tensors whose entries are numbers or an algebra's scalars. Numbers are folded here.
 */
export class Arithmetic<S> {
  readonly budget: Budget;
  readonly sum: Combination<S>;
  private readonly scaled: Combination<S>;
  private readonly slopes: number[] = [];

  /** With `atSolution`, an argument may lie outside its domain by the solver's tolerance. */
  constructor(readonly algebra: Algebra<S>, private readonly atSolution: boolean) {
    this.budget = algebra.budget;
    this.sum = new Combination(algebra);
    this.scaled = new Combination(algebra);
  }

  apply(name: AtomName, args: readonly (S | number)[], node: Node, index: number): S | number {
    this.budget.spend(200 * args.length + (name === "logdet" ? 3 * args.length ** 1.5 : 0));
    if (!args.every((arg) => typeof arg === "number")) {
      return this.algebra.apply(name, args, { node, index });
    }
    const value = ATOMS[name](args as number[], this.slopes);
    if (Number.isFinite(value)) return value;
    if (this.atSolution) return ATOMS[name]((args as number[]).map(Math.abs), this.slopes);
    fail(node, `this has no finite value: it is ${name} of ${args.slice(0, 4).join(", ")}`);
  }

  times(a: S | number, b: S | number, node: Node, index: number): S | number {
    if (typeof a === "number") return this.scaled.add(b, a).take();
    return typeof b === "number"
      ? this.scaled.add(a, b).take()
      : this.algebra.apply("times", [a, b], { node, index });
  }

  total({ items }: Tensor<S>): S | number {
    this.budget.spend(20 * items.length);
    for (let k = 0; k < items.length; k++) this.sum.add(items[k], 1);
    return this.sum.take();
  }

  /** The shape that the operands share. Only scalars are broadcast. */
  commonShape(
    operands: readonly Tensor<S>[],
    node: { at: number },
    hint: string = "",
  ): readonly number[] {
    let common: readonly number[] = [];
    for (const { shape } of operands) {
      if (common.length === 0) common = shape;
      else if (shape.length > 0 && (shape[0] !== common[0] || shape[1] !== common[1])) {
        fail(node, `${describeShape(common)} does not match ${describeShape(shape)}${hint}`);
      }
    }
    return common;
  }

  elementwise(name: AtomName, operands: readonly Tensor<S>[], node: Node): Tensor<S> {
    return tabulate(
      this.commonShape(operands, node),
      this.budget,
      (k) => this.apply(name, operands.map((each) => each.at(k)), node, k),
    );
  }

  /** A vector is a row on the left and a column on the right. */
  matrixProduct(left: Tensor<S>, right: Tensor<S>, node: Node): Tensor<S> {
    const { sum, budget } = this;
    const inner = right.shape[0];
    const cols = right.shape[1] ?? 1;
    if (inner === undefined || inner !== left.shape.at(-1)) {
      const hint = inner === undefined || left.shape.length === 0
        ? '; multiply by a scalar with "*"'
        : "";
      fail(
        node,
        `"@" cannot multiply ${describeShape(left.shape)} by ${describeShape(right.shape)}${hint}`,
      );
    }
    if (right.sparse && !left.sparse) {
      return this.matrixProduct(right.transposed(budget), left.transposed(budget), node).transposed(
        budget,
      );
    }
    const shape = left.shape.slice(0, -1).concat(right.shape.slice(1));
    const matrix = left.sparse?.matrix;
    const a = matrix?.values ?? left.items;
    const b = right.items;
    budget.spend(30 * a.length * cols);
    return tabulate(shape, budget, (k) => {
      const i = Math.floor(k / cols);
      const j = k - i * cols;
      const first = matrix ? matrix.rowStart[i] : i * inner;
      let constant = 0;
      for (let p = first, end = matrix ? matrix.rowStart[i + 1] : first + inner; p < end; p++) {
        const u = a[p];
        const v = b[(matrix ? matrix.columns[p] : p - first) * cols + j];
        if (typeof u !== "number") {
          typeof v === "number" ? sum.add(u, v) : sum.add(this.times(u, v, node, k), 1);
        } else if (typeof v === "number") constant += u * v;
        else sum.add(v, u);
      }
      return sum.add(constant, 1).take();
    });
  }
}
