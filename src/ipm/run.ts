// One run of the method in one set of variables: the main loop, under the stopping rule.

import { copyOf, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { FigureReader } from "./iterate/figures.ts";
import type { Iterate } from "./iterate/iterate.ts";
import { FINAL, OptimalityTest } from "./judge/mod.ts";
import { followCentralPath, type Supervisor } from "./main_loop.ts";
import { GoalChoice, seekVerdict } from "./recovery/recovery.ts";
import type { ReposedProgram } from "./reposing/reposed_program.ts";
import type { Figures, Snapshot, StopReason, Verdict } from "./standard_form/outcome.ts";
import type { Program } from "./standard_form/program.ts";
import { CentralPath } from "./step/central_path.ts";
import type { StepGoal } from "./step/step_rule.ts";
import type { Grade } from "./stopping/best_iterate.ts";
import type { IterationCounter } from "./stopping/iteration_counter.ts";
import { ProgressMonitor } from "./stopping/progress_monitor.ts";
import { StoppingRule } from "./stopping/stopping_rule.ts";
import { CertificateSearch } from "./verdicts/certificate_search.ts";

/** A gap is wide while it is at least this share of the objective. */
const WIDE_GAP = 1e-3;

/** What a run that ended with no verdict has to show: its best iterate, in the user's variables. */
export interface Remainder extends Snapshot, Grade {
  readonly reason: StopReason;
  /** Whether it meets some row only because that row's terms are so large. */
  readonly reliesOnRounding: boolean;
  /** Whether it meets its standard only if the optimum is zero. */
  readonly isTakenForZero: boolean;
}

export class Run implements Supervisor {
  readonly path: CentralPath;
  /** The iterate in the user's variables. */
  readonly original: Iterate;
  /** Certificates are sought in the user's own data, and so only by the first run. */
  readonly search: CertificateSearch | undefined;
  private readonly reader: FigureReader;
  private readonly test: OptimalityTest;
  private readonly stopping: StoppingRule;
  private readonly monitor: ProgressMonitor;
  private goals = new GoalChoice();
  /** The last slacks and multipliers at which the gap was still wide, in the user's variables. */
  private readonly midway: { s: Float64Array; z: Float64Array };
  private lastX: Float64Array | undefined;
  private figures!: Figures;
  private certified: Verdict | undefined;
  private pausesAtJam = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(
    program: Program,
    readonly counter: IterationCounter,
    budget: Budget,
    first?: Run,
    readonly reposed?: ReposedProgram,
  ) {
    const { settings } = counter;
    const path = new CentralPath(program, settings.refinement, budget);
    this.path = path;
    this.original = reposed?.original ?? path.at;
    this.reader = first?.reader ?? new FigureReader(path.at);
    path.start();
    this.test = new OptimalityTest(path.at, this.original, settings, first?.test);
    this.stopping = new StoppingRule(path, this.test, settings);
    this.midway = { s: zeros(path.at.s.length), z: zeros(path.at.s.length) };
    this.monitor = new ProgressMonitor(path);
    this.search = first
      ? undefined
      : new CertificateSearch(path, this.reader, counter, this.monitor);
  }

  /** Whether the domain keeps cutting the steps short. */
  get isJammed(): boolean {
    return this.pausesAtJam && this.monitor.isJammed && !this.counter.stop;
  }

  /** Iterates until there is a verdict or no more to gain, or if so asked, until it is jammed. */
  follow(pausesAtJam: boolean = false): Verdict | undefined {
    this.pausesAtJam = pausesAtJam;
    followCentralPath(this.path, this);
    return this.stopping.isOptimal ? this.optimum() : this.certified;
  }

  /** Moves to another iterate, or with none to where the path was, to follow it from there. */
  resume(from?: Snapshot): void {
    this.path.moveTo(from ?? this.path.at);
    this.monitor.forgetSteps();
    this.goals = new GoalChoice();
  }

  judge(): boolean {
    this.monitor.observe();
    this.readFigures();
    this.keepIfMidway();
    this.counter.report(this.figures, "main");
    this.stopping.assess(this.figures);
    return this.stopping.isOptimal || this.counter.stop !== undefined;
  }

  recover(): StepGoal | "stop" {
    const { search, monitor, stopping } = this;
    if (this.isJammed) return "stop";
    this.certified = search && seekVerdict(search, monitor, stopping);
    const isStalled = monitor.isStalled || stopping.isStalled ||
      (this.counter.shouldYield && !monitor.isGaining && !stopping.hasComeClose);
    if (this.certified || isStalled || !this.counter.allowsStep()) return "stop";
    return this.goals.choose(stopping.goal, this.figures);
  }

  /** Moves to the best iterate, once it, the last and the closest have been before the judge. */
  remainder(): Remainder {
    const { stopping } = this;
    const { best } = stopping;
    const reason = this.stopReason();
    this.lastX = copyOf(this.original.point.x);
    for (const iterate of [this.path.at, stopping.closest, best]) {
      if (!iterate) continue;
      this.path.moveTo(iterate);
      this.readFigures();
      stopping.grade(this.figures);
    }
    const reliesOnRounding = best.meets !== undefined && this.test.reliesOnRounding();
    const isTakenForZero = best.meets !== undefined && this.test.takesForZero(best.meets);
    // An objective that was still falling has not been shown to end at zero.
    const isCutShort = isTakenForZero && best.meets === FINAL && stopping.isShrinking &&
      reason === "iteration limit";
    const meets = isCutShort ? undefined : best.meets;
    const { error } = best;
    return { ...this.snapshot(), reason, meets, error, reliesOnRounding, isTakenForZero };
  }

  /**
   * Where to pose the problem again, once `remainder` has run: at the best x if that came close, or
   * else the last. The slacks and multipliers are those of midway, since the cones' scaling at the
   * end of a path that went astray would put the true optimum out of reach.
   */
  pointOfDeparture(): { x: Float64Array; s: Float64Array; z: Float64Array } {
    const { original, midway } = this;
    return { x: this.hasComeClose ? copyOf(original.point.x) : this.lastX!, ...midway };
  }

  private snapshot(): Snapshot {
    const { point, s } = this.original;
    return { point: point.copy(), s: copyOf(s), figures: this.figures };
  }

  get hasRunAway(): boolean {
    return this.monitor.hasRunAway;
  }

  get hasComeClose(): boolean {
    return this.stopping.hasComeClose;
  }

  /** Whether the multipliers are running off along what may be a certificate. */
  get looksInfeasible(): boolean {
    return this.monitor.looksInfeasible;
  }

  private optimum(): Verdict {
    const { point, s } = this.original;
    return { point, s, figures: this.figures, ending: { status: "optimal", edges: [] } };
  }

  private keepIfMidway(): void {
    const { gap, primalObjective } = this.figures;
    if (this.path.attempts > 0 && !(gap >= WIDE_GAP * Math.abs(primalObjective))) return;
    this.midway.s.set(this.original.s);
    this.midway.z.set(this.original.point.z);
  }

  private readFigures(): void {
    this.reposed?.restore(this.path.at);
    this.figures = this.reader.read(this.original, this.path.at);
  }

  private stopReason(): StopReason {
    const { monitor, counter } = this;
    if (counter.stop === "halted") return "halted";
    if (monitor.hasRunAway && !this.stopping.hasComeClose) return "diverging";
    if (counter.stop && monitor.isGaining && !this.stopping.isStalled) return counter.stop;
    return this.path.searched?.lineSearch.metDomainEdge ? "domain edge" : "stalled";
  }
}
