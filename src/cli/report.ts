// Reports for people to read: of a problem in standard form, of a summary, and of the tables read.

import type { Table } from "../data_files/mod.ts";
import type { ModelSummary } from "../model/mod.ts";
import type { Result } from "../problem/mod.ts";
import { count, listSome } from "../support/mod.ts";
import { formatNumber, formatValue, headline, section } from "./layout.ts";

/** The significant digits of a gap or a residual, of which only the order matters. */
const ACCURACY_DIGITS = 2;

export function describeResult(result: Result): string[] {
  const { status, x, ray } = result;
  const lines = headline(status, result.primalObjective, result.message);
  if (status === "infeasible") return lines;

  lines.push("", `x = ${formatValue([...x])}`);
  lines.push(ray ? `ray = ${formatValue([...ray])}` : describeAccuracy(result));
  return lines;
}

export function describeSummary(summary: ModelSummary): string[] {
  const variables = count(summary.variables, "variable");
  const constraints = count(summary.constraints, "constraint");
  const solverVariables = count(summary.solverVariables, "variable");
  const solverRows = count(summary.solverRows, "row");
  return [
    `${summary.class} program: ${variables}, ${constraints}`,
    `standard form: ${solverVariables}, ${solverRows}`,
  ];
}

/** What was taken from each table, so that a heading or a label read wrongly is seen. */
export function describeTables(tables: ReadonlyMap<string, Table>): string[] {
  const rows = [...tables].map(([name, table]) => [name, describeTable(table)]);
  return section(["Tables", ""], rows);
}

function describeAccuracy(result: Result): string {
  const gap = formatNumber(result.gap, ACCURACY_DIGITS);
  const primal = formatNumber(result.primalInfeasibility, ACCURACY_DIGITS);
  const dual = formatNumber(result.dualInfeasibility, ACCURACY_DIGITS);
  return `gap ${gap}, primal infeasibility ${primal}, dual infeasibility ${dual}`;
}

function describeTable({ rows, firstLine, labelColumns }: Table): string {
  const taken = `${rows.length} by ${rows[0].length}, from line ${firstLine}`;
  if (labelColumns.length === 0) return taken;
  return `${taken}, without the labels in column ${listSome(labelColumns.map(String))}`;
}
