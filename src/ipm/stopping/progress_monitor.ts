import { absDot, copyOf } from "../../linalg/mod.ts";
import { distanceFromCertificate } from "../verdicts/infeasibility.ts";
import { type Iterate, priceOf } from "../iterate/iterate.ts";
import type { CentralPath } from "../step/central_path.ts";
import {
  FEASIBLE_VIOLATION,
  LOGARITHMIC_LONG_RUNAWAY,
  LOGARITHMIC_RUNAWAY,
  LONG_RUNAWAY,
  MOST_CUTS,
  MOST_FAILURES,
  MOST_TINY_STEPS,
  NEAR_CERTIFICATE,
  PATIENCE,
  RECENT,
  RUNAWAY,
  SETTLED_VIOLATION,
  SHORT_STEP,
  TINY_STEP,
} from "./thresholds.ts";

/**
 * Feasibility is in doubt after so many iterations that do not halve the primal residual, with and
 * without multipliers that look like a certificate. The homogeneous embedding runs off along one by
 * itself, given time.
 */
const DOUBT_WITH_SEARCH = { withSigns: 2, without: 12 };
const DOUBT_WHEN_HOMOGENEOUS = { withSigns: 12, without: 20 };

/** Watches a path for the signs that call for a verdict or for giving up. They prove nothing. */
export class ProgressMonitor {
  private leastViolation = Infinity;
  private leastError = Infinity;
  private iterationsWithoutGain = 0;
  private attemptsSeen = 0;
  private idleSteps = 0;
  private readonly leastErrors = [Infinity, Infinity, Infinity, Infinity];
  private lastLevel = Infinity;
  private tinySteps = 0;
  private failures = 0;
  private cutsAtEdge = 0;

  private readonly firstSizes: Float64Array;
  private readonly firstObjective: number;
  private readonly runaway: number;
  private growth = 1;
  /** Whether the multipliers put every feasible point far beyond the natural sizes. */
  looksInfeasible = false;
  /** The first iterate that seemed to be feasible. */
  feasible: Float64Array | undefined;
  /** Whether x is far out, at a much lower objective. */
  hasRunAway = false;

  constructor(private readonly path: CentralPath) {
    this.firstSizes = copyOf(path.at.size.x);
    this.runaway = path.at.program.functions.kind === "logarithmic" ? LOGARITHMIC_RUNAWAY : RUNAWAY;
    this.firstObjective = path.at.program.functions.objective;
  }

  /** Call when the path has been moved to another point. */
  forgetSteps(): void {
    this.idleSteps = 0;
    this.leastErrors.fill(Infinity);
    this.tinySteps = 0;
    this.failures = 0;
    this.iterationsWithoutGain = 0;
    this.looksInfeasible = false;
    this.leastViolation = Infinity;
    this.leastError = Infinity;
  }

  /** Takes note of the last attempt at a step, if it is a new one. */
  observe(): void {
    if (this.attemptsSeen === this.path.attempts) return;
    this.attemptsSeen = this.path.attempts;
    this.observeResiduals();
    this.observeStep();
    this.observeGrowth();
  }

  private observeResiduals(): void {
    const { at } = this.path;
    const violation = scaledViolation(at);
    // On an infeasible problem the multipliers grow, so s'z + |r|'|z| cannot keep falling.
    const error = at.gap + priceOf(at.residual, at.point);
    this.iterationsWithoutGain++;
    if (violation < this.leastViolation / 2 || violation < SETTLED_VIOLATION) {
      this.leastViolation = violation;
      this.iterationsWithoutGain = 0;
    }
    if (error < this.leastError / 2) {
      this.leastError = error;
      this.iterationsWithoutGain = 0;
    }
    if (violation < FEASIBLE_VIOLATION) {
      this.feasible ??= copyOf(at.point.x);
    }
    const distance = violation === 0 ? Infinity : distanceFromCertificate(at);
    this.looksInfeasible = distance < NEAR_CERTIFICATE;
    this.observeGain([violation, error, absDot(at.residual.x, at.size.x), distance]);
  }

  /** Any of the errors halving is a gain, and so is a large fall of the objective. */
  private observeGain(errors: readonly number[]): void {
    const { objective, kind } = this.path.at.program.functions;
    this.idleSteps++;
    for (let k = 0; k < errors.length; k++) {
      if (!(errors[k] < this.leastErrors[k] / 2)) continue;
      this.leastErrors[k] = errors[k];
      this.idleSteps = 0;
    }
    const largeFall = kind === "logarithmic" ? 1 : Math.abs(objective) / 2;
    if (Math.abs(objective - this.lastLevel) > largeFall) {
      this.lastLevel = objective;
      this.idleSteps = 0;
    }
  }

  private observeStep(): void {
    const { stepLength, searched } = this.path;
    const wasCutAtEdge = searched?.lineSearch.metDomainEdge && stepLength < SHORT_STEP;
    this.tinySteps = stepLength > TINY_STEP ? 0 : this.tinySteps + 1;
    this.cutsAtEdge = wasCutAtEdge ? this.cutsAtEdge + 1 : 0;
    this.failures = stepLength > 0 ? 0 : this.failures + 1;
  }

  private observeGrowth(): void {
    const { x } = this.path.at.point;
    const { kind, objective } = this.path.at.program.functions;
    let growth = 0;
    for (let j = 0; j < x.length; j++) {
      growth = Math.max(growth, Math.abs(x[j]) / this.firstSizes[j]);
    }
    const fall = kind === "logarithmic" ? LOGARITHMIC_RUNAWAY : 0;
    this.hasRunAway = growth > this.runaway && objective < this.firstObjective - fall;

    this.growth = growth;
  }

  get hasLongRunAway(): boolean {
    const limit = this.runaway === RUNAWAY ? LONG_RUNAWAY : LOGARITHMIC_LONG_RUNAWAY;
    // Along a ray, the square of an error in x can keep a quadratic objective from falling.
    return this.growth > (this.hasRunAway ? limit : limit * limit);
  }

  get isGaining(): boolean {
    return this.idleSteps < RECENT;
  }

  get isJammed(): boolean {
    return this.cutsAtEdge >= MOST_CUTS;
  }

  get doubtsFeasibility(): boolean {
    const patience = this.path.searched ? DOUBT_WITH_SEARCH : DOUBT_WHEN_HOMOGENEOUS;
    return this.iterationsWithoutGain >=
      (this.looksInfeasible ? patience.withSigns : patience.without);
  }

  /** A failed line search is retried with more damping, where there is such a thing. */
  get isStalled(): boolean {
    return this.idleSteps >= PATIENCE || this.tinySteps >= MOST_TINY_STEPS ||
      this.failures >= (this.path.searched?.damping ? MOST_FAILURES : 1);
  }
}

function scaledViolation({ residual: { all, x }, units }: Iterate): number {
  let largest = 0;
  for (let i = x.length; i < all.length; i++) {
    largest = Math.max(largest, Math.abs(all[i]) / units.of.all[i]);
  }
  return largest;
}
