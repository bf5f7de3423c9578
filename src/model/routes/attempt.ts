// What the routes to an optimum share.

import { isInterrupted, optimize, type Outcome, type Settings } from "../../ipm/mod.ts";
import { evaluationAt, type Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import type { Lowering } from "../lowering/lower.ts";
import type { TermSlopes } from "../lowering/lowered.ts";
import { fail, WHOLE_MODEL } from "../model_error.ts";
import type { Syntax } from "../syntax/tree.ts";

/**
 * An optimal solve goes on towards this share of the tolerances. Values and sensitivities are read
 * to more digits than a gap at the tolerance would give them.
 */
const EXTRA_ACCURACY = 1e-3;

/** An outcome, in terms of the lowering's program. */
export interface Attempt {
  readonly lowering: Lowering;
  readonly outcome: Outcome;
  /** Where the outcome came from the conic form. */
  readonly slopesOfTerms?: () => TermSlopes;
  /** Where the solver's own words would mislead. */
  readonly message?: string;
}

export function solveProgram(
  syntax: Syntax,
  program: Program,
  settings: Settings,
  budget: Budget,
  iterationsSpent: number,
  aim?: number,
): Outcome {
  if (!evaluationAt(program.functions, program.x0)) {
    const place = syntax.objective ?? WHOLE_MODEL;
    fail(place, "a function overflows at the starting point; rescale the variables");
  }
  return optimize(program, forModel(settings, aim), budget, iterationsSpent);
}

export function forModel(settings: Settings, aim: number = EXTRA_ACCURACY): Settings {
  return { ...settings, aim, reportsFigures: false };
}

/** Whether the solve ended with no verdict, and with iterations to spare. */
export function hasStalled({ ending, iterations }: Outcome, { maxiters }: Settings): boolean {
  return ending.status === "unknown" && !isInterrupted(ending) && iterations < maxiters;
}
