// The functions that add, subtract or multiply the entries of an array.

import type { Constant } from "../algebra/tape.ts";
import { describeShape, scalar, type Tensor } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import { diagonalOf } from "./arrays.ts";
import {
  type Call,
  type Lane,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_TWO_ARGUMENTS,
  TWO_ARGUMENTS,
} from "./definition.ts";
import { AXIS, reducedAxis, reduction } from "./reductions.ts";

export const SUM: LanguageFunction = {
  name: "sum",
  arity: ONE_ARGUMENT,
  keywords: AXIS,
  expand(call) {
    const x = call.argument(0);
    return call.sum(x, reducedAxis(call, x, true));
  },
};

export const MEAN = /* @__PURE__ */ reduction("mean", (call, lane) => {
  if (lane.length === 0) fail(call.node, "mean of an empty array has no value");
  return call.times(call.total(lane), 1 / lane.length);
}, true);

export const PROD = /* @__PURE__ */ reduction("prod", productByHalves, true);

export const TRACE: LanguageFunction = {
  name: "trace",
  arity: ONE_ARGUMENT,
  expand: (call) => scalar(call.total(diagonalOf(call, call.argument(0)).items)),
};

/** As in NumPy: a @ b, or a*b if either is a scalar. */
export const DOT: LanguageFunction = {
  name: "dot",
  arity: TWO_ARGUMENTS,
  expand(call) {
    const [a, b] = call.arguments();
    if (a.shape.length > 0 && b.shape.length > 0) return call.matrixProduct(a, b);
    return call.entrywise([a, b], ([u, v]) => call.times(u, v));
  },
};

export const CUMSUM: LanguageFunction = {
  name: "cumsum",
  arity: ONE_ARGUMENT,
  keywords: AXIS,
  expand<S>(call: Call<S>): Tensor<S> {
    const x = call.argument(0);
    const axis = runningAxis(call, x);
    return call.scan(x, axis, x.shape[axis], (lane) => {
      const totals: (S | Constant)[] = [];
      for (const item of lane) totals.push(call.plus(call.shortened(totals.at(-1) ?? 0), item));
      return totals;
    });
  },
};

/** The differences of neighbours, taken k times over. */
export const DIFF: LanguageFunction = {
  name: "diff",
  arity: ONE_OR_TWO_ARGUMENTS,
  second: "k",
  keywords: AXIS,
  expand(call) {
    let x = call.argument(0);
    const axis = runningAxis(call, x);
    const order = Math.min(call.written.length > 1 ? call.size(1) : 1, x.shape[axis]);
    for (let k = 0; k < order; k++) {
      x = call.scan(
        x,
        axis,
        x.shape[axis] - 1,
        (lane) => lane.slice(1).map((item, i) => call.plus(item, lane[i], -1)),
      );
    }
    return x;
  },
};

/** By halves, so that a long monomial is not copied once for each factor. */
export function productByHalves<S>(call: Call<S>, items: Lane<S>): S | Constant {
  if (items.length <= 1) return items[0] ?? 1;

  const half = Math.floor(items.length / 2);
  const front = productByHalves(call, items.slice(0, half));
  const back = productByHalves(call, items.slice(half));
  return call.times(front, back);
}

/** NumPy and CVXPY run along different axes of a matrix by default, so here it must be named. */
function runningAxis<S>(call: Call<S>, x: Tensor<S>): number {
  const axis = call.axis(x) ?? (x.shape.length === 1 ? 0 : undefined);
  if (axis !== undefined) return axis;
  const hint = x.shape.length > 1
    ? "; write axis=0 to go down the columns, or axis=1 to go along the rows"
    : "";
  fail(call.node, `${call.node.text} needs a vector but has ${describeShape(x.shape)}${hint}`);
}
