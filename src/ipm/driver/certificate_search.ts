import { assign, copyOf } from "../../linalg/mod.ts";
import { type Certificate, findCertificate, findConflictOfBounds } from "../candidates/farkas.ts";
import { findRay } from "../candidates/rays.ts";
import { holdsStrictly } from "../check/mod.ts";
import type { Iterate } from "../path/iterate.ts";
import type { Verdict } from "../points/outcome.ts";
import { infeasibleVerdict, unboundedVerdict } from "./certified.ts";
import { type Feasibility, searchForRay, settleFeasibility } from "./relaxed_runs.ts";
import type { Stage } from "./stage.ts";

/** Phase one writes operators out entry by entry, so it is tried only up to this many entries. */
const LARGEST_OPERATOR = 2e7;
/** x has not run away while each variable is within so many times its first size. */
const NEAR = 300;

/** Seeks certificates for "infeasible" and "unbounded". Each costly search runs at most once. */
export class CertificateSearch {
  private feasibility: Feasibility | undefined;
  private hasSettled = false;
  private hasPropagated = false;
  private hasSearched = false;
  private ray: Float64Array | undefined;

  constructor(private readonly stage: Stage) {}

  /** Whether a point has been found that is strictly feasible. */
  get isFeasible(): boolean {
    return this.feasibility?.feasible === true;
  }

  /** Looks for a conflict that the bounds on the variables show by themselves. */
  tryBounds(): Verdict | undefined {
    if (this.hasPropagated) return undefined;
    this.hasPropagated = true;
    return this.infeasible(findConflictOfBounds(this.stage.path.at));
  }

  /** Tries the iterate's own multipliers as a certificate against the linear constraints. */
  tryMultipliers(): Verdict | undefined {
    const { path, criteria } = this.stage;
    const found = this.infeasible(findCertificate(path.at, path, false));
    if (found?.ending.status !== "infeasible" || !criteria.settings.shortenConflict) return found;
    // These multipliers weigh every row that does no harm. Phase one leaves the bystanders out.
    const { inequalities, equalities } = found.ending.conflict;
    return (inequalities.length + equalities.length > 2 ? this.solvePhaseOne() : undefined) ??
      found;
  }

  /** Solves for a certificate of infeasibility, or for a feasible point. */
  solvePhaseOne(): Verdict | undefined {
    if (this.hasSettled) return undefined;
    this.hasSettled = true;
    const found = this.settle();
    this.feasibility = found;
    return found?.feasible === false ? found.verdict : undefined;
  }

  /** Tries the last step, x itself and Newton's step for the dual residual as rays. */
  tryDirections(): Verdict | undefined {
    const { path, criteria } = this.stage;
    const { at } = path;
    if (!this.ray && (path.hasUsableFactors || path.factor())) {
      const newtonStep = at.point.blank();
      assign(at.residual.x, newtonStep.x, -1);
      path.newton.kkt.solve(newtonStep);
      for (const candidate of [path.direction.step.x, at.point.x, newtonStep.x]) {
        this.ray ??= findRay(at, criteria.X, candidate, path);
      }
    }
    return this.unbounded();
  }

  solveForRay(): Verdict | undefined {
    if (!this.ray && !this.hasSearched && canWriteOut(this.stage.path.at)) {
      this.hasSearched = true;
      this.ray = searchForRay(this.stage);
    }
    return this.unbounded();
  }

  /** A ray is half of the proof, and a feasible point the other. */
  private unbounded(): Verdict | undefined {
    if (!this.ray) return undefined;
    const infeasible = this.tryBounds() ?? this.solvePhaseOne();
    if (!this.feasibility?.feasible) return infeasible;
    return unboundedVerdict(this.stage, this.feasibility.x, this.ray);
  }

  private infeasible(certificate: Certificate | undefined): Verdict | undefined {
    return certificate && infeasibleVerdict(this.stage, certificate.dual);
  }

  private settle(): Feasibility | undefined {
    const { stage } = this;
    const { spare, criteria, path: { at }, run: { progress: { feasible: x } } } = stage;
    if (x) {
      spare.point.x.set(x);
      if (spare.evaluate() && holdsStrictly(spare, criteria, true)) return { feasible: true, x };
    }
    if (!canWriteOut(at)) return undefined;

    // The iterate has usually made headway on the constraints, unless it has run away.
    const { x0 } = at.program;
    const isNear = at.point.x.every((value, j) =>
      Math.abs(value) < NEAR * Math.max(criteria.X[j], Math.abs(x0[j]))
    );
    return settleFeasibility(stage, copyOf(isNear ? at.point.x : x0));
  }
}

function canWriteOut({ point, program: { G, A }, evaluation, curvature }: Iterate): boolean {
  const maps = [G, A, evaluation.jacobian, curvature.hessian.S];
  const hasOperator = maps.some((M) => typeof M === "function");
  return !hasOperator || point.x.length * point.all.length <= LARGEST_OPERATOR;
}
