// A result as CSV, with a row for each number.

import type { ModelResult, SizeNames, Value } from "@cvxedge/solver";
import { entriesOf, sizesOf } from "../../src/model/mod.ts";

/** Without this mark, some spreadsheets read UTF-8 as a legacy encoding. */
const BYTE_ORDER_MARK = "\ufeff";

/** Labels stand in brackets, so that no spreadsheet takes one for a formula, a date or a number. */
export function resultCsv(result: ModelResult): string {
  const rows = ["kind,name,entry,value", `status,${result.status},,`];
  function add(kind: string, name: string, value: Value, sizes?: SizeNames): void {
    for (const { subscripts, value: number } of entriesOf(value, sizes, result.labels)) {
      const entry = subscripts.length > 0 ? quoted(`[${subscripts.join(", ")}]`) : "";
      rows.push([kind, asText(name), entry, Number.isFinite(number) ? number : ""].join());
    }
  }

  add("objective", "objective", result.objective);
  for (
    const [kind, arrays] of [["variable", result.values], ["let", result.expressions]] as const
  ) {
    for (const [name, value] of Object.entries(arrays)) {
      add(
        kind,
        name,
        value,
        sizesOf(result, name),
      );
    }
  }
  for (const { name, dual, sizes } of result.constraints) add("dual", name, dual, sizes);
  for (const [name, slope] of Object.entries(result.sensitivities)) add("sensitivity", name, slope);
  return `${BYTE_ORDER_MARK}${rows.join("\r\n")}\r\n`;
}

/** A name from a file may be anything. An apostrophe before it keeps it text. */
function asText(name: string): string {
  return quoted(/^[\p{L}_]/u.test(name) ? name : `'${name}`);
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
