// The outer loop: follow the central path until an iterate is optimal, and when the path goes wrong,
// find out why.

import type { Budget } from "../support/mod.ts";
import { IterationCounter } from "./counter.ts";
import { Gauge } from "./figures.ts";
import { OptimalityTest } from "./optimality.ts";
import type { Ending, Outcome, Settings, Snapshot, StopReason } from "./outcome.ts";
import { CentralPath } from "./path.ts";
import type { Program } from "./program.ts";
import { BestIterate } from "./record.ts";
import { hasNegativeCurvature, suspectFunctions } from "./suspicion.ts";
import { Inquiry, type Verdict } from "./verdicts.ts";
import { Watch } from "./watch.ts";

/** Solves a program whose functions have been evaluated and differentiated at x0. */
export function optimize(program: Program, settings: Settings, budget: Budget): Outcome {
  const counter = new IterationCounter(settings), path = new CentralPath(program, settings.refinement, budget);
  const gauge = new Gauge(path.at), best = new BestIterate(path.at.point), inquiry = new Inquiry(gauge, counter);
  const test = new OptimalityTest(path, settings);
  path.start();
  const watch = new Watch(path);

  let verdict: Verdict | undefined;
  for (;;) {
    const figures = gauge.read(path.at);
    counter.report(figures, "main");
    best.consider(path.at, figures, test.assess(figures));
    if (best.isFinal || counter.stop) break;
    if (!best.isOptimal && (verdict = seekVerdict(path, watch, inquiry))) break;
    if (watch.isStalled || !counter.allowsStep()) break;
    watch.observe(path.advance());
  }
  const { point, s, figures }: Snapshot = verdict ?? best;
  const ending = verdict?.ending ?? explain(path, watch, best, counter);
  return { ending, point, s, figures, iterations: counter.iterations };
}

function seekVerdict(path: CentralPath, watch: Watch, inquiry: Inquiry): Verdict | undefined {
  const { isStalled, isRunningAway } = watch;
  return (isRunningAway || (isStalled && watch.hasRunAway) ? inquiry.unboundedness(path, isStalled) : undefined) ??
    (isStalled || watch.doubtsFeasibility ? inquiry.infeasibility(path) : undefined) ??
    (isStalled ? inquiry.unboundedness(path, true) : undefined);
}

function explain(path: CentralPath, watch: Watch, best: BestIterate, counter: IterationCounter): Ending {
  const { at, newton, direction, lineSearch } = path, { kind } = at.program.functions;
  // A stationary point of a function that is not convex need not be a minimum.
  const mayBeSaddle = kind === "quadratic" || (kind === "general" && (newton.kkt.sawWrongInertia || counter.iterations <= 1));
  if (mayBeSaddle && hasNegativeCurvature(at, direction.step.x)) {
    return { status: "unknown", reason: "not convex", suspicion: { kind: "curvature" } };
  }
  if (best.isOptimal) return { status: "optimal" };
  if (counter.stop === "halted") return { status: "unknown", reason: "halted", suspicion: undefined };
  const trouble: StopReason | undefined = watch.hasRunAway ? "diverging" : lineSearch?.metDomainEdge ? "domain edge" : undefined;
  const reason = counter.stop && !watch.isStalled && !watch.hasRunAway ? counter.stop : trouble ?? "stalled";
  return { status: "unknown", reason, suspicion: suspectFunctions(at) };
}
