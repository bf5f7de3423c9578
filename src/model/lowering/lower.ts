// Chooses how a model becomes a standard form: as a geometric program where it is one, and
// otherwise as a convex program, by the composition rules.

import type { Budget } from "../../support/mod.ts";
import type { Data } from "../data/data.ts";
import type { Instance } from "../evaluation/instance.ts";
import { instantiate } from "../evaluation/instantiate.ts";
import { type Following, TracedParams } from "../evaluation/traced_params.ts";
import { PRODUCT_HINT } from "../functions/powers.ts";
import { Refusal, refuse } from "../model_error.ts";
import { withoutUnusedLets } from "../syntax/definitions.ts";
import type { Node, Syntax } from "../syntax/tree.ts";
import { ConvexBuilder } from "./convex/builder.ts";
import type { PreferredForm } from "./convex/rules.ts";
import { GeometricBuilder } from "./geometric/builder.ts";
import { LogarithmicBuilder } from "./geometric/logarithms.ts";
import type { Lowered } from "./lowered.ts";

const GEOMETRIC_HINT = '. It is a geometric program if you declare every variable "positive"';
const NO_RATIOS: ReadonlySet<Node> = /* @__PURE__ */ new Set();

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
  const memoryBefore = budget.memory;
  function attempt(lowerAs: typeof lowerConvex): Lowering | Refusal {
    budget.memory = memoryBefore;
    return resultOrRefusal(() => lowerAs(syntax, data, plan, budget));
  }

  const mayBeGeometric = syntax.variables.every(({ kind }) => kind === "positive");
  const geometric = mayBeGeometric ? attempt(lowerGeometric) : undefined;
  if (geometric && !(geometric instanceof Refusal)) return geometric;
  const convex = attempt(lowerConvex);
  if (!(convex instanceof Refusal)) return convex;

  const isOfProduct = convex.reason.endsWith(PRODUCT_HINT);
  if (!geometric) {
    if (!isOfProduct || attempt(lowerLogarithmic) instanceof Refusal) throw convex;
    refuse(convex, convex.reason.replace(PRODUCT_HINT, GEOMETRIC_HINT));
  }
  const logarithmic = attempt(lowerLogarithmic);
  if (!(logarithmic instanceof Refusal)) return logarithmic;
  // A product of positive variables shows that a geometric program was meant.
  if (isOfProduct) refuse(geometric, `this cannot be shown convex: ${geometric.reason}`);
  refuse(convex, `${convex.reason}. Nor is it geometric: ${geometric.reason}`);
}

function lowerGeometric(syntax: Syntax, data: Data, plan: Plan, budget: Budget): Lowering {
  const params = new TracedParams(plan, budget);
  const builder = new GeometricBuilder(syntax, budget);
  const instance = instantiate(syntax, data, builder, params);
  return { syntax, instance, params, lowered: builder.finish() };
}

/** The same, where the objective may be a sum of logarithms. */
function lowerLogarithmic(syntax: Syntax, data: Data, plan: Plan, budget: Budget): Lowering {
  const params = new TracedParams(plan, budget);
  const builder = new GeometricBuilder(syntax, budget);
  const instance = instantiate(syntax, data, new LogarithmicBuilder(builder), params);
  return { syntax, instance, params, lowered: builder.finish() };
}

function lowerConvex(
  syntax: Syntax,
  data: Data,
  plan: Plan,
  budget: Budget,
  ratios: ReadonlySet<Node> = NO_RATIOS,
): Lowering {
  const memoryBefore = budget.memory;
  const params = new TracedParams(plan, budget);
  const form = ratios.has(syntax.objective!) ? "conic" : plan.preferredForm;
  const builder = new ConvexBuilder(syntax, form, ratios, params.tape, budget);
  const instance = instantiate(syntax, data, builder, params);
  if (builder.newRatios.size === 0) return { syntax, instance, params, lowered: builder.finish() };
  budget.memory = memoryBefore;
  return lowerConvex(syntax, data, plan, budget, new Set([...ratios, ...builder.newRatios]));
}

function resultOrRefusal(attempt: () => Lowering): Lowering | Refusal {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
