// Runs of the same method on relaxations, which settle whether a program is feasible or has a ray.

import { copyOf } from "../../linalg/mod.ts";
import { findCertificate } from "../candidates/farkas.ts";
import { findRay } from "../candidates/rays.ts";
import { holdsStrictly } from "../check/mod.ts";
import { CentralPath } from "../path/central_path.ts";
import { Iterate } from "../path/iterate.ts";
import { Run } from "../path/run.ts";
import { Trend } from "../path/trend.ts";
import { startingNorms } from "../points/figures.ts";
import type { Verdict } from "../points/outcome.ts";
import { hasExactModel, type Program } from "../../program/mod.ts";
import { relaxLinear, relaxNonlinear } from "../reformulations/phase_one.ts";
import { rayProblem } from "../reformulations/ray_problem.ts";
import type { Reformulation } from "../reformulations/reformulation.ts";
import { infeasibleVerdict } from "./certified.ts";
import type { Record } from "./record.ts";
import type { Stage } from "./stage.ts";

/** A relaxation is given up after this many iterations in a row that do not halve its error. */
const PATIENCE = 10;
/** An error below this has nothing left to gain. */
const EXHAUSTED = 1e-20;
/** Multipliers are tried as a certificate once the gap is below this fraction of the optimum t. */
const TRIAL_GAP = 0.01;
/** The search ends at these fractions, with a certificate that is clear-cut and with any other. */
const CLEAR_CUT_GAP = 2e-4;
const LAST_GAP = 1e-12;
/** There is no ray once the gap is this fraction of a positive optimum. */
const SETTLED_GAP = 1e-3;
/** Iterates are tried as rays once they miss the conditions by less than this. */
const NEAR_RAY = 1e-2;

/** Either a point that is strictly feasible, or a certificate that there is none. */
export type Feasibility =
  | { readonly feasible: true; readonly x: Float64Array }
  | { readonly feasible: false; readonly verdict: Verdict };

/** The linear constraints go first and alone, which needs no point of the domain, as `start` is. */
export function settleFeasibility(stage: Stage, start: Float64Array): Feasibility | undefined {
  const { program, units, budget } = stage.path.at;
  const { functions, h, b } = program;
  const probe = new Iterate(program, budget);
  probe.units.of.all.set(units.of.all);
  if (h.length + b.length > 0) {
    const linear = settle(stage, probe, relaxLinear(probe), false);
    if (linear?.feasible === false || hasExactModel(functions)) return linear;
    if (linear && functions.constraints === 0 && probe.evaluation.evaluate(linear.x)) return linear;
  }
  probe.point.x.set(start);
  if (!probe.evaluate()) return undefined;
  probe.curvature.update(probe.evaluation, 1, stage.path.at.point.znl, 0);
  probe.units.estimate();
  return settle(stage, probe, relaxNonlinear(probe), true);
}

/** Minimizes the relaxation's t, which is positive at its optimum just when nothing is feasible. */
function settle(
  stage: Stage,
  probe: Iterate,
  relaxation: Reformulation,
  withFunctions: boolean,
): Feasibility | undefined {
  const { record, criteria } = stage;
  let found: Feasibility | undefined;
  follow(relaxation.program, record, (path) => {
    const { gap, evaluation: { objective: t } } = path.at;
    if (relaxation.restore(path.at, probe)) probe.units.follow();
    if (!(gap < TRIAL_GAP * t)) {
      if (!found && holdsStrictly(probe, criteria, withFunctions)) {
        found = { feasible: true, x: copyOf(probe.point.x) };
      }
      return found?.feasible === true;
    }
    if (withFunctions && !path.factor()) return false;
    const certificate = findCertificate(probe, path, withFunctions);
    // The probe moves on, so the certificate is written out at once.
    const verdict = certificate && infeasibleVerdict(stage, certificate.dual);
    if (!verdict) return false;
    found = { feasible: false, verdict };
    // The multipliers of bystanders fade with the gap.
    return certificate.isAtMinimum && gap < (certificate.isClearCut ? CLEAR_CUT_GAP : LAST_GAP) * t;
  });
  return found;
}

export function searchForRay(
  { path: { at }, criteria, record, spare }: Stage,
): Float64Array | undefined {
  const reserved = record.budget.memory;
  const relaxation = rayProblem(at, record.budget);
  let ray: Float64Array | undefined;
  follow(relaxation.program, record, (path) => {
    const { gap, evaluation: { objective: t } } = path.at;
    // A positive optimum of the relaxation means that there is no such ray.
    if (gap < SETTLED_GAP * t) return true;
    relaxation.restore(path.at, spare);
    if (t < NEAR_RAY && path.factor()) ray = findRay(at, criteria.X, spare.point.x, path);
    return ray !== undefined;
  });
  record.budget.memory = reserved;
  return ray;
}

/** Follows the central path of a relaxation until `isDone`, or until it gains no more. */
function follow(
  program: Program,
  { counter, budget }: Record,
  isDone: (path: CentralPath) => boolean,
): void {
  const reserved = budget.memory;
  const path = new CentralPath(program, undefined, budget);
  const norms = startingNorms(path.at);
  path.start();
  const run = new Run(path, counter, { phase: "feasibility", norms, gapTolerance: () => Infinity });
  run.staysNear = true;
  const trend = new Trend();
  for (let pause = run.follow(); pause !== counter.stop; pause = run.follow()) {
    if (pause !== "near") continue;
    const { gap, primalInfeasibility, dualInfeasibility } = run.figures;
    trend.record(Math.max(gap, primalInfeasibility, dualInfeasibility));
    if (path.stepLength === 0 || isDone(path)) break;
    // Once t is negative for sure, all that a feasible point lacks is its residuals.
    if (gap < -run.figures.primalObjective) run.goal = "residuals";
    if (trend.idleSteps >= PATIENCE || trend.least < EXHAUSTED) break;
  }
  budget.memory = reserved;
}
