import { dot, nrm2 } from "../../linalg/mod.ts";
import type { Iterate } from "./iterate.ts";
import type { Figures } from "../standard_form/outcome.ts";

/** The reported figures, whose infeasibilities are relative to the residuals at (x0, s = z = e). */
export class FigureReader {
  private readonly primalScale: number;
  private readonly dualScale: number;

  /** `at` must be fresh, with the functions differentiated at x0. */
  constructor(at: Iterate) {
    at.s.set(at.cone.identity);
    at.point.z.set(at.cone.identity);
    at.measure();
    this.primalScale = Math.max(1, primalNorm(at));
    this.dualScale = Math.max(1, nrm2(at.residual.x));
    at.s.fill(0);
    at.point.z.fill(0);
  }

  /** The objectives and the gap are read where less cancels, if `at` is posed in new variables. */
  read(original: Iterate, at: Iterate = original): Figures {
    const { gap, point, residual } = at;
    const primalObjective = at.program.functions.objective;
    // The Lagrangian f_0 + z'(f, G x - h) + y'(A x - b), where (f, G x - h) = r_z - s.
    const dualObjective = primalObjective + dot(point.z, residual.z) + dot(point.y, residual.y) -
      gap;
    return {
      primalObjective,
      dualObjective,
      gap,
      relativeGap: relativeGap(gap, primalObjective, dualObjective),
      primalInfeasibility: primalNorm(original) / this.primalScale,
      dualInfeasibility: nrm2(original.residual.x) / this.dualScale,
    };
  }
}

/** The gap over whichever objective bounds the size of the optimum from below. */
function relativeGap(gap: number, primal: number, dual: number): number | null {
  if (primal < 0) return gap / -primal;
  return dual > 0 ? gap / dual : null;
}

/** |(r_y, r_z)|, free of overflow. */
function primalNorm({ residual }: Iterate): number {
  const a = nrm2(residual.y);
  const b = nrm2(residual.z);
  const larger = Math.max(a, b);
  return larger === 0 ? 0 : larger * Math.sqrt((a / larger) ** 2 + (b / larger) ** 2);
}
