// The affine symmetric matrices that matrix inequalities and matrix functions take.

import { plus } from "../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  holdForm,
  type LinearForm,
  pullBack,
  traceIn,
  withConstant,
} from "../../algebra/linear_form.ts";
import { refuse } from "../../model_error.ts";
import type { Node } from "../../syntax/tree.ts";
import type { ConvexRules } from "./rules.ts";
import { AFFINE } from "./symbol_info.ts";

/** Mirrored entries may differ by this share of their own size, as rounded data does. */
const ASYMMETRY_OF_ENTRY = 1e-9;
/** They may differ by this share of the largest entry more, which is what cancellation leaves. */
const ASYMMETRY_OF_MATRIX = 1e-14;

/**
 * Refuses a square matrix that is not affine, or not symmetric to rounding. Returns its entries by
 * rows, with the lower triangle copied to the upper.
 */
export function symmetricMatrix(
  rules: ConvexRules,
  entries: readonly FormOrConstant[],
  node: Node,
): LinearForm[] {
  const n = Math.sqrt(entries.length);
  const forms = entries.map(formOf);
  const largest = forms.reduce((most, form) => Math.max(most, oneNorm(form)), 0);

  const symmetric = forms.slice();
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const entry = forms[i * n + j];
      const mirror = forms[j * n + i];
      rules.requireCurvature(entry, AFFINE, "a symmetric matrix", node);
      if (j < i) {
        const difference = rules.difference(entry, mirror);
        const tolerance = ASYMMETRY_OF_ENTRY * oneNorm(entry) + ASYMMETRY_OF_MATRIX * largest;
        if (oneNorm(difference) > tolerance) refuseAsymmetry(i, j, node);
        holdForm(difference);
        // A param's slope is shared between mirrored entries.
        const half = traceIn(difference)?.tape.variation(
          0,
          (adjoint, values) => pullBack(difference, -adjoint / 2, values),
        );
        symmetric[i * n + j] = half ? withConstant(entry, plus(constantOf(entry), half)) : entry;
        symmetric[j * n + i] = symmetric[i * n + j];
      }
    }
  }
  return symmetric;
}

/** Entry k of [U, X; X', V] for an m by n X. Entries are counted by rows, in U and V too. */
export function bordered<T>(
  m: number,
  n: number,
  U: (k: number) => T,
  X: readonly T[],
  V: (k: number) => T,
): (k: number) => T {
  return (k) => {
    const [row, column] = [Math.floor(k / (m + n)), k % (m + n)];
    const [i, j] = [Math.min(row, column), Math.max(row, column)];
    if (j < m) return U(i * m + j);
    return i < m ? X[i * n + j - m] : V((i - m) * n + j - m);
  };
}

/** |constant| + the sum of |weights[k]| */
function oneNorm({ constant, weights }: LinearForm): number {
  return weights.reduce((sum, weight) => sum + Math.abs(weight), Math.abs(constant));
}

function refuseAsymmetry(i: number, j: number, node: Node): never {
  refuse(
    node,
    `this matrix must be symmetric but entries [${j}, ${i}] and [${i}, ${j}] differ; ` +
      `declare a matrix variable "symmetric", or write (M + M')/2`,
  );
}
