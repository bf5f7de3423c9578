import type { IterationInfo } from "../../ipm/mod.ts";

const HEADING = "iter        primal          dual       gap      pres      dres\n";

// The widths of the columns under that heading, and the digits after the point.
const ITERATION_WIDTH = 4;
const OBJECTIVE_COLUMN = { width: 14, digits: 5 };
const RESIDUAL_COLUMN = { width: 10, digits: 1 };

/** The line of the iteration table for one iterate, under the heading when it is the first. */
export function progressLine(info: IterationInfo): string {
  const line = [
    String(info.iteration).padStart(ITERATION_WIDTH),
    cell(info.primalObjective, OBJECTIVE_COLUMN),
    cell(info.dualObjective, OBJECTIVE_COLUMN),
    cell(info.gap, RESIDUAL_COLUMN),
    cell(info.primalInfeasibility, RESIDUAL_COLUMN),
    cell(info.dualInfeasibility, RESIDUAL_COLUMN),
    info.phase === "main" ? "" : "  feasibility",
  ].join("");
  return info.iteration === 0 ? HEADING + line : line;
}

function cell(value: number, { width, digits }: { width: number; digits: number }): string {
  return value.toExponential(digits).padStart(width);
}
