// The report of a model's result: its variables, the constraints that bind, and the params that
// matter most.

import {
  bracketed,
  type ConstraintReport,
  entriesOf,
  type Entry,
  type ModelResult,
  type ModelSummary,
  nameOf,
  sizesOf,
  type Value,
} from "../model/mod.ts";
import { count } from "../support/mod.ts";
import { formatNumber, formatValue, headline, section } from "./layout.ts";

/** The most rows of variables that are shown. */
const SHOWN_VARIABLES = 120;
/** An array with labels is listed whole up to the first length. A longer one shows its largest. */
const LISTED_WHOLE = 30;
const LISTED_LARGEST = 8;
/** The significant digits of a dual or a sensitivity, which are less accurate than values. */
const SLOPE_DIGITS = 4;

/**
 * An entry below this share of its array's largest is shown as 0, as an interior-point method ends
 * near zero and never at it.
 */
const NEGLIGIBLE_ENTRY = 1e-8;

// A param's elasticity is sensitivity value / |objective|: the change in the objective, in percent,
// for a rise of 1% in the param.

/** Below this elasticity, the sensitivity is the solver's noise and is shown as 0. */
const NEGLIGIBLE_ELASTICITY = 1e-10;
/** From this elasticity on, the objective is too near zero for a percentage of it to be shown. */
const LARGEST_ELASTICITY = 1e6;
/** The decimals that an elasticity is shown to, and the least that does not round to zero there. */
const ELASTICITY_DECIMALS = 3;
const SMALLEST_SHOWN_ELASTICITY = 5e-4;

/** A scalar param at the optimum. */
interface ParamEffect {
  readonly name: string;
  readonly value: number;
  readonly sensitivity: number;
}

export function describeModelResult(result: ModelResult, summary: ModelSummary): string[] {
  return [
    ...headline(result.status, result.objective, result.message),
    ...describeArrays("Variables", result.values, result, summary),
    ...describeArrays("Expressions", result.expressions, result, summary),
    ...describeConstraints(result),
    ...describeParams(result, summary),
    ...describeArrays("Gradients", result.gradients, result, summary),
  ];
}

/** An array with labels has a row for each entry, unless it is too long to read that way. */
function describeArrays(
  title: string,
  arrays: ModelResult["values"],
  result: ModelResult,
  summary: ModelSummary,
): string[] {
  // A geometric program is solved in logarithms, so its tiny entries are as accurate as the others.
  const isGeometric = summary.class === "geometric";
  const rows = Object.entries(arrays).flatMap(([name, value]) => {
    const shown = isGeometric ? value : withoutNegligibleEntries(value);
    const sizes = sizesOf(result, name);
    if (!sizes) return [[name, formatValue(shown)]];

    const entries = entriesOf(shown, sizes, result.labels);
    const most = entries.length > LISTED_WHOLE ? LISTED_LARGEST : LISTED_WHOLE;
    const largest = new Set(
      [...entries].sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, most),
    );
    const listed = entries.filter((entry) => largest.has(entry)).map((
      entry,
    ) => [nameOf(name, entry), formatNumber(entry.value)]);
    return entries.length > most
      ? [...listed, [name, `and ${entries.length - most} entries no larger`]]
      : listed;
  });
  return section([title, ""], rows, SHOWN_VARIABLES);
}

/** The constraints that bind, with the largest dual first. */
function describeConstraints({ constraints, labels }: ModelResult): string[] {
  const binding = constraints.filter((constraint) => constraint.binding > 0)
    .map((constraint) => ({ constraint, largest: largestDual(constraint, labels) }));
  binding.sort((a, b) => Math.abs(b.largest.value) - Math.abs(a.largest.value));

  const rows = binding.map((
    { constraint, largest },
  ) => [constraint.name, describeDual(constraint, largest)]);
  const lines = section(["Binding constraints", "dual"], rows);
  const slack = constraints.length - binding.length;
  if (slack > 0 && binding.length > 0) {
    lines.push(`  (${count(slack, "other")} with room to spare)`);
  }
  return lines;
}

function describeDual(constraint: ConstraintReport, { value, subscripts }: Entry): string {
  const dual = formatNumber(value, SLOPE_DIGITS);
  if (constraint.count === 1) return dual;
  const where = constraint.sizes ? `, at ${bracketed(subscripts)}` : "";
  return `${dual} at most${where} (${constraint.binding} of ${constraint.count} bind)`;
}

/** The scalar params, by the size of their elasticities, which puts them all on one scale. */
function describeParams(result: ModelResult, { scalars }: ModelSummary): string[] {
  const effects = Object.entries(result.sensitivities).map(
    ([name, sensitivity]): ParamEffect => ({ name, value: scalars[name], sensitivity }),
  );
  effects.sort((a, b) => Math.abs(b.sensitivity * b.value) - Math.abs(a.sensitivity * a.value));

  const rows = effects.map((effect) => paramRow(effect, result.objective));
  return section(["Params that matter most", "value", "sensitivity", "objective per +1%"], rows);
}

function paramRow({ name, value, sensitivity }: ParamEffect, objective: number): string[] {
  const elasticity = sensitivity * value / Math.abs(objective);
  const isNoise = Math.abs(elasticity) < NEGLIGIBLE_ELASTICITY && value !== 0;
  const shownSensitivity = formatNumber(isNoise ? 0 : sensitivity, SLOPE_DIGITS);
  return [name, formatNumber(value), shownSensitivity, formatElasticity(elasticity)];
}

function formatElasticity(elasticity: number): string {
  const size = Math.abs(elasticity);
  if (Number.isNaN(size) || size >= LARGEST_ELASTICITY) return "";

  const shown = size < SMALLEST_SHOWN_ELASTICITY ? 0 : elasticity;
  return `${shown > 0 ? "+" : ""}${shown.toFixed(ELASTICITY_DECIMALS)}%`;
}

function withoutNegligibleEntries(value: Value): Value {
  const largest = entriesOf(value).reduce(
    (most, entry) => Math.max(most, Math.abs(entry.value)),
    0,
  );

  function cleaned(item: Value): Value {
    if (typeof item !== "number") return item.map(cleaned);
    return Math.abs(item) < NEGLIGIBLE_ENTRY * largest ? 0 : item;
  }
  return cleaned(value);
}

/** The entry of a constraint's dual that is largest in size, with its sign. */
function largestDual({ dual, sizes }: ConstraintReport, labels: ModelResult["labels"]): Entry {
  return entriesOf(dual, sizes, labels).reduce((most, entry) =>
    Math.abs(entry.value) > Math.abs(most.value) ? entry : most
  );
}
