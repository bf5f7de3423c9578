import type { ModelResult, Value } from "../model/mod.ts";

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
export function sweepTable(
  name: string,
  values: readonly number[],
  results: readonly ModelResult[],
): string[] {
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
    [name, "status", "objective", ...columns].map(cell).join(),
    ...results.map(({ status, objective }, k) =>
      [
        values[k],
        status,
        digits(status === "optimal" ? objective : undefined),
        ...columns.map((column) => digits(rows[k].get(column))),
      ].join()
    ),
  ];
}
