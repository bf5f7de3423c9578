// When an iterate may be called optimal. The reported figures are relative to the start and to 1,
// so a far start or small units can make them pass too early. These tests use the terms at x.

import type { Stacked } from "../kkt/mod.ts";
import { absDot, assign, dot, maxAbs } from "../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import type { Figures, Settings } from "./outcome.ts";
import type { CentralPath } from "./path.ts";

/** The share of a sum's terms that rounding may leave in it. */
const ROUNDING = 1e-13;

export class OptimalityTest {
  /** Whether the last iterate met every test but that of the dual residual. */
  lacksOnlyStationarity = false;
  private terms: Stacked | undefined;
  private readonly startingUnit: number;

  constructor(private readonly path: CentralPath, private readonly settings: Settings) {
    this.startingUnit = Math.min(1, path.at.units.objective);
  }

  /**
   * Undefined unless the iterate is optimal. Then its error over the tolerance, which is at most 1
   * once the iterate would be optimal in any units.
   */
  assess(figures: Figures): number | undefined {
    const { abstol, reltol, feastol } = this.settings,
      { path } = this,
      { at } = path,
      { point, residual } = at;
    const { primalInfeasibility, dualInfeasibility, gap, relativeGap, primalObjective } = figures;
    this.lacksOnlyStationarity = false;
    if (
      !(primalInfeasibility <= feastol &&
        (gap <= abstol || (relativeGap !== null && relativeGap <= reltol)))
    ) return undefined;
    if (dualInfeasibility > feastol && residual.z.length + residual.y.length === 0) {
      return undefined;
    }

    const terms = this.terms ??= point.blank(), violation = primalExcess(at, terms, feastol);
    const relative = reltol * Math.abs(primalObjective), tolerance = Math.max(abstol, relative);
    const bought = absDot(point.z, residual.z) + absDot(point.y, residual.y);
    const primalError = Math.max(
      0,
      bought - 4 * Number.EPSILON * (absDot(point.z, terms.z) + absDot(point.y, terms.y)),
    );
    if (!(violation <= 5 && primalError <= 3 * tolerance)) return undefined;

    // The factors of the last iterate will do, unless the step from there was a long one.
    const { newton, searched } = path;
    const isSettled = !searched ||
      searched.descent <= 1e3 * Math.max(relative, abstol * this.startingUnit);
    if (dualInfeasibility <= feastol && !(isSettled && newton.isFactored) && !path.linearize()) {
      return undefined;
    }
    if (dualInfeasibility > feastol || !this.isStationary(terms.x)) {
      const isConstrained = terms.all.length > terms.x.length;
      this.lacksOnlyStationarity = !!searched && isSettled && isConstrained && violation <= 1 &&
        primalError <= tolerance;
      return undefined;
    }
    const error = Math.max(gap, primalError + this.remainingDescent(terms.x));
    if (!(error <= 3 * tolerance)) return undefined;
    const { kind, gradient } = at.program.functions;
    const scale = kind === "logarithmic"
      ? 1
      : Math.max(absDot(gradient, point.x), 1e-4 * this.startingUnit);
    return Math.max(
      violation,
      error <= 0 ? 0 : error / Math.max(abstol * Math.min(1, scale), relative),
    );
  }

  /** Whether each entry of the dual residual is small beside its terms, or beside the objective. */
  private isStationary(terms: Float64Array): boolean {
    const { at } = this.path, { point, residual, size, program: { functions } } = at;
    // Terms that cancel inside the gradient count only for the rounding that they can cause.
    functions.hessian.addTermSizes(point.x, terms.fill(0));
    for (let j = 0; j < terms.length; j++) {
      terms[j] = 1e-4 * terms[j] + Math.abs(functions.gradient[j]);
    }
    at.addGradientTerms(point, terms);
    const level = Math.max(Math.abs(functions.objective), this.startingUnit);
    for (let j = 0; j < terms.length; j++) {
      if (
        Math.abs(residual.x[j]) >
          this.settings.feastol * Math.max(terms[j], Math.min(level / size.x[j], 1e3))
      ) return false;
    }
    return true;
  }

  /** How far the dual residual may let the objective fall: Newton's decrement, from the last factors. */
  private remainingDescent(terms: Float64Array): number {
    const { at: { point, residual }, newton, searched } = this.path;
    const firstOrder = Math.max(
      0,
      absDot(residual.x, point.x) - 100 * ROUNDING * absDot(terms, point.x),
    );
    const step = point.blank();
    assign(residual.x, step.x, 1);
    newton.kkt.solve(step);
    const decrement = Math.abs(dot(residual.x, step.x));
    return searched && !searched.damping?.weight ? decrement : decrement + firstOrder;
  }
}

/**
 * The largest primal residual over its tolerance. A row must hold relative to its own terms, and
 * also relative to the largest right-hand side, which a huge x cannot inflate. Fills `terms`.
 */
export function primalExcess(at: Iterate, terms: Stacked, feastol: number): number {
  const { point, s, residual, units, program: { h, b } } = at, n = point.x.length;
  at.sizeRowTerms(point.x, terms);
  const nonlinearAt = n + b.length, linearAt = nonlinearAt + point.znl.length;
  const linearScale = Math.max(1, maxAbs(h), maxAbs(b), maxAbs(s.subarray(point.znl.length)));
  let excess = 0;
  for (let i = n; i < terms.all.length; i++) {
    const own = Math.max(terms.all[i], units.of.all[i]),
      cap = i >= nonlinearAt && i < linearAt ? 1 : linearScale;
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
