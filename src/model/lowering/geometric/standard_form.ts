// Writes a collected geometric program in the logarithms y of its variables. The logarithm of a
// monomial c x^a is a'y + log c, and that of a posynomial is a log-sum-exp of those:
//
//     minimize lse(F_0 y + g_0)   subject to   lse(F_k y + g_k) <= 0,   G y <= h,   A y = b

import { orthantOf } from "../../../cones/mod.ts";
import { copyOf, integersOf, RowBuilder, type SparseMatrix, zeros } from "../../../linalg/mod.ts";
import { LogSumExps } from "../../../problem/mod.ts";
import { addFormRow } from "../../algebra/linear_form.ts";
import { BYTES } from "../../costs.ts";
import { failOnOverflow, type Lowered } from "../lowered.ts";
import { exponentialTerms } from "./exponential_terms.ts";
import type { GeometricProgram } from "./program.ts";
import type { Signomial } from "./signomial.ts";
import { GeometricSolution, objectiveSize } from "./solution.ts";

export function toStandardForm(program: GeometricProgram): Lowered {
  const { objective, leftSides, budget } = program;

  const posynomials = [objective.posynomial].concat(leftSides.nonlinear);
  const firstTerm = [0];
  for (const terms of posynomials) firstTerm.push(firstTerm.at(-1)! + terms.length);

  // log c moves to the right side of a linear row, and so changes its sign.
  const { exponents: F, logs: g } = stackTerms(program, posynomials, 1);
  const { exponents: G, logs: h } = stackTerms(program, leftSides.inequalities, -1);
  const { exponents: A, logs: b } = stackTerms(program, leftSides.equalities, -1);

  const functions = new LogSumExps(F, g, integersOf(firstTerm), budget);
  const x0 = zeros(program.variableCount);
  const dims = orthantOf(h.length);

  const valueAt = (log: number): number =>
    objective.sign * objectiveSize(objective, log) + objective.offset;
  // An error in the logarithm is relative to the posynomial, which the offset may cancel.
  const relativeSize = (log: number): number =>
    objective.offset === 0 ? 1 : Math.abs(valueAt(log)) / objectiveSize(objective, log);

  return {
    program: { x0, functions, G, h, dims, A, b, kktsolver: undefined, objectiveSize: relativeSize },
    rows: program.rows,
    pins: program.pins,
    terms: () => exponentialTerms(F, g, firstTerm),
    objective: valueAt,
    domainName: () => undefined,
    solution: (outcome) => new GeometricSolution(program, outcome),
  };
}

/** For each term c x^a of the posynomials, in order: the row a, and sign log c. */
function stackTerms(
  { variableCount, budget }: GeometricProgram,
  posynomials: readonly Signomial[],
  sign: number,
): { exponents: SparseMatrix; logs: Float64Array } {
  const logs: number[] = [];
  for (const terms of posynomials) {
    for (const { coefficient } of terms) logs.push(sign * Math.log(coefficient));
  }
  if (!logs.every(Number.isFinite)) failOnOverflow();

  const matrix = new RowBuilder();
  for (const terms of posynomials) {
    for (const { exponents } of terms) {
      budget.reserve(BYTES.coefficient * exponents.ids.length, "its matrices");
      addFormRow(matrix, exponents, 1);
    }
  }
  return { exponents: matrix.build(variableCount), logs: copyOf(logs) };
}
