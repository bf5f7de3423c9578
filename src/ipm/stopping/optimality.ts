// When an iterate may be called optimal. The reported figures are relative to the start and to 1,
// so a far start or small units can make them pass too early. These tests use the terms at x.

import type { Stacked } from "../../kkt/mod.ts";
import { absDot, maxAbs } from "../../linalg/mod.ts";
import { type Iterate, priceOf } from "../iterate/iterate.ts";
import type { Figures, Settings } from "../standard_form/outcome.ts";
import type { CentralPath } from "../step/central_path.ts";
import type { StepGoal } from "../step/step_rule.ts";
import { ROUNDING } from "../tolerances.ts";

/** The objective's scale is at least this share of its unit at the start. */
const LEAST_SCALE = 1e-4;
/** A gap below this share of its tolerance needs no more closing. */
const AMPLE_GAP = 1e-3;
/** An iterate is optimal within these multiples of the tolerances on the rows and the objective. */
const ROW_ALLOWANCE = 5;
const OBJECTIVE_ALLOWANCE = 3;
/** A step that promised more than so many tolerances leaves the factors out of date. */
const LONG_STEP = 1e3;
/** The share of the terms |H| |x| inside a gradient that counts among its own terms. */
const HIDDEN_TERMS = 1e-4;
/** No entry of the dual residual is excused beyond so many times `feastol` by the objective. */
const STEEPEST_EXCUSE = 1e3;
/** A reader sees a row missed by this much, or by this share of its right-hand side. */
const VISIBLE_MISS = 1e-5;
const VISIBLE_SHARE = 1e-9;

export class OptimalityTest {
  /** What the next step should work on, by what the last iterate lacked. */
  goal: StepGoal = "gap";
  private terms: Stacked | undefined;
  private readonly startingUnit: number;

  constructor(private readonly path: CentralPath, private readonly settings: Settings) {
    this.startingUnit = Math.min(1, path.at.units.objective);
  }

  /**
   * Undefined unless the iterate is optimal. Then its error over the tolerance, which is at most 1
   * once the iterate would be optimal in any units.
   */
  assess(
    { primalInfeasibility, dualInfeasibility, gap, relativeGap, primalObjective }: Figures,
  ): number | undefined {
    const { path, startingUnit, settings: { abstol, reltol, feastol, aim } } = this;
    const { at, newton, searched } = path;
    const { point, residual, program: { functions: { kind, gradient } } } = at;
    this.goal = "gap";
    if (!(gap <= abstol || (relativeGap !== null && relativeGap <= reltol))) return undefined;
    const relative = reltol * Math.abs(primalObjective);
    const tolerance = Math.max(abstol, relative);
    const scale = kind === "logarithmic"
      ? 1
      : Math.max(absDot(gradient, point.x), LEAST_SCALE * startingUnit);
    const ownTolerance = Math.max(abstol * Math.min(1, scale), relative);
    const isConstrained = point.all.length > point.x.length;
    if (gap < AMPLE_GAP * aim * ownTolerance) this.goal = "residuals";
    if (!(primalInfeasibility <= feastol && (isConstrained || dualInfeasibility <= feastol))) {
      return undefined;
    }

    // What the primal residuals buy in the objective, beyond rounding.
    this.terms ??= point.blank();
    const { terms } = this;
    const violation = primalExcess(at, terms, feastol);
    const primalError = Math.max(
      0,
      priceOf(residual, point) - 4 * Number.EPSILON * priceOf(terms, point),
    );
    if (!(violation <= ROW_ALLOWANCE && primalError <= OBJECTIVE_ALLOWANCE * tolerance)) {
      return undefined;
    }

    // The factors of the last iterate will do, unless the step from there was a long one.
    const isSettled = !searched ||
      searched.descent <= LONG_STEP * Math.max(relative, abstol * startingUnit);
    if (dualInfeasibility <= feastol && !(isSettled && newton.isFactored) && !path.factor()) {
      return undefined;
    }
    if (!(dualInfeasibility <= feastol && this.isStationary(terms.x))) {
      if (isSettled && isConstrained && violation <= 1 && primalError <= tolerance) {
        this.goal = "stationarity";
      }
      return undefined;
    }
    // A singular P can throw x so far that the objective is all rounding.
    if (kind === "quadratic" && at.isFarOut && ROUNDING * absDot(terms.x, point.x) > tolerance) {
      return undefined;
    }
    const error = Math.max(gap, primalError + this.remainingDescent(terms.x));
    return error <= OBJECTIVE_ALLOWANCE * tolerance
      ? Math.max(violation, error && error / ownTolerance)
      : undefined;
  }

  /** Whether each entry of the dual residual is small beside its terms, or beside the objective. */
  private isStationary(terms: Float64Array): boolean {
    const { at } = this.path;
    const { point, residual, size, program: { functions } } = at;
    // Terms that cancel inside the gradient count only for the rounding that they can cause.
    functions.hessian.addTermSizes(point.x, terms.fill(0));
    for (let j = 0; j < terms.length; j++) {
      terms[j] = HIDDEN_TERMS * terms[j] + Math.abs(functions.gradient[j]);
    }
    at.addGradientTerms(point, terms);
    const level = Math.max(Math.abs(functions.objective), this.startingUnit);
    for (let j = 0; j < terms.length; j++) {
      if (
        Math.abs(residual.x[j]) >
          this.settings.feastol * Math.max(terms[j], Math.min(level / size.x[j], STEEPEST_EXCUSE))
      ) return false;
    }
    return true;
  }

  /**
   * How far the dual residual may let the objective fall. Damped or regularised factors understate
   * that.
   */
  private remainingDescent(terms: Float64Array): number {
    const { path } = this;
    const { at: { point: { x }, residual }, searched } = path;
    const firstOrder = Math.max(0, absDot(residual.x, x) - 100 * ROUNDING * absDot(terms, x));
    return path.decrement() + (searched && !searched.damping?.weight ? 0 : firstOrder);
  }
}

/**
 * The largest primal residual over its tolerance. A row must hold relative to its own terms, and
 * also relative to the largest right-hand side, which a huge x cannot inflate. Fills `terms`.
 */
export function primalExcess(at: Iterate, terms: Stacked, feastol: number): number {
  const { point, s, residual, units, program: { h, b } } = at;
  const n = point.x.length;
  at.sizeRowTerms(point.x, terms);
  const nonlinearAt = n + b.length;
  const linearAt = nonlinearAt + point.znl.length;
  const linearScale = Math.max(1, maxAbs(h), maxAbs(b), maxAbs(s.subarray(point.znl.length)));
  let excess = 0;
  for (let i = n; i < terms.all.length; i++) {
    const own = Math.max(terms.all[i], units.of.all[i]);
    const cap = i >= nonlinearAt && i < linearAt ? 1 : linearScale;
    const slack = i >= nonlinearAt && i < nonlinearAt + at.cone.orthant.size
      ? s[i - nonlinearAt]
      : 0;
    // Beside a large slack, a residual is no violation.
    if (Math.abs(residual.all[i]) < feastol * slack) continue;
    excess = Math.max(
      excess,
      Math.abs(residual.all[i]) / (feastol * Math.min(own, cap) + ROUNDING * terms.all[i]),
    );
  }
  return excess;
}

/** Whether x misses a linear row by what a reader would see, however large the other rows are. */
export function missesRow({ s, residual, point, program: { h, b, dims } }: Iterate): boolean {
  const exceeds = (miss: number, rhs: number): boolean =>
    miss > VISIBLE_MISS + VISIBLE_SHARE * Math.abs(rhs);
  return residual.y.some((miss, i) => exceeds(Math.abs(miss), b[i])) ||
    residual.zl.some((miss, i) =>
      exceeds(i < dims.l ? miss - s[point.znl.length + i] : Math.abs(miss), h[i])
    );
}
