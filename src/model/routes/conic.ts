// The route by cones, and the smooth programs that are better off on it.

import { canPolish, Resolver, type Settings } from "../../ipm/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { ConicForm } from "../lowering/conic_form.ts";
import { isEllipsoid, isSquare } from "../lowering/convex/term_list.ts";
import type { Lowering } from "../lowering/lower.ts";
import type { Lowered } from "../lowering/lowered.ts";
import { type Attempt, forModel, solveProgram } from "./attempt.ts";

/** A term of the conic form may miss the function that it stands for by this many `feastol`. */
const LOOSEST_TERM = 10;

/** The number of squares from which an ellipsoid is better taken as a cone. */
const LONG_ELLIPSOID = 50;

export function solveConic(
  lowering: Lowering,
  settings: Settings,
  budget: Budget,
  iterationsSpent: number,
  aim?: number,
): Attempt {
  const { syntax, lowered } = lowering;
  const conic = new ConicForm(lowered.program, lowered.terms(), budget);
  const found = solveProgram(syntax, conic.program, settings, budget, iterationsSpent, aim);
  const outcome = conic.restore(found);
  const { status } = found.ending;
  const claimsPoint = status === "unknown" ? found.ending.nearlyOptimal : status !== "infeasible";
  if (
    !claimsPoint ||
    conic.resolvesTerms(found.point.x, LOOSEST_TERM * settings.feastol, status !== "unbounded")
  ) {
    return { lowering, outcome, slopesOfTerms: () => conic.slopesOfTerms(found) };
  }
  return {
    lowering,
    outcome: { ...outcome, ending: { status: "unknown", reason: "stalled" } },
  };
}

/**
 * Whether the program is quadratic, with constraints that are ellipsoids, and one of many
 * dimensions. The steps of a line search overshoot such a one, and its cone halves the iterations.
 */
export function hasLongEllipsoid(lowered: Lowered): boolean {
  if (lowered.program.functions.kind !== "general") return false;
  const terms = lowered.terms();
  const { firstTerm } = terms;
  for (let k = 1; k < firstTerm[1]; k++) if (!isSquare(terms, k)) return false;
  let longest = 0;
  for (let i = 1; i < firstTerm.length - 1; i++) {
    if (!isEllipsoid(terms, i)) return false;
    longest = Math.max(longest, firstTerm[i + 1] - firstTerm[i]);
  }
  return longest > LONG_ELLIPSOID;
}

/**
 * A cone's optimum cannot be polished, but the same point of the smooth program can. So the cones
 * are followed beyond the tolerances only if that fails.
 */
export function solveConicAndPolish(
  lowering: Lowering,
  settings: Settings,
  budget: Budget,
): Attempt {
  if (!canPolish(lowering.lowered.program)) return solveConic(lowering, settings, budget, 0);
  const reserved = budget.memory;
  const rough = solveConic(lowering, settings, budget, 0, 1);
  budget.memory = reserved;
  const { ending, point: { x, y, z }, s, iterations } = rough.outcome;
  if (ending.status !== "optimal") return rough;
  const noSteps = { ...forModel(settings), maxiters: 0, onIteration: undefined };
  const outcome = new Resolver(lowering.lowered.program, noSteps, budget).solveFrom({ x, y, z, s });
  if (outcome) return { lowering, outcome: { ...outcome, iterations } };

  budget.memory = reserved;
  const fine = solveConic(lowering, settings, budget, iterations);
  return fine.outcome.ending.status === "optimal"
    ? fine
    : { ...rough, outcome: { ...rough.outcome, iterations: fine.outcome.iterations } };
}
