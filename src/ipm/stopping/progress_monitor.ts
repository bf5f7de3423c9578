import { copyOf } from "../../linalg/mod.ts";
import { looksInfeasible } from "../verdicts/infeasibility.ts";
import { type Iterate, priceOf } from "../iterate/iterate.ts";
import type { CentralPath } from "../step/central_path.ts";

/** Iterations without halving the primal residual, after which feasibility is in doubt. */
const PATIENCE = 12;
/** Growth of x beyond its first sizes, after which boundedness is in doubt. */
const RUNAWAY = 1e5;
const LOGARITHMIC_RUNAWAY = 500;
/** This many steps in a row, cut this short by the domain, make a jam. */
const MOST_CUTS = 3;
const SHORT_STEP = 0.2;
/** So many steps in a row, this short, make a stall. */
const MOST_TINY_STEPS = 5;
const TINY_STEP = 1e-5;
/** A failed line search is retried so often, with more damping each time. */
const MOST_FAILURES = 3;
/** Primal residuals below this share of their rows' units have nothing left to gain. */
const SETTLED_VIOLATION = 1e-9;
/** Below this share, the iterate is kept as a candidate for a feasible point. */
const FEASIBLE_VIOLATION = 1e-10;
/** x has long run away after so many steps that each grew it by this factor. */
const RUNAWAY_STEPS = 8;
const LOGARITHMIC_RUNAWAY_STEPS = 2;
const RUNAWAY_GROWTH = 1.5;

/** Watches a path for the signs that call for a verdict or for giving up. They prove nothing. */
export class ProgressMonitor {
  private leastViolation = Infinity;
  private leastError = Infinity;
  private iterationsWithoutGain = 0;
  private attemptsSeen = 0;
  private tinySteps = 0;
  private failures = 0;
  private cutsAtEdge = 0;
  private runawaySteps = 0;
  private readonly firstSizes: Float64Array;
  private readonly firstObjective: number;
  private readonly runaway: number;
  private growth = 1;
  /** For how many iterations in a row the multipliers have pointed to infeasibility. */
  infeasibleLooks = 0;
  /** The first iterate that seemed to be feasible. */
  feasible: { x: Float64Array; s: Float64Array } | undefined;
  /** Whether x is far out, at a much lower objective. */
  hasRunAway = false;

  constructor(private readonly path: CentralPath) {
    this.firstSizes = path.at.size.x.map((size) => 1 / size);
    this.runaway = path.at.program.functions.kind === "logarithmic" ? LOGARITHMIC_RUNAWAY : RUNAWAY;
    this.firstObjective = path.at.program.functions.objective;
  }

  /** Call when the path has been moved to another point. */
  forgetSteps(): void {
    this.tinySteps = 0;
    this.failures = 0;
    this.iterationsWithoutGain = 0;
    this.infeasibleLooks = 0;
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
      this.feasible ??= { x: copyOf(at.point.x), s: copyOf(at.s) };
    }
    this.infeasibleLooks = looksInfeasible(at) ? this.infeasibleLooks + 1 : 0;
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
      growth = Math.max(growth, Math.abs(x[j]) * this.firstSizes[j]);
    }
    const fall = kind === "logarithmic" ? LOGARITHMIC_RUNAWAY : 0;
    this.hasRunAway = growth > this.runaway && objective < this.firstObjective - fall;
    if (this.hasRunAway && growth > RUNAWAY_GROWTH * this.growth) this.runawaySteps++;
    this.growth = growth;
  }

  get hasLongRunAway(): boolean {
    return this.runawaySteps >=
      (this.runaway === RUNAWAY ? RUNAWAY_STEPS : LOGARITHMIC_RUNAWAY_STEPS);
  }

  get isJammed(): boolean {
    return this.cutsAtEdge >= MOST_CUTS;
  }

  get doubtsFeasibility(): boolean {
    // The homogeneous embedding runs off along the evidence by itself, given a few iterations.
    return this.path.searched
      ? this.iterationsWithoutGain >= PATIENCE || this.infeasibleLooks > 0
      : this.infeasibleLooks >= PATIENCE;
  }

  /** A failed line search is retried with more damping, where there is such a thing. */
  get isStalled(): boolean {
    return this.tinySteps >= MOST_TINY_STEPS ||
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
