// The functions that make arrays.

import type { Constant } from "../algebra/tape.ts";
import { describeShape, isSquare, tabulate, type Tensor } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import { type Call, type LanguageFunction, ONE_ARGUMENT, SIZES } from "./definition.ts";

export const ONES = /* @__PURE__ */ filledWith("ones", 1);
export const ZEROS = /* @__PURE__ */ filledWith("zeros", 0);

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

/** The diagonal of a matrix. Anything but a square one fails, in the name of the call. */
export function diagonalOf<S>(call: Call<S>, X: Tensor<S>): Tensor<S> {
  const { node } = call;
  if (!isSquare(X.shape)) {
    fail(node, `${node.text} needs a square matrix but has ${describeShape(X.shape)}`);
  }
  const n = X.shape[0];
  return tabulate<S>([n], call.budget, (i) => X.items[i * (n + 1)]).over(X.axes.slice(0, 1));
}

function diagonalMatrix<S>(
  call: Call<S>,
  n: number,
  entry: (i: number) => S | Constant,
): Tensor<S> {
  const stride = n + 1;
  return tabulate([n, n], call.budget, (k) => k % stride === 0 ? entry(k / stride) : 0);
}

function filledWith(name: string, value: number): LanguageFunction {
  return {
    name,
    arity: SIZES,
    expand: (call) => tabulate(call.written.map((_, k) => call.size(k)), call.budget, () => value),
  };
}
