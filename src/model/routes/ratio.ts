// The route for an objective that is a ratio. The homogenized program has the same optimal value,
// but it also has points that stand for none of the model's, so its verdict is checked against the
// model.

import { clip, type Ending, type Outcome, plainBounds, type Settings } from "../../ipm/mod.ts";
import { maxAbs, zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { ConicForm } from "../lowering/conic_form.ts";
import { AFFINE, CONCAVE } from "../lowering/convex/symbol_info.ts";
import { dehomogenized, homogenized, linearFunction } from "../lowering/homogenized.ts";
import type { Lowering } from "../lowering/lower.ts";
import { type Attempt, solveProgram } from "./attempt.ts";

/** An optimum this many times as far out as the data and a feasible point is only a limit. */
const FAR_OUT = 1e6;
/** By custom, a bound this large stands for none. */
const NO_BOUND = 1e19;
/** The ratio at the answer must be the optimal value to this many `reltol`, or at zero `abstol`. */
const AGREEMENT = 10;
/** The digits of x that the division by t leaves alone. */
const KEPT_DIGITS = 15;

const NO_VERDICT: Ending = { status: "unknown", reason: "stalled" };

export function solveRatio(lowering: Lowering, given: Settings, budget: Budget): Attempt {
  const { syntax, lowered, instance: { unknowns } } = lowering;
  const { divisor, curvature, valueAt } = lowered.ratio!;
  const settings = { ...given, start: undefined };
  const conic = new ConicForm(lowered.program, lowered.terms(), budget);
  const { program } = conic;
  const ratioAt = ({ point }: Outcome): number => valueAt(lowered.valuesOfSymbols(point.x));

  // A feasible point, or the conflict. With t = 0 the homogenized program may hide that.
  const reserved = budget.memory;
  const anyPoint = { ...program, functions: linearFunction(zeros(program.x0.length), budget) };
  const first = conic.restore(solveProgram(syntax, anyPoint, settings, budget, 0));
  const feasible = { ...first, figures: { ...first.figures, primalObjective: ratioAt(first) } };
  if (first.ending.status !== "optimal") return { lowering, outcome: feasible };
  budget.memory = reserved;

  const found = solveProgram(
    syntax,
    homogenized(program, divisor, budget),
    settings,
    budget,
    first.iterations,
  );
  const { ending, iterations, figures: { primalObjective: value } } = found;
  function atFeasiblePoint(ending: Ending, message?: string): Attempt {
    return { lowering, outcome: { ...feasible, ending, iterations }, message };
  }
  const hasWrongSign = (): Attempt =>
    atFeasiblePoint(
      NO_VERDICT,
      "No verdict: the ratio's best value seems to lie on the wrong side of zero, where the problem is convex only if the divisor is affine",
    );

  if (ending.status === "infeasible") {
    return atFeasiblePoint(
      NO_VERDICT,
      "No verdict: the ratio's divisor is zero wherever the constraints hold",
    );
  }
  if (ending.status === "unbounded") {
    if (curvature === CONCAVE) return hasWrongSign();
    const ray = ending.ray.slice(0, lowered.program.x0.length);
    if (ending.ray.at(-1)! <= 0) return atFeasiblePoint({ ...ending, ray });
    const message = "The objective improves without limit as the ratio's divisor goes to zero";
    return atFeasiblePoint({ ...ending, ray: ray.fill(0) }, message);
  }

  const inCones = dehomogenized(found);
  const { x } = inCones.point;
  if (!x.every(Number.isFinite) && ending.status === "unknown") {
    return atFeasiblePoint({ ...ending, nearlyOptimal: undefined });
  }
  for (let j = 0; j < x.length; j++) x[j] = Number(x[j].toPrecision(KEPT_DIGITS));
  clip(x, plainBounds(program));
  const outcome = conic.restore(inCones);
  if (ending.status === "unknown") {
    const figures = { ...outcome.figures, primalObjective: ratioAt(outcome) };
    return {
      lowering,
      outcome: { ...outcome, figures, ending: { ...ending, nearlyOptimal: undefined } },
    };
  }

  const sides = [program.h, program.b].map((side) =>
    maxAbs(side.filter((u) => Math.abs(u) < NO_BOUND))
  );
  const scale = Math.max(1, maxAbs(first.point.x.subarray(0, unknowns)), ...sides);
  const isAttained = x.subarray(0, unknowns).every((entry) => Math.abs(entry) <= FAR_OUT * scale);
  const tolerance = AGREEMENT * Math.max(settings.reltol * Math.abs(value), settings.abstol);
  if (isAttained && Math.abs(ratioAt(outcome) - value) <= tolerance) {
    return { lowering, outcome, slopesOfTerms: () => conic.slopesOfTerms(inCones) };
  }
  const limit = Number((syntax.sense * value).toPrecision(6));
  const isLimit = curvature === AFFINE ||
    !isAttained && Math.abs(ratioAt(outcome) - value) <= tolerance;
  if (!isLimit) return hasWrongSign();
  return atFeasiblePoint(
    NO_VERDICT,
    `No verdict: the ratio tends to ${limit}, but only as variables grow without limit`,
  );
}
