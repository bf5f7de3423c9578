// Says which labels go with which entries of a result.

import type { Axes } from "../algebra/tensor.ts";
import type { Data } from "../evaluation/data.ts";
import type { SizeNames } from "../types.ts";

export function labelsBySize({ sizes }: Data): Record<string, readonly string[]> {
  return Object.fromEntries([...sizes].map(([name, { labels }]) => [name, [...labels]]));
}

/** Undefined if no axis has labels. */
export function sizeNames(axes: Axes): SizeNames | undefined {
  return axes.some(Boolean) ? Array.from(axes, (size) => size?.name ?? null) : undefined;
}
