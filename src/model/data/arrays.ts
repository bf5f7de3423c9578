// Checks a param's value that is given as numbers alone, and copies it into a tensor.

import { compressed, isVector, type Vector } from "../../linalg/mod.ts";
import { checkFinite, columnsOf, notFinite, readMatrix, wrongType } from "../../problem/mod.ts";
import { type Budget, describe, InputTypeError, quote } from "../../support/mod.ts";
import {
  describeShape,
  isSameShape,
  MOST_SIZES,
  nested,
  type Numbers,
  scalar,
  sparseTensor,
  tabulate,
  Tensor,
  type Value,
} from "../algebra/tensor.ts";

/** As JSON has them. */
const INFINITIES = ["Infinity", "-Infinity"];

/** A param may be infinite, to stand for no bound. */
export function numberIn(value: unknown): number | undefined {
  if (typeof value === "number") return Number.isNaN(value) ? undefined : value;
  return typeof value === "string" && INFINITIES.includes(value) ? Number(value) : undefined;
}

/** Whether it is an object of one of the forms that a matrix may have. */
export function isMatrixObject(value: object): boolean {
  const { rows, cols } = value as { rows?: unknown; cols?: unknown };
  return rows !== undefined && cols !== undefined &&
    ["data", "i", "v", "rowStart"].some((key) => key in value);
}

export function readValue(
  value: unknown,
  name: string,
  budget: Budget,
  depth: number = 1,
): Numbers {
  const number = numberIn(value);
  if (number !== undefined) return scalar(number);
  if (isListOfArrays(value) && depth + 2 <= MOST_SIZES) {
    return stack(
      Array.from(value, (item, k) => readValue(item, `${name}[${k}]`, budget, depth + 1)),
      name,
      budget,
    );
  }
  if (isVector(value) && !isVector(value[0])) {
    return new Tensor([value.length], readEntries(value, name, budget));
  }
  return readMatrixValue(value, name, budget);
}

/** Whether the value has more than two sizes: its first item is a matrix in some form, or more. */
function isListOfArrays(value: unknown): value is unknown[] {
  const first: unknown = Array.isArray(value) ? value[0] : undefined;
  if (typeof first !== "object" || first === null) return false;
  return isVector(first) ? typeof first[0] === "object" && first[0] !== null : "rows" in first;
}

function stack(parts: readonly Numbers[], name: string, budget: Budget): Numbers {
  const { shape, size } = parts[0];
  const misfit = parts.findIndex((part) => !isSameShape(part.shape, shape));
  if (misfit >= 0) {
    const found = describeShape(parts[misfit].shape);
    wrongType(`"${name}[${misfit}]" is ${found} but "${name}[0]" is ${describeShape(shape)}`);
  }
  return tabulate(
    [parts.length, ...shape],
    budget,
    (k) => parts[Math.floor(k / size)].items[k % size],
  );
}

function readMatrixValue(value: unknown, name: string, budget: Budget): Numbers {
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
  const matrix = readMatrix(withInfinities(value), name, shape, isLowerTriangle, budget);
  // A prepared model keeps this, and its owner may write over the values.
  const { rowStart, columns, values } = matrix;
  if (values.includes(NaN)) {
    checkFinite({
      ...matrix,
      values: values.map((u) => Number.isNaN(u) ? u : 0),
    }, name);
  }
  const isShared = values === (value as { values?: unknown }).values;
  const own = isShared && compressed(rows, cols, rowStart.slice(), columns.slice(), values.slice());
  return sparseTensor(own || matrix, budget);
}

function readEntries(vector: Vector, name: string, budget: Budget): number[] {
  budget.checkSize(vector.length, `the length of "${name}"`);
  const entries: number[] = [];
  for (let k = 0; k < vector.length; k++) {
    entries.push(numberIn(vector[k]) ?? notFinite(`${name}[${k}]`, vector[k]));
  }
  return entries;
}

function withInfinities(matrix: unknown): unknown {
  const hasOne = (row: unknown): row is unknown[] =>
    Array.isArray(row) && INFINITIES.some((text) => row.includes(text));
  if (!Array.isArray(matrix) || !matrix.some(hasOne)) return matrix;
  return matrix.map((row) => hasOne(row) ? row.map((cell) => numberIn(cell) ?? cell) : row);
}

/**
 * The value as a caller could give it. With `labels` it is by label, and has no entry for a NaN.
 * Its entries are written as their `names`, if they are indices of those.
 */
export function plainValue(
  { shape, items }: Numbers,
  labels: readonly (readonly string[] | undefined)[],
  names?: readonly string[],
): number | string | object {
  function keyed(value: Value, axis: number): number | string | object {
    if (typeof value === "number") return names?.[value] ?? value;
    if (!labels[axis]) {
      return names && shape.length === 1 ? value.map((item) => keyed(item, 1)) : value;
    }
    const entries = value.map((item, k) => [labels[axis]![k], keyed(item, axis + 1)] as const);
    return new Map(entries.filter(([, item]) => !Number.isNaN(item)));
  }
  return keyed(nested(shape, (k) => items[k]), 0);
}
