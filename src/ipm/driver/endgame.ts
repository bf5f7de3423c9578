// What is done with the iterates near an optimum: which are polished, which are put to the proof,
// and when there is no more to gain.

import { canPolish, guessBinding, polish } from "../candidates/polishing.ts";
import { prove, proveWithFactors } from "../candidates/proofs.ts";
import {
  assess,
  type Assessment,
  CANCELLATION,
  excessOf,
  relativeTolerance,
  toleranceFor,
} from "../check/mod.ts";
import { BestIterate } from "../path/best_iterate.ts";
import { IN_SIGHT, NEAR } from "../path/run.ts";
import type { StepGoal } from "../path/step_rule.ts";
import { Trend } from "../path/trend.ts";
import { isWithin } from "../points/bounds.ts";
import type { Candidate } from "../points/candidate.ts";
import { figuresOf } from "../points/figures.ts";
import { answerFor, moveWithinBounds } from "./answers.ts";
import { NEARLY } from "./record.ts";
import type { Stage } from "./stage.ts";
import { mayBeTiny } from "./tiny_optimum.ts";

/** A run that has come near is given up after so many steps that do not halve its error. */
const PATIENCE = 5;
/** A gap below this fraction of what is aimed at needs no more closing. */
const AMPLE_GAP = 1e-3;
/** Polishing that fails on linear rows is tried again down to this fraction of the tolerances. */
const POLISHING_AIM = 1e-3;
const MOST_REVISIONS = 3;
/** A guess that has failed is made again once the gap has fallen by this factor. */
const RETRY = 30;

/** How the run stands after an iterate. With an answer kept, it stalls once it gains no more. */
export type Standing = "unproven" | "stalled" | undefined;

export class Endgame {
  /** Where to go on from in new variables, once `recordBest` has run. */
  departure: Float64Array | undefined;
  /** Of the largest excess, once the run has come near. */
  private readonly trend = new Trend();
  /** Of the same without the dual residual, which may have to wait for the rest. */
  private readonly primalTrend = new Trend();
  /** Of the objective's error, which can go on falling when it has passed. */
  private readonly errorTrend = new Trend();
  private readonly closest = new BestIterate();
  /** How many iterates have found no proof. */
  private refusals = 0;
  /** Whether an answer of this stage has been kept. */
  hasKept = false;
  private polishBelow: number;
  private last: Assessment | undefined;
  /** Steps on the dual residual alone go on while it stays below this. */
  private restoreBelow = 0;
  readonly polishes: boolean;
  private readonly aim: number;

  constructor(private readonly stage: Stage) {
    const { at, searched } = stage.path;
    // With no inequalities, the steps on smooth functions are those of polishing already.
    this.polishes = canPolish(at.program) && (at.cone.degree > 0 || !searched);
    // A model that is only local has to be nearer.
    this.polishBelow = searched ? IN_SIGHT / 10 : IN_SIGHT;
    const triesAgain = this.polishes && at.point.znl.length === 0;
    this.aim = Math.min(stage.criteria.settings.aim, triesAgain ? POLISHING_AIM : 1);
  }

  get hasComeNear(): boolean {
    return this.hasKept || this.trend.least < Infinity;
  }

  /** Before the gap has closed, a guess is tried only if it is clear. */
  tryPolishing(): Standing {
    const { path, run } = this.stage;
    if (!this.polishes || run.gapExcess > this.polishBelow) return undefined;
    const isEarly = run.gapExcess > 1;
    const guess = guessBinding(path, isEarly);
    // Before the first step nothing shows which rows bind, though it may show that none does.
    if (!guess || (isEarly && path.steps === 0 && guess.includes(1))) return undefined;
    if (!isEarly) this.polishBelow = run.gapExcess / RETRY;
    return this.tryGuess(guess, isEarly ? 0 : MOST_REVISIONS);
  }

  /** Polishes with a guess of the rows that bind. */
  tryGuess(guess: Int32Array, revisions: number): Standing {
    const { stage } = this;
    const { path, record, spare, bounds } = stage;
    const isKept = polish(path, guess, revisions, spare, () => {
      if (!isWithin(spare.point.x, bounds)) moveWithinBounds(spare, bounds);
      const assessment = this.assess(spare);
      if (excessOf(assessment, assessment.estimate) > 1) return false;
      const proof = proveWithFactors(assessment, path);
      const { error, size, terms } = proof.accuracy;
      // Rounds that have not converged may still pass as zero.
      const exact = size === 0
        ? Number.EPSILON * toleranceFor(0, terms, stage.criteria) + CANCELLATION * terms
        : POLISHING_AIM * relativeTolerance(size, stage.criteria) + CANCELLATION * terms;
      const answer = error <= exact && answerFor(stage, assessment, proof);
      return answer && record.offer(answer);
    });
    this.hasKept ||= !!isKept;
    return isKept ? "stalled" : undefined;
  }

  /** Puts the iterate to the check, and says what the next step is for. */
  tryIterate(): Standing {
    const { stage: { run, path, record }, trend, errorTrend, last } = this;
    if (run.gapExcess > 1 && !this.hasComeNear) return undefined;
    const assessment = this.assessIterate();
    const { estimate, primal } = assessment;
    const excess = excessOf(assessment, estimate);
    this.last = assessment;
    run.goal = this.goalAfter(assessment);

    // With inequalities, a gap that has closed is a sign of nearness whatever the dual residual.
    const distance = path.at.cone.degree > 0 ? Math.max(primal, estimate.excess) : excess;
    if (distance <= NEAR || this.hasComeNear) {
      run.staysNear = true;
      trend.record(excess);
      this.primalTrend.record(Math.max(1, distance));
      errorTrend.record(estimate.error);
      this.closest.consider(path.at, excess);
    }

    const isWorthProof = excess <= 1 && !(estimate.error > (record.kept?.accuracy.error ?? NaN));
    // Where the dual has no interior, multipliers end on the boundary of a semidefinite cone. They
    // may miss it by `feastol`, as x may its rows, once a refusal has had the rays looked for.
    const mayMiss = this.refusals > 0 && path.at.cone.semidefinite.length > 0;
    const { feastol } = assessment.criteria.settings;
    const isKept = isWorthProof && this.offer(assessment, 1, mayMiss ? feastol : 0);
    this.hasKept ||= isKept;
    if (isKept) this.refusals = 0;
    if (this.hasKept) {
      return this.hasNoMoreToGain(assessment, isKept, last) ? "stalled" : undefined;
    }

    if (isWorthProof) this.refusals++;
    // The end game may spoil a good iterate, so a run in trouble is judged by the lesser standard.
    if (isWorthProof || run.trend.idleSteps > 1) this.grade(assessment);
    const isRefused = this.refusals > PATIENCE && run.trend.idleSteps > 0;
    // The slope of x log x follows the logarithm of the gap, and so falls without ever halving.
    const followsGap = errorTrend.idleSteps === 0 && assessment.dual < (last?.dual ?? 0);
    const isIdle = Math.min(trend.idleSteps, this.primalTrend.idleSteps) >= PATIENCE && !followsGap;
    const isLostInRoundoff = estimate.excess > 1 && run.trend.idleSteps > 0 &&
      assessment.dual <= NEAR && 2 * Number.EPSILON * estimate.terms > estimate.error;
    if (isRefused || isIdle || isLostInRoundoff) return "stalled";
    return isWorthProof ? "unproven" : undefined;
  }

  /** For a run that ends with no answer: records its best iterate, and leaves the path there. */
  recordBest(): void {
    const { stage, closest } = this;
    const { path, run, record } = stage;
    const { progress } = run;
    const { stop } = record.counter;
    // The first stage says most about the problem, unless a later one was cut short.
    if (stop && progress.isGaining) record.reason = stop;
    else if (!stage.first && path.searched?.lineSearch.metDomainEdge) record.reason = "domain edge";
    if (!stage.first && progress.hasRunAway) record.reason = "diverging";

    const lastX = path.at.point.x.slice();
    this.grade(this.assessIterate());
    path.moveTo((closest.error <= NEARLY ? closest : run.best).point!);
    const assessment = this.assessIterate();
    this.grade(assessment);
    const answer = record.fallback ? undefined : answerFor(stage, assessment);
    if (answer) record.offer(answer);
    this.departure = this.hasComeNear ? path.at.point.x : lastX;
    if (stage.first && (progress.looksInfeasible || progress.hasRunAway)) record.refute();
  }

  private assess(at: Candidate): Assessment {
    const { criteria } = this.stage;
    return assess(at, figuresOf(at, criteria.norms), criteria);
  }

  /** No answer crosses a plain bound, so it is the iterate within its bounds that is assessed. */
  assessIterate(): Assessment {
    const { stage } = this;
    const { at } = stage.path;
    if (isWithin(at.point.x, stage.bounds)) return this.assess(at);
    stage.spare.load(at);
    moveWithinBounds(stage.spare, stage.bounds);
    return this.assess(stage.spare);
  }

  /** Seeks a proof of this excess, and says whether the answer is now the kept one. */
  private offer(assessment: Assessment, enough: number, leniency: number = 0): boolean {
    const { stage } = this;
    const proof = prove(assessment, stage.path, enough, leniency);
    const answer = proof && proof.accuracy.excess <= NEARLY
      ? answerFor(stage, assessment, proof, leniency)
      : undefined;
    if (!answer) return false;
    // What rests on the wider leniency is nearly optimal at best, and cancellation widens no
    // further.
    const { reliesOnCancellation, relativeExcess } = answer.accuracy;
    const least = enough > 1 ? Math.max(2, reliesOnCancellation ? relativeExcess : 0) : 0;
    const excess = Math.max(answer.excess, least);
    return stage.record.offer({ ...answer, excess });
  }

  /** Records an iterate that is nearly optimal, and clearly better than any so far. */
  private grade(assessment: Assessment): void {
    const { record, criteria } = this.stage;
    const excess = Math.max(2, excessOf(assessment, assessment.estimate));
    if (record.kept || excess > Math.min(NEARLY, (record.fallback?.excess ?? Infinity) / 2)) return;
    this.offer(assessment, NEARLY, NEARLY * criteria.settings.feastol);
  }

  /** For the iterate `now`, which may have just been kept, and the one `before` it. */
  private hasNoMoreToGain(now: Assessment, isKept: boolean, before?: Assessment): boolean {
    const { aim, errorTrend, trend, stage: { record, path } } = this;
    const { accuracy, feasibility } = record.kept!;
    const idleSteps = Math.min(errorTrend.idleSteps, trend.idleSteps);
    if (accuracy.relativeExcess <= 1) {
      const hasReachedAim = Math.max(accuracy.relativeExcess, feasibility.excess) <= aim;
      return hasReachedAim || idleSteps > 0 || (!isKept && ++this.refusals > PATIENCE);
    }
    // It has passed as zero.
    if (idleSteps >= PATIENCE) return true;
    if (mayBeTiny(now, before, path.previous)) return false;
    return isKept ? accuracy.excess <= aim : ++this.refusals > PATIENCE;
  }

  private goalAfter(
    { figures, primal, dual, estimate, gap: ofFigure, criteria }: Assessment,
  ): StepGoal {
    const { path: { at, searched }, run } = this.stage;
    const tolerance = toleranceFor(estimate.size, estimate.terms, criteria);
    // No merit function guards a step on the dual residual, so it must be a short one.
    const isSettled = !searched || searched.descent <= NEAR * tolerance;
    const hasMultipliers = at.point.all.length > at.point.x.length;
    if (primal <= 1 && estimate.excess <= 1 && dual > 1 && isSettled && hasMultipliers) {
      // A full iteration gets the first try at a lagging dual residual, and another if it persists.
      const isGaining = figures.dualInfeasibility < this.restoreBelow;
      this.restoreBelow = isGaining ? figures.dualInfeasibility / 2 : Infinity;
      return isGaining ? "stationarity" : "gap";
    }
    this.restoreBelow = 0;
    // An optimum that may be tiny needs the gap to close on its own digits.
    const gap = Math.max(ofFigure, figures.gap / relativeTolerance(estimate.size, criteria));
    // A smaller gap makes the equations harder. Semidefinite cones need it to gain on their
    // residuals.
    const mostLag = at.cone.semidefinite.length > 0 || searched ? NEAR : 1;
    const residualsLag = Math.max(run.gapExcess, ofFigure) <= 1 && Math.max(primal, dual) > mostLag;
    return residualsLag || gap < AMPLE_GAP * this.aim ? "residuals" : "gap";
  }
}
