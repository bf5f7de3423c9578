// The figures that a result reports.

import { dot, nrm2 } from "../../linalg/mod.ts";
import type { Candidate } from "./candidate.ts";
import type { Figures } from "./outcome.ts";

/** What the two infeasibilities are relative to. */
export interface StartingNorms {
  readonly primal: number;
  readonly dual: number;
}

/** The norms of the residuals at (x0, s = z = e). `at` must be evaluated at x0, and is moved. */
export function startingNorms(at: Candidate): StartingNorms {
  at.s.set(at.cone.identity);
  at.point.z.set(at.cone.identity);
  at.measure();
  return { primal: Math.max(1, primalNorm(at)), dual: Math.max(1, nrm2(at.residual.x)) };
}

export function figuresOf(at: Candidate, norms: StartingNorms): Figures {
  const { gap, point, residual } = at;
  const primalObjective = at.evaluation.objective;
  // The Lagrangian f_0 + z'(f, G x - h) + y'(A x - b), where (f, G x - h) = r_z - s.
  const dualObjective = primalObjective + dot(point.z, residual.z) + dot(point.y, residual.y) - gap;
  return {
    primalObjective,
    dualObjective,
    gap,
    relativeGap: relativeGap(gap, primalObjective, dualObjective),
    primalInfeasibility: primalNorm(at) / norms.primal,
    dualInfeasibility: nrm2(residual.x) / norms.dual,
  };
}

/** The gap over whichever objective bounds the size of the optimum from below. */
function relativeGap(gap: number, primal: number, dual: number): number | null {
  if (primal < 0) return gap / -primal;
  return dual > 0 ? gap / dual : null;
}

/** |(r_y, r_z)|, free of overflow. */
function primalNorm({ residual }: Candidate): number {
  const a = nrm2(residual.y);
  const b = nrm2(residual.z);
  const larger = Math.max(a, b);
  return larger === 0 ? 0 : larger * Math.sqrt((a / larger) ** 2 + (b / larger) ** 2);
}
