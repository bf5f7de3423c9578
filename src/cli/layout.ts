// How the reports write numbers, arrays and aligned columns.

import type { Value } from "../model/mod.ts";
import type { Status } from "../problem/mod.ts";
import { printable } from "../support/mod.ts";

/** The significant digits of a value, which match the default relative tolerance. */
const VALUE_DIGITS = 6;
/** A number is written without an exponent from this size, and below the next. */
const SMALLEST_PLAIN = 1e-4;
const LARGEST_PLAIN = 1e9;

/** The most entries of an array, and rows of a section, that are shown. */
const SHOWN_ENTRIES = 12;
const SHOWN_ROWS = 12;

const INDENT = "  ";
const COLUMN_GAP = "   ";

type Cells = readonly string[];

export function formatNumber(value: number, digits: number = VALUE_DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const needsExponent = size > 0 && (size < SMALLEST_PLAIN || size >= LARGEST_PLAIN);
  return needsExponent ? rounded.toExponential() : `${rounded}`;
}

export function formatValue(value: Value): string {
  if (typeof value === "number") return formatNumber(value);

  const items = value.slice(0, SHOWN_ENTRIES).map(formatValue);
  if (value.length > SHOWN_ENTRIES) items.push(`... ${value.length - SHOWN_ENTRIES} more`);
  return `[${items.join(", ")}]`;
}

/** The first two lines of a report. */
export function headline(status: Status, objective: number, message: string): string[] {
  const hasObjective = status === "optimal" || status === "unknown";
  const verdict = hasObjective ? `${status}, objective ${formatNumber(objective)}` : status;
  return [verdict, printable(message)];
}

/** A blank line and aligned columns under a heading, or nothing when there are no rows. */
export function section(
  heading: Cells,
  rows: readonly Cells[],
  mostRows: number = SHOWN_ROWS,
): string[] {
  if (rows.length === 0) return [];

  const shown = rows.slice(0, mostRows).map(([name, ...rest]) => [INDENT + name, ...rest]);
  const table = [heading, ...shown];
  const widths = heading.map((_, c) => Math.max(...table.map((row) => row[c].length)));

  const lines = ["", ...table.map((row) => alignedLine(row, widths))];
  if (rows.length > mostRows) {
    lines.push(`${INDENT}... ${rows.length - mostRows} more; --json has them all`);
  }
  return lines;
}

function alignedLine(cells: Cells, widths: readonly number[]): string {
  const padded = cells.map((cell, c) => cell.padEnd(widths[c]));
  return printable(padded.join(COLUMN_GAP).trimEnd());
}
