// Puts the params in scope, each fitted to its declared sizes, and the lets of constants among them.

import { count, quote } from "../../support/mod.ts";
import { type Constant, valueOf } from "../algebra/tape.ts";
import { describeShape, isSameShape, scalar, tabulate, Tensor } from "../algebra/tensor.ts";
import { CONSTANTS } from "../functions/catalogue.ts";
import { fail } from "../model_error.ts";
import { freeNames } from "../syntax/dependence.ts";
import type { Declaration, Node, Syntax } from "../syntax/tree.ts";
import type { Data } from "./data.ts";
import type { Evaluator } from "./evaluator.ts";
import type { TracedParams } from "./traced_params.ts";

/** Returns the name and the value of each scalar param. */
export function bindParams<S>(
  syntax: Syntax,
  data: Data,
  evaluator: Evaluator<S>,
  traced: TracedParams | undefined,
): [string, number][] {
  const { scope } = evaluator;
  for (const [name, value] of Object.entries(CONSTANTS)) {
    if (!syntax.declared.has(name)) scope.set(name, scalar(value));
  }
  for (const [name, { labels }] of data.sizes) scope.set(name, scalar(labels.length));

  let bound = 0;
  function bindConstantsWhile(isReady: (constant: Declaration) => boolean): void {
    for (; bound < syntax.constants.length && isReady(syntax.constants[bound]); bound++) {
      evaluator.define(syntax.constants[bound]);
    }
  }

  const scalars: [string, number][] = [];
  for (const param of syntax.params) {
    bindConstantsWhile(({ at, value }) =>
      at < param.at && [...freeNames(value!)].every((name) => scope.has(name))
    );
    const value = fitToSizes(param, givenOrDefault(param, data, evaluator), evaluator);
    if (value.shape.length === 0) scalars.push([param.name, valueOf(value.items[0] as Constant)]);

    const axes = param.sizes.map((size) => evaluator.namedSize(size));
    const named = value.over(axes, false);
    scope.set(param.name, traced?.trace(param.name, named) ?? named);
  }
  bindConstantsWhile(() => true);
  return scalars;
}

function givenOrDefault<S>(param: Declaration, data: Data, evaluator: Evaluator<S>): Tensor<S> {
  const given = data.values.get(param.name);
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
  if (sizes.some(isNewName)) {
    failToFit(
      param,
      value,
      ["a vector", "a matrix"][sizes.length - 1] ?? `an array of ${sizes.length} sizes`,
    );
  }

  const declared = sizes.map((size) => evaluator.size(size));
  if (isSameShape(shape, declared)) return value;
  const labelled = sizes.map((size) => evaluator.namedSize(size)).find((size, axis) =>
    size && declared[axis] !== shape[axis]
  );
  const because = labelled
    ? `, as ${quote(labelled.name)} has ${count(labelled.labels.length, "name")}`
    : "";
  if (shape.length > 0) failToFit(param, value, describeShape(declared) + because);

  // A number fills an array of known size.
  const item = value.items[0];
  return tabulate(declared, evaluator.arithmetic.budget, () => item);
}

function failToFit<S>(param: Declaration, value: Tensor<S>, wanted: string): never {
  fail(param, `${quote(param.name)} is ${describeShape(value.shape)} but must be ${wanted}`);
}
