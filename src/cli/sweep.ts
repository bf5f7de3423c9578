import { ModelError, type ModelResult, type Value } from "../model/mod.ts";
import type { Options } from "../problem/mod.ts";
import { type ModelData, solveWithin } from "../solve.ts";
import { Budget } from "../support/mod.ts";
import type { Sweep } from "./flags.ts";

/** The result at one value, or why the model means nothing there, as at a division by zero. */
export type SweepRow =
  & { readonly param: string; readonly value: number }
  & (ModelResult | { readonly status: "invalid"; readonly message: string });

/** Solves at each value. A fault that shows at all of them is the model's, and is thrown. */
export function sweep(problem: ModelData, { name, values }: Sweep, options: Options): SweepRow[] {
  let faults = 0;
  return values.map((value) => {
    const data = { ...problem, params: { ...problem.params, [name]: value } };
    try {
      return { param: name, value, ...solveWithin(data, options, new Budget()) as ModelResult };
    } catch (error) {
      if (!(error instanceof ModelError) || ++faults === values.length) throw error;
      return { param: name, value, status: "invalid", message: error.message };
    }
  });
}

/** Every entry of a value under its own name, as in x[0] or X[1, 2]. */
function entries(name: string, value: Value): [string, number][] {
  if (typeof value === "number") return [[name, value]];
  return value.flatMap((item, i) =>
    typeof item === "number"
      ? [[`${name}[${i}]`, item]]
      : item.map((entry, j): [string, number] => [`${name}[${i}, ${j}]`, entry as number])
  );
}

/** A name starts with a letter or "_", so no cell can be taken for a formula. */
function cell(text: string): string {
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A trade-off table as lines of CSV. Only an optimal row has numbers. */
export function sweepTable(results: readonly SweepRow[]): string[] {
  const rows = results.map((result) =>
    new Map(
      result.status === "optimal"
        ? Object.entries(result.values).flatMap(([key, value]) => entries(key, value))
        : [],
    )
  );
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const digits = (value: number | undefined): string =>
    value === undefined ? "" : `${Number(value.toPrecision(9))}`;
  return [
    [results[0].param, "status", "objective", ...columns].map(cell).join(),
    ...results.map((result, k) =>
      [
        result.value,
        result.status,
        digits(result.status === "optimal" ? result.objective : undefined),
        ...columns.map((column) => digits(rows[k].get(column))),
      ].join()
    ),
  ];
}
