import type { Hint } from "../ipm/mod.ts";
import { copyOf, isVector } from "../linalg/mod.ts";
import type { Axes } from "./algebra/tensor.ts";
import type { Lowering } from "./lowering/lower.ts";

/** The solver's x for these values. A variable whose value is missing or does not fit keeps x0. */
export function hintFor(
  { instance, lowered: { program } }: Lowering,
  values: Readonly<Record<string, unknown>>,
): Hint {
  const x = copyOf(program.x0);
  const isGeometric = program.functions.kind === "logarithmic";
  for (const { declaration: { name }, unknowns: { items, shape, axes } } of instance.variables) {
    const entries = Object.hasOwn(values, name)
      ? flatten(values[name], shape.map((_, axis) => axes[axis]))
      : [];
    if (entries.length !== items.length) continue;
    entries.forEach((value, k) => {
      const entry = typeof value !== "number" ? NaN : isGeometric ? Math.log(value) : value;
      if (Number.isFinite(entry)) x[items[k]] = entry;
    });
  }
  return { x };
}

/** An earlier result may be by label. */
function flatten(value: unknown, axes: Axes): unknown[] {
  if (axes.length === 0 || typeof value !== "object" || value === null) return [value];
  const items = isVector(value)
    ? Array.from<unknown>(value)
    : axes[0]?.labels?.map((label) => (value as Record<string, unknown>)[label]) ?? [];
  return items.flatMap((item) => flatten(item, axes.slice(1)));
}
