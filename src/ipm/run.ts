// One run of the method on one program: the main loop, under the stopping test and the recovery.

import type { Budget } from "../support/mod.ts";
import { FigureReader } from "./iterate/figures.ts";
import { followCentralPath, type Supervisor } from "./main_loop.ts";
import { hasNegativeCurvature, suspectFunctions } from "./recovery/diagnosis.ts";
import { Recovery } from "./recovery/recovery.ts";
import type { Ending, Figures, Snapshot, StopReason, Verdict } from "./standard_form/outcome.ts";
import type { Program } from "./standard_form/program.ts";
import { CentralPath } from "./step/central_path.ts";
import type { StepGoal } from "./step/step_rule.ts";
import { BestIterate } from "./stopping/best_iterate.ts";
import type { IterationCounter } from "./stopping/iteration_counter.ts";
import { OptimalityTest } from "./stopping/optimality.ts";
import { ProgressMonitor } from "./stopping/progress_monitor.ts";
import { CertificateSearch } from "./verdicts/certificate_search.ts";

export class Run implements Supervisor {
  readonly path: CentralPath;
  private readonly reader: FigureReader;
  private readonly test: OptimalityTest;
  private readonly best: BestIterate;
  private readonly monitor: ProgressMonitor;
  private readonly recovery: Recovery;
  private figures!: Figures;
  private certified: Verdict | undefined;
  private pausesAtJam = false;
  private isPaused = false;

  /** The functions must have been evaluated and differentiated at x0. */
  constructor(program: Program, private readonly counter: IterationCounter, budget: Budget) {
    const path = new CentralPath(program, counter.settings.refinement, budget);
    this.path = path;
    this.reader = new FigureReader(path.at);
    this.test = new OptimalityTest(path, counter.settings);
    this.best = new BestIterate(path.at.point, counter.settings.aim);
    path.start();
    this.monitor = new ProgressMonitor(path);
    const search = new CertificateSearch(path, this.reader, counter, this.monitor);
    this.recovery = new Recovery(path, this.monitor, search, counter);
  }

  /** Iterates to the end. */
  finish(): Verdict {
    this.pausesAtJam = false;
    followCentralPath(this.path, this);
    return this.conclude();
  }

  /** Iterates to the end, unless the domain keeps cutting the steps short. */
  finishUnlessJammed(): Verdict | undefined {
    this.pausesAtJam = true;
    followCentralPath(this.path, this);
    return this.isPaused ? undefined : this.conclude();
  }

  /** Finishes from another iterate, or with none from where the path was. */
  finishFrom(from?: Snapshot): Verdict {
    this.path.moveTo(from ?? this.path.at);
    this.recovery.forgetSteps();
    return this.finish();
  }

  judge(): boolean {
    const { path, best, counter } = this;
    this.monitor.observe();
    this.figures = this.reader.read(path.at);
    counter.report(this.figures, "main");
    best.consider(path.at, this.figures, this.test.assess(this.figures));
    return best.isFinal || counter.stop !== undefined;
  }

  recover(): StepGoal | "stop" {
    const { best, monitor, recovery } = this;
    this.isPaused = this.pausesAtJam && monitor.isJammed && !best.isOptimal;
    if (this.isPaused) return "stop";
    recovery.restartIfStalled();
    if (!best.isOptimal) this.certified = recovery.seekVerdict();
    if (this.certified || monitor.isStalled || !this.counter.allowsStep()) return "stop";
    return recovery.chooseGoal(this.test.goal, this.figures);
  }

  private conclude(): Verdict {
    const { best } = this;
    if (best.isOptimal) this.certified = this.recovery.challengeOptimum();
    return this.certified ??
      { ending: this.explain(), point: best.point, s: best.s, figures: best.figures };
  }

  private explain(): Ending {
    const { at, newton, direction } = this.path;
    const { kind } = at.program.functions;
    // A stationary point of a function that is not convex need not be a minimum.
    const mayBeSaddle = kind === "quadratic" ||
      (kind === "general" && (newton.kkt.sawWrongInertia || this.counter.iterations <= 1));
    if (mayBeSaddle && hasNegativeCurvature(at, direction.step.x)) {
      return { status: "unknown", reason: "not convex", suspicion: { kind: "curvature" } };
    }
    if (this.best.isOptimal) return { status: "optimal", edges: [] };
    const reason = this.stopReason();
    const suspicion = reason === "halted" ? undefined : suspectFunctions(at);
    return { status: "unknown", reason, suspicion };
  }

  private stopReason(): StopReason {
    const { monitor, counter } = this;
    if (counter.stop === "halted") return "halted";
    if (monitor.hasRunAway) return "diverging";
    if (counter.stop && !monitor.isStalled) return counter.stop;
    return this.path.searched?.lineSearch.metDomainEdge ? "domain edge" : "stalled";
  }
}
