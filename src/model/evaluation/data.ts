// Checks the values that a caller gives for params, and copies them into tensors.

import { isVector, type Matrix, type Vector } from "../../linalg/mod.ts";
import { checkFinite, checkKeys, columnsOf, readMatrix, readVector } from "../../problem/mod.ts";
import { type Budget, describe, InputTypeError, quote } from "../../support/mod.ts";
import { scalar, sparseTensor, Tensor } from "../algebra/tensor.ts";
import type { Syntax } from "../syntax/tree.ts";

/** Values for a model's params, by name. */
export type Params = Readonly<Record<string, number | Vector | Matrix>>;

/** The params that were given a value, by name. */
export type Data = ReadonlyMap<string, Tensor<never>>;

export function readData(syntax: Syntax, params: Params, budget: Budget): Data {
  const what = "the model's params";
  checkKeys(params, what);

  // The names in the model's text are in Unicode's composed form too.
  const given = Object.entries(params).map(([name, value]) => [name.normalize(), value] as const);
  const declared = syntax.params.map(({ name }) => name);
  checkKeys(Object.fromEntries(given), what, declared);

  const data = new Map<string, Tensor<never>>();
  for (const [name, value] of given) {
    if (value !== undefined) data.set(name, readValue(value, name, budget));
  }
  return data;
}

function readValue(value: unknown, name: string, budget: Budget): Tensor<never> {
  if (typeof value === "number" && Number.isFinite(value)) return scalar(value);
  if (isVector(value) && !isVector(value[0])) {
    return new Tensor([value.length], Array.from(readVector(value, name, budget)));
  }
  return readMatrixValue(value, name, budget);
}

function readMatrixValue(value: unknown, name: string, budget: Budget): Tensor<never> {
  const cols = columnsOf(value);
  if (cols === undefined) {
    const found = `the param ${quote(name)} is ${describe(value)}`;
    throw new InputTypeError(
      `Cannot solve the model: ${found} but must be a finite number or an array`,
    );
  }
  const rows = Array.isArray(value) ? value.length : (value as { rows: number }).rows;
  budget.checkSize(Math.max(rows, cols), `the size of ${quote(name)}`);

  const because = (): string => "its size says otherwise";
  const shape = { rows, cols, rowsBecause: because, colsBecause: because };
  const isLowerTriangle = false;
  const matrix = readMatrix(value, name, shape, isLowerTriangle, budget);
  return sparseTensor(checkFinite(matrix, name), budget);
}
