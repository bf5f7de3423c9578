import type { IterationInfo } from "../../ipm/mod.ts";

/** The line of the iteration table for one iterate, under the heading when it is the first. */
export function progressLine(info: IterationInfo): string {
  const cells = [
    info.primalObjective.toExponential(5).padStart(14),
    info.dualObjective.toExponential(5).padStart(14),
    ...[info.gap, info.primalInfeasibility, info.dualInfeasibility].map((value) =>
      value.toExponential(1).padStart(10)
    ),
  ];
  const heading = info.iteration === 0
    ? "iter        primal          dual       gap      pres      dres\n"
    : "";
  return `${heading}${String(info.iteration).padStart(4)}${cells.join("")}${
    info.phase === "main" ? "" : "  feasibility"
  }`;
}
