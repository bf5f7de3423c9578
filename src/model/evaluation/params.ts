// Reads the values that a caller gives for params, and fits them to the declared sizes.

import { isVector, type Matrix, type Vector } from "../../linalg/mod.ts";
import { checkFinite, checkKeys, columnsOf, readMatrix, readVector } from "../../problem/mod.ts";
import { type Budget, describe, InputTypeError, quote } from "../../support/mod.ts";
import type { Evaluator } from "./evaluator.ts";
import { fail } from "../model_error.ts";
import type { Declaration, Syntax } from "../syntax/tree.ts";
import { describeShape, scalar, tabulate, Tensor } from "../algebra/tensor.ts";

/** Values for a model's params, by name. */
export type Params = Readonly<Record<string, number | Vector | Matrix>>;

export type Data = ReadonlyMap<string, Tensor<never>>;

export function readParams({ params: declared }: Syntax, params: Params, budget: Budget): Data {
  const isObject = typeof params === "object" && params !== null && !Array.isArray(params);
  const given = isObject
    ? Object.entries(params).map(([name, value]) => [name.normalize(), value] as const)
    : [];
  checkKeys(
    isObject ? Object.fromEntries(given) : params,
    "the model's params",
    declared.map(({ name }) => name),
  );
  return new Map(
    given.filter(([, value]) => value !== undefined).map((
      [name, value],
    ) => [name, readValue(value, name, budget)]),
  );
}

function readValue(value: unknown, name: string, budget: Budget): Tensor<never> {
  if (typeof value === "number" && Number.isFinite(value)) return scalar(value);
  if (isVector(value) && !isVector(value[0])) {
    return new Tensor([value.length], Array.from(readVector(value, name, budget)));
  }
  const rows = Array.isArray(value) ? value.length : (value as { rows: number })?.rows;
  const cols = columnsOf(value);
  if (cols === undefined) {
    throw new InputTypeError(
      `Cannot solve the model: the param ${quote(name)} is ${
        describe(value)
      } but must be a finite number or an array`,
    );
  }
  budget.checkSize(Math.max(rows, cols), `the size of ${quote(name)}`);
  const because = (): string => "its size says otherwise";
  const matrix = checkFinite(
    readMatrix(
      value,
      name,
      { rows, cols, rowsBecause: because, colsBecause: because },
      false,
      budget,
    ),
    name,
  );
  return new Tensor([rows, cols], undefined, { matrix, budget });
}

/** A param's value in its declared shape. Sizes that are new names take their values from it. */
export function fitParam<S>(param: Declaration, data: Data, evaluator: Evaluator<S>): Tensor<S> {
  const { name, sizes } = param;
  const { scope } = evaluator;
  let value: Tensor<S> = data.get(name) ??
    (param.value
      ? evaluator.tensor(param.value)
      : fail(param, `the param ${quote(name)} has no value; pass one, or give it a default`));
  // A table with one column or one row is a vector.
  if (sizes.length === 1 && value.shape.length === 2 && value.shape.includes(1)) {
    value = new Tensor([value.size], value.items);
  }
  const { shape } = value;
  sizes.forEach(({ kind, text }, axis) => {
    if (kind === "name" && !scope.has(text) && shape.length === sizes.length) {
      scope.set(text, scalar(shape[axis]));
    }
  });
  const isKnown = sizes.every(({ kind, text }) => kind !== "name" || scope.has(text));
  const wanted = isKnown ? sizes.map((size) => evaluator.size(size)) : undefined;
  if (wanted && (sizes.length === 0 || `${wanted}` === `${shape}`)) return value;
  if (wanted && shape.length === 0) {
    return tabulate(wanted, evaluator.arithmetic.budget, () => value.items[0]);
  }
  fail(
    param,
    `${quote(name)} is ${describeShape(shape)} but must be ${
      wanted ? describeShape(wanted) : sizes.length === 1 ? "a vector" : "a matrix"
    }`,
  );
}
