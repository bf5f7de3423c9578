// The functions that make arrays, rearrange them, or add or multiply their entries.

import { describeShape, isSquare, scalar, tabulate, type Tensor } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import {
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_TWO_ARGUMENTS,
} from "./definition.ts";

export const ONES: LanguageFunction = {
  name: "ones",
  arity: ONE_OR_TWO_ARGUMENTS,
  expand(call) {
    const shape = call.node.args.map((_, k) => call.size(k));
    return tabulate(shape, call.budget, () => 1);
  },
};

export const EYE: LanguageFunction = {
  name: "eye",
  arity: ONE_ARGUMENT,
  expand: (call) => diagonalMatrix(call, call.size(0), () => 1),
};

/** The diagonal matrix of a vector, or the diagonal of a matrix. */
export const DIAG: LanguageFunction = {
  name: "diag",
  arity: ONE_ARGUMENT,
  expand(call) {
    const x = call.argument(0);
    if (x.shape.length === 1) return diagonalMatrix(call, x.size, (i) => x.items[i]);
    return diagonalOf(call, x);
  },
};

export const TRACE: LanguageFunction = {
  name: "trace",
  arity: ONE_ARGUMENT,
  expand: (call) => call.total(diagonalOf(call, call.argument(0))),
};

export const SUM: LanguageFunction = {
  name: "sum",
  arity: ONE_ARGUMENT,
  expand: (call) => call.total(call.argument(0)),
};

export const PROD: LanguageFunction = {
  name: "prod",
  arity: ONE_ARGUMENT,
  expand: (call) => scalar(productByHalves(call, call.argument(0).items)),
};

/** The diagonal of a matrix. Anything but a square one fails, in the name of the call. */
export function diagonalOf<S>(call: Call<S>, X: Tensor<S>): Tensor<S> {
  const { node } = call;
  if (!isSquare(X.shape)) {
    fail(node, `${node.text} needs a square matrix but has ${describeShape(X.shape)}`);
  }
  const n = X.shape[0];
  return tabulate([n], call.budget, (i) => X.items[i * (n + 1)]);
}

function diagonalMatrix<S>(call: Call<S>, n: number, entry: (i: number) => S | number): Tensor<S> {
  const stride = n + 1;
  return tabulate([n, n], call.budget, (k) => k % stride === 0 ? entry(k / stride) : 0);
}

/** By halves, so that a long monomial is not copied once for each factor. */
function productByHalves<S>(call: Call<S>, items: readonly (S | number)[]): S | number {
  if (items.length <= 1) return items[0] ?? 1;

  const half = Math.floor(items.length / 2);
  const front = productByHalves(call, items.slice(0, half));
  const back = productByHalves(call, items.slice(half));
  return call.times(front, back);
}
