import type { SparseMatrix } from "../../../linalg/mod.ts";
import { Curve } from "./curves.ts";

/** Functions that are sums of terms. Term k is scale[k] times its curve at u_k = F_k x + g_k. */
export interface TermList {
  readonly F: SparseMatrix;
  readonly g: Float64Array;
  readonly curve: Int32Array;
  readonly scale: Float64Array;
  readonly parameter: Float64Array;
  /**
   * Function i has the terms from firstTerm[i] up to firstTerm[i + 1]. The objective comes first.
   */
  readonly firstTerm: Int32Array;
}

export function isSquare({ curve, parameter }: TermList, k: number): boolean {
  return curve[k] === Curve.Power && parameter[k] === 2;
}

/** Whether function i is a sum of squares less a positive constant. */
export function isEllipsoid(terms: TermList, i: number): boolean {
  const { F: { rowStart }, g, scale, firstTerm: { [i]: first, [i + 1]: end } } = terms;
  for (let k = first + 1; k < end; k++) if (!isSquare(terms, k) || !(scale[k] > 0)) return false;
  return terms.curve[first] === Curve.Linear && rowStart[first] === rowStart[first + 1] &&
    g[first] < 0;
}
