// Settles whether a program is feasible, by running the same method on its relaxations.

import { copyOf, dot, maxAbs } from "../linalg/mod.ts";
import type { IterationCounter } from "./counter.ts";
import { Gauge } from "./figures.ts";
import { type Certificate, findCertificate } from "./infeasibility.ts";
import type { Iterate } from "./iterate.ts";
import { primalExcess } from "./optimality.ts";
import { CentralPath } from "./path.ts";
import { hasExactModel, type Program } from "./program.ts";
import { relaxLinear, relaxNonlinear } from "./relaxation.ts";

export type Feasibility =
  | { readonly feasible: true; readonly x: Float64Array; readonly s: Float64Array }
  | { readonly feasible: false; readonly certificate: Certificate };

/** A relaxation is given up after this many iterations in a row that do not halve its error. */
const PATIENCE = 10;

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
  const reserved = budget.memory,
    path = new CentralPath(program, undefined, budget),
    gauge = new Gauge(path.at);
  let answer: Answer | undefined;
  path.start();
  for (let least = Infinity, waited = 0; waited < PATIENCE; waited++) {
    const figures = gauge.read(path.at);
    counter.report(figures, "feasibility");
    if ((answer = conclude(path)) !== undefined) break;
    const error = Math.max(figures.gap, figures.primalInfeasibility, figures.dualInfeasibility);
    if (error < least / 2) least = error, waited = 0;
    if (error < 1e-20 || !counter.allowsStep() || !path.advance()) break;
  }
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
  const { program: { functions, h, b }, point } = probe,
    m = point.znl.length,
    { feastol } = counter.settings;
  if (h.length + b.length > 0) {
    const linear = followRelaxation(
      relaxLinear(probe),
      probe,
      counter,
      (path) => concludeLinear(probe, path, feastol),
    );
    if (linear?.feasible === false) return linear;
    if (linear && m === 0 && functions.evaluate(linear.x)) return linear;
    if (hasExactModel(functions)) return undefined;
  }
  point.x.set(start);
  if (!probe.evaluate()) return undefined;
  probe.units.estimate();
  return followRelaxation(
    relaxNonlinear(probe, start),
    probe,
    counter,
    (path) => concludeNonlinear(probe, path, feastol),
  );
}

function concludeLinear(
  probe: Iterate,
  path: CentralPath,
  feastol: number,
): Feasibility | undefined {
  const { at } = path;
  adopt(probe, at);
  probe.point.znl.fill(0);
  probe.measure();
  probe.residual.znl.fill(0);
  const certificate = isSettledAboveZero(at) ? findCertificate(probe, path) : undefined;
  return certificate ? { feasible: false, certificate } : feasiblePoint(probe, feastol);
}

function concludeNonlinear(
  probe: Iterate,
  path: CentralPath,
  feastol: number,
): Feasibility | undefined {
  const { at, newton } = path, { functions } = probe.program;
  adopt(probe, at);
  probe.point.znl.set(at.point.znl);
  probe.units.follow();
  functions.values.forEach((value, k) => probe.s[k] = Math.max(0, -value));
  probe.measure();
  if (!isSettledAboveZero(at) || !newton.isFactored) return feasiblePoint(probe, feastol);
  // Newton's decrement sees descent along directions that the diagonal of the Hessian hides.
  const step = at.point.blank();
  step.x.set(at.residual.x);
  newton.kkt.solve(step);
  if (
    path.searched?.damping?.weight ||
    Math.abs(dot(step.x, at.residual.x)) > 1e-6 * at.program.functions.objective
  ) return undefined;
  const certificate = findCertificate(probe, path, functions.hessian.diagonal());
  return certificate ? { feasible: false, certificate } : feasiblePoint(probe, feastol);
}

/** Copies the relaxation's iterate without t and its bound. */
function adopt({ point, s }: Iterate, relaxation: Iterate): void {
  point.x.set(relaxation.point.x.subarray(0, -1));
  point.y.set(relaxation.point.y);
  point.zl.set(relaxation.point.zl.subarray(1));
  s.set(relaxation.s.subarray(relaxation.point.znl.length + 1), point.znl.length);
}

function isSettledAboveZero({ gap, program }: Iterate): boolean {
  return gap < 0.01 * program.functions.objective;
}

/** The iterate as a feasible point, if its residuals are well within the tolerance. */
export function feasiblePoint(probe: Iterate, feastol: number): Feasibility | undefined {
  const { point, s } = probe;
  if (!(primalExcess(probe, point.blank(), 0.01 * feastol) <= 1 && maxAbs(point.x) < Infinity)) {
    return undefined;
  }
  return { feasible: true, x: copyOf(point.x), s: copyOf(s) };
}
