import type { Hint } from "../ipm/mod.ts";
import { copyOf, isVector } from "../linalg/mod.ts";
import type { Lowering } from "./lowering/lower.ts";

/** The solver's x for these values. A variable whose value is missing or does not fit keeps x0. */
export function hintFor(
  { instance, lowered: { program } }: Lowering,
  values: Readonly<Record<string, unknown>>,
): Hint {
  const x = copyOf(program.x0);
  const isGeometric = program.functions.kind === "logarithmic";
  for (const { declaration: { name }, unknowns: { items, shape } } of instance.variables) {
    const entries = Object.hasOwn(values, name) ? flatten(values[name], shape.length) : [];
    if (entries.length !== items.length) continue;
    entries.forEach((value, k) => {
      const entry = typeof value !== "number" ? NaN : isGeometric ? Math.log(value) : value;
      if (Number.isFinite(entry)) x[items[k]] = entry;
    });
  }
  return { x };
}

function flatten(value: unknown, depth: number): unknown[] {
  if (depth === 0 || !isVector(value)) return [value];
  return Array.from<unknown>(value).flatMap((item) => flatten(item, depth - 1));
}
