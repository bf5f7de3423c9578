// The values that a caller gives for a model's params and sizes.

import { isVector, type Matrix, type Vector } from "../../linalg/mod.ts";
import { checkKeys, wrongType } from "../../problem/mod.ts";
import { type Budget, describe, quote } from "../../support/mod.ts";
import { isSameShape, type Numbers, Tensor } from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import type { Declaration, Syntax } from "../syntax/tree.ts";
import { readValue } from "./arrays.ts";
import { bind, type Bound, type Given } from "./binding.ts";
import { isKeyed, readCell, readKeyed } from "./objects.ts";
import { isRecords, readEntryRecords, readSizeRecords, type SizeData } from "./records.ts";
import { Grid } from "./source.ts";

/** A number, a vector, a matrix, or a list of arrays of one shape. */
export type ParamValue = number | Vector | Matrix | readonly ParamValue[];

/**
 * Values for a model's params and sizes, by name. A param may also be given as an object or a `Map`
 * by label, or as records of its entries. A size may be given as a list of labels, or of records.
 */
export type Params = Readonly<
  Record<string, ParamValue | readonly string[] | string | object | undefined>
>;

export interface Data extends Bound {
  /** By name, as it was read. */
  readonly given: ReadonlyMap<string, Given>;
}

/** What is not given is as it was `earlier`, and what is given as undefined has no value. */
export function readData(
  syntax: Syntax,
  params: Partial<Params>,
  budget: Budget,
  earlier?: Data,
): Data {
  const what = "the model's params";
  checkKeys(params, what);
  // The names in the model's text are in Unicode's composed form too.
  const entries = Object.entries(params).map(([name, value]) => [name.normalize(), value] as const);
  const declared = new Map(syntax.params.map((param) => [param.name, param]));
  if (!entries.every(([name]) => declared.has(name) || syntax.openSizes.has(name))) {
    checkKeys(Object.fromEntries(entries), what, [
      ...new Set([...declared.keys(), ...syntax.openSizes]),
    ]);
  }

  const given = new Map(earlier?.given);
  for (const [name, value] of entries) {
    if (value === undefined) given.delete(name);
    else {
      given.set(
        name,
        readSize(syntax, name, value, budget) ?? readParam(name, declared.get(name), value, budget),
      );
    }
  }

  // Numbers in place of numbers change no label.
  const isPlain = (item: Given | undefined): item is Numbers => item instanceof Tensor;
  if (
    earlier &&
    entries.every(([name]) => isPlain(given.get(name)) && isPlain(earlier.given.get(name)))
  ) {
    const values = new Map(earlier.values);
    for (const [name] of entries) values.set(name, given.get(name) as Numbers);
    return { ...earlier, given, values };
  }
  const bound = bind(syntax, given, budget, earlier && ordersToKeep(syntax, earlier, given));
  return {
    ...bound,
    given,
    sizes: earlier && hasSameSizes(earlier, bound) ? earlier.sizes : bound.sizes,
  };
}

/** An array that stays must keep its labels, whatever order a changed object lists them in. */
function ordersToKeep(
  { params }: Syntax,
  earlier: Data,
  given: ReadonlyMap<string, Given>,
): Map<string, readonly string[] | undefined> {
  const kept = params.filter(({ name }) =>
    given.get(name) instanceof Tensor && given.get(name) === earlier.given.get(name)
  );
  const sizes = kept.flatMap(({ sizes }) => sizes.map(({ text }) => text));
  return new Map(sizes.map((size) => [size, earlier.sizes.get(size)?.labels]));
}

function readSize(
  syntax: Syntax,
  name: string,
  value: unknown,
  budget: Budget,
): SizeData | undefined {
  if (!syntax.openSizes.has(name)) return undefined;
  if (isRecords(value)) {
    const params = syntax.params.filter(({ sizes }) =>
      sizes[0]?.kind === "name" && sizes[0].text === name
    );
    return readSizeRecords(name, value, params, budget);
  }
  if (!Array.isArray(value) || !value.every((item) => typeof item === "string")) return undefined;
  // An empty list may be one of records.
  const over = syntax.params.filter(({ sizes }) => sizes.length === 1 && sizes[0].text === name);
  const lacks = over.filter(() => value.length === 0)
    .map((param) =>
      [param.name, `${quote(name)} is an empty list, so ${quote(param.name)} has no value`] as const
    );
  budget.reserve(BYTES.label * value.length, "its labels");
  return { length: value.length, labels: [...value], fields: new Map(), lacks: new Map(lacks) };
}

function readParam(
  name: string,
  param: Declaration | undefined,
  value: unknown,
  budget: Budget,
): Given {
  if (!param) {
    wrongType(
      `the size ${quote(name)} is ${
        describe(value)
      } but must be a list of names or of records, or left to the data`,
    );
  }
  if (value instanceof Grid) return value;
  if (param.sizes.length > 0 && isRecords(value)) return readEntryRecords(value, param, budget);
  if (param.sizes.length > 0 && isKeyed(value)) return readKeyed(value, param, budget);
  const isCell = typeof value === "string" ||
    (typeof value === "number" && param.sizes.length === 0);
  if (param.within && isCell) return new Grid([], [readCell(value, param, () => name)]);
  if (param.within && isVector(value) && !isVector(value[0])) {
    return new Grid(
      [value.length],
      Array.from(
        value as ArrayLike<unknown>,
        (item, k) => readCell(item, param, () => `${name}[${k}]`),
      ),
    );
  }
  return readValue(value, name, budget);
}

function hasSameSizes({ sizes: a }: Bound, { sizes: b }: Bound): boolean {
  return a.size === b.size &&
    [...a].every(([name, { length, labels = [] }]) =>
      length === b.get(name)?.length && areSame(labels, b.get(name)!.labels ?? [])
    );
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
