// Writes a collected geometric program in the logarithms y of its variables. The logarithm of a
// monomial c x^a is a'y + log c, and that of a posynomial is a log-sum-exp of those:
//
//     minimize lse(F_0 y + g_0)   subject to   lse(F_k y + g_k) <= 0,   G y <= h,   A y = b

import { orthantOf } from "../../../cones/mod.ts";
import type { Change } from "../../../ipm/mod.ts";
import { integersOf, maxAbs, zeros } from "../../../linalg/mod.ts";
import { LogSumExps } from "../../../problem/mod.ts";
import { logOf } from "../../algebra/constants.ts";
import { addToAdjoint, valueOf } from "../../algebra/tape.ts";
import { failOnOverflow, type Lowered } from "../lowered.ts";
import { type AffineRows, AffineRowsBuilder } from "../param_map.ts";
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
  const terms = stackTerms(program, posynomials, 1);
  const inequalities = stackTerms(program, leftSides.inequalities, -1);
  const equalities = stackTerms(program, leftSides.equalities, -1);
  const { matrix: F, offsets: { values: g } } = terms;
  const { matrix: G, offsets: { values: h } } = inequalities;
  const { matrix: A, offsets: { values: b } } = equalities;

  const functions = new LogSumExps(F, g, integersOf(firstTerm), budget);
  const x0 = zeros(program.variableCount);
  const dims = orthantOf(h.length);

  const valueAt = (log: number): number =>
    (objective.isLogarithm ? log : objective.sign * objectiveSize(objective, log)) +
    valueOf(objective.offset);
  // An error in the logarithm is relative to the posynomial, which the offset may cancel.
  const relativeSize = (log: number): number =>
    valueOf(objective.offset) === 0 && !objective.isLogarithm
      ? 1
      : Math.abs(valueAt(log)) / objectiveSize(objective, log);

  return {
    program: { x0, functions, G, h, dims, A, b, kktsolver: undefined, objectiveSize: relativeSize },
    rows: program.rows,
    terms: () => exponentialTerms(F, g, firstTerm),
    objective: valueAt,
    domainName: () => undefined,
    solution: (outcome) => new GeometricSolution(program, outcome),
    valuesOfSymbols: (x) => program.valuesAsWritten(x),

    refresh(): Change {
      for (const { offsets } of [terms, inequalities, equalities]) offsets.refresh();
      return "vectors";
    },

    // A change of the logarithm is one of the objective, relative to this size.
    differentiate({ point: { x, y, znl, zl }, figures }): void {
      const size = objectiveSize(objective, figures.primalObjective);
      const shares = functions.sharesAt(x);
      for (let i = 0; i <= znl.length; i++) {
        const multiplier = i === 0 ? size : size * znl[i - 1];
        for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) shares[k] *= multiplier;
      }
      terms.pullBack(shares, x);
      inequalities.offsets.pullBack((i) => -size * zl[i]);
      equalities.offsets.pullBack((i) => -size * y[i]);
      addToAdjoint(objective.offset, 1);
    },
  };
}

/** For each term c x^a of the posynomials, in order: the row a, and sign log c. */
function stackTerms(
  { variableCount, budget }: GeometricProgram,
  posynomials: readonly Signomial[],
  sign: number,
): AffineRows {
  const builder = new AffineRowsBuilder(sign, budget);
  for (const terms of posynomials) {
    for (const { coefficient, exponents } of terms) builder.add(exponents, 1, logOf(coefficient));
  }
  const rows = builder.build(variableCount);
  if (!Number.isFinite(maxAbs(rows.offsets.values))) failOnOverflow();
  return rows;
}
