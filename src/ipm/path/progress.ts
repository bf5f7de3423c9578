import { absDot, copyOf, dot } from "../../linalg/mod.ts";
import { weighted } from "../points/candidate.ts";
import type { CentralPath } from "./central_path.ts";
import type { Iterate } from "./iterate.ts";
import { Trend } from "./trend.ts";

/** A sign that a path is not heading for an optimum. It proves nothing. */
export type Symptom =
  | "jammed at the domain's edge"
  | "x grows"
  | "multipliers grow"
  | "x diverges"
  | "residuals persist"
  | "stalled";

/** A run has stalled after so many iterations with no gain of any kind. */
const PATIENCE = 12;
/** It is still gaining if it has done so within this many. */
const RECENT = 3;
/** Multipliers look like a certificate within this distance of one. */
const NEAR_CERTIFICATE = 0.01;
/** This many steps in a row, cut this short by the domain, make a jam. */
const MOST_CUTS = 3;
const SHORT_STEP = 0.2;
/** So many steps in a row, this short, make a stall. */
const MOST_TINY_STEPS = 5;
const TINY_STEP = 1e-5;
/** A run has broken down when its dual residual is this many times what is expected. */
const BREAKDOWN = 300;
/** A gap is wide while it is at least this fraction of the objective. */
const WIDE_GAP = 1e-3;
/** A failed line search is retried so often, with more damping each time. */
const MOST_FAILURES = 3;
/** Primal residuals below this fraction of their rows' units have nothing left to gain. */
const SETTLED_VIOLATION = 1e-9;

/** Growth of x beyond its first sizes that puts boundedness in doubt, and that rules it out. */
const GROWTH = { doubtful: 1e5, hopeless: 1e12 };
const LOGARITHMIC_GROWTH = { doubtful: 500, hopeless: 1e3 };

/**
 * Feasibility is in doubt after so many iterations that do not halve the primal residual, with and
 * without multipliers that look like a certificate. The homogeneous embedding runs off along one by
 * itself, given time.
 */
const DOUBT_WITH_SEARCH = { withSigns: 2, without: 12 };
const DOUBT_WHEN_HOMOGENEOUS = { withSigns: 12, without: 20 };

/** The record of how a path has fared. */
export class Progress {
  /** Whether the multipliers put every feasible point far beyond the natural sizes. */
  looksInfeasible = false;
  /** Whether x is far out, at a much lower objective. */
  hasRunAway = false;
  /** The same where round-off may hide the fall. */
  mayBeOnRay = false;
  /** Whether it is so far out that the constants of the problem are lost. */
  hasDiverged = false;
  /** The first iterate that seemed to be feasible. */
  feasible: Float64Array | undefined;
  /** Whether round-off has spoilt the last steps, while the gap was still wide. */
  hasBrokenDown = false;

  private readonly violation = new Trend();
  /** On an infeasible problem the multipliers grow, so s'z + |r|'|z| cannot keep falling. */
  private readonly primalError = new Trend();
  private readonly dualError = new Trend();
  private readonly certificateError = new Trend();
  /** The least so far, raised by any growth of the primal residual since. */
  private expectedDualResidual = Infinity;
  private lastViolation = Infinity;
  private readonly growthTrend = new Trend();
  private stepsAtLevel = 0;
  private level = Infinity;
  private stepsInDoubt = 0;
  private tinySteps = 0;
  private failures = 0;
  private cutsAtEdge = 0;
  private readonly isLogarithmic: boolean;
  private readonly firstSizes: Float64Array;
  private readonly firstObjective: number;
  private readonly firstDualResidual: number;

  constructor(private readonly path: CentralPath) {
    const { at } = path;
    this.isLogarithmic = at.program.functions.kind === "logarithmic";
    this.firstSizes = copyOf(at.size.x);
    this.firstObjective = at.evaluation.objective;
    this.firstDualResidual = absDot(at.residual.x, this.firstSizes);
  }

  /** Takes note of a step. */
  observe(): void {
    this.observeResiduals();
    this.observeObjective();
    this.observeLength();
  }

  /** In the order in which they are best looked into. */
  symptoms(): Symptom[] {
    const { searched } = this.path;
    const doubt = searched ? DOUBT_WITH_SEARCH : DOUBT_WHEN_HOMOGENEOUS;
    const found: Symptom[] = [];
    if (this.cutsAtEdge >= MOST_CUTS) found.push("jammed at the domain's edge");
    if (this.mayBeOnRay && this.growthTrend.idleSteps === 0) found.push("x grows");
    if (this.looksInfeasible) found.push("multipliers grow");
    if (this.hasDiverged) found.push("x diverges");
    if (this.stepsInDoubt >= (this.looksInfeasible ? doubt.withSigns : doubt.without)) {
      found.push("residuals persist");
    }
    // A failed line search is retried with more damping, where there is such a thing.
    const isIdle = this.idleSteps >= PATIENCE && !this.primalError.isFalling;
    const isStalled = isIdle || this.tinySteps >= MOST_TINY_STEPS ||
      this.failures >= (searched?.damping ? MOST_FAILURES : 1);
    if (isStalled || this.hasBrokenDown) found.push("stalled");
    return found;
  }

  get isGaining(): boolean {
    return this.idleSteps < RECENT;
  }

  /** Any of the errors halving is a gain, and so is a large change of the objective. */
  private get idleSteps(): number {
    return Math.min(
      this.violation.idleSteps,
      this.primalError.idleSteps,
      this.dualError.idleSteps,
      this.certificateError.idleSteps,
      this.stepsAtLevel,
    );
  }

  private observeResiduals(): void {
    const { at } = this.path;
    const violation = scaledViolation(at);
    const distance = violation === 0 ? Infinity : distanceFromCertificate(at);
    this.violation.record(violation);
    this.primalError.record(at.gap + weighted(at.residual, at.point));
    const dualError = absDot(at.residual.x, at.size.x);
    const dualResidual = absDot(at.residual.x, this.firstSizes);
    this.dualError.record(dualError);
    // With an exact model the two residuals keep in step, but for round-off, as in a lopsided cone.
    const growth = violation > SETTLED_VIOLATION ? violation / this.lastViolation : 1;
    const expected = this.expectedDualResidual * Math.max(1, growth);
    const isVisible = dualError > at.gap / BREAKDOWN || dualResidual > this.firstDualResidual;
    this.hasBrokenDown = !this.path.searched && at.cone.curved.length > 0 && hasWideGap(at) &&
      dualResidual > BREAKDOWN * expected && isVisible;
    this.expectedDualResidual = Math.min(expected, dualResidual);
    this.lastViolation = Math.max(violation, SETTLED_VIOLATION);
    this.certificateError.record(distance);
    this.looksInfeasible = distance < NEAR_CERTIFICATE;
    const hasGained = violation < SETTLED_VIOLATION || this.violation.idleSteps === 0 ||
      this.primalError.idleSteps === 0;
    this.stepsInDoubt = hasGained ? 0 : this.stepsInDoubt + 1;
    if (violation < SETTLED_VIOLATION / 10) this.feasible ??= copyOf(at.point.x);
  }

  private observeObjective(): void {
    const { point: { x }, evaluation: { objective }, program } = this.path.at;
    const largeChange = this.isLogarithmic ? 1 : Math.abs(objective) / 2;
    const hasLeftLevel = Math.abs(objective - this.level) > largeChange;
    this.stepsAtLevel = hasLeftLevel ? 0 : this.stepsAtLevel + 1;
    if (hasLeftLevel) this.level = objective;

    let growth = 0;
    for (let j = 0; j < x.length; j++) {
      growth = Math.max(growth, Math.abs(x[j]) / this.firstSizes[j]);
    }
    const { doubtful, hopeless } = this.isLogarithmic ? LOGARITHMIC_GROWTH : GROWTH;
    const fall = this.isLogarithmic ? doubtful : 0;
    this.hasRunAway = growth > doubtful && objective < this.firstObjective - fall;
    // Along a ray, the square of an error in x can keep a quadratic objective from falling.
    const mayFall = this.hasRunAway || program.functions.kind === "quadratic";
    this.growthTrend.record(1 / growth);
    this.mayBeOnRay = growth > doubtful && mayFall;
    this.hasDiverged = growth > hopeless && mayFall;
  }

  private observeLength(): void {
    const { stepLength, searched } = this.path;
    const wasCutAtEdge = searched?.lineSearch.metDomainEdge && stepLength < SHORT_STEP;
    this.tinySteps = stepLength > TINY_STEP ? 0 : this.tinySteps + 1;
    this.cutsAtEdge = wasCutAtEdge ? this.cutsAtEdge + 1 : 0;
    this.failures = stepLength > 0 ? 0 : this.failures + 1;
  }
}

export function hasWideGap({ gap, evaluation }: Iterate): boolean {
  return gap >= WIDE_GAP * Math.abs(evaluation.objective);
}

function scaledViolation({ residual: { all, x }, units }: Iterate): number {
  let largest = 0;
  for (let i = x.length; i < all.length; i++) {
    largest = Math.max(largest, Math.abs(all[i]) / units.of.all[i]);
  }
  return largest;
}

/**
 * How far the multipliers are from a certificate of infeasibility: what the slope of their L could
 * take away over the natural sizes of x, as a fraction of L. Infinity unless L is positive.
 */
function distanceFromCertificate(at: Iterate): number {
  const { point, residual, size, units, gap, program, evaluation } = at;
  // With linear constraints L is best read at the origin, as x itself may be running off too.
  const isLinear = point.znl.length === 0;
  const X = isLinear ? units.of.x : size.x;
  const value = isLinear
    ? -dot(point.zl, program.h) - dot(point.y, program.b)
    : dot(point.z, residual.z) + dot(point.y, residual.y) - gap;
  let slope = 0;
  for (let j = 0; j < X.length && value > 0; j++) {
    slope += Math.abs(residual.x[j] - evaluation.gradient[j]) * X[j];
  }
  return value > 0 ? slope / value : Infinity;
}
