// Operations on scalars and tensors that are already evaluated. Those on constants are done
// here, and the rest are passed to the algebra.

import type { Budget } from "../../support/mod.ts";
import { Combination } from "../algebra/combination.ts";
import { applied, held, isConstant, over } from "../algebra/constants.ts";
import type { Site, Turn } from "../algebra/site.ts";
import { type Constant, evaluateInside, Traced, valueOf } from "../algebra/tape.ts";
import {
  describeShape,
  isSameShape,
  type Shape,
  tabulate,
  type Tensor,
} from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import type { Atom } from "../functions/definition.ts";
import { POWER, TIMES } from "../functions/powers.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { blockOfProduct, blockOfSum, gathered } from "./blocks.ts";
import { broadcast, commonAxes, commonShape } from "./broadcasting.ts";
import type { Algebra } from "./builder.ts";

/** The most arguments that a message lists. */
const SHOWN_ARGUMENTS = 4;

export class Arithmetic<S> {
  readonly budget: Budget;
  readonly sum: Combination<S>;
  /** Of the innermost loop that is running. */
  turn: Turn | undefined;
  /** For `times`, which is called while `sum` is in use. */
  private readonly multiple: Combination<S>;
  private lastSite: Site | undefined;

  constructor(readonly algebra: Algebra<S>) {
    this.budget = algebra.budget;
    this.sum = new Combination(algebra);
    this.multiple = new Combination(algebra);
  }

  /** An atom of scalars, as a part of the expression `node`. */
  apply(atom: Atom, args: readonly (S | Constant)[], node: Node): S | Constant {
    const extraWork = atom.extraWork?.(args.length) ?? 0;
    this.budget.spend(WORK.argument * args.length + extraWork);
    if (!args.every(isConstant)) {
      const [base, exponent] = args;
      return atom === POWER && exponent instanceof Traced
        ? this.tracedPower(base as S, exponent, node)
        : this.algebra.apply(atom, args, this.site(node));
    }
    if (this.algebra.isAtSolution) return evaluateInside(atom, args as number[], []);

    const value = applied(atom, args);
    // A bound that is none stays none, as r^2 does.
    const isUnbounded = Math.abs(valueOf(value)) === Infinity && valueOf(args[0]) === Infinity;
    if (Number.isFinite(valueOf(value)) || isUnbounded) return value;

    const shown = args.slice(0, SHOWN_ARGUMENTS).map(valueOf).join(", ");
    fail(node, `this has no finite value: it is ${atom.name} of ${shown}`);
  }

  /** The entries of one expression share their site. */
  site(node: Node): Site {
    const { lastSite, turn } = this;
    if (lastSite?.node === node && lastSite.turn === turn) return lastSite;
    this.lastSite = { node, turn };
    return this.lastSite;
  }

  times(a: S | Constant, b: S | Constant, node: Node): S | Constant {
    if (isConstant(a)) return this.multiple.add(b, a).take();
    if (isConstant(b)) return this.multiple.add(a, b).take();
    return this.algebra.apply(TIMES, [a, b], this.site(node));
  }

  divide(a: S | Constant, b: S | Constant, node: Node): S | Constant {
    const isZero = isConstant(b) && valueOf(b) === 0;
    if (isZero && !this.algebra.isAtSolution) fail(node, "this divides by zero");
    if (isConstant(a) && isConstant(b)) return over(a, b);
    return this.times(a, this.apply(POWER, [b, -1], node), node);
  }

  total(items: readonly (S | Constant)[]): S | Constant {
    this.budget.spend(WORK.totalTerm * items.length);
    for (let k = 0; k < items.length; k++) this.sum.add(items[k], 1);
    return this.sum.take();
  }

  /** The sum of signs[t] terms[t], of which some is an array. */
  sumOfArrays(written: readonly Tensor<S>[], signs: readonly number[], node: Node): Tensor<S> {
    const { algebra, budget, sum } = this;
    const terms = broadcast(written, algebra, node);
    const asBlock = (shape: Shape): Tensor<S> | undefined =>
      blockOfSum(algebra, shape, terms, signs);
    return this.entrywise(terms, (k) => {
      budget.spend(WORK.multiplyAdd * terms.length);
      for (let t = 0; t < terms.length; t++) sum.add(terms[t].at(k), signs[t]);
      return sum.take();
    }, asBlock);
  }

  /**
   * For operands that have been broadcast: a tensor of their shape with these entries, or as that
   * block.
   */
  entrywise(
    operands: readonly Tensor<S>[],
    entry: (k: number) => S | Constant,
    asBlock?: (shape: Shape) => Tensor<S> | undefined,
  ): Tensor<S> {
    const shape = commonShape(operands);
    const isRow = operands.some((operand) => operand.isRow);
    return (asBlock?.(shape) ?? tabulate<S>(shape, this.budget, entry)).over(
      commonAxes(operands),
      isRow,
    );
  }

  /** Entry k of the result is the atom of entry k of each operand. */
  elementwise(atom: Atom, operands: readonly Tensor<S>[], node: Node): Tensor<S> {
    return this.mapped(operands, node, (args) => this.apply(atom, args, node));
  }

  mapped(
    written: readonly Tensor<S>[],
    node: Node,
    of: (items: readonly (S | Constant)[]) => S | Constant,
  ): Tensor<S> {
    const operands = broadcast(written, this.algebra, node);
    const entry = (k: number): S | Constant => of(operands.map((operand) => operand.at(k)));
    const asBlock = (shape: Shape): Tensor<S> | undefined =>
      operands.some(({ block }) => block) ? gathered(this.algebra, shape, entry) : undefined;
    return this.entrywise(operands, entry, asBlock);
  }

  /** A vector is a row on the left and a column on the right. */
  matrixProduct(left: Tensor<S>, right: Tensor<S>, node: Node): Tensor<S> {
    const { budget } = this;
    checkProductShapes(left.shape, right.shape, node);

    // Only the left factor is read as sparse, so A B is taken as (B'A')'.
    if (right.sparse && !left.sparse) {
      const transposed = this.matrixProduct(
        right.transposed(budget),
        left.transposed(budget),
        node,
      );
      const product = transposed.transposed(budget);
      return product.over(product.axes, left.isRow && right.shape.length > 1);
    }

    const shape = left.shape.slice(0, -1).concat(right.shape.slice(1));
    const axes = [...left.shape.slice(1).map(() => left.axes[0]), right.axes[1]];
    const product = blockOfProduct(this.algebra, shape, left, right) ??
      this.productByEntries(shape, left, right, node);
    return product.over(axes, left.isRow && shape.length === 1);
  }

  private productByEntries(shape: Shape, left: Tensor<S>, right: Tensor<S>, node: Node): Tensor<S> {
    const { budget } = this;
    const inner = right.shape[0];
    const cols = right.shape[1] ?? 1;
    const sparse = left.sparse?.matrix;
    const leftItems = sparse?.values ?? left.items;
    const rightItems = right.items;
    budget.spend(WORK.multiplyAdd * leftItems.length * cols);

    // Entry k = i cols + j is the sum of u v, for u along row i and v down column j.
    const entry = (k: number): S | Constant => {
      const { sum } = this;
      const i = Math.floor(k / cols);
      const j = k - i * cols;
      const first = sparse ? sparse.rowStart[i] : i * inner;
      const end = sparse ? sparse.rowStart[i + 1] : first + inner;
      let constant = 0;
      for (let p = first; p < end; p++) {
        const column = sparse ? sparse.columns[p] : p - first;
        const u = leftItems[p];
        const v = rightItems[column * cols + j];
        if (typeof u === "number" && typeof v === "number") constant += u * v;
        else if (isConstant(u)) sum.add(v, u);
        else if (isConstant(v)) sum.add(u, v);
        else sum.add(this.times(u, v, node), 1);
      }
      return sum.add(constant, 1).take();
    };
    return tabulate<S>(shape, budget, entry);
  }

  /** x'P y as a whole, if the algebra can take it so. */
  bilinearForm(x: Tensor<S>, P: Tensor<S>, y: Tensor<S>, node: Node): S | Constant | undefined {
    const fits = x.shape.length === 1 && isSameShape(x.shape, y.shape) &&
      isSameShape(P.shape, [x.size, x.size]);
    if (!fits || x.isConstant() || !P.isConstant()) return undefined;
    return this.algebra.bilinearForm?.(x, P, y, this.site(node));
  }

  /**
   * An exponent chooses the form of the program, so it is lowered as a plain number. Its slope is
   * kept in a factor of 1, as u^(p + dp) is u^p (1 + dp log u).
   */
  private tracedPower(base: S, exponent: Traced, node: Node): S | Constant {
    const factor = exponent.tape.variation(1, (adjoint, values) => {
      const size = Math.abs(this.algebra.valueAt(base, values));
      if (size > 0) exponent.adjoint += adjoint * Math.log(size);
    });
    const power = this.algebra.apply(POWER, [base, held(exponent)], this.site(node));
    return this.times(power, factor, node);
  }
}

function checkProductShapes(left: Shape, right: Shape, node: Node): void {
  const hasScalar = left.length === 0 || right.length === 0;
  const areMatrices = left.length <= 2 && right.length <= 2;
  if (!hasScalar && areMatrices && left.at(-1) === right[0]) return;

  const hint = hasScalar ? '; multiply by a scalar with "*"' : "";
  fail(node, `"@" cannot multiply ${describeShape(left)} by ${describeShape(right)}${hint}`);
}
