// Puts the params in scope, each fitted to its declared sizes.

import { quote } from "../../support/mod.ts";
import { describeShape, isSameShape, scalar, tabulate, Tensor } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import type { Declaration, Node } from "../syntax/tree.ts";
import type { Builder } from "./builder.ts";
import type { Data } from "./data.ts";
import type { Evaluator } from "./evaluator.ts";

/** Returns the name and the value of each param that is a plain number. */
export function bindParams<S>(
  params: readonly Declaration[],
  data: Data,
  evaluator: Evaluator<S>,
  builder: Builder<S>,
): [string, number][] {
  const scalars: [string, number][] = [];
  for (const param of params) {
    let value = fitToSizes(param, valueOf(param, data, evaluator), evaluator);
    if (value.shape.length === 0) {
      const item = value.items[0];
      if (typeof item === "number") scalars.push([param.name, item]);
      if (builder.param) value = scalar(builder.param(param.name, item));
    }
    evaluator.scope.set(param.name, value);
  }
  return scalars;
}

/** What the caller gave, or else the default. */
function valueOf<S>(param: Declaration, data: Data, evaluator: Evaluator<S>): Tensor<S> {
  const given = data.get(param.name);
  if (given) return given;
  if (param.value) return evaluator.tensor(param.value);
  fail(param, `the param ${quote(param.name)} has no value; pass one, or give it a default`);
}

/** The value in its declared shape. Sizes that are new names take their values from it. */
function fitToSizes<S>(param: Declaration, value: Tensor<S>, evaluator: Evaluator<S>): Tensor<S> {
  const { sizes } = param;
  const { scope } = evaluator;
  const isNewName = ({ kind, text }: Node): boolean => kind === "name" && !scope.has(text);
  if (sizes.length === 0) return value;

  // A table with one column or one row is a vector.
  if (sizes.length === 1 && value.shape.length === 2 && value.shape.includes(1)) {
    value = new Tensor([value.size], value.items);
  }
  const { shape } = value;

  if (shape.length === sizes.length) {
    for (const [axis, size] of sizes.entries()) {
      if (isNewName(size)) scope.set(size.text, scalar(shape[axis]));
    }
  }
  if (sizes.some(isNewName)) failToFit(param, value, sizes.length === 1 ? "a vector" : "a matrix");

  const declared = sizes.map((size) => evaluator.size(size));
  if (isSameShape(shape, declared)) return value;
  if (shape.length > 0) failToFit(param, value, describeShape(declared));

  // A number fills an array of known size.
  const item = value.items[0];
  return tabulate(declared, evaluator.arithmetic.budget, () => item);
}

function failToFit<S>(param: Declaration, value: Tensor<S>, wanted: string): never {
  fail(param, `${quote(param.name)} is ${describeShape(value.shape)} but must be ${wanted}`);
}
