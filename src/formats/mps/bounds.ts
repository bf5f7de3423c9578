// The BOUNDS section of an MPS file.

import { quote } from "../../support/mod.ts";
import { type Lines, NO_INTEGERS } from "../lines.ts";
import type { NamedProgram } from "../named_program.ts";

const WITH_VALUE = ["LO", "UP", "FX"];
const WITHOUT_VALUE = ["FR", "MI", "PL"];
const INTEGER = ["BV", "LI", "UI"];
const SEMI_CONTINUOUS = ["SC", "SI"];

/** Takes a line of the form TYPE [SET] COLUMN [VALUE], and returns its set. */
export function takeBound(
  [given, ...fields]: readonly string[],
  lines: Lines,
  program: NamedProgram,
): string | undefined {
  const type = given.toUpperCase();
  const needsValue = WITH_VALUE.includes(type);
  const hasSet = fields.length === 3 || (fields.length === 2 && !needsValue &&
    (program.columns.has(fields[1]) || !program.columns.has(fields[0])));
  const [name, word] = fields.slice(hasSet ? 1 : 0);
  if (name === undefined || fields.length > 3) {
    lines.fail("a line of BOUNDS must hold a type, a set, a column and at most one number");
  }

  if (INTEGER.includes(type)) lines.fail(`${quote(name)} is integer, ${NO_INTEGERS}`);
  if (SEMI_CONTINUOUS.includes(type)) {
    lines.fail(`${quote(name)} is semi-continuous, which is not supported, as it is not convex`);
  }
  if (!needsValue && !WITHOUT_VALUE.includes(type)) {
    lines.fail(`${quote(given)} is not a type of bound`);
  }
  const value = needsValue || word !== undefined ? lines.bound(word) : NaN;
  if (!program.columns.has(name)) lines.warn(`${quote(name)} has a bound but is not in COLUMNS`);

  const column = program.column(name);
  column.line = lines.line;
  if (type === "LO" || type === "FX") column.lower = value;
  if (type === "UP" || type === "FX") column.upper = value;
  if (type === "FR" || type === "MI") column.lower = -Infinity;
  if (type === "FR" || type === "PL") column.upper = Infinity;
  column.hasLower ||= type !== "UP" && type !== "PL";
  return hasSet ? fields[0] : undefined;
}

/** By the format's custom, a negative upper bound takes away a lower bound that was never given. */
export function freeNegativeColumns(lines: Lines, program: NamedProgram): void {
  for (const column of program.columns.values()) {
    if (column.hasLower || column.upper >= 0) continue;
    column.lower = -Infinity;
    const reason = `${quote(column.name)} has a negative upper bound, so it gets no lower bound`;
    lines.warn(reason, column.line);
  }
}
