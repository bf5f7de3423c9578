// Says which labels go with which entries of a result.

import { wrongType } from "../../problem/mod.ts";
import { quote } from "../../support/mod.ts";
import type { Axes, Value } from "../algebra/tensor.ts";
import type { Data } from "../data/data.ts";
import type { Syntax } from "../syntax/tree.ts";
import type { ModelResult, SizeNames } from "../types.ts";
import { sizesOf } from "./entries.ts";

export function labelsBySize({ sizes }: Data): Record<string, readonly string[]> {
  return Object.fromEntries(
    [...sizes].flatMap(([name, { labels }]) => labels ? [[name, [...labels]]] : []),
  );
}

/** Undefined if no axis has labels. */
export function sizeNames(axes: Axes): SizeNames | undefined {
  const names = Array.from(axes, (size) => size?.labels ? size.name : null);
  return names.some(Boolean) ? names : undefined;
}

/** The same result, with an object by label in place of each array that has them. */
export function keyedByLabel(result: ModelResult, { constraints }: Syntax): ModelResult {
  function keyed(value: Value, sizes: SizeNames = []): unknown {
    if (typeof value === "number" || !sizes.some(Boolean)) return value;
    const [size, ...inner] = sizes;
    const items = value.map((item) => keyed(item, inner));
    if (!size) return items;
    const labels = result.labels[size];
    // This defines each key, so even "__proto__" is a plain one.
    const object = Object.fromEntries(items.map((item, k) => [labels[k], item]));
    if (Object.keys(object).length === items.length) return object;
    const repeated = labels.find((label, k) => labels.indexOf(label) < k)!;
    wrongType(`"byLabel" needs labels that differ, but ${size} has ${quote(repeated)} twice`);
  }
  function eachKeyed(byName: ModelResult["values"]): ModelResult["values"] {
    const entries = Object.entries(byName).map((
      [name, value],
    ) => [name, keyed(value, sizesOf(result, name))]);
    return Object.fromEntries(entries);
  }

  const duals: [string, unknown][] = [];
  let next = 0;
  for (const { label, relations } of result.constraints.length > 0 ? constraints : []) {
    const links = result.constraints.slice(next, next + relations.length).map(({ dual, sizes }) =>
      keyed(dual, sizes)
    );
    next += relations.length;
    if (label !== undefined) duals.push([label, links.length > 1 ? links : links[0]]);
  }
  return {
    ...result,
    values: eachKeyed(result.values),
    expressions: eachKeyed(result.expressions),
    gradients: eachKeyed(result.gradients),
    duals: Object.fromEntries(duals) as ModelResult["duals"],
  };
}
