// Multipliers for the rows that fixed variables. In the column of a fixed variable j, the original
// rows must together give what its own equality gave in the reduced program:
//
//     sum over r of a_rj multiplier_r = reduced cost of j
//
// A row that fixes j has no other variables but those fixed before, so the last fixing goes first.

import { locate, zeros } from "../../../linalg/mod.ts";
import { type Fixing, NO_ROW, type Reductions } from "./reductions.ts";
import { LAST_DIGITS } from "../../../program/mod.ts";

export class Postsolve {
  /** The total size of what has been taken from each reduced cost. */
  private readonly terms: Float64Array;

  /** `multipliers` has those of the kept rows, and gains the rest. `reducedCosts` is used up. */
  constructor(
    private readonly reductions: Reductions,
    private readonly multipliers: Float64Array,
    private readonly reducedCosts: Float64Array,
  ) {
    this.terms = zeros(reducedCosts.length);
  }

  undoFixings(): void {
    const { multipliers, reductions: { fixings } } = this;
    for (let r = 0; r < multipliers.length; r++) this.assign(r, multipliers[r]);
    for (let k = fixings.length - 1; k >= 0; k--) this.undo(fixings[k]);
  }

  private undo({ variables, row, sign }: Fixing): void {
    const { rows, lowerRow, upperRow } = this.reductions;
    if (row !== NO_ROW && sign === 0) return this.assign(row, this.needed(row, variables[0]));
    if (row !== NO_ROW) {
      // The least multiplier of a forcing row that leaves each bound one of the right sign.
      let least = rows.isEquality(row) ? -Infinity : 0;
      for (const j of variables) least = Math.max(least, sign * this.needed(row, j));
      this.assign(row, sign * least);
    }
    for (const j of variables) {
      const bound = this.reducedCosts[j] > 0 ? upperRow[j] : lowerRow[j];
      if (bound !== NO_ROW) this.assign(bound, this.needed(bound, j));
    }
  }

  /** The multiplier with which row r would balance column j. Round-off needs none. */
  private needed(r: number, j: number): number {
    const { reductions: { rows }, reducedCosts, terms } = this;
    const { columns, values } = rows.matrixOf(r);
    if (Math.abs(reducedCosts[j]) <= LAST_DIGITS * terms[j]) return 0;
    return reducedCosts[j] / values[locate(columns, rows.start(r), rows.end(r), j)];
  }

  private assign(r: number, multiplier: number): void {
    if (multiplier === 0) return;
    const { reductions: { rows }, reducedCosts, terms } = this;
    const { columns, values } = rows.matrixOf(r);
    this.multipliers[r] = multiplier;
    for (let k = rows.start(r), end = rows.end(r); k < end; k++) {
      reducedCosts[columns[k]] -= values[k] * multiplier;
      terms[columns[k]] += Math.abs(values[k] * multiplier);
    }
  }
}
