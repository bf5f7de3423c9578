// Checks the values that a caller gives for params, and copies them into tensors.

import { compressed, isVector, type Matrix, type Vector } from "../../linalg/mod.ts";
import {
  checkFinite,
  checkKeys,
  columnsOf,
  readMatrix,
  readVector,
  wrongType,
} from "../../problem/mod.ts";
import { type Budget, describe, InputTypeError, quote } from "../../support/mod.ts";
import {
  describeShape,
  isSameShape,
  MOST_SIZES,
  type NamedSize,
  type Numbers,
  scalar,
  sparseTensor,
  tabulate,
  Tensor,
} from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import type { Syntax } from "../syntax/tree.ts";

/** A number, a vector, a matrix, or a list of arrays of one shape. */
export type ParamValue = number | Vector | Matrix | readonly ParamValue[];

/** Values for a model's params, by name. A size may be given as a list of labels. */
export type Params = Readonly<Record<string, ParamValue | readonly string[]>>;

/** What was given, by name. A size with labels is among the values too. */
export interface Data {
  readonly values: ReadonlyMap<string, Numbers>;
  readonly sizes: ReadonlyMap<string, NamedSize>;
}

/** What is not given is as it was `earlier`, and what is given as undefined has no value. */
export function readData(syntax: Syntax, params: Params, budget: Budget, earlier?: Data): Data {
  const what = "the model's params";
  checkKeys(params, what);

  // The names in the model's text are in Unicode's composed form too.
  const given = Object.entries(params).map(([name, value]) => [name.normalize(), value] as const);
  const sizeNames = namesOfSizes(syntax);
  const isLabels = ([name, value]: readonly [string, unknown]): boolean =>
    sizeNames.has(name) && Array.isArray(value) && value.every((item) => typeof item === "string");
  const declared = new Set(syntax.params.map(({ name }) => name));
  const others = given.filter((entry) => !isLabels(entry));
  for (const [name, value] of others) {
    if (value === undefined || !sizeNames.has(name) || declared.has(name)) continue;
    wrongType(
      `the size ${quote(name)} is ${
        describe(value)
      } but must be a list of names, or left to the data`,
    );
  }
  checkKeys(Object.fromEntries(others), what, [...new Set([...declared, ...sizeNames])]);

  const values = new Map(earlier?.values);
  const sizes = new Map(earlier?.sizes);
  for (const [name, value] of others) {
    sizes.delete(name);
    if (value === undefined) values.delete(name);
    else values.set(name, readValue(value, name, budget));
  }
  for (const [name, value] of given.filter(isLabels)) {
    const labels = [...value as string[]];
    budget.reserve(BYTES.label * labels.length, "its labels");
    sizes.set(name, { name, labels });
    values.set(name, scalar(labels.length));
  }
  return { values, sizes: earlier && hasSameLabels(earlier.sizes, sizes) ? earlier.sizes : sizes };
}

function hasSameLabels(a: Data["sizes"], b: Data["sizes"]): boolean {
  return a.size === b.size &&
    [...a].every(([name, { labels }]) => areSame(labels, b.get(name)?.labels ?? []));
}

/** The names whose values differ. */
export function changedParams({ values: before }: Data, { values: after }: Data): string[] {
  const dropped = [...before.keys()].filter((name) => !after.has(name));
  return [...after.keys()].filter((name) => !areEqual(before.get(name), after.get(name)!)).concat(
    dropped,
  );
}

function areEqual(a: Numbers | undefined, b: Numbers): boolean {
  if (a === b) return true;
  if (!a || !isSameShape(a.shape, b.shape)) return false;
  if (!a.sparse || !b.sparse) return areSame(a.items, b.items);
  const [M, N] = [a.sparse.matrix, b.sparse.matrix];
  return areSame(M.rowStart, N.rowStart) && areSame(M.columns, N.columns) &&
    areSame(M.values, N.values);
}

function areSame(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** The names that stand alone as a size, and that take their value from the caller. */
export function namesOfSizes({ params, variables, constants, definitions }: Syntax): Set<string> {
  const sizes = [...params, ...variables].flatMap(({ sizes }) => sizes);
  const names = new Set(sizes.filter(({ kind }) => kind === "name").map(({ text }) => text));
  for (const { name } of [...variables, ...definitions, ...constants]) names.delete(name);
  return names;
}

function readValue(value: unknown, name: string, budget: Budget, depth: number = 1): Numbers {
  if (typeof value === "number" && Number.isFinite(value)) return scalar(value);
  if (isListOfArrays(value) && depth + 2 <= MOST_SIZES) {
    return stack(
      Array.from(value, (item, k) => readValue(item, `${name}[${k}]`, budget, depth + 1)),
      name,
      budget,
    );
  }
  if (isVector(value) && !isVector(value[0])) {
    return new Tensor([value.length], Array.from(readVector(value, name, budget)));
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
  const matrix = readMatrix(value, name, shape, isLowerTriangle, budget);
  // A prepared model keeps this, and its owner may write over the values.
  const { rowStart, columns, values } = checkFinite(matrix, name);
  const isShared = values === (value as { values?: unknown }).values;
  const own = isShared && compressed(rows, cols, rowStart.slice(), columns.slice(), values.slice());
  return sparseTensor(own || matrix, budget);
}
