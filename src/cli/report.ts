// Results for people to read.

import type { Table } from "../formats/mod.ts";
import type { ConstraintReport, ModelResult, ModelSummary, Value } from "../model/mod.ts";
import type { Result } from "../problem/mod.ts";
import { count, listSome, printable } from "../support/mod.ts";

const SHOWN_ENTRIES = 12;
const SHOWN_ROWS = 12;

function digits(value: number, significant: number = 6): string {
  const rounded = Number(value.toPrecision(significant));
  return rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e9) &&
      Number.isFinite(rounded)
    ? rounded.toExponential()
    : `${rounded}`;
}

function shown(value: Value): string {
  if (typeof value === "number") return digits(value);
  const more = value.length > SHOWN_ENTRIES ? `, ... ${value.length - SHOWN_ENTRIES} more` : "";
  return `[${value.slice(0, SHOWN_ENTRIES).map(shown).join(", ")}${more}]`;
}

/** Aligned columns under a heading, or nothing when there are no rows. */
function section(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  most: number = SHOWN_ROWS,
): string[] {
  if (rows.length === 0) return [];
  const table = [heading, ...rows.slice(0, most).map(([name, ...rest]) => [`  ${name}`, ...rest])];
  const widths = heading.map((_, c) =>
    table.reduce((width, row) => Math.max(width, row[c].length), 0)
  );
  const lines = table.map((row) =>
    printable(
      row.map((cell, c) => c + 1 < row.length ? cell.padEnd(widths[c]) : cell).join("   ")
        .trimEnd(),
    )
  );
  return [
    "",
    ...lines,
    ...rows.length > most ? [`  ... ${rows.length - most} more; --json has them all`] : [],
  ];
}

function headline({ status, message }: Result | ModelResult, objective: number): string[] {
  const hasValue = status === "optimal" || status === "unknown";
  return [`${status}${hasValue ? `, objective ${digits(objective)}` : ""}`, printable(message)];
}

export function describeResult(result: Result): string[] {
  const { status, x, gap, primalInfeasibility, dualInfeasibility } = result;
  const lines = headline(result, result.primalObjective);
  if (status === "infeasible") return lines;
  const accuracy = `gap ${digits(gap, 2)}, primal infeasibility ${
    digits(primalInfeasibility, 2)
  }, dual infeasibility ${digits(dualInfeasibility, 2)}`;
  return [
    ...lines,
    "",
    `x = ${shown([...x])}`,
    result.ray ? `ray = ${shown([...result.ray])}` : accuracy,
  ];
}

/**
 * An interior-point method ends near zero and never at it, so an array's tiniest entries are shown
 * as 0.
 */
function withoutDust(value: Value): Value {
  const largest = ([value] as Value[]).flat(2).reduce(
    (most: number, entry) => Math.max(most, Math.abs(entry as number)),
    0,
  );
  const clean = (item: Value): Value =>
    typeof item !== "number" ? item.map(clean) : Math.abs(item) < 1e-8 * largest ? 0 : item;
  return clean(value);
}

export function describeModelResult(
  result: ModelResult,
  { scalars, class: problemClass }: ModelSummary,
): string[] {
  const { objective, values, constraints, sensitivities } = result;
  const largestDual = ({ dual }: ConstraintReport): number =>
    ([dual] as Value[]).flat(2).reduce(
      (a: number, b) => Math.abs(b as number) > Math.abs(a) ? b as number : a,
      0,
    );
  const binding = constraints.filter((each) => each.binding > 0).sort((a, b) =>
    Math.abs(largestDual(b)) - Math.abs(largestDual(a))
  );
  // The change in the objective for a change of 1% in the param puts all params on one scale.
  const effects = Object.entries(sensitivities).map(([name, slope]) => ({
    name,
    slope,
    effect: slope * scalars[name] / Math.abs(objective),
  }));
  effects.sort((a, b) => Math.abs(b.slope * scalars[b.name]) - Math.abs(a.slope * scalars[a.name]));
  const hasRoom = constraints.length - binding.length;
  return [
    ...headline(result, objective),
    ...section(
      ["Variables", ""],
      Object.entries(values).map((
        [name, value],
      ) => [name, shown(problemClass === "geometric" ? value : withoutDust(value))]),
      60,
    ),
    ...section(
      ["Binding constraints", "dual"],
      binding.map((
        each,
      ) => [
        each.name,
        digits(largestDual(each), 4) +
        (each.count > 1 ? ` at most (${each.binding} of ${each.count} bind)` : ""),
      ]),
    ),
    ...hasRoom > 0 && binding.length > 0
      ? [`  (${count(hasRoom, "other")} with room to spare)`]
      : [],
    ...section(
      ["Params that matter most", "value", "sensitivity", "objective per +1%"],
      effects.map((
        { name, slope, effect },
      ) => [
        name,
        digits(scalars[name]),
        digits(Math.abs(effect) < 1e-10 && scalars[name] !== 0 ? 0 : slope, 4),
        Math.abs(effect) < 1e6
          ? `${effect >= 5e-4 ? "+" : ""}${(Math.abs(effect) < 5e-4 ? 0 : effect).toFixed(3)}%`
          : "",
      ]),
    ),
  ];
}

/** What was taken from each table, so that a heading or a label read wrongly is seen. */
export function describeTables(tables: ReadonlyMap<string, Table>): string[] {
  return section(
    ["Tables", ""],
    [...tables].map(([name, { rows, firstLine, labelColumns: labels }]) => [
      name,
      `${rows.length} by ${rows[0].length}, from line ${firstLine}` +
      (labels.length > 0 ? `, without the labels in column ${listSome(labels.map(String))}` : ""),
    ]),
  );
}

export function describeSummary(summary: Omit<ModelSummary, "scalars">): string[] {
  return [
    `${summary.class} program: ${count(summary.variables, "variable")}, ${
      count(summary.constraints, "constraint")
    }`,
    `standard form: ${count(summary.solverVariables, "variable")}, ${
      count(summary.solverRows, "row")
    }`,
  ];
}
