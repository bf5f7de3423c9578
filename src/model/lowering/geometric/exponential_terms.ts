import { copyOf, integersOf, RowBuilder, type SparseMatrix, zeros } from "../../../linalg/mod.ts";
import { Curve } from "../convex/curves.ts";
import type { TermList } from "../convex/term_list.ts";

/**
 * A geometric program's functions as sums of exponentials. A constraint lse(u) <= 0 becomes
 * sum exp(u) - 1 <= 0, which has the same multiplier. The objective becomes one more variable t,
 * with sum exp(u - t) - 1 <= 0 as one more constraint.
 */
export function exponentialTerms(
  F: SparseMatrix,
  logs: Float64Array,
  firstOfBlock: readonly number[],
): TermList {
  const t = F.cols;
  const rows = new RowBuilder();
  const g: number[] = [];
  const curves: number[] = [];
  const firstTerm = [0];
  function endTerm(curve: number, constant: number): void {
    rows.endRow();
    curves.push(curve);
    g.push(constant);
  }
  function addConstraint(block: number): void {
    firstTerm.push(g.length);
    endTerm(Curve.Linear, -1);
    for (let k = firstOfBlock[block]; k < firstOfBlock[block + 1]; k++) {
      rows.addRow(F, k);
      if (block === 0) rows.add(t, -1);
      endTerm(Curve.Exp, logs[k]);
    }
  }

  rows.add(t, 1);
  endTerm(Curve.Linear, 0);
  for (let block = 1; block + 1 < firstOfBlock.length; block++) addConstraint(block);
  addConstraint(0);
  return {
    F: rows.build(t + 1),
    g: copyOf(g),
    curve: integersOf(curves),
    scale: zeros(g.length).fill(1),
    parameter: zeros(g.length),
    firstTerm: integersOf([...firstTerm, g.length]),
  };
}
