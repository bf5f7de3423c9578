// --sweep: solves one compiled model for each value of a param, and lays the results out as CSV.

import {
  entriesOf,
  ModelError,
  type ModelResult,
  nameOf,
  type SizeNames,
  sizesOf,
} from "../model/mod.ts";
import type { ModelProblem } from "../solve.ts";
import { printable } from "../support/mod.ts";
import type { Sweep } from "./flags.ts";
import type { StatusLine } from "./status_line.ts";

/** The result at one value, or why the model means nothing there, as at a division by zero. */
export type SweepRow =
  & { readonly param: string; readonly value: number }
  & (ModelResult | { readonly status: "invalid"; readonly message: string });

/** The significant digits of a number in the table, which is about all that a solve gets right. */
const TABLE_DIGITS = 9;

/** Solves at each value. A fault that shows at all of them is the model's, and is thrown. */
export function sweep(
  problem: ModelProblem,
  { name, values }: Sweep,
  status?: StatusLine,
): SweepRow[] {
  const rows: SweepRow[] = [];
  const prepared = problem.model.prepare(problem.params, problem.settings);
  let faults = 0;
  for (const value of values) {
    if (status) status.prefix = `solve ${rows.length + 1} of ${values.length}, `;
    try {
      rows.push({ param: name, value, ...prepared.solve({ [name]: value }) });
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      faults++;
      if (faults === values.length) throw error;
      rows.push({ param: name, value, status: "invalid", message: error.message });
    }
  }
  return rows;
}

/** A trade-off table as lines of CSV. Only an optimal row has numbers. */
export function sweepTable(rows: readonly SweepRow[], byLabel: boolean): string[] {
  // The swept param may set a size, so rows need not have the same entries.
  const entries = rows.map((row) => cellsOf(row, byLabel));
  const columns = [...new Set(entries.flatMap((each) => [...each.keys()]))];

  const heading = [rows[0].param, "status", "objective", ...columns].map(textCell);
  const body = rows.map((row, k) => {
    const objective = row.status === "optimal" ? row.objective : undefined;
    const numbers = [objective, ...columns.map((column) => entries[k].get(column))];
    return [row.value, row.status, ...numbers.map(numberCell)];
  });
  return [heading, ...body].map((cells) => cells.join(","));
}

/** Every entry of every variable under its own name, as in x[0] or X[1, 2]. */
function cellsOf(row: SweepRow, byLabel: boolean): Map<string, number> {
  const cells = new Map<string, number>();
  if (row.status !== "optimal") return cells;
  for (const [name, value] of Object.entries(row.values)) {
    const cellsBy = (sizes?: SizeNames): [string, number][] =>
      entriesOf(value, sizes, row.labels).map((entry) => [nameOf(name, entry), entry.value]);
    let own = cellsBy(byLabel ? sizesOf(row, name) : undefined);
    // A label that repeats cannot name a column.
    if (byLabel && new Map(own).size < own.length) own = cellsBy();
    for (const [column, number] of own) cells.set(printable(column), number);
  }
  return cells;
}

/** A name starts with a letter or "_", so no cell can be taken for a formula. */
function textCell(text: string): string {
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function numberCell(value: number | undefined): string {
  return value === undefined ? "" : `${Number(value.toPrecision(TABLE_DIGITS))}`;
}
