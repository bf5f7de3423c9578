// Runs the method, and turns its outcome into the public result.

import { isInterrupted, optimize, type Settings } from "../../ipm/mod.ts";
import type { Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import type { Result } from "../types.ts";
import { messageFor } from "./messages.ts";
import { suspectFunctions } from "./suspicion.ts";

/**
 * Solves a program. The vectors of the result are copies, which share no memory with the solver.
 * `first` is the user's number for the first nonlinear constraint: 1 when f[0] is the objective.
 */
export function solveProgram(
  program: Program,
  settings: Settings,
  budget: Budget,
  first: number = 1,
): Result {
  const { ending, point, s, figures, iterations } = optimize(program, settings, budget);
  const reason = ending.status === "unknown" ? ending.reason : undefined;
  const suspicion = reason === "not convex"
    ? { kind: "curvature" } as const
    : reason && !isInterrupted(ending)
    ? suspectFunctions(program.functions, point, budget)
    : undefined;
  const m = point.znl.length;
  const result: Result = {
    status: ending.status,
    message: messageFor(ending, iterations, program, first, suspicion),
    x: point.x.slice(),
    snl: s.slice(0, m),
    sl: s.slice(m),
    y: point.y.slice(),
    znl: point.znl.slice(),
    zl: point.zl.slice(),
    primalObjective: figures.primalObjective,
    dualObjective: figures.dualObjective,
    gap: figures.gap,
    relativeGap: figures.relativeGap,
    primalInfeasibility: figures.primalInfeasibility,
    dualInfeasibility: figures.dualInfeasibility,
    iterations,
  };
  for (const i of program.openRows ?? []) result.sl[i] = Infinity;
  if (ending.status === "infeasible") return { ...result, conflict: ending.conflict };
  if (ending.status === "unbounded") return { ...result, ray: ending.ray.slice() };
  return ending.status === "unknown"
    ? { ...result, nearlyOptimal: !!ending.nearlyOptimal }
    : result;
}
