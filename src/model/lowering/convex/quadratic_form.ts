// Lowers x'P x, for an affine x and a constant semidefinite P, to a weighted sum of squared terms.

import { fromTriplets, type SparseMatrix } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { Combination } from "../../algebra/combination.ts";
import type { FormOrNumber, LinearForm } from "../../algebra/linear_form.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import { BYTES } from "../../costs.ts";
import type { Node } from "../../syntax/tree.ts";
import { powerTerm } from "./curves.ts";
import type { ConvexRules } from "./rules.ts";
import type { Rounding } from "./squares/square.ts";
import { sumOfSquares } from "./squares/sum_of_squares.ts";
import { CONVEX, NONNEGATIVE } from "./symbols.ts";

/** weight base^2 */
export interface SquaredForm {
  readonly weight: number;
  readonly base: FormOrNumber;
}

/** x'P x as squares whose weights have one sign, unless P is indefinite. */
export function squaredForms(
  { budget, sum }: ConvexRules,
  x: readonly FormOrNumber[],
  P: SparseMatrix,
  rounding: Rounding,
): SquaredForm[] | undefined {
  if (P.rowStart[P.rows] === P.rowStart[0]) return [];
  return sumOfSquares(P, rounding, budget)?.map(({ weight, indices, factors }) => {
    for (let k = 0; k < indices.length; k++) sum.add(x[indices[k]], factors[k]);
    return { weight, base: sum.take() };
  });
}

export function sumOfTerms(
  rules: ConvexRules,
  squares: readonly SquaredForm[],
  node: Node,
): FormOrNumber {
  const total = new Combination(rules);
  for (const { weight, base } of squares) {
    const square = typeof base === "number"
      ? base * base
      : rules.symbols.addTerm(powerTerm(base, 2), CONVEX, NONNEGATIVE, node);
    total.add(square, weight);
  }
  return total.take();
}

/** A square tensor of plain numbers as a sparse matrix. */
export function nonzerosOf(P: Tensor<LinearForm>, budget: Budget): SparseMatrix {
  if (P.sparse) return P.sparse.matrix;
  budget.reserve(BYTES.quadraticEntry * P.size, "a quadratic form");
  const n = P.shape[0];
  const entries = P.items as readonly number[];
  const nonzeros = [...entries.keys()].filter((k) => entries[k] !== 0);
  return fromTriplets({
    rows: n,
    cols: n,
    i: nonzeros.map((k) => Math.floor(k / n)),
    j: nonzeros.map((k) => k % n),
    v: nonzeros.map((k) => entries[k]),
  });
}
