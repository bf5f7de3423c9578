// The functions of the language, on whole tensors.

import type { Arithmetic } from "../evaluation/arithmetic.ts";
import type { AtomName } from "./atoms.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { describeShape, scalar, tabulate, type Tensor } from "../algebra/tensor.ts";

/** The functions, with the least and the most arguments that they take. */
export const SIGNATURES:
  readonly (readonly [names: readonly string[], least: number, most: number])[] = [
    [
      [
        "sum",
        "prod",
        "exp",
        "log",
        "sqrt",
        "abs",
        "sumsq",
        "entropy",
        "softplus",
        "logsumexp",
        "logdet",
        "diag",
        "trace",
        "invpos",
        "eye",
      ],
      1,
      1,
    ],
    [["quadform", "relentropy"], 2, 2],
    [["norm", "ones"], 1, 2],
    [["max", "min", "hypot"], 1, Infinity],
  ];

/** Gives the arguments of a call, as tensors or as sizes. */
export interface Arguments<S> {
  tensor(node: Node): Tensor<S>;
  size(node: Node): number;
}

export function call<S>(node: Node, from: Arguments<S>, arithmetic: Arithmetic<S>): Tensor<S> {
  const { text: name } = node;
  const { budget, algebra } = arithmetic;
  if (name === "ones") return tabulate(node.args.map((arg) => from.size(arg)), budget, () => 1);
  if (name === "eye") return diagonalMatrix(from.size(node.args[0]), () => 1);
  const args = node.args.slice(0, name === "norm" ? 1 : undefined).map((arg) => from.tensor(arg));
  const [x] = args;
  const [n, cols] = x.shape;

  function diagonalMatrix(order: number, entry: (i: number) => S | number): Tensor<S> {
    return tabulate(
      [order, order],
      budget,
      (k) => k % (order + 1) === 0 ? entry(k / (order + 1)) : 0,
    );
  }
  function reduce(atom: AtomName, { items }: Tensor<S>): Tensor<S> {
    if (items.length === 0) fail(node, `${name} of an empty array has no value`);
    return scalar(arithmetic.apply(atom, items, node, 0));
  }
  function diagonal(): Tensor<S> {
    if (n === undefined || n !== cols) {
      fail(node, `${name} needs a square matrix but has ${describeShape(x.shape)}`);
    }
    return tabulate([n], budget, (i) => x.items[i * (n + 1)]);
  }
  const raised = (exponent: number): Tensor<S> =>
    arithmetic.elementwise("power", [x, scalar(exponent)], node);

  switch (name) {
    case "sum":
      return scalar(arithmetic.total(x));
    case "sumsq":
      return scalar(arithmetic.total(raised(2)));
    case "prod":
      return scalar(product(x.items, (a, b) => arithmetic.times(a, b, node, 0)));
    case "sqrt":
      return raised(0.5);
    case "trace":
      return scalar(arithmetic.total(diagonal()));
    case "diag":
      return x.shape.length === 1 ? diagonalMatrix(n, (i) => x.items[i]) : diagonal();
    case "logdet":
      diagonal();
      return reduce(name, x);
    case "logsumexp":
      return reduce(name, x);
    case "max":
    case "min":
      return args.length === 1 ? reduce(name, x) : arithmetic.elementwise(name, args, node);
    case "norm": {
      const which = node.args[1];
      const order = !which ? 2 : which.text === "inf" ? Infinity : from.size(which);
      if (order === 2) return reduce("hypot", x);
      if (order !== 1 && order !== Infinity) fail(which, "the order of a norm is 1, 2 or inf");
      if (cols !== undefined) {
        fail(node, "this norm of a matrix is ambiguous; write sum(abs(X)) or max(abs(X))");
      }
      const sizes = arithmetic.elementwise("abs", args, node);
      return order === 1 ? scalar(arithmetic.total(sizes)) : reduce("max", sizes);
    }
    case "quadform": {
      const P = args[1];
      if (x.shape.length !== 1 || P.shape[0] !== n || P.shape[1] !== n) {
        fail(
          node,
          `quadform needs a vector and a square matrix of its size but has ${
            describeShape(x.shape)
          } and ${describeShape(P.shape)}`,
        );
      }
      const isConstant = (each: Tensor<S>): boolean =>
        !!each.sparse || each.items.every((item) => typeof item === "number");
      if (algebra.quadraticForm && isConstant(P) && !isConstant(x)) {
        return scalar(algebra.quadraticForm(x, P, node));
      }
      return arithmetic.matrixProduct(x, arithmetic.matrixProduct(P, x, node), node);
    }
    default:
      return arithmetic.elementwise(name as AtomName, args, node);
  }
}

/** Multiplies by halves, so that a long monomial is not copied once for each factor. */
function product<T>(
  items: readonly (T | number)[],
  times: (a: T | number, b: T | number) => T | number,
): T | number {
  const half = items.length >> 1;
  return half === 0
    ? items[0] ?? 1
    : times(product(items.slice(0, half), times), product(items.slice(half), times));
}
