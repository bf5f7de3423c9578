// Puts the params in scope, each fitted to its declared sizes, and the lets of constants among
// them.

import { count, quote } from "../../support/mod.ts";
import { held } from "../algebra/constants.ts";
import { type Constant, valueOf } from "../algebra/tape.ts";
import {
  bracketed,
  describeShape,
  isSameShape,
  scalar,
  subscriptsOf,
  tabulate,
  Tensor,
} from "../algebra/tensor.ts";
import { CONSTANTS } from "../functions/catalogue.ts";
import { fail, lackData } from "../model_error.ts";
import { freeNames } from "../syntax/dependence.ts";
import type { Declaration, Node, Syntax } from "../syntax/tree.ts";
import type { Data } from "../data/data.ts";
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
  for (const [name, { length }] of data.sizes) scope.set(name, scalar(length!));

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
  for (const param of syntax.params) if (param.within) checkIndices(param, param.within, evaluator);
  return scalars;
}

function givenOrDefault<S>(param: Declaration, data: Data, evaluator: Evaluator<S>): Tensor<S> {
  const given = data.values.get(param.name);
  if (given && !data.partial.has(param.name)) return given;
  if (given) {
    const fallback = fitToSizes(param, evaluator.tensor(param.value!), evaluator);
    const entry = (k: number): S | Constant =>
      Number.isNaN(given.items[k]) ? fallback.at(k) : given.items[k];
    return tabulate(given.shape, evaluator.arithmetic.budget, entry);
  }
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
    if (shape.length === 0) {
      const { text } = sizes.find(isNewName)!;
      lackData(
        param,
        `${
          quote(param.name)
        } is a scalar, which leaves the size ${text} unknown; give an array, or labels for ${text}`,
      );
    }
    failToFit(
      param,
      value,
      ["a vector", "a matrix"][sizes.length - 1] ?? `an array of ${sizes.length} sizes`,
    );
  }

  const declared = sizes.map((size) => evaluator.size(size));
  if (isSameShape(shape, declared)) return value;
  const labelled = sizes.map((size) => evaluator.namedSize(size)).find((size, axis) =>
    size?.length !== undefined && declared[axis] !== shape[axis]
  );
  const because = labelled
    ? `, as ${quote(labelled.name)} has ${
      count(labelled.length!, labelled.labels ? "name" : "record")
    }`
    : "";
  if (shape.length > 0) failToFit(param, value, describeShape(declared) + because);

  // A number fills an array of known size.
  const item = value.items[0];
  return tabulate(declared, evaluator.arithmetic.budget, () => item);
}

function checkIndices<S>(param: Declaration, within: Node, evaluator: Evaluator<S>): void {
  const size = evaluator.scope.has(within.text) ? evaluator.size(within) : undefined;
  if (size === undefined) {
    lackData(within, `nothing gives the size ${within.text}; pass its labels, or a param over it`);
  }
  const value = evaluator.scope.get(param.name)!;
  value.items.forEach((item, k) => {
    const index = held(item as Constant);
    if (Number.isInteger(index) && index >= 0 && index < size) return;
    const entry = param.name + bracketed(subscriptsOf(value, k));
    fail(
      param,
      `${entry} is ${index} but must be a label of ${within.text}, or an index from 0 to ${
        size - 1
      }`,
    );
  });
}

function failToFit<S>(param: Declaration, value: Tensor<S>, wanted: string): never {
  fail(param, `${quote(param.name)} is ${describeShape(value.shape)} but must be ${wanted}`);
}
