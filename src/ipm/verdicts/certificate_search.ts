import { addTimes, copyOf, zeros } from "../../linalg/mod.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import type { FigureReader } from "../iterate/figures.ts";
import { type Certificate, findCertificate } from "./infeasibility.ts";
import { Iterate } from "../iterate/iterate.ts";
import type { Ending, Verdict } from "../standard_form/outcome.ts";
import type { CentralPath } from "../step/central_path.ts";
import { type Feasibility, feasiblePoint, settleFeasibility } from "./phase_one.ts";
import { findRay, searchForRay } from "./unboundedness.ts";
import type { ProgressMonitor } from "../stopping/progress_monitor.ts";

/** Phase one writes operators out entry by entry, so it is tried only up to this many entries. */
const LARGEST_OPERATOR = 2e7;
/** A point is near while each variable is within so many times its first size. */
const NEAR = 300;

/** Seeks evidence for "infeasible" and "unbounded". Each costly search runs at most once. */
export class CertificateSearch {
  private feasibility: Feasibility | undefined;
  private hasSettled = false;
  private hasSearched = false;
  private spare: Iterate | undefined;
  private ray: Float64Array | undefined;

  /** The sizes of the variables before any of them ran away. */
  private readonly firstUnits: Float64Array;

  constructor(
    private readonly path: CentralPath,
    private readonly reader: FigureReader,
    private readonly counter: IterationCounter,
    private readonly monitor: ProgressMonitor,
  ) {
    this.firstUnits = copyOf(path.at.units.of.x);
  }

  /** Tries the iterate's own multipliers as evidence against the linear constraints. */
  linearInfeasibility(): Verdict | undefined {
    const certificate = findCertificate(this.path.at, this.path);
    if (!certificate) return undefined;
    // These multipliers weigh every row that does no harm. Phase one's optimum leaves the
    // bystanders out.
    const { inequalities, equalities } = certificate.conflict;
    const mayHaveBystanders = inequalities.length + equalities.length > 2;
    return (mayHaveBystanders ? this.infeasibility() : undefined) ??
      this.infeasible(certificate);
  }

  infeasibility(): Verdict | undefined {
    if (this.hasSettled) return undefined;
    this.hasSettled = true;
    const found = this.settle();
    this.feasibility = found;
    return found?.feasible === false ? this.infeasible(found.certificate) : undefined;
  }

  private infeasible({ point, conflict }: Certificate): Verdict {
    const { at } = this.path;
    const probe = this.probeFor(at);
    probe.point.all.set(point.all);
    probe.s.fill(0);
    // A linear certificate holds at any x, and its own may lie outside the domain.
    if (conflict.nonlinear.length === 0) probe.point.x.set(at.program.x0);
    return this.verdictAt(probe, { status: "infeasible", conflict });
  }

  /** Tries the last step and x itself as rays, and with `thorough` solves for one. */
  unboundedness(thorough: boolean): Verdict | undefined {
    const { at, direction, reversedNewtonStep } = this.path;
    const X = this.firstUnits;
    this.ray ??= findRay(at, X, direction.step.x) ?? findRay(at, X, at.point.x) ??
      (reversedNewtonStep && findRay(at, X, reversedNewtonStep.x.map((value) => -value)));
    if (!this.ray && thorough && !this.hasSearched && canWriteOut(at) && at.evaluate()) {
      this.hasSearched = true;
      this.ray = searchForRay(at, X, this.counter);
    }
    if (thorough || at.program.functions.kind === "general") this.path.moveTo(at);
    if (!this.ray) return undefined;
    const infeasible = this.infeasibility();
    if (infeasible || !this.feasibility?.feasible) return infeasible;
    const probe = this.probeFor(at);
    probe.point.all.fill(0).set(this.feasibility.x);
    probe.s.set(this.feasibility.s);
    const verdict = this.verdictAt(probe, { status: "unbounded", ray: this.ray });
    // A function that falls along the ray yet is not below zero, like exp(x), may never get there.
    const { values, jacobian } = at.program.functions;
    const slopes = zeros(values.length);
    addTimes(jacobian, this.ray, slopes, 1);
    const isNear = this.isNear(probe.point.x);
    if (values.every((value, k) => value < 0 || (isNear && slopes[k] >= 0))) return verdict;
    this.path.moveTo(at);
    this.feasibility = undefined;
    return undefined;
  }

  private isNear(x: Float64Array): boolean {
    const { x0 } = this.path.at.program;
    return x.every((value, j) =>
      Math.abs(value) < NEAR * Math.max(this.firstUnits[j], Math.abs(x0[j]))
    );
  }

  private settle(): Feasibility | undefined {
    const { at } = this.path;
    const { x } = at.point;
    const { x0 } = at.program;
    const probe = this.probeFor(at);
    probe.units.of.all.set(at.units.of.all);
    const { feasible } = this.monitor;
    let found: Feasibility | undefined;
    if (feasible) {
      probe.point.x.set(feasible.x);
      probe.s.set(feasible.s);
      if (probe.evaluate()) {
        probe.measure();
        found = feasiblePoint(probe, this.counter.settings.feastol);
      }
    }
    // The iterate has usually made headway on the constraints, unless it has run away.
    if (!found && canWriteOut(at)) {
      found = settleFeasibility(probe, copyOf(this.isNear(x) ? x : x0), this.counter);
    }
    this.path.moveTo(at);
    return found;
  }

  private probeFor({ program, budget }: Iterate): Iterate {
    return this.spare ??= new Iterate(program, budget);
  }

  private verdictAt(probe: Iterate, ending: Ending): Verdict {
    probe.evaluate();
    probe.measure();
    return { ending, point: probe.point, s: probe.s, figures: this.reader.read(probe) };
  }
}

function canWriteOut({ point, program: { functions, G, A } }: Iterate): boolean {
  const hasOperator = [G, A, functions.jacobian, functions.hessian.S].some((M) =>
    typeof M === "function"
  );
  return !hasOperator || point.x.length * point.all.length <= LARGEST_OPERATOR;
}
