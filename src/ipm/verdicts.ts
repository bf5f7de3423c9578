import { copyOf } from "../linalg/mod.ts";
import type { IterationCounter } from "./counter.ts";
import type { Gauge } from "./figures.ts";
import { findCertificate } from "./infeasibility.ts";
import { Iterate } from "./iterate.ts";
import type { Ending, Snapshot } from "./outcome.ts";
import type { CentralPath } from "./path.ts";
import { type Feasibility, settleFeasibility } from "./phase_one.ts";
import { findRay, searchForRay } from "./unboundedness.ts";

export interface Verdict extends Snapshot {
  readonly ending: Ending;
}

/** Phase one writes operators out entry by entry, so it is tried only up to this many entries. */
const LARGEST_OPERATOR = 2e7;

/** Seeks evidence for "infeasible" and "unbounded". Each costly search runs at most once. */
export class Inquiry {
  private feasibility: Feasibility | undefined;
  private hasSettled = false;
  private hasSearched = false;
  private spare: Iterate | undefined;
  private ray: Float64Array | undefined;

  constructor(private readonly gauge: Gauge, private readonly counter: IterationCounter) {}

  /** A feasible point, if one has been found. */
  get feasiblePoint(): Float64Array | undefined {
    return this.feasibility?.feasible ? this.feasibility.x : undefined;
  }

  infeasibility(path: CentralPath): Verdict | undefined {
    if (this.hasSettled) return undefined;
    const { at } = path, certificate = findCertificate(at, at.point);
    this.feasibility = certificate ? { feasible: false, certificate } : this.settle(at);
    this.hasSettled = true;
    if (this.feasibility?.feasible !== false) return undefined;
    const { point, conflict } = this.feasibility.certificate, probe = this.probeFor(at);
    probe.point.all.set(point.all);
    probe.s.fill(0);
    // A linear certificate holds at any x, and its own may lie outside the domain.
    if (conflict.nonlinear.length === 0) probe.point.x.set(at.program.x0);
    return this.verdictAt(probe, { status: "infeasible", conflict });
  }

  /** Tries the last step and x itself as rays, and with `thorough` solves for one. */
  unboundedness(path: CentralPath, thorough: boolean): Verdict | undefined {
    const { at, direction } = path, { x0 } = at.program;
    this.ray ??= findRay(at, x0, direction.step.x) ?? findRay(at, x0, at.point.x);
    if (!this.ray && thorough && !this.hasSearched && canWriteOut(at) && at.evaluate()) {
      this.hasSearched = true;
      this.ray = searchForRay(at, x0, this.counter);
    }
    at.evaluate();
    if (!this.ray) return undefined;
    const infeasible = this.infeasibility(path);
    if (infeasible || !this.feasibility?.feasible) return infeasible;
    const probe = this.probeFor(at);
    probe.point.all.fill(0).set(this.feasibility.x);
    probe.s.set(this.feasibility.s);
    return this.verdictAt(probe, { status: "unbounded", ray: this.ray });
  }

  private settle(at: Iterate): Feasibility | undefined {
    if (!canWriteOut(at)) return undefined;
    const probe = this.probeFor(at);
    probe.units.of.all.set(at.units.of.all);
    const feasibility = settleFeasibility(probe, copyOf(at.program.x0), this.counter);
    at.evaluate();
    return feasibility;
  }

  private probeFor({ program, budget }: Iterate): Iterate {
    return this.spare ??= new Iterate(program, budget);
  }

  private verdictAt(probe: Iterate, ending: Ending): Verdict {
    probe.evaluate();
    probe.measure();
    return { ending, point: probe.point, s: probe.s, figures: this.gauge.read(probe) };
  }
}

function canWriteOut({ point, program: { functions, G, A } }: Iterate): boolean {
  const hasOperator = [G, A, functions.jacobian, functions.hessian.S].some((M) => typeof M === "function");
  return !hasOperator || point.x.length * point.all.length <= LARGEST_OPERATOR;
}
