// Lowers x'P x, for an affine x and a constant semidefinite P, to a weighted sum of squared terms.

import { fromTriplets, type SparseMatrix } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { Combination } from "../../algebra/combination.ts";
import { formOf, type FormOrNumber, type LinearForm } from "../../algebra/linear_form.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import { BYTES } from "../../costs.ts";
import { refuse } from "../../model_error.ts";
import type { Node } from "../../syntax/tree.ts";
import { powerTerm } from "./curves.ts";
import type { ConvexRules } from "./rules.ts";
import { sumOfSquares } from "./squares/sum_of_squares.ts";
import { AFFINE, CONVEX, NONNEGATIVE } from "./symbols.ts";

export function lowerQuadraticForm(
  rules: ConvexRules,
  x: Tensor<LinearForm>,
  P: Tensor<LinearForm>,
  node: Node,
): FormOrNumber {
  const { budget, sum } = rules;
  const matrix = P.sparse?.matrix ?? nonzerosOf(P, budget);
  for (const item of x.items) rules.requireCurvature(formOf(item), AFFINE, "quadform", node);

  const squares = sumOfSquares(matrix, budget);
  if (!squares) {
    refuse(
      node,
      "quadform needs a semidefinite matrix, but this one has eigenvalues of both signs",
    );
  }

  const total = new Combination(rules);
  for (const { weight, indices, factors } of squares) {
    for (let k = 0; k < indices.length; k++) sum.add(x.items[indices[k]], factors[k]);
    total.add(square(rules, sum.take(), node), weight);
  }
  return total.take();
}

function square(rules: ConvexRules, u: FormOrNumber, node: Node): FormOrNumber {
  if (typeof u === "number") return u * u;
  return rules.symbols.addTerm(powerTerm(u, 2), CONVEX, NONNEGATIVE, node);
}

/** A dense square tensor of plain numbers as a sparse matrix. */
function nonzerosOf(P: Tensor<LinearForm>, budget: Budget): SparseMatrix {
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
