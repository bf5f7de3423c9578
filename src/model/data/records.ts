// Reads arrays of objects: those that stand for a size, and those that list a param's entries.

import { wrongType } from "../../problem/mod.ts";
import { type Budget, count, describe, didYouMean, listSome, quote } from "../../support/mod.ts";
import type { Numbers } from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import type { Declaration } from "../syntax/tree.ts";
import { numberIn, readValue } from "./arrays.ts";
import { foldName, namesSize } from "./labels.ts";
import { isKeyed, readCell, readKeyed, readLabel } from "./objects.ts";
import { Entries, Grid, type Source } from "./source.ts";

type Records = readonly Readonly<Record<string, unknown>>[];

/** What was given for a size. */
export interface SizeData {
  readonly length: number;
  readonly labels: readonly string[] | undefined;
  /** By param. */
  readonly fields: ReadonlyMap<string, Source | Numbers>;
  /** By a param that no record has a field for: what to say if nothing else gives it a value. */
  readonly lacks: ReadonlyMap<string, string>;
}

export function isRecords(value: unknown): value is Records {
  return Array.isArray(value) && isKeyed(value[0]) && !(value[0] instanceof Map);
}

/** Each field that is named as one of these params fills it. The first other text is the label. */
export function readSizeRecords(
  size: string,
  records: Records,
  params: readonly Declaration[],
  budget: Budget,
): SizeData {
  const keys = keysOf(records, size, budget);
  const fieldOf = new Map(params.map((param) => [param, fieldNamed(param.name, keys)]));
  const taken = new Set(params.map(({ name }) => foldName(name)));
  const labelField = keys.find((key) =>
    !taken.has(foldName(key)) && typeof records[0][key] === "string"
  );
  const labels = labelField === undefined
    ? undefined
    : columnOf(records, size, labelField, readLabel);
  if (labels) budget.reserve(BYTES.label * labels.length, "its labels");
  if (labels) checkDistinct(labels, size, labelField!);

  const fields = new Map<string, Source | Numbers>();
  const lacks = new Map<string, string>();
  for (const [param, field] of fieldOf) {
    if (field !== undefined) {
      fields.set(param.name, readField(records, size, field, param, labels, budget));
    } else {
      lacks.set(
        param.name,
        `${size}[0] has no field ${quote(param.name)}${didYouMean(param.name, keys)}`,
      );
    }
  }
  return { length: records.length, labels, fields, lacks };
}

/** Each record has a label for each size of the param, and its entry there. */
export function readEntryRecords(records: Records, param: Declaration, budget: Budget): Entries {
  const { name, sizes } = param;
  const keys = keysOf(records, name, budget);
  const isNumber = (key: string): boolean => numberIn(records[0][key]) !== undefined;
  const numbers = keys.filter(isNumber);
  const valueField = fieldNamed(name, keys) ??
    (numbers.length === 1 ? numbers[0] : fieldNamed("value", numbers));
  if (valueField === undefined) {
    wrongType(
      `${name}[0] has the fields ${listSome(keys.map(quote))}, so call the one with its number ${
        quote(name)
      }`,
    );
  }

  const others = keys.filter((key) => key !== valueField);
  const named = sizes.map(({ text }) => others.find((key) => namesSize(key, text)));
  const texts = others.filter((key) => typeof records[0][key] === "string");
  const ends = ["from", "to"].map((end) => fieldNamed(end, others));
  const titles = [named, ends, texts, others]
    .map((fields) => fields.filter((key) => key !== undefined))
    .find((fields) => fields.length === sizes.length && new Set(fields).size === sizes.length);
  if (!titles) {
    const wanted = `${count(sizes.length, "label")} beside ${quote(valueField)}`;
    wrongType(`${name}[0] has the fields ${listSome(keys.map(quote))} but must have ${wanted}`);
  }
  budget.reserve(BYTES.labelledEntry * records.length, "its labels");
  return new Entries(
    titles.map((field) => columnOf(records, name, field, readLabel)),
    columnOf(records, name, valueField, (item, place) => readCell(item, param, place)),
    titles,
  );
}

/** The fields of all the records, in the order in which they first appear. */
function keysOf(records: Records, owner: string, budget: Budget): string[] {
  budget.checkSize(records.length, `the length of "${owner}"`);
  const keys = new Set<string>();
  const classes = new Set<object | null>();
  for (let k = 0; k < records.length; k++) {
    if (!isKeyed(records[k])) {
      wrongType(`${owner}[${k}] is ${describe(records[k])} but must be a record`);
    }
    for (const key of Object.keys(records[k])) keys.add(key);
    classes.add(Object.getPrototypeOf(records[k]));
  }
  return [...keys, ...[...classes].flatMap(gettersOf).filter((key) => !keys.has(key))];
}

/** The fields that a class gives its instances. */
function gettersOf(prototype: object | null): string[] {
  const parent = prototype && Object.getPrototypeOf(prototype);
  if (!parent) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return [...own.filter(([, { get }]) => get).map(([key]) => key), ...gettersOf(parent)];
}

/** A record that lacks the field may have it in another spelling. */
function valueIn(record: Records[number], field: string): unknown {
  if (Object.hasOwn(record, field)) return record[field];
  if (gettersOf(Object.getPrototypeOf(record)).includes(field)) return record[field];
  const other = fieldNamed(field, Object.keys(record));
  return other === undefined ? undefined : record[other];
}

function fieldNamed(name: string, keys: readonly string[]): string | undefined {
  const folded = foldName(name);
  return keys.includes(name) ? name : keys.find((key) => foldName(key) === folded);
}

function columnOf<T>(
  records: Records,
  owner: string,
  field: string,
  read: (item: unknown, place: () => string) => T,
): T[] {
  let k = 0;
  const place = (): string => `the field ${quote(field)} of ${owner}[${k}]`;
  const column: T[] = [];
  for (; k < records.length; k++) {
    column.push(read(valueIn(records[k], field), place));
  }
  return column;
}

/** A field of a param with more sizes holds an array, or an object by label. */
function readField(
  records: Records,
  size: string,
  field: string,
  param: Declaration,
  labels: readonly string[] | undefined,
  budget: Budget,
): Source | Numbers {
  budget.reserve(BYTES.entry * records.length, "its arrays");
  if (param.sizes.length === 1) {
    const cells = columnOf(
      records,
      size,
      field,
      (item, place) =>
        (item ?? undefined) === undefined && param.value ? NaN : readCell(item, param, place),
    );
    return new Grid([cells.length], cells);
  }
  const items = columnOf(
    records,
    size,
    field,
    (item, place) =>
      item ??
        wrongType(`${place()} is ${describe(item)} but must be an array, or an object by label`),
  );
  if (!isKeyed(items[0])) return readValue(items, param.name, budget);
  if (!labels) wrongType(`${size}[0] needs a field of text, to label its ${quote(field)}`);
  return readKeyed(new Map(labels.map((label, k) => [label, items[k]])), param, budget);
}

function checkDistinct(labels: readonly string[], size: string, field: string): void {
  const first = new Map<string, number>();
  labels.forEach((label, k) => {
    if (first.has(label)) {
      wrongType(
        `the field ${quote(field)} labels both ${size}[${first.get(label)}] and ${size}[${k}] as ${
          quote(label)
        }`,
      );
    }
    first.set(label, k);
  });
}
