// The test for "optimal". It has three parts, each stricter than the last:
//
// 1. The reported figures are within the user's tolerances.
// 2. x meets each row beside that row's own terms.
// 3. A dual point bounds the optimum from below, and the objective at x is close to that bound.

import type { Stacked } from "../../kkt/mod.ts";
import { absDot, dot, maxAbs } from "../../linalg/mod.ts";
import { type Iterate, priceOf } from "../iterate/iterate.ts";
import type { Figures, Settings } from "../standard_form/outcome.ts";
import { LAST_DIGITS, ROUNDING } from "../tolerances.ts";
import { DualPoint } from "./dual_point.ts";
import { FarOut } from "./far_out.ts";
import { FeasibilityTest } from "./feasibility.ts";
import { dualFigureExcess, gapExcess, primalFigureExcess } from "./figures.ts";
import { playOfCones, priceOfGive } from "./give.ts";
import { isInCones } from "./membership.ts";
import { leastTermsOfColumns } from "./negligible_slopes.ts";
import { ObjectiveTolerance } from "./objective_tolerance.ts";
import type { Rows } from "./rows.ts";
import type { Standard } from "./standards.ts";
import { EXPRESSIBLE, REACH, UNPRICED } from "./thresholds.ts";

/** How an iterate stands, short of the proof. Each is an error over its tolerance. */
export interface Screening {
  /** Of the gap alone. */
  readonly gap: number;
  /** Of the primal residual, as a figure and row by row. */
  readonly primal: number;
  readonly dual: number;
  /** Of the objective, were the dual residual zero. */
  readonly objective: number;
  /** Whether that error is too large and mostly rounding, which no step can remove. */
  readonly isLostInRounding: boolean;
  /** The objective's tolerance itself. */
  readonly tolerance: number;
}

export class OptimalityTest {
  private readonly tolerance: ObjectiveTolerance;
  private readonly farOut: FarOut;
  private readonly ofOriginal: FeasibilityTest;
  private readonly ofPosed: FeasibilityTest;
  /** The size of the Lagrangian's terms at the iterate last screened. */
  private terms = NaN;

  /**
   * `posed` is the iterate in the variables that the method works in, and `original` is the same in
   * the user's. The rows must hold in both, and the objective is bounded in the first, where less
   * cancels. A run in new variables passes on the test of the first run.
   */
  constructor(
    private readonly posed: Iterate,
    private readonly original: Iterate,
    private readonly settings: Settings,
    first?: OptimalityTest,
  ) {
    this.tolerance = first?.tolerance ?? new ObjectiveTolerance(posed, settings);
    this.farOut = first?.farOut ?? new FarOut(posed);
    this.ofOriginal = new FeasibilityTest(original, true);
    this.ofPosed = posed === original ? this.ofOriginal : new FeasibilityTest(posed, true);
  }

  /** Parts 1 and 2. Undefined if the gap is too large. */
  screen(figures: Figures, standard: Standard): Screening | undefined {
    const { posed, original, settings } = this;
    const { widening } = standard;
    if (!(gapExcess(figures, settings) <= widening)) return undefined;
    this.tolerance.seekZero(this.size, original);
    const worstRow = this.worstRow(standard);
    this.terms = allTerms(this.ofPosed.rows, posed.point);
    const error = this.ownError;
    // A proof may yet leave room for an optimum of zero.
    const tolerance = this.toleranceAt(Math.max(error, this.size), standard);
    return {
      gap: this.isLevel ? 0 : figures.gap / this.toleranceAt(figures.gap, standard),
      primal: Math.max(
        this.farOut.swamps(this.ofOriginal.rows) ? Infinity : worstRow,
        primalFigureExcess(original, this.ofOriginal.rows, figures, settings) / widening,
      ),
      dual: dualFigureExcess(original, figures, settings) / widening,
      objective: this.isExpressible(widening) ? error && error / tolerance : Infinity,
      isLostInRounding: error > 0 && Number.EPSILON * this.terms > Math.max(tolerance, error / 2),
      tolerance,
    };
  }

  /** A first proposal for the iterate last screened: its multipliers, unless it needs none. */
  dualPoint(): DualPoint {
    const { posed } = this;
    const multipliers = this.isLevel ? posed.point.blank() : posed.point;
    return new DualPoint(
      posed,
      1,
      multipliers,
      leastTermsOfColumns(this.ofPosed.rows, posed.point.x, this.size),
    );
  }

  /**
   * Part 3, for the iterate last screened: the proven error of its objective over the tolerance, or
   * Infinity if the dual point proves nothing.
   */
  provenError(dual: DualPoint, standard: Standard): number {
    const { cone, s } = this.posed;
    const give = standard.isLastResort ? standard.widening * this.settings.feastol : 0;
    const play = standard.widening > 1 ? playOfCones(dual, give) : undefined;
    if (dual.weights[0] !== 1 || !dual.hasProperSigns || !dual.isBalanced(play)) return Infinity;
    if (!isInCones(cone, "primal", s, this.ofPosed.rows.terms.z, ROUNDING)) return Infinity;

    const unexplained = priceOfGive(dual, give) + this.priceOfGradient(dual);
    const shortfall = dual.minorant!.shortfall(dual.weights, this.toleranceAt(0, standard));
    const reach = standard.widening > 1 ? 1 : REACH;
    const error = this.objectiveError(dual.multipliers, shortfall + reach * unexplained);
    return error < Infinity ? error && error / this.toleranceAt(error, standard) : Infinity;
  }

  /** What the gradient that a dual point has left could gain over the size of x. */
  priceOfGradient({ gradient }: DualPoint): number {
    // Functions that were not rewritten still do their own rounding at the user's x.
    const { functions } = this.original.program;
    return absDot(gradient, (functions.substituted ? this.posed : this.original).point.x);
  }

  /** Whether the iterate meets some row only because that row's terms are so large. */
  reliesOnRounding(): boolean {
    return this.ofPosed.reliesOnRounding(this.settings.feastol);
  }

  /** Whether the iterate last screened passes only if its optimum is zero. */
  takesForZero({ widening }: Standard): boolean {
    return this.ownError > widening * this.tolerance.relative(this.size);
  }

  /** Whether x minimizes the objective with no constraints, so that it needs no multipliers. */
  private get isLevel(): boolean {
    return maxAbs(this.posed.program.functions.gradient) === 0;
  }

  /** The error of the objective, were the dual residual zero. */
  private get ownError(): number {
    const { point, program } = this.posed;
    if (!this.isLevel) return this.objectiveError(point, 0);
    // Far enough out, any slope is lost among the terms of a gradient, and so is the objective.
    return program.functions.objective && Number.EPSILON * this.ofPosed.rows.objectiveTerms;
  }

  private get size(): number {
    const { functions, objectiveSize = Math.abs } = this.posed.program;
    return objectiveSize(functions.objective);
  }

  private worstRow({ widening, isLastResort }: Standard): number {
    const { ofOriginal, ofPosed } = this;
    const { cone, point } = this.posed;
    const isUnpriced = this.isLevel && cone.curved.length + point.znl.length > 0;
    const feastol = widening * this.settings.feastol * (isUnpriced ? UNPRICED : 1);
    if (ofPosed === ofOriginal) return ofOriginal.excess(feastol, isLastResort);
    return Math.max(ofOriginal.excess(feastol, true), ofPosed.excessAsReposed(feastol));
  }

  /**
   * A bound on |f_0(x) - optimum|. It is above by at most f_0(x) - L(x), and below by about what
   * its violations are worth. Either is known only to one rounding of all the terms.
   */
  private objectiveError(multipliers: Stacked, shortfall: number): number {
    const { rows } = this.ofPosed;
    const above = shortfall - dot(multipliers.y, rows.values.y) - dot(multipliers.z, rows.values.z);
    const below = priceOf(rows.violations, multipliers);
    return Math.max(above, below) + Number.EPSILON * allTerms(rows, multipliers);
  }

  private toleranceAt(error: number, standard: Standard): number {
    // A feasible point below zero rules an optimum of zero out.
    const { functions, objectiveSize } = this.posed.program;
    const { rows } = this.ofPosed;
    const { point } = this.posed;
    const { terms } = this;
    const room = objectiveSize || functions.objective >= 0
      ? error
      : priceOf(rows.violations, point) + Number.EPSILON * terms;
    return this.tolerance.of(this.size, room, terms, standard);
  }

  /**
   * However well new variables resolve an optimum, the user's must be able to hold it, unless it is
   * so small that it is lost in the cancellation of its terms. Nor can they bring back the digits of
   * coefficients that were rounded.
   */
  private isExpressible(widening: number): boolean {
    if (this.posed === this.original) return true;
    const { tolerance, original } = this;
    const size = this.size;
    const { rows } = this.ofOriginal;
    const terms = this.isLevel ? rows.objectiveTerms : allTerms(rows, original.point);
    if (LAST_DIGITS * terms <= tolerance.absolute) return true;
    const ofCoefficients = original.program.isRounded ? Number.EPSILON / 2 * terms : 0;
    return LAST_DIGITS * terms <= EXPRESSIBLE * size &&
      ofCoefficients <= widening * tolerance.relative(size);
  }
}

/** The total size of the terms of the Lagrangian. */
function allTerms({ terms, objectiveTerms }: Rows, multipliers: Stacked): number {
  return objectiveTerms + priceOf(terms, multipliers);
}
