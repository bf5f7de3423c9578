// Reads the solver's point for a convex program, which is in the user's units already.

import type { Outcome } from "../../../ipm/mod.ts";
import { cholesky, maxAbs, type SparseMatrix } from "../../../linalg/mod.ts";
import type { Program } from "../../../program/mod.ts";
import type { Link } from "../../evaluation/instance.ts";
import { multiplierOf, type Row, slackOf, type Solution } from "../lowered.ts";
import type { RowsOfLinks } from "./program.ts";
import type { TermList } from "./term_list.ts";

/** A constraint binds when its slack is at most this share of the size of its own terms. */
const BINDING_SLACK = 1e-5;
/** A slack that is below its multiplier also binds, up to this share of max(1, max |x_j|). */
const BINDING_SLACK_AT_ZERO = 1e-6;
/** And a divisor is zero up to this share of it. */
const ZERO_DIVISOR = 1e-9;

export class ConvexSolution implements Solution {
  readonly emptyRatios: readonly Row[];
  /** max(1, max |x_j|) */
  private readonly scaleOfX: number;

  constructor(
    private readonly program: Program,
    private readonly terms: TermList,
    private readonly rowsOf: RowsOfLinks,
    private readonly priceOf: (row: Row) => number,
    multipliedOut: readonly Row[],
    private readonly outcome: Outcome,
  ) {
    this.scaleOfX = Math.max(1, maxAbs(outcome.point.x));
    this.emptyRatios = multipliedOut.filter((row) => priceOf(row) <= ZERO_DIVISOR * this.scaleOfX);
  }

  unknown(k: number): number {
    return this.outcome.point.x[k];
  }

  multiplier(link: Link, entry: number): number {
    const rows = this.rowsOf.get(link)!;
    if (link.kind === "matrix") return multiplierOf(rows[0]!, this.outcome, entry);

    const row = rows[entry];
    return row ? this.priceOf(row) * multiplierOf(row, this.outcome) : 0;
  }

  binds(link: Link, entry: number): boolean {
    const { outcome } = this;
    const row = this.rowsOf.get(link)![entry];
    if (!row) return false;
    if (link.kind === "matrix") {
      return hasSingularSlack(row, link.shape[0], this.program.h, outcome);
    }
    if (link.kind === "equality") return true;

    const slack = slackOf(row, outcome);
    if (slack <= BINDING_SLACK * this.sizeOfLinearPart(row)) return true;

    // For x >= 0 that size is the slack itself, so the test above cannot pass. By complementarity,
    // whichever of the slack and the multiplier is smaller is the one that tends to zero.
    return slack < multiplierOf(row, outcome) && slack <= BINDING_SLACK_AT_ZERO * this.scaleOfX;
  }

  /** |constant| + the sum of |w_j x_j| over the variables of an inequality. */
  private sizeOfLinearPart({ group, index }: Row): number {
    const { program, terms, outcome: { point: { x } } } = this;
    const isLinear = group === "inequalities";
    const { rowStart, columns, values } = isLinear ? program.G as SparseMatrix : terms.F;
    const i = isLinear ? index : terms.firstTerm[index + 1];
    let size = Math.abs(isLinear ? program.h[i] : terms.g[i]);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) size += Math.abs(values[k] * x[columns[k]]);
    return size;
  }
}

/**
 * Whether the slack S of a matrix inequality has an eigenvalue near zero: S - BINDING_SLACK size I
 * has no Cholesky factor, where size is the largest entry of S or of the constant part.
 */
function hasSingularSlack(
  { index }: Row,
  order: number,
  h: Float64Array,
  { point, s }: Outcome,
): boolean {
  const first = point.znl.length + index;
  const S = s.slice(first, first + order * order);
  const size = Math.max(maxAbs(S), maxAbs(h.subarray(index, index + S.length)));

  for (let k = 0; k < S.length; k += order + 1) S[k] -= BINDING_SLACK * size;
  const failedColumn = cholesky(S, order);
  return failedColumn >= 0;
}
