// The one binding of labelled data to params. Objects, records, JSON and tables all come through
// here.

import { wrongType } from "../../problem/mod.ts";
import { type Budget, quote } from "../../support/mod.ts";
import { type NamedSize, type Numbers, scalar, Tensor } from "../algebra/tensor.ts";
import type { Declaration, Syntax } from "../syntax/tree.ts";
import { align } from "./alignment.ts";
import { LabelIndex } from "./labels.ts";
import type { SizeData } from "./records.ts";
import { type Binding, type Indices, settleLabels, turnWhereNeeded } from "./sizes.ts";
import { Entries, Grid, type Source } from "./source.ts";

/** What was given for a param or a size, checked and copied. */
export type Given = Numbers | Source | SizeData;

/** The params as plain numbers, and the sizes that the data has settled. */
export interface Bound {
  /** Such a size is among these too. */
  readonly values: ReadonlyMap<string, Numbers>;
  readonly sizes: ReadonlyMap<string, NamedSize>;
  /** The params that have NaN where their default is to go. */
  readonly partial: ReadonlySet<string>;
  /** Of what was done with tables that may not be what was meant. */
  readonly warnings: readonly string[];
}

/**
 * A param that is given by name wins over a field of the records. A size that takes its labels from
 * a param has them in the order of `orders`, if those are the same ones.
 */
export function bind(
  syntax: Syntax,
  given: ReadonlyMap<string, Given>,
  budget: Budget,
  orders: ReadonlyMap<string, readonly string[] | undefined> = new Map(),
): Bound {
  const values = new Map<string, Numbers>();
  const sizes = new Map<string, NamedSize>();
  const indices: Indices = new Map();
  const ofSizes = new Map(
    [...given].filter((entry): entry is [string, SizeData] => "fields" in entry[1]),
  );
  for (const [name, { length, labels }] of ofSizes) {
    values.set(name, scalar(length));
    sizes.set(name, { name, length, labels });
    if (labels) indices.set(name, new LabelIndex(name, labels));
  }

  const bindings: Binding[] = [];
  const positional = new Set<string>();
  for (const param of syntax.params) {
    const value = ofSizes.has(param.name) ? undefined : valueFor(param, given, ofSizes);
    if (!value) continue;
    param.sizes.forEach(({ text }, axis) => {
      const isByPosition = value instanceof Tensor ? value.shape.length > 0 : !value.labels[axis];
      if (isByPosition) positional.add(text);
    });
    if (value instanceof Tensor) values.set(param.name, value);
    else bindings.push({ param, source: value, sizes: sizesOf(syntax, param, value, given) });
  }

  const warnings: string[] = [];
  const warn = (warning: string): void => void warnings.push(warning);
  turnWhereNeeded(bindings, indices, warn);
  settleLabels(bindings, indices, positional);
  for (const [name, order] of orders) {
    const index = ofSizes.has(name) ? undefined : indices.get(name);
    const isSame = order && order.length === index?.labels.length &&
      order.every((label) => index.find(label) !== undefined);
    if (isSame) indices.set(name, new LabelIndex(index.source, order));
  }
  for (const [name, { labels }] of indices) {
    sizes.set(name, { name, length: labels.length, labels });
    if (!values.has(name)) values.set(name, scalar(labels.length));
  }

  const partial = new Set<string>();
  for (const binding of bindings) {
    const value = align(binding, indices, warn, budget);
    values.set(binding.param.name, value);
    if (!value.sparse && value.items.includes(NaN)) partial.add(binding.param.name);
  }
  return { values, sizes, partial, warnings };
}

function valueFor(
  { name, sizes, value }: Declaration,
  given: ReadonlyMap<string, Given>,
  ofSizes: ReadonlyMap<string, SizeData>,
): Numbers | Source | undefined {
  const records = ofSizes.get(sizes[0]?.text);
  const found = given.get(name) as Numbers | Source | undefined ?? records?.fields.get(name);
  if (!found && !value && sizes.length === 1 && records?.lacks.has(name)) {
    wrongType(records.lacks.get(name)!);
  }
  return found;
}

/** A table's labels are passed over where its size can take none, and any other's are refused. */
function sizesOf(
  { openSizes }: Syntax,
  param: Declaration,
  source: Source,
  given: ReadonlyMap<string, Given>,
): (string | undefined)[] {
  if (source instanceof Grid && source.shape.length !== param.sizes.length) return [];
  return param.sizes.map(({ kind, text }) => {
    const ofSize = given.get(text);
    const isUnlabelled = ofSize !== undefined && "fields" in ofSize && !ofSize.labels;
    const isOpen = kind === "name" && openSizes.has(text) && !isUnlabelled;
    if (source instanceof Entries && !isOpen) {
      const reason = isUnlabelled
        ? `the records of ${text} have no field of text to match them with`
        : `only a size with a name of its own can have them, as in ${param.name}[items]`;
      wrongType(`${quote(param.name)} is given with labels, but ${reason}`);
    }
    return isOpen && (source instanceof Entries || !(ofSize instanceof Tensor)) ? text : undefined;
  });
}
