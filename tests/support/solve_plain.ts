import {
  cp,
  cpl,
  type CplProblem,
  type CpProblem,
  gp,
  type GpProblem,
  type Options,
} from "../../mod.ts";
import type { Plain } from "./conditions.ts";

/** Hands a problem to the solver that its keys call for. */
export function solvePlain(problem: Plain, options?: Options) {
  return problem.K
    ? gp(problem as GpProblem, options)
    : problem.c
    ? cpl(problem as CplProblem, options)
    : cp(problem as CpProblem, options);
}
