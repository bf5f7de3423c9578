import type { Budget } from "../support/mod.ts";
import { IterationCounter } from "./stopping/iteration_counter.ts";
import { areEdges, findEdges, withBounds, withoutBounds } from "./recovery/domain_edges.ts";
import type { Outcome, Settings, Snapshot, Verdict } from "./standard_form/outcome.ts";
import type { Program } from "./standard_form/program.ts";
import { Run } from "./run.ts";
import { conclude } from "./recovery/remedy.ts";

/** An edge holds x in place when its multiplier is above this share of `feastol`. */
const BINDING = 0.1;

/**
 * Solves a program whose functions have been evaluated and differentiated at x0, counting
 * iterations from `spent`.
 */
export function optimize(
  program: Program,
  settings: Settings,
  budget: Budget,
  spent: number = 0,
): Outcome {
  const counter = new IterationCounter(settings, spent);
  const run = new Run(program, counter, budget);
  // A custom KKT solver knows its rows, so none can be added.
  const found = run.follow(!program.kktsolver);
  const verdict = !found && run.isJammed
    ? solveWithEdgesAsBounds(run, program, counter, budget)
    : conclude(run, found);
  return {
    ending: verdict.ending,
    point: verdict.point,
    s: verdict.s,
    figures: verdict.figures,
    iterations: counter.iterations,
  };
}

/** Solves the program with the edges of its domain as bounds, then finishes without them. */
function solveWithEdgesAsBounds(
  run: Run,
  program: Program,
  counter: IterationCounter,
  budget: Budget,
): Verdict {
  const { functions, x0 } = program;
  const jammed = run.path.at.point.x;
  const edges = findEdges(program, jammed);
  if (edges.length === 0) {
    return finish(run);
  }
  functions.evaluate(x0);
  functions.differentiate();
  const boundedRun = new Run(withBounds(program, edges), counter, budget);
  const bounded = conclude(boundedRun, boundedRun.follow());
  const { ending } = bounded;
  const found = withoutBounds(bounded, edges.length);

  if (ending.status === "infeasible") {
    const { inequalities } = ending.conflict;
    const domain = inequalities.filter((i) => i < edges.length).map((i) => edges[i]);
    const conflict = {
      ...ending.conflict,
      domain,
      inequalities: inequalities.slice(domain.length).map((i) => i - edges.length),
    };
    if (areEdges(program, jammed, domain)) {
      return { ...found, ending: { status: "infeasible", conflict } };
    }
    return finish(run);
  }
  if (ending.status === "unbounded") return { ...found, ending };

  const finished = finish(run, found);
  if (ending.status !== "optimal" || finished.ending.status !== "unknown") return finished;
  // The gradient does not vanish at an optimum on the edge itself; the edge's multiplier balances
  // it.
  const binding = edges.filter((_, i) => bounded.point.zl[i] > BINDING * counter.settings.feastol);
  return areEdges(program, found.point.x, binding)
    ? { ...found, ending: { status: "optimal", edges: binding } }
    : finished;
}

function finish(run: Run, from?: Snapshot): Verdict {
  run.resume(from);
  return conclude(run, run.follow());
}
