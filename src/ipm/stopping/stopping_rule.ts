// When to stop at an optimum: which iterates are put before the judge, and with what proof.

import {
  FINAL,
  gapExcess,
  NEARLY,
  type OptimalityTest,
  type Screening,
  STRICT,
} from "../judge/mod.ts";
import type { Figures, Settings } from "../standard_form/outcome.ts";
import type { CentralPath } from "../step/central_path.ts";
import type { StepGoal } from "../step/step_rule.ts";
import { proveOptimal } from "../verdicts/optimality.ts";
import { BestIterate } from "./best_iterate.ts";
import { Gains } from "./gains.ts";
import { AMPLE_GAP, CLOSE, PATIENCE_WHEN_CLOSE } from "./thresholds.ts";

export class StoppingRule {
  /** What the next step should work on, by what the last iterate lacked. */
  goal: StepGoal = "gap";
  /** Whether the last iterate is optimal, and as accurate as it is likely to get. */
  isOptimal = false;
  /** Whether the last iterate passed the screening, but no dual point was found for it. */
  lacksProof = false;
  /** The iterate to fall back on. */
  readonly best: BestIterate;
  /** The one that came closest in the screening without being put to the proof. */
  closest: BestIterate | undefined;
  /** Whether the error is mostly rounding, and yet too large. */
  private isLostInRounding = false;

  /** How many candidates have found no proof since a proof last gained. */
  private refusals = 0;
  private readonly figures = new Gains();
  private readonly objective = new Gains();
  private readonly screened = new Gains();
  private readonly proven = new Gains();

  constructor(
    private readonly path: CentralPath,
    private readonly test: OptimalityTest,
    private readonly settings: Settings,
  ) {
    this.best = new BestIterate(path.at.point);
  }

  get hasComeClose(): boolean {
    return this.screened.least < Infinity || this.best.meets !== undefined;
  }

  /** Whether the size of the objective has halved of late, with the gap closed. */
  get isShrinking(): boolean {
    return this.objective.idleSteps < PATIENCE_WHEN_CLOSE;
  }

  get isStalled(): boolean {
    const { screened, proven } = this;
    return this.isLostInRounding || this.refusals > PATIENCE_WHEN_CLOSE ||
      Math.min(screened.idleSteps, proven.idleSteps) >= PATIENCE_WHEN_CLOSE;
  }

  /** Looks at the path's iterate, whose figures these are. */
  assess(figures: Figures): void {
    const { best, path, settings } = this;
    const largest = largestFigure(figures, settings);
    this.figures.record(largest);

    // With no gap to close, the figures alone show that a run is still on its way.
    const isOnItsWay = path.at.cone.degree === 0 && largest > CLOSE &&
      this.figures.idleSteps <= 1 &&
      !this.hasComeClose;
    if (isOnItsWay) this.goal = "residuals";
    const provenError = isOnItsWay ? Infinity : this.assessStrictly(figures);
    if (this.isOptimal) return;
    if (provenError <= 1) return best.consider(path.at, STRICT, provenError);
    best.consider(path.at, undefined, largest);

    // The end game may spoil a good iterate, so a run in trouble is judged by the lesser standards.
    const isInTrouble = this.lacksProof || this.figures.idleSteps > 1;
    if (isInTrouble && largest <= NEARLY.widening) this.grade(figures);
  }

  /** Keeps the path's iterate if it meets a lesser standard, and is better than the best. */
  grade(figures: Figures): void {
    const { best, path } = this;
    if (best.meets === STRICT || best.meets === FINAL) return;
    for (const standard of [FINAL, NEARLY]) {
      const screening = this.test.screen(figures, standard);
      const least = best.meets === standard ? best.error / 2 : 1;
      if (!screening || !(errorOf(screening) <= least)) continue;
      const error = proveOptimal(this.path, this.test, standard, screening);
      if (error <= 1) return best.consider(path.at, standard, Math.max(error, errorOf(screening)));
    }
  }

  /** The proven error over the tolerance, or Infinity. */
  private assessStrictly(figures: Figures): number {
    const { screened, proven } = this;
    const { aim } = this.settings;
    const screening = this.test.screen(figures, STRICT);
    this.goal = screening ? this.goalAfter(screening) : "gap";
    this.lacksProof = false;
    if (screening) this.objective.record(Math.abs(figures.primalObjective));
    if (screening && screening.primal <= 1 && screening.objective < Infinity) {
      this.best.yieldTo(figures.primalObjective);
    }
    const error = screening ? errorOf(screening) : Infinity;

    // A dual residual that is still falling is waited for, as every standard needs it.
    const mostDual = this.figures.idleSteps > 0 ? CLOSE : 1;
    this.isLostInRounding = !!screening?.isLostInRounding && screening.dual <= mostDual;
    // With inequalities, a gap that has closed is a sign of closeness whatever the dual residual.
    const distance = screening && this.path.at.cone.degree > 0
      ? Math.max(screening.primal, screening.objective)
      : error;
    if (!(distance <= CLOSE) && screened.least === Infinity) return Infinity;
    screened.record(error);

    // A proof has a price, so it is sought only for an iterate that would be the last.
    const isCandidate = error <= aim || (error <= 1 && screened.idleSteps > 0);
    const provenError = isCandidate
      ? proveOptimal(this.path, this.test, STRICT, screening!)
      : Infinity;
    if (!isCandidate) this.keepIfClosest(error);
    // An error that keeps pace with an objective on its way to zero is falling too.
    proven.record(provenError * Math.abs(figures.primalObjective));
    this.lacksProof = isCandidate && provenError === Infinity;
    if (this.lacksProof) this.refusals++;
    else if (isCandidate && proven.idleSteps === 0) this.refusals = 0;
    this.isOptimal = provenError <= aim ||
      (provenError <= 1 && (error > aim || proven.idleSteps > 0));
    return provenError;
  }

  /** In a curved cone, the step that would finish the solve may be the one that breaks down. */
  private keepIfClosest(error: number): void {
    const { at } = this.path;
    if (!(error <= CLOSE) || at.cone.curved.length === 0) return;
    this.closest ??= new BestIterate(at.point);
    this.closest.consider(at, undefined, error);
  }

  private goalAfter({ gap, primal, dual, objective, tolerance }: Screening): StepGoal {
    const { at, searched } = this.path;
    const { aim } = this.settings;
    // No merit function guards a step on the dual residual, so it must be a short one.
    const isSettled = !searched || searched.descent <= CLOSE * tolerance;
    const hasMultipliers = at.point.all.length > at.point.x.length;
    if (primal <= 1 && objective <= 1 && dual > 1 && isSettled && hasMultipliers) {
      return "stationarity";
    }
    const residualsLag = gap <= 1 && Math.max(primal, dual) > CLOSE;
    return residualsLag || gap < AMPLE_GAP * aim ? "residuals" : "gap";
  }
}

/** The dual residual needs only to pass, while a model aims further with the other two. */
function errorOf({ primal, dual, objective }: Screening): number {
  return Math.max(primal, objective, dual <= 1 ? 0 : dual);
}

/** Over its tolerance. */
function largestFigure(figures: Figures, settings: Settings): number {
  const infeasibility = Math.max(figures.primalInfeasibility, figures.dualInfeasibility);
  return Math.max(gapExcess(figures, settings), infeasibility / settings.feastol);
}
