import { assign, copyOf } from "../../linalg/mod.ts";
import type { FigureReader } from "../iterate/figures.ts";
import { Iterate } from "../iterate/iterate.ts";
import { FeasibilityTest } from "../judge/mod.ts";
import type { Ending, Verdict } from "../standard_form/outcome.ts";
import type { CentralPath } from "../step/central_path.ts";
import type { IterationCounter } from "../stopping/iteration_counter.ts";
import type { ProgressMonitor } from "../stopping/progress_monitor.ts";
import { type Certificate, findCertificate, findConflictOfBounds } from "./infeasibility.ts";
import { type Feasibility, settleFeasibility } from "./phase_one.ts";
import { findRay, searchForRay } from "./unboundedness.ts";
import { LARGEST_OPERATOR, NEAR } from "./thresholds.ts";

/** Seeks certificates for "infeasible" and "unbounded". Each costly search runs at most once. */
export class CertificateSearch {
  private feasibility: Feasibility | undefined;
  private hasSettled = false;
  private hasPropagated = false;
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

  /** Tries the iterate's own multipliers as a certificate against the linear constraints. */
  tryMultipliers(): Verdict | undefined {
    const ofBounds = this.tryBounds();
    if (ofBounds) return ofBounds;
    const certificate = findCertificate(this.path.at, this.path, false);
    if (!certificate) return undefined;
    // These multipliers weigh every row that does no harm. Phase one leaves the bystanders out.
    const { inequalities, equalities } = certificate.conflict;
    const mayHaveBystanders = inequalities.length + equalities.length > 2;
    return (mayHaveBystanders ? this.phaseOne() : undefined) ?? this.infeasible(certificate);
  }

  /** Solves for a certificate of infeasibility, or for a feasible point. */
  phaseOne(): Verdict | undefined {
    if (this.hasSettled) return undefined;
    const ofBounds = this.tryBounds();
    if (ofBounds) return ofBounds;
    this.hasSettled = true;
    this.feasibility = this.settle();
    return this.feasibility?.feasible === false
      ? this.infeasible(this.feasibility.certificate)
      : undefined;
  }

  /** Tries the last step, x itself and Newton's step for the dual residual as rays. */
  tryDirections(): Verdict | undefined {
    const { path } = this;
    const { at } = path;
    if (!this.ray && (path.hasUsableFactors || path.factor())) {
      const newtonStep = at.point.blank();
      assign(at.residual.x, newtonStep.x, -1);
      path.newton.kkt.solve(newtonStep);
      for (const candidate of [path.direction.step.x, at.point.x, newtonStep.x]) {
        this.ray ??= findRay(at, this.firstUnits, candidate, path);
      }
      if (!at.program.functions.recession()) path.moveTo(at);
    }
    return this.unbounded();
  }

  solveForRay(): Verdict | undefined {
    const { at } = this.path;
    if (!this.ray && !this.hasSearched && canWriteOut(at) && at.evaluate()) {
      this.hasSearched = true;
      this.counter.beginSearch();
      this.ray = searchForRay(at, this.firstUnits, this.counter);
      this.path.moveTo(at);
    }
    return this.unbounded();
  }

  private tryBounds(): Verdict | undefined {
    if (this.hasPropagated) return undefined;
    this.hasPropagated = true;
    const certificate = findConflictOfBounds(this.path.at);
    return certificate && this.infeasible(certificate);
  }

  /** A ray is half of the proof, and a feasible point the other. */
  private unbounded(): Verdict | undefined {
    if (!this.ray) return undefined;
    const infeasible = this.phaseOne();
    if (!this.feasibility?.feasible) return infeasible;
    const probe = this.probe();
    probe.point.all.fill(0);
    probe.point.x.set(this.feasibility.x);
    probe.s.fill(0);
    probe.evaluate();
    probe.measure();
    for (let i = 0; i < probe.s.length; i++) {
      const slack = -probe.residual.z[i];
      probe.s[i] = i < probe.cone.orthant.size ? Math.max(0, slack) : slack;
    }
    return this.verdictAt(probe, { status: "unbounded", ray: this.ray });
  }

  private infeasible({ point, conflict }: Certificate): Verdict {
    const probe = this.probe();
    probe.point.all.set(point.all);
    probe.s.fill(0);
    // A linear certificate holds at any x, and its own may lie outside the domain.
    if (conflict.nonlinear.length === 0) probe.point.x.set(probe.program.x0);
    return this.verdictAt(probe, { status: "infeasible", conflict });
  }

  private settle(): Feasibility | undefined {
    const { at } = this.path;
    const probe = this.probe();
    probe.units.of.all.set(at.units.of.all);
    let found: Feasibility | undefined;
    const x = this.monitor.feasible;
    if (x) {
      probe.point.x.set(x);
      const test = new FeasibilityTest(probe, true);
      if (probe.evaluate() && test.holdsStrictly(this.counter.settings.feastol)) {
        found = { feasible: true, x };
      }
    }
    if (!found && canWriteOut(at)) {
      this.counter.beginSearch();
      found = settleFeasibility(probe, this.pointToStartFrom(), this.counter);
    }
    this.path.moveTo(at);
    return found;
  }

  /** The iterate has usually made headway on the constraints, unless it has run away. */
  private pointToStartFrom(): Float64Array {
    const { point: { x }, program: { x0 } } = this.path.at;
    const isNear = x.every((value, j) =>
      Math.abs(value) < NEAR * Math.max(this.firstUnits[j], Math.abs(x0[j]))
    );
    return copyOf(isNear ? x : x0);
  }

  private probe(): Iterate {
    return this.spare ??= new Iterate(this.path.at.program, this.path.at.budget);
  }

  private verdictAt(probe: Iterate, ending: Ending): Verdict {
    probe.evaluate();
    probe.measure();
    return { ending, point: probe.point, s: probe.s, figures: this.reader.read(probe) };
  }
}

function canWriteOut({ point, program: { functions, G, A } }: Iterate): boolean {
  const maps = [G, A, functions.jacobian, functions.hessian.S];
  const hasOperator = maps.some((M) => typeof M === "function");
  return !hasOperator || point.x.length * point.all.length <= LARGEST_OPERATOR;
}
