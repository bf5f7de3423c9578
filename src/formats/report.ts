// Puts the solver's result in the file's own sense and names.

import { absDot, dot, maxAbs } from "../linalg/mod.ts";
import type { ConstraintReport, ModelResult, Value } from "../model/mod.ts";
import {
  infeasibleMessage,
  type Result,
  runawayName,
  type Status,
  unboundedMessage,
} from "../problem/mod.ts";
import type { Constraint, Reading, Statement } from "./statement.ts";

/** A slack counts as none up to this share of max(1, max |x_j|), if it is below its multiplier. */
const BINDING_SLACK = 1e-4;
/** At the edge of a curved cone s and z are orthogonal: s'z is at most this share of its terms. */
const ORTHOGONAL = 1e-3;

/** A result in a model's shape, for a problem that has no names. */
export function unnamedResult(
  { status, message, primalObjective, x, iterations }: Result,
): ModelResult {
  const limits: Partial<Record<Status, number>> = { infeasible: NaN, unbounded: -Infinity };
  return {
    status,
    message,
    objective: limits[status] ?? primalObjective,
    values: status === "infeasible" ? {} : { x: [...x] },
    expressions: {},
    labels: {},
    sizes: {},
    duals: {},
    sensitivities: {},
    gradients: {},
    constraints: [],
    iterations,
  };
}

export function reportResult({ statement, variables }: Reading, solved: Result): ModelResult {
  const { status, x, ray, conflict } = solved;
  const unnamed = unnamedResult(solved);
  if (conflict) return { ...unnamed, ...reportConflict(statement, conflict) };

  const objective = statement.sense * unnamed.objective + 0;
  const result = { ...unnamed, objective, values: variables.valuesAt(x) };
  if (ray) {
    const columns = [...ray.keys()].filter((column) => ray[column] !== 0);
    const runaway = columns.map((column) => variables.nameOf(column));
    const movements = columns.map((column, k) => runawayName(runaway[k], ray[column]));

    return { ...result, message: unboundedMessage(movements), runaway };
  }
  if (status === "unknown") return { ...result, nearlyOptimal: solved.nearlyOptimal };
  return { ...result, ...reportConstraints(statement, solved) };
}

function reportConflict(
  statement: Statement,
  { inequalities, equalities }: NonNullable<Result["conflict"]>,
): Pick<ModelResult, "conflict" | "conflictLines" | "message"> {
  const ofG = new Set(inequalities);
  const ofA = new Set(equalities);
  const members = statement.constraints.filter((constraint) =>
    (constraint.cone.part === "zero" ? ofA : ofG).has(statement.rowOf(constraint))
  );
  const isBound = ({ label, cone }: Constraint): boolean => label === undefined && cone.size === 1;
  const leading = members.filter((member) => !isBound(member)).map(({ name }) => name);
  const bounds = members.filter(isBound).map(({ name }) => name);
  const conflictLines = [...new Set(members.map(({ line }) => line))].sort((a, b) => a - b);
  return {
    conflict: [...leading, ...bounds],
    conflictLines,
    message: infeasibleMessage(leading, bounds),
  };
}

function reportConstraints(
  statement: Statement,
  { x, y, zl, sl }: Result,
): Pick<ModelResult, "duals" | "constraints"> {
  const scaleOfX = Math.max(1, maxAbs(x));
  const byLabel = new Map<string, Value[]>();
  const constraints = statement.constraints.map((constraint): ConstraintReport => {
    const { name, line, label, cone } = constraint;
    const first = statement.rowOf(constraint);
    const own = (all: Float64Array): Float64Array => all.subarray(first, first + cone.size);
    const isEquality = cone.part === "zero";
    // Loosening |s_1|^2 <= s_0^2 by one unit raises s_0 by 1 / (2 s_0).
    const dual = constraint.isSquared
      ? zl[first] / (2 * sl[first])
      : dualOf(constraint, own(isEquality ? y : zl));
    if (label !== undefined) {
      if (!byLabel.has(label)) byLabel.set(label, []);
      byLabel.get(label)!.push(dual);
    }
    const binding = isEquality || binds(own(sl), own(zl), scaleOfX) ? 1 : 0;
    return { name, line, count: 1, binding, dual };
  });
  const duals = [...byLabel].map(([label, all]) => [label, all.length > 1 ? all : all[0]]);
  return { duals: Object.fromEntries(duals), constraints };
}

/** The multipliers of a cone's entries as the file orders them: the transpose of their shares. */
function dualOf({ cone }: Constraint, z: Float64Array): Value {
  if (cone.size === 1) return z[0];
  const entries = Array.from(
    z,
    (_, entry) => cone.sharesOf(entry).reduce((sum, [row, factor]) => sum + factor * z[row], 0),
  );
  if (cone.part !== "s") return entries;
  const order = cone.parameter!;
  return Array.from({ length: order }, (_, i) => entries.slice(i * order, (i + 1) * order));
}

function binds(s: Float64Array, z: Float64Array, scaleOfX: number): boolean {
  if (maxAbs(s) < Math.min(maxAbs(z), BINDING_SLACK * scaleOfX)) return true;
  return s.length > 1 && dot(s, z) <= ORTHOGONAL * Math.max(absDot(s, z), maxAbs(s) * maxAbs(z));
}
