import type { SparseMatrix } from "../../../linalg/mod.ts";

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
