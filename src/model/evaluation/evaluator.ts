// Evaluates an expression, with a case for each kind of node.

import { quote } from "../../support/mod.ts";
import { held, isConstant, tracedAmong } from "../algebra/constants.ts";
import type { Constant } from "../algebra/tape.ts";
import { describeShape, type NamedSize, type Numbers, Tensor } from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import { functionNamed } from "../functions/catalogue.ts";
import { POWER } from "../functions/powers.ts";
import { fail } from "../model_error.ts";
import { USE_OF_LABELS } from "../syntax/hints.ts";
import type { Declaration, Node, Syntax } from "../syntax/tree.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { FunctionCall } from "./function_call.ts";
import { indexOfLabel, select } from "./indexing.ts";
import { listOf } from "./loops.ts";
import {
  boxed,
  type Candidates,
  type Expressions,
  isArray,
  type Operand,
  unboxed,
} from "./operand.ts";
import { productOf } from "./products.ts";

export class Evaluator<S> implements Expressions<S> {
  /** The value of each name that has one so far. The owner of the evaluator fills it. */
  readonly scope = new Map<string, Tensor<S>>();
  readonly keyedLoops = new Map<Node, Candidates>();
  private readonly sizes = new Map<string, NamedSize>();

  constructor(
    readonly arithmetic: Arithmetic<S>,
    private readonly syntax: Syntax,
    given: ReadonlyMap<string, NamedSize>,
  ) {
    for (const name of syntax.sizeNames) this.sizes.set(name, given.get(name) ?? { name });
  }

  value(node: Node): Operand<S> {
    const { arithmetic } = this;
    const { args } = node;
    arithmetic.budget.spend(WORK.node);
    switch (node.kind) {
      case "number":
        return numberOf(node);
      case "name":
        return this.lookUp(node);
      case "operand":
      case "keyword":
        return this.value(args[0]);
      case "negate":
      case "sum":
        return this.sum(node);
      case "product":
        return productOf(args, this);
      case "power":
        return this.power(node);
      case "transpose":
        return this.transpose(node);
      case "index":
        return select(this.tensor(args[0]), node, this);
      case "list":
      case "generator":
        return listOf(node, this);
      case "call":
        return unboxed(functionNamed(node.text)!.expand(new FunctionCall(node, this)));
      case "label":
        return fail(node, USE_OF_LABELS);
      default:
        fail(node, "a condition has no value as a number");
    }
  }

  tensor(node: Node): Tensor<S> {
    return boxed(this.value(node));
  }

  tensors(nodes: readonly Node[]): Tensor<S>[] {
    return nodes.map((node) => this.tensor(node));
  }

  /** Puts a let in scope. */
  define({ name, value }: Declaration): void {
    this.scope.set(name, this.tensor(value!));
  }

  constant(node: Node): Numbers | number {
    return this.plainValue(node, discrete);
  }

  integer(node: Node): number {
    const value = this.constant(node);
    if (typeof value === "number" && Number.isInteger(value)) return value;
    fail(
      node,
      `this is ${isArray(value) ? describeShape(value.shape) : value} but must be a whole number`,
    );
  }

  size(node: Node): number {
    const size = this.integer(node);
    this.arithmetic.budget.checkSize(size, "the size of one array");
    if (size < 0) fail(node, `this size is ${size} but cannot be negative`);
    return size;
  }

  compared(node: Node, other?: Node): number {
    if (node.kind === "label" && other) return indexOfLabel(node, this.sizeIndexedBy(other));
    const value = this.plainValue(node, held);
    if (isArray(value)) {
      fail(node, `this is ${describeShape(value.shape)} but "if" compares numbers`);
    }
    return value;
  }

  namedSize({ kind, text }: Node): NamedSize | undefined {
    return kind === "name" ? this.sizes.get(text) : undefined;
  }

  /** The size that an expression is an index of: that of a loop, or of a param that is "in" one. */
  private sizeIndexedBy(node: Node): NamedSize | undefined {
    const { text } = node.kind === "index" ? node.args[0] : node;
    for (let { turn } = this.arithmetic; turn; turn = turn.outer) {
      if (turn.name === text) return turn.size;
    }
    const within = this.syntax.params.find(({ name }) => name === text)?.within;
    return within && this.namedSize(within);
  }

  private plainValue(node: Node, read: (constant: Constant) => number): Numbers | number {
    const value = this.value(node);
    if (isConstant(value)) return read(value);
    if (isArray(value) && value.isConstant()) {
      const { shape, axes, sparse } = value;
      if (sparse || !tracedAmong(value.items as Constant[])) return value as Numbers;
      return new Tensor<never, number>(shape, (value.items as Constant[]).map(read)).over(axes);
    }
    fail(node, "this depends on a variable but must be constant");
  }

  private lookUp(node: Node): Operand<S> {
    for (let { turn } = this.arithmetic; turn; turn = turn.outer) {
      if (turn.name === node.text) return turn.value;
    }
    const value = this.scope.get(node.text);
    if (value) return unboxed(value);
    if (node.text === "inf") return Infinity;
    fail(node, `${quote(node.text)} has no value yet at this point`);
  }

  /** A negation is a sum of one term. */
  private sum(node: Node): Operand<S> {
    const { arithmetic } = this;
    const terms = node.args.map((arg) => this.value(arg));
    const signAt = (t: number): number =>
      (t === 0 ? node.kind === "negate" : node.args[t].text === "-") ? -1 : 1;
    if (terms.some(isArray)) {
      return arithmetic.sumOfArrays(terms.map(boxed), terms.map((_, t) => signAt(t)), node);
    }
    arithmetic.budget.spend(WORK.multiplyAdd * terms.length);
    for (let t = 0; t < terms.length; t++) arithmetic.sum.add(terms[t] as S | Constant, signAt(t));
    return arithmetic.sum.take();
  }

  private power(node: Node): Operand<S> {
    const base = this.value(node.args[0]);
    const exponent = this.value(node.args[1]);
    if (!isArray(base) && !isArray(exponent)) {
      return this.arithmetic.apply(POWER, [base, exponent], node);
    }
    return this.arithmetic.elementwise(POWER, [boxed(base), boxed(exponent)], node);
  }

  private transpose(node: Node): Operand<S> {
    const x = this.tensor(node.args[0]);
    if (x.shape.length > 2) fail(node, `${describeShape(x.shape)} has no transpose`);
    return unboxed(x.transposed(this.arithmetic.budget));
  }
}

/** The value of a constant that serves as a size or an index. */
function discrete(constant: Constant): number {
  if (typeof constant === "object") constant.isDiscrete = true;
  return held(constant);
}

function numberOf(node: Node): number {
  const value = Number(node.text);
  if (!Number.isFinite(value)) fail(node, "this number is too large");
  return value;
}
