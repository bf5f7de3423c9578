// The entries of an array in a result, each under its own name.

import { bracketed, type Value } from "../algebra/tensor.ts";
import type { ModelResult, SizeNames } from "../types.ts";

export interface Entry {
  /** Its label or its index along each axis. */
  readonly subscripts: readonly string[];
  readonly value: number;
}

export function entriesOf(
  value: Value,
  sizes: SizeNames = [],
  labels: ModelResult["labels"] = {},
): Entry[] {
  function below(part: Value, subscripts: readonly string[]): Entry[] {
    if (typeof part === "number") return [{ subscripts, value: part }];
    const size = sizes[subscripts.length];
    return part.flatMap((item, k) => below(item, [...subscripts, size ? labels[size][k] : `${k}`]));
  }
  return below(value, []);
}

/** As in x[0] or share[gold]. */
export function nameOf(name: string, { subscripts }: Entry): string {
  return name + bracketed(subscripts);
}

/** The sizes of a variable, an expression or a gradient, if any has labels. */
export function sizesOf({ sizes }: ModelResult, name: string): SizeNames | undefined {
  return Object.hasOwn(sizes, name) ? sizes[name] : undefined;
}
