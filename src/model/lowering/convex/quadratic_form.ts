// Lowers x'P x, for an affine x and a constant semidefinite P, to a weighted sum of squared terms.

import { addSparse, copyOf, RowBuilder, type SparseMatrix, zeros } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { Combination } from "../../algebra/combination.ts";
import { held, isConstant, times, tracedAmong } from "../../algebra/constants.ts";
import {
  formOf,
  type FormOrConstant,
  type LinearForm,
  pullBack,
  traceIn,
  valueAt,
} from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import { addToAdjoint, type Constant, valueOf } from "../../algebra/tape.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import { BYTES } from "../../costs.ts";
import type { Node } from "../../syntax/tree.ts";
import { powerTerm } from "./curves.ts";
import { commonRatio, driftOf } from "./multiples.ts";
import type { ConvexRules } from "./rules.ts";
import { OF_DATA, type Rounding } from "./squares/square.ts";
import { sumOfSquares } from "./squares/sum_of_squares.ts";
import { CONVEX, NONNEGATIVE } from "./symbol_info.ts";

/** weight base^2 */
export interface SquaredForm {
  readonly weight: Constant;
  readonly base: FormOrConstant;
}

/** x'P y, where x is a multiple of an affine y and P is semidefinite. */
export function lowerBilinearForm(
  rules: ConvexRules,
  x: readonly FormOrConstant[],
  P: Tensor<LinearForm>,
  y: readonly FormOrConstant[],
  site: Site,
): FormOrConstant | undefined {
  const ratio = x === y ? 1 : commonRatio(x, y);
  if (ratio === undefined || !y.every((item) => rules.symbols.isExact(formOf(item)))) {
    return undefined;
  }
  const matrix = nonzerosOf(P, rules.budget);
  const squares = squaredForms(rules, y, matrix, OF_DATA);
  if (!squares) {
    rules.indefinite = matrix;
    return undefined;
  }

  // The squares take P as plain numbers, and x as ratio y. What that leaves out is a variation.
  const drifts = x === y
    ? []
    : x.map((item, k) => driftOf(rules, formOf(item), ratio, formOf(y[k])));
  const entries = P.sparse ? [] : P.items as readonly Constant[];
  const isTraced = tracedAmong(entries) || drifts.some(traceIn);
  const rest = !isTraced ? 0 : rules.tape.variation(0, (adjoint, values) => {
    const at = copyOf(y.map((item) => valueAt(formOf(item), values)));
    const image = zeros(at.length);
    addSparse(matrix, at, image, adjoint);
    drifts.forEach((drift, k) => pullBack(drift, image[k], values));
    entries.forEach((entry, k) => {
      const product = at[Math.floor(k / at.length)] * at[k % at.length];
      addToAdjoint(entry, adjoint * valueOf(ratio) * product);
    });
  });
  const terms = rules.at(site, () => sumOfTerms(rules, squares, site.node));
  return rules.sum.add(terms, ratio).add(rest, 1).take();
}

/** x'P x as squares whose weights have one sign, unless P is indefinite. */
export function squaredForms(
  { budget, sum }: ConvexRules,
  x: readonly FormOrConstant[],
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
): FormOrConstant {
  const total = new Combination(rules);
  for (const { weight, base } of squares) {
    const square = isConstant(base)
      ? times(base, base)
      : rules.symbols.addTerm(powerTerm(base, 2), CONVEX, NONNEGATIVE, node);
    total.add(square, weight);
  }
  return total.take();
}

/** A square tensor of constants as a sparse matrix. */
function nonzerosOf(P: Tensor<LinearForm>, budget: Budget): SparseMatrix {
  if (P.sparse) return P.sparse.matrix;
  budget.reserve(BYTES.quadraticEntry * P.size, "a quadratic form");
  const n = P.shape[0];
  const entries = P.items as readonly Constant[];
  const nonzeros = new RowBuilder(P.size);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const entry = held(entries[i * n + j]);
      if (entry !== 0) nonzeros.add(j, entry);
    }
    nonzeros.endRow();
  }
  return nonzeros.build(n);
}
