// Whether a point meets the constraints. Each row is held to its own terms, so that neither its
// units nor the size of the other rows can excuse it:
//
//     violation <= feastol min(1, terms) + a share of the terms that stands for rounding

import type { Stacked } from "../../kkt/mod.ts";
import { copyOf, maxAbs } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { CLEARLY, LAST_DIGITS, ROUNDING, VISIBLE } from "../tolerances.ts";
import { isInCones } from "./membership.ts";
import { naturalRowSizes } from "./natural_sizes.ts";
import { Rows } from "./rows.ts";
import { END_GAME, NEGLIGIBLE, VANISHED_TERMS } from "./thresholds.ts";

/** The violation that is allowed to a row with these terms. */
type Allowance = (terms: number) => number;

export class FeasibilityTest {
  /** The rows at the point last tested. */
  readonly rows: Rows;

  /** The nonlinear rows are tested only `withFunctions`, which must be differentiated at x. */
  constructor(private readonly at: Iterate, private readonly withFunctions: boolean) {
    this.rows = new Rows(at);
  }

  /** The largest violation at the iterate over its allowance. */
  excess(feastol: number, isLastResort: boolean): number {
    const { rows } = this;
    const share = isLastResort ? END_GAME : ROUNDING;
    const unavoidable = isLastResort ? LAST_DIGITS : 0;
    const allowance: Allowance = (terms) =>
      feastol * Math.min(1, terms) + Math.min(share * terms, VISIBLE * feastol) +
      unavoidable * terms;
    this.measure();
    const linear = linearExcess(rows, allowance, feastol, isLastResort);
    const nonlinear = nonlinearExcess(rows, allowance);
    const mayVanish = linear <= 1 && nonlinear > 1 &&
      rows.violations.znl.every((violation) => violation <= feastol);
    if (!mayVanish) return Math.max(linear, nonlinear);
    return Math.max(linear, Math.min(nonlinear, this.excessAtZero(allowance, feastol)));
  }

  /**
   * The same in new variables, whose rows keep their units but have lost their constants. There a
   * violation must not be visible, as the rounding of the user's x no longer hides it.
   */
  excessAsReposed(feastol: number): number {
    this.measure();
    const { terms, violations } = this.rows;
    let worst = 0;
    for (let i = terms.x.length; i < terms.all.length; i++) {
      worst = Math.max(worst, violations.all[i] / (VISIBLE * feastol + ROUNDING * terms.all[i]));
    }
    return worst;
  }

  /**
   * Whether x meets the linear rows to rounding, and all others with room to spare. A problem that
   * is feasible only in the limit has points within any tolerance, but none like that. Sets the
   * iterate's slacks in the curved cones.
   */
  holdsStrictly(feastol: number): boolean {
    const { at, rows } = this;
    const { values, terms } = rows;
    this.measure();
    if (this.withFunctions && !values.znl.every((value, k) => value < -CLEARLY * terms.znl[k])) {
      return false;
    }
    for (let i = at.cone.orthant.size; i < at.s.length; i++) at.s[i] = -values.z[i];
    const margins = terms.z.map((size, i) => size + rows.dust.z[i] / ROUNDING);
    const allowance: Allowance = (size) => Math.min(ROUNDING * size, VISIBLE * feastol);
    return linearExcess(rows, allowance, ROUNDING) <= 1 &&
      isInCones(at.cone, "primal", at.s, margins, -CLEARLY);
  }

  /** Whether a row is missed by more than any but huge terms would allow. */
  reliesOnRounding(feastol: number): boolean {
    this.measure();
    return this.rows.violations.all.some((violation) => violation > VISIBLE * feastol);
  }

  private measure(): void {
    const { rows, at } = this;
    if (this.withFunctions) rows.measureFunctions(at.point.x);
    rows.measureLinear(at.point.x, at.s);
  }

  /**
   * A function like x^2, whose terms all tend to zero, has no size to be held to. So the rows are
   * tested again with the variables of the violated functions at zero.
   */
  private excessAtZero(allowance: Allowance, feastol: number): number {
    const { at, rows } = this;
    const { functions } = at.program;
    const { jacobian } = functions;
    if (typeof jacobian === "function") return Infinity;
    const x = copyOf(at.point.x);
    for (let k = 0; k < jacobian.rows; k++) {
      if (rows.violations.znl[k] <= allowance(rows.terms.znl[k])) continue;
      for (let p = jacobian.rowStart[k]; p < jacobian.rowStart[k + 1]; p++) {
        if (jacobian.values[p] !== 0) x[jacobian.columns[p]] = 0;
      }
    }
    let excess = Infinity;
    if (functions.evaluate(x) && functions.differentiate()) {
      const there = new Rows(at);
      there.measureFunctions(x);
      there.measureLinear(x, at.s);
      excess = Math.max(linearExcess(there, allowance, feastol), nonlinearExcess(there, allowance));
    }
    at.evaluate();
    return excess;
  }
}

function nonlinearExcess({ terms, violations }: Rows, allowance: Allowance): number {
  let worst = 0;
  for (let k = 0; k < terms.znl.length; k++) {
    if (violations.znl[k] !== 0) {
      worst = Math.max(worst, violations.znl[k] / allowance(terms.znl[k]));
    }
  }
  return worst;
}

/**
 * A row with no constant is also allowed the share `feastol` of its natural size. As a last resort,
 * a small entry of a cone is allowed the rounding of the largest, as far as that is not visible.
 */
function linearExcess(
  rows: Rows,
  allowance: Allowance,
  feastol: number,
  isLastResort: boolean = false,
): number {
  const { terms, violations, dust, cone } = rows;
  const { h, b, functions } = rows.program;
  let natural: Stacked | undefined;
  function excessOf(row: number, rhs: number, ofCone: number = 0): number {
    const violation = violations.all[row];
    if (violation === 0) return 0;
    const size = terms.all[row];
    const own = allowance(size) + dust.all[row] +
      Math.min(ofCone, VISIBLE * feastol * Math.min(size, 1 / VISIBLE));
    // In logarithms, a violation is relative already.
    if (functions.kind === "logarithmic") return violation / (own + feastol);
    if (violation <= NEGLIGIBLE * own || Math.abs(rhs) > dust.all[row]) return violation / own;
    natural ??= naturalRowSizes(rows);
    const borrowed = natural.all[row] || 1;
    const hasVanished = size < VANISHED_TERMS * borrowed;
    return violation / (own + feastol * (hasVanished ? borrowed : Math.min(1, borrowed)));
  }

  let worst = 0;

  for (let i = 0; i < b.length; i++) worst = Math.max(worst, excessOf(terms.x.length + i, b[i]));
  const firstOfZ = terms.all.length - cone.size;
  const nonlinear = terms.znl.length;
  for (let i = nonlinear; i < cone.orthant.size; i++) {
    worst = Math.max(worst, excessOf(firstOfZ + i, h[i - nonlinear]));
  }
  for (const { at, size } of cone.curved) {
    const ofCone = isLastResort ? CLEARLY * maxAbs(terms.z.subarray(at, at + size)) : 0;
    for (let i = at; i < at + size; i++) {
      worst = Math.max(worst, excessOf(firstOfZ + i, h[i - nonlinear], ofCone));
    }
  }
  return worst;
}
