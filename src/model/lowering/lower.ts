// Chooses how a model becomes a standard form: as a geometric program where it is one, and
// otherwise as a convex program, by the composition rules.

import type { Budget } from "../../support/mod.ts";
import type { Data } from "../evaluation/data.ts";
import type { Instance } from "../evaluation/instance.ts";
import { instantiate } from "../evaluation/instantiate.ts";
import { type Following, TracedParams } from "../evaluation/traced_params.ts";
import { GEOMETRIC_HINT } from "../functions/powers.ts";
import { Refusal, refuse } from "../model_error.ts";
import { withoutUnusedLets } from "../syntax/definitions.ts";
import type { Syntax } from "../syntax/tree.ts";
import { ConvexBuilder } from "./convex/builder.ts";
import type { PreferredForm } from "./convex/rules.ts";
import { GeometricBuilder } from "./geometric/builder.ts";
import type { Lowered } from "./lowered.ts";

/** A model with its data, ready for the solver. */
export interface Lowering {
  /** The model, without any lets that had to be left out. */
  readonly syntax: Syntax;
  readonly instance: Instance;
  readonly params: TracedParams;
  readonly lowered: Lowered;
}

export interface Plan extends Following {
  readonly preferredForm: PreferredForm;
}

/** A let that nothing uses is only reported, and so need not be convex. */
export function lower(
  syntax: Syntax,
  data: Data,
  plan: Plan,
  budget: Budget,
): Lowering {
  const memoryBefore = budget.memory;
  const whole = resultOrRefusal(() => lowerInEitherClass(syntax, data, plan, budget));
  if (!(whole instanceof Refusal)) return whole;

  const used = withoutUnusedLets(syntax);
  if (used.definitions.length === syntax.definitions.length) throw whole;
  budget.memory = memoryBefore;
  return lowerInEitherClass(used, data, plan, budget);
}

function lowerInEitherClass(
  syntax: Syntax,
  data: Data,
  plan: Plan,
  budget: Budget,
): Lowering {
  const mayBeGeometric = syntax.variables.every(({ kind }) => kind === "positive");
  if (!mayBeGeometric) return lowerConvex(syntax, data, plan, budget);

  const memoryBefore = budget.memory;
  const geometric = resultOrRefusal(() => lowerGeometric(syntax, data, plan, budget));
  if (!(geometric instanceof Refusal)) return geometric;

  budget.memory = memoryBefore;
  const convex = resultOrRefusal(() => lowerConvex(syntax, data, plan, budget));
  if (!(convex instanceof Refusal)) return convex;

  // A product of variables shows that a geometric program was meant.
  if (convex.reason.endsWith(GEOMETRIC_HINT)) {
    refuse(geometric, `this cannot be shown convex: ${geometric.reason}`);
  }
  refuse(convex, `${convex.reason}. Nor is it geometric: ${geometric.reason}`);
}

function lowerGeometric(syntax: Syntax, data: Data, plan: Plan, budget: Budget): Lowering {
  const params = new TracedParams(plan, budget);
  const builder = new GeometricBuilder(syntax, budget);
  const instance = instantiate(syntax, data, builder, params);
  return { syntax, instance, params, lowered: builder.finish() };
}

function lowerConvex(
  syntax: Syntax,
  data: Data,
  plan: Plan,
  budget: Budget,
): Lowering {
  const params = new TracedParams(plan, budget);
  const builder = new ConvexBuilder(syntax, plan.preferredForm, params.tape, budget);
  const instance = instantiate(syntax, data, builder, params);
  return { syntax, instance, params, lowered: builder.finish() };
}

function resultOrRefusal(attempt: () => Lowering): Lowering | Refusal {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
