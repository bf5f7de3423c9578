// Reads the solver's point for a geometric program, undoing the logarithms.

import type { Outcome } from "../../../ipm/mod.ts";
import { valueOf } from "../../algebra/tape.ts";
import type { Link } from "../../evaluation/instance.ts";
import { multiplierOf, slackOf, type Solution } from "../lowered.ts";
import type { GeometricProgram, Objective } from "./program.ts";
import { valueOfSignomial } from "./signomial.ts";

/** A constraint binds when log(larger side / smaller side) is below this: they agree to 0.01%. */
const BINDING_LOG_SLACK = 1e-4;

/** The slope of the user's objective in the solver's, which is the logarithm of the posynomial. */
export function objectiveSize({ sign, isLogarithm }: Objective, primalObjective: number): number {
  return isLogarithm ? 1 : Math.exp(sign * primalObjective);
}

export class GeometricSolution implements Solution {
  constructor(private readonly program: GeometricProgram, private readonly outcome: Outcome) {}

  unknown(k: number): number {
    const log = this.outcome.point.x[k];
    // exp(log b) need not be b, and may be on its wrong side.
    const roundoff = 4 * Number.EPSILON * (1 + Math.abs(log));
    const isOn = (bound: number): boolean => Math.abs(Math.log(bound) - log) <= roundoff;
    return this.program.plainBounds.get(k)?.map(valueOf).find(isOn) ?? Math.exp(log);
  }

  /**
   * The solver's multiplier z is the relative gain in the objective for a relative loosening of the
   * constraint, so the user's is z |objective| / (larger side).
   */
  multiplier(link: Link, entry: number): number {
    const { program, outcome } = this;
    const row = program.rowsOf.get(link)![entry];
    if (!row) return 0;

    const largerSide = -valueOfSignomial([row.divisor], outcome.point.x);
    const size = objectiveSize(program.objective, outcome.figures.primalObjective);
    return multiplierOf(row, outcome) * size / largerSide;
  }

  binds(link: Link, entry: number): boolean {
    const row = this.program.rowsOf.get(link)![entry];
    return row !== undefined && slackOf(row, this.outcome) < BINDING_LOG_SLACK;
  }
}
