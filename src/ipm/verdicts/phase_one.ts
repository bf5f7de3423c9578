// Settles whether a program is feasible, by running the same method on its relaxations.

import { copyOf } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { FigureReader } from "../iterate/figures.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { FeasibilityTest } from "../judge/mod.ts";
import { followCentralPath } from "../main_loop.ts";
import { hasExactModel, type Program } from "../standard_form/program.ts";
import { CentralPath } from "../step/central_path.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import { type Certificate, findCertificate } from "./infeasibility.ts";
import { relaxLinear, relaxNonlinear } from "./relaxation.ts";
import { CLEAR_CUT_GAP, EXHAUSTED, LAST_GAP, PATIENCE, TRIAL_GAP } from "./thresholds.ts";

/** Either a point that is strictly feasible, or a certificate that there is none. */
export type Feasibility =
  | { readonly feasible: true; readonly x: Float64Array }
  | { readonly feasible: false; readonly certificate: Certificate };

/** Follows the central path of a relaxation until `isDone`, or until it gains no more. */
export function followRelaxation(
  program: Program,
  budget: Budget,
  counter: IterationCounter,
  isDone: (path: CentralPath) => boolean,
): void {
  const reserved = budget.memory;
  const path = new CentralPath(program, undefined, budget);
  const reader = new FigureReader(path.at);
  let error = Infinity;
  let least = Infinity;
  let waited = 0;
  path.start();
  followCentralPath(path, {
    judge(): boolean {
      if (path.stepLength === 0 || waited === PATIENCE) return true;
      const figures = reader.read(path.at);
      counter.report(figures, "feasibility");
      error = Math.max(figures.gap, figures.primalInfeasibility, figures.dualInfeasibility);
      if (error < least / 2) {
        least = error;
        waited = 0;
      }
      waited++;
      return isDone(path);
    },
    recover: () => error < EXHAUSTED || !counter.allowsSearchStep() ? "stop" : "gap",
  });
  budget.memory = reserved;
}

/**
 * The linear constraints go first and alone, which needs no point of the domain. `probe` is a spare
 * iterate of the program; `start` is in the domain. The functions are left at some other point.
 */
export function settleFeasibility(
  probe: Iterate,
  start: Float64Array,
  counter: IterationCounter,
): Feasibility | undefined {
  const { functions, h, b } = probe.program;
  if (h.length + b.length > 0) {
    const linear = settle(probe, relaxLinear(probe), false, counter);
    if (linear?.feasible === false || hasExactModel(functions)) return linear;
    if (linear && functions.values.length === 0 && functions.evaluate(linear.x)) return linear;
  }
  probe.point.x.set(start);
  if (!probe.evaluate()) return undefined;
  probe.units.estimate();
  return settle(probe, relaxNonlinear(probe, start), true, counter);
}

/** Minimizes the relaxation's t, which is positive at its optimum just when nothing is feasible. */
function settle(
  probe: Iterate,
  relaxation: Program,
  withFunctions: boolean,
  counter: IterationCounter,
): Feasibility | undefined {
  const test = new FeasibilityTest(probe, withFunctions);
  let found: Feasibility | undefined;
  followRelaxation(relaxation, probe.budget, counter, (path) => {
    const { gap } = path.at;
    const t = relaxation.functions.objective;
    adopt(probe, path.at, withFunctions);
    if (!(gap < TRIAL_GAP * t)) {
      if (!found && test.holdsStrictly(counter.settings.feastol)) {
        found = { feasible: true, x: copyOf(probe.point.x) };
      }
      return found?.feasible === true;
    }
    if (withFunctions && !path.factor()) return false;
    const certificate = findCertificate(probe, path, withFunctions);
    if (certificate) found = { feasible: false, certificate };
    // The multipliers of bystanders fade with the gap.
    return found?.feasible === false && found.certificate.isAtMinimum &&
      gap < (found.certificate.isClearCut ? CLEAR_CUT_GAP : LAST_GAP) * t;
  });
  return found;
}

/** Copies the relaxation's iterate without t and its bound. */
function adopt({ point, units }: Iterate, relaxation: Iterate, withFunctions: boolean): void {
  point.x.set(relaxation.point.x.subarray(0, -1));
  point.y.set(relaxation.point.y);
  point.znl.fill(0);
  point.znl.set(relaxation.point.znl);
  point.zl.set(relaxation.point.zl.subarray(1));
  if (withFunctions) units.follow();
}
