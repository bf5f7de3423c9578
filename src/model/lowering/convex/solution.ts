// Reads the solver's point for a convex program, which is in the user's units already.

import type { Outcome } from "../../../ipm/mod.ts";
import { cholesky, copyOf, maxAbs } from "../../../linalg/mod.ts";
import { constantOf, type LinearForm, weightOf } from "../../algebra/linear_form.ts";
import { valueOf } from "../../algebra/tape.ts";
import type { Link } from "../../evaluation/instance.ts";
import { multiplierOf, slackOf, type Solution } from "../lowered.ts";
import type { ConvexProgram, FormRow } from "./program.ts";

/** A constraint binds when its slack is at most this share of the size of its own terms. */
const BINDING_SLACK = 1e-5;
/** A slack that is below its multiplier also binds, up to this share of max(1, max |x_j|). */
const BINDING_SLACK_AT_ZERO = 1e-6;

export class ConvexSolution implements Solution {
  /** max(1, max |x_j|) */
  private readonly scaleOfX: number;

  constructor(
    private readonly program: ConvexProgram,
    private readonly outcome: Outcome,
  ) {
    this.scaleOfX = Math.max(1, maxAbs(outcome.point.x));
  }

  unknown(k: number): number {
    return this.outcome.point.x[k];
  }

  multiplier(link: Link, entry: number): number {
    const rows = this.program.rowsOf.get(link)!;
    if (link.kind === "matrix") return multiplierOf(rows[0]!, this.outcome, entry);

    const row = rows[entry];
    return row ? multiplierOf(row, this.outcome) : 0;
  }

  binds(link: Link, entry: number): boolean {
    const { outcome } = this;
    const row = this.program.rowsOf.get(link)![entry];
    if (!row) return false;
    if (link.kind === "matrix") return hasSingularSlack(row, outcome);

    const slack = slackOf(row, outcome);
    if (slack <= BINDING_SLACK * this.sizeOfLinearPart(row.forms[0])) return true;

    // For x >= 0 that size is the slack itself, so the test above cannot pass. By complementarity,
    // whichever of the slack and the multiplier is smaller is the one that tends to zero.
    return slack < multiplierOf(row, outcome) && slack <= BINDING_SLACK_AT_ZERO * this.scaleOfX;
  }

  /** |constant| + the sum of |w_j x_j| over the form's variables. */
  private sizeOfLinearPart(form: LinearForm): number {
    const { ids } = form;
    const { x } = this.outcome.point;
    let size = Math.abs(valueOf(constantOf(form)));
    for (let k = 0; k < ids.length; k++) {
      const column = this.program.columnOf[ids[k]];
      if (column >= 0) size += Math.abs(valueOf(weightOf(form, k)) * x[column]);
    }
    return size;
  }
}

/**
 * Whether the slack S of a matrix inequality has an eigenvalue near zero: S - BINDING_SLACK size I
 * has no Cholesky factor, where size is the largest entry of S or of the constant part.
 */
function hasSingularSlack({ index, forms }: FormRow, { point, s }: Outcome): boolean {
  const first = point.znl.length + index;
  const S = s.slice(first, first + forms.length);
  const constants = copyOf(forms.map((form) => valueOf(constantOf(form))));
  const size = Math.max(maxAbs(S), maxAbs(constants));

  const order = Math.sqrt(forms.length);
  for (let k = 0; k < S.length; k += order + 1) S[k] -= BINDING_SLACK * size;
  const failedColumn = cholesky(S, order);
  return failedColumn >= 0;
}
