// Settles whether a program is feasible, by running the same method on its relaxations.

import { copyOf, maxAbs } from "../../linalg/mod.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import { FigureReader } from "../iterate/figures.ts";
import { type Certificate, findCertificate } from "./infeasibility.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { missesRow, primalExcess } from "../stopping/optimality.ts";
import { followCentralPath } from "../main_loop.ts";
import { ROUNDING } from "../tolerances.ts";
import { CentralPath } from "../step/central_path.ts";
import { hasExactModel, type Program } from "../standard_form/program.ts";
import { relaxLinear, relaxNonlinear } from "./relaxation.ts";

export type Feasibility =
  | { readonly feasible: true; readonly x: Float64Array; readonly s: Float64Array }
  | { readonly feasible: false; readonly certificate: Certificate };

/** A relaxation is given up after this many iterations in a row that do not halve its error. */
const PATIENCE = 10;
/** A row is far out when its terms are this many times its unit. */
const FAR = 1e3;
/** An error below this has nothing left to gain. */
const EXHAUSTED = 1e-20;
/** Multipliers are tried as a certificate once the gap is below this share of the optimum t. */
const TRIAL_GAP = 0.01;
/** The search ends at these shares, with a certificate that is clear-cut and with any other. */
const CLEAR_CUT_GAP = 2e-4;
const LAST_GAP = 1e-12;
/** The relaxation's x is settled when Newton's decrement is below this share of t. */
const SETTLED_DECREMENT = 1e-6;
/** A feasible point meets the rows to this share of `feastol`. */
const WELL_WITHIN = 0.01;

/**
 * Follows the central path of a relaxation until `conclude` has an answer. Undefined when the path
 * or the iterations run out first.
 */
export function followRelaxation<Answer>(
  program: Program,
  { budget }: Iterate,
  counter: IterationCounter,
  conclude: (path: CentralPath) => Answer | undefined,
): Answer | undefined {
  const reserved = budget.memory;
  const path = new CentralPath(program, undefined, budget);
  const reader = new FigureReader(path.at);
  let answer: Answer | undefined;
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
      answer = conclude(path);
      return answer !== undefined;
    },
    recover: () => error < EXHAUSTED || !counter.allowsStep() ? "stop" : "gap",
  });
  budget.memory = reserved;
  return answer;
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
  const { program: { functions, h, b }, point } = probe;

  /**
   * `examine` brings the probe to the relaxation's iterate, and gives the curvature that a
   * certificate may use.
   */
  function settle(
    relaxation: Program,
    examine: (path: CentralPath) => Float64Array | "none" | "unsettled",
  ): Feasibility | undefined {
    let best: Certificate | undefined;
    const found = followRelaxation(
      relaxation,
      probe,
      counter,
      (path): Feasibility | null | undefined => {
        const { gap, program: { functions: { objective: t } } } = path.at;
        adopt(probe, path.at);
        const curvature = examine(path);
        if (curvature === "unsettled" || !(gap < TRIAL_GAP * t)) {
          return feasiblePoint(probe, counter.settings.feastol);
        }
        best = findCertificate(probe, path, curvature === "none" ? undefined : curvature) ?? best;
        // The multipliers of bystanders fade with the gap.
        return best && gap < (best.isClearCut ? CLEAR_CUT_GAP : LAST_GAP) * t ? null : undefined;
      },
    );
    return best ? { feasible: false, certificate: best } : found ?? undefined;
  }

  if (h.length + b.length > 0) {
    const linear = settle(relaxLinear(probe), () => {
      point.znl.fill(0);
      probe.measure();
      probe.residual.znl.fill(0);
      return "none";
    });
    if (linear?.feasible === false || hasExactModel(functions)) return linear;
    if (linear && point.znl.length === 0 && functions.evaluate(linear.x)) return linear;
  }
  point.x.set(start);
  if (!probe.evaluate()) return undefined;
  probe.units.estimate();
  return settle(relaxNonlinear(probe, start), (path) => {
    point.znl.set(path.at.point.znl);
    probe.units.follow();
    probe.s.set(functions.values.map((value) => Math.max(0, -value)));
    probe.measure();
    // Newton's decrement sees descent along directions that the diagonal of the Hessian hides.
    const isSettled = path.newton.isFactored && !path.searched?.damping?.weight &&
      path.decrement() <= SETTLED_DECREMENT * path.at.program.functions.objective;
    return isSettled ? functions.hessian.diagonal() : "unsettled";
  });
}

/** Copies the relaxation's iterate without t and its bound. */
function adopt({ point, s }: Iterate, relaxation: Iterate): void {
  point.x.set(relaxation.point.x.subarray(0, -1));
  point.y.set(relaxation.point.y);
  point.zl.set(relaxation.point.zl.subarray(1));
  s.set(relaxation.s.subarray(relaxation.point.znl.length + 1), point.znl.length);
}

/**
 * The iterate as a feasible point, if its residuals are well within the tolerance. Far out that
 * tolerance can hide a true violation, so there a row must hold with room to spare.
 */
export function feasiblePoint(probe: Iterate, feastol: number): Feasibility | undefined {
  const { point, s, residual, units, cone } = probe;
  const terms = point.blank();
  const holds = primalExcess(probe, terms, WELL_WITHIN * feastol) <= 1 &&
    maxAbs(point.x) < Infinity &&
    !missesRow(probe) &&
    terms.all.every((size, i) => {
      const row = i - point.x.length - point.y.length;
      return size <= FAR * units.of.all[i] ||
        (row < cone.orthant.size && s[row] > Math.abs(residual.all[i]) + ROUNDING * size);
    });
  return holds ? { feasible: true, x: copyOf(point.x), s: copyOf(s) } : undefined;
}
