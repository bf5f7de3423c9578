// Puts the solver's outcome in the model's own names and units.

import { optimalMessage, runawayName, stopMessage, unboundedMessage } from "../../problem/mod.ts";
import { type Budget, listSome } from "../../support/mod.ts";
import { nested, type Numbers, type Tensor, type Value } from "../algebra/tensor.ts";
import type { Data } from "../data/data.ts";
import { entryName, type Instance } from "../evaluation/instance.ts";
import type { Lowered, Solution } from "../lowering/lowered.ts";
import type { ModelSettings } from "../options.ts";
import type { Attempt } from "../routes/attempt.ts";
import type { Syntax } from "../syntax/tree.ts";
import type { ModelResult, SizeNames } from "../types.ts";
import { evaluatorAt } from "./at_solution.ts";
import { reportConflict } from "./conflict.ts";
import { reportConstraints } from "./constraints.ts";
import { keyedByLabel, labelsBySize, sizeNames } from "./labels.ts";
import { slopesAt } from "./sensitivities.ts";

/** An entry of a variable that moves along the ray of an unbounded model. */
interface Runaway {
  readonly name: string;
  /** Its component of the ray. */
  readonly rate: number;
}

/** `syntax` is the whole model, with any lets that the lowering left out. */
export function reportResult(
  syntax: Syntax,
  data: Data,
  attempt: Attempt,
  { gradients, byLabel }: ModelSettings,
  budget: Budget,
): ModelResult {
  const result = resultInArrays(syntax, data, attempt, gradients, budget);
  return byLabel ? keyedByLabel(result, syntax) : result;
}

function resultInArrays(
  syntax: Syntax,
  data: Data,
  attempt: Attempt,
  wanted: readonly string[],
  budget: Budget,
): ModelResult {
  const { lowering: { instance, params, lowered }, outcome } = attempt;
  const { ending, iterations } = outcome;
  const solution = lowered.solution(outcome);
  const hasLets = ending.status !== "infeasible" && syntax.definitions.length > 0;
  const plain = hasLets ? evaluatorAt(syntax, data, solution, budget) : undefined;
  const lets = hasLets
    ? syntax.definitions.map(({ name }) => [name, plain!.scope.get(name) as Numbers] as const)
    : [];

  /** In the model's own sense. Adding 0 turns -0 into 0. */
  function objectiveAt(primalObjective: number): number {
    return syntax.sense * lowered.objective(primalObjective) + 0;
  }

  const result: ModelResult = {
    status: ending.status,
    message: "",
    objective: objectiveAt(outcome.figures.primalObjective),
    values: valuesOf(instance, solution),
    expressions: Object.fromEntries(
      lets.map(([name, { shape, items }]) => [name, nested(shape, (k) => items[k])]),
    ),
    labels: labelsBySize(data),
    sizes: sizesByName([
      ...instance.variables.map(({ declaration, unknowns }) =>
        [declaration.name, unknowns] as const
      ),
      ...lets,
      ...ending.status === "optimal"
        ? wanted.map((name) => [name, params.byName.get(name)!] as const)
        : [],
    ]),
    duals: {},
    sensitivities: {},
    gradients: {},
    constraints: [],
    iterations,
  };

  switch (ending.status) {
    case "optimal": {
      const { duals, constraints } = reportConstraints(syntax, data, instance, solution);
      const slopes = slopesAt(attempt, wanted);
      const empty = solution.emptyRatios?.map((row) => row.name!().text) ?? [];
      const caveat = empty.length > 0
        ? `. The divisor is zero in ${listSome(empty)}, which holds only as 0/0`
        : "";
      return {
        ...result,
        message: optimalMessage(iterations) + caveat,
        duals,
        constraints,
        ...slopes,
      };
    }
    case "infeasible": {
      const conflict = reportConflict(
        syntax.source,
        ending.conflict,
        lowered,
        unknownCount(instance),
      );
      return { ...result, objective: NaN, values: {}, ...conflict };
    }
    case "unbounded": {
      const runaways = runawaysAlong(ending.ray, instance);
      const message = attempt.message ??
        unboundedMessage(runaways.map((each) => describeRunaway(each, lowered)));
      const runaway = runaways.map(({ name }) => name);
      return { ...result, message, objective: objectiveAt(-Infinity), runaway };
    }
    case "unknown":
      return {
        ...result,
        message: attempt.message ?? stopMessage(ending, iterations),
        nearlyOptimal: !!ending.nearlyOptimal,
      };
  }
}

function valuesOf({ variables }: Instance, solution: Solution): Record<string, Value> {
  const values = new Map<string, Value>();
  for (const { declaration, unknowns } of variables) {
    const { shape, items } = unknowns;
    values.set(declaration.name, nested(shape, (k) => solution.unknown(items[k])));
  }
  return Object.fromEntries(values);
}

function sizesByName(
  tensors: readonly (readonly [string, Tensor<never>])[],
): Record<string, SizeNames> {
  return Object.fromEntries(
    tensors.filter(([, { axes }]) => sizeNames(axes)).map((
      [name, { axes }],
    ) => [name, sizeNames(axes)!]),
  );
}

function unknownCount({ variables }: Instance): number {
  return variables.reduce((sum, { unknowns }) => sum + unknowns.size, 0);
}

function runawaysAlong(ray: Float64Array, { variables }: Instance): Runaway[] {
  const runaways: Runaway[] = [];
  for (const variable of variables) {
    const { unknowns } = variable;
    for (let entry = 0; entry < unknowns.size; entry++) {
      const rate = ray[unknowns.items[entry]];
      if (rate === 0) continue;
      runaways.push({ name: entryName(variable, entry), rate });
    }
  }
  return runaways;
}

/** A variable whose logarithm falls without end goes to zero. */
function describeRunaway({ name, rate }: Runaway, { program }: Lowered): string {
  const goesToZero = program.functions.kind === "logarithmic" && rate < 0;
  return runawayName(name, rate) + (goesToZero ? " to zero" : "");
}
