// The outer loop: follow the central path until an iterate is optimal, and when the path goes
// wrong, find out why.

import type { Budget } from "../support/mod.ts";
import type { IterationCounter } from "./stopping/iteration_counter.ts";
import { Gauge } from "./iterate/figures.ts";
import { missesRow, OptimalityTest } from "./stopping/optimality.ts";
import type { Ending, Snapshot, StopReason, Verdict } from "./standard_form/outcome.ts";
import { CentralPath } from "./step/central_path.ts";
import type { Program } from "./standard_form/program.ts";
import { BestIterate } from "./stopping/best_iterate.ts";
import { hasNegativeCurvature, suspectFunctions } from "./recovery/diagnosis.ts";
import { Inquiry } from "./verdicts/certificate_search.ts";
import { Watch } from "./stopping/progress_monitor.ts";

/** Linear and quadratic programs with an optimum seldom take this many iterations. */
const OVERDUE = 50;

export class Run {
  readonly path: CentralPath;
  private readonly gauge: Gauge;
  private readonly test: OptimalityTest;
  private readonly best: BestIterate;
  private readonly inquiry: Inquiry;
  private readonly watch: Watch;
  private hasRestarted = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(program: Program, private readonly counter: IterationCounter, budget: Budget) {
    const path = new CentralPath(program, counter.settings.refinement, budget);
    this.path = path;
    this.gauge = new Gauge(path.at);
    this.test = new OptimalityTest(path, counter.settings);
    this.best = new BestIterate(path.at.point, counter.settings.aim);
    path.start();
    this.watch = new Watch(path);
    this.inquiry = new Inquiry(path, this.gauge, counter, this.watch);
  }

  /** Iterates to the end or, with `pauseAtJam`, until the domain keeps cutting the steps short. */
  follow(pauseAtJam: true): Verdict | undefined;
  follow(pauseAtJam: false): Verdict;
  follow(pauseAtJam: boolean): Verdict | undefined {
    const { path, gauge, test, best, watch, counter } = this;
    for (let restoreBelow = 0;;) {
      const figures = gauge.read(path.at);
      counter.report(figures, "main");
      best.consider(path.at, figures, test.assess(figures));
      if (best.isFinal || counter.stop) break;
      if (pauseAtJam && watch.isJammed && !best.isOptimal) return undefined;
      this.restartIfStalled();
      const verdict = best.isOptimal ? undefined : this.seekVerdict();
      if (verdict) return verdict;
      if (watch.isStalled || !counter.allowsStep()) break;
      // A full iteration gets the first try at a lagging dual residual, and another when restoring
      // fails.
      let { lacking } = test;
      if (lacking !== "stationarity") restoreBelow = 0;
      else if (figures.dualInfeasibility >= restoreBelow) {
        lacking = "gap";
        restoreBelow = Infinity;
      } else restoreBelow = figures.dualInfeasibility / 2;
      watch.observe(path.advance(lacking));
    }
    return (best.isOptimal ? this.challengeOptimum() : undefined) ??
      { ending: this.explain(), point: best.point, s: best.s, figures: best.figures };
  }

  /** Goes on from another iterate, or with none from where the path was. */
  resume(from?: Snapshot): void {
    this.path.moveTo(from ?? this.path.at);
    this.watch.forgetSteps();
  }

  /**
   * A stalled line search gets one fresh start from where it is. A far start can leave multipliers
   * out of all proportion, and where there is no interior they never come down by themselves.
   */
  private restartIfStalled(): void {
    const { path, watch } = this;
    if (
      !watch.isStalled || watch.hasRunAway || this.hasRestarted || !path.searched ||
      path.at.s.length === 0
    ) return;
    this.hasRestarted = true;
    path.start();
    watch.forgetSteps();
  }

  private seekVerdict(): Verdict | undefined {
    const { inquiry, watch } = this;
    // Regularised pivots can pin an unbounded or infeasible iterate in place with no other sign.
    const isStalled = watch.isStalled ||
      (!this.path.searched && this.counter.iterations === OVERDUE);
    return (watch.hasRunAway
      ? inquiry.unboundedness(isStalled || watch.hasLongRunAway)
      : undefined) ??
      (watch.infeasibleLooks > 0 ? inquiry.linearInfeasibility() : undefined) ??
      (isStalled || watch.doubtsFeasibility ? inquiry.infeasibility() : undefined) ??
      (isStalled ? inquiry.unboundedness(true) : undefined);
  }

  /**
   * Tolerances that are relative to large terms can hide a slope or a conflict. An optimum that is
   * far out, still moving or plainly off a row stands only if no evidence is found against it.
   */
  private challengeOptimum(): Verdict | undefined {
    const { inquiry, watch, path: { at, ascent } } = this;
    const X = at.units.of.x;
    const { x } = at.point;
    const isFar = at.isFarOut;
    const isMoving = ascent?.x.some((dx, j) =>
      Math.abs(dx) > 0.1 * Math.max(Math.abs(x[j]), Math.min(1, X[j]))
    );
    const isOffRow = missesRow(at);
    return (isFar || isMoving || watch.hasRunAway ? inquiry.unboundedness(isFar) : undefined) ??
      (isFar || isOffRow ? inquiry.infeasibility() : undefined);
  }

  private explain(): Ending {
    const { path: { at, newton, direction, searched }, best, watch, counter } = this;
    const { kind } = at.program.functions;
    // A stationary point of a function that is not convex need not be a minimum.
    const mayBeSaddle = kind === "quadratic" ||
      (kind === "general" && (newton.kkt.sawWrongInertia || counter.iterations <= 1));
    if (mayBeSaddle && hasNegativeCurvature(at, direction.step.x)) {
      return { status: "unknown", reason: "not convex", suspicion: { kind: "curvature" } };
    }
    if (best.isOptimal) return { status: "optimal", edges: [] };
    if (counter.stop === "halted") {
      return { status: "unknown", reason: "halted", suspicion: undefined };
    }
    const trouble: StopReason = watch.hasRunAway
      ? "diverging"
      : searched?.lineSearch.metDomainEdge
      ? "domain edge"
      : "stalled";
    const reason = counter.stop && !watch.isStalled && !watch.hasRunAway ? counter.stop : trouble;
    return { status: "unknown", reason, suspicion: suspectFunctions(at) };
  }
}
