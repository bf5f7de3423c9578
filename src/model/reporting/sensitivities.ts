// d objective / d param. By the envelope theorem it is the derivative of the Lagrangian, objective +
// the sum of multiplier times excess, with the solution held still. So the model is evaluated once
// more, on numbers that remember which params they came from.

import type { Outcome } from "../../ipm/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { type Site, siteKey } from "../algebra/site.ts";
import { nested, tabulate, type Tensor, type Value } from "../algebra/tensor.ts";
import type { Builder } from "../evaluation/builder.ts";
import type { Data } from "../evaluation/data.ts";
import type { Evaluator } from "../evaluation/evaluator.ts";
import type { Link } from "../evaluation/instance.ts";
import { instantiate } from "../evaluation/instantiate.ts";
import { type Atom, evaluateAtSolution } from "../functions/definition.ts";
import type { Lowering } from "../lowering/lower.ts";
import { multiplierOf, type Pin, type Solution } from "../lowering/lowered.ts";
import { freeNames } from "../syntax/dependence.ts";
import type { Node } from "../syntax/tree.ts";
import type { ModelResult } from "../types.ts";
import { Tape, type Traced } from "./tape.ts";

/** For the scalar params, and for the `wanted` ones. `plain` is an evaluator at the solution. */
export function slopesAt(
  lowering: Lowering,
  data: Data,
  outcome: Outcome,
  plain: Evaluator<never>,
  wanted: readonly string[],
  budget: Budget,
): Pick<ModelResult, "sensitivities" | "gradients"> {
  const { syntax } = lowering;
  const lagrangian = new Lagrangian(lowering, outcome, wanted, budget);
  const noted = new Set<Node>();
  function noteDiscrete(node: Node, scope: ReadonlyMap<string, Tensor<Traced>>): void {
    if (noted.has(node)) return;
    noted.add(node);
    for (const name of freeNames(node)) {
      const value = scope.get(name);
      for (const item of value && !value.sparse ? value.items : []) {
        if (typeof item !== "number") item.isDiscrete = true;
      }
    }
  }
  instantiate(syntax, data, lagrangian, { evaluator: plain, noteDiscrete });
  lagrangian.tape.sweep();

  const sensitivities = new Map<string, number>();
  const gradients = new Map<string, Value>();
  for (const [name, param] of lagrangian.params) {
    const items = param.items as Traced[];
    if (items.some(({ isDiscrete }) => isDiscrete)) continue;
    // In the model's own sense. Adding 0 turns -0 into 0.
    const slopes = nested(param.shape, (k) => syntax.sense * items[k].adjoint + 0);
    if (typeof slopes === "number") sensitivities.set(name, slopes);
    if (wanted.includes(name)) gradients.set(name, slopes);
  }
  return {
    sensitivities: Object.fromEntries(sensitivities),
    gradients: Object.fromEntries(gradients),
  };
}

/** Records the Lagrangian, and gives each of its terms its multiplier as an adjoint. */
class Lagrangian implements Builder<Traced> {
  readonly isAtSolution = true;
  readonly tape: Tape;
  /** Those that are traced. */
  readonly params = new Map<string, Tensor<Traced>>();
  private readonly solution: Solution;
  private pins: Map<string, Pin> | undefined;
  private linksSeen = 0;

  constructor(
    private readonly lowering: Lowering,
    private readonly outcome: Outcome,
    private readonly wanted: readonly string[],
    readonly budget: Budget,
  ) {
    this.tape = new Tape(budget);
    this.solution = lowering.lowered.solution(outcome);
  }

  unknown(k: number): number {
    return this.solution.unknown(k);
  }

  /** A param's default may depend on earlier params. */
  param(name: string, value: Tensor<Traced>): Tensor<Traced> {
    if (value.shape.length > 0 && !this.wanted.includes(name)) return value;
    const traced = tabulate<Traced>(
      value.shape,
      this.budget,
      (k) => this.tape.record(valueOf(value.items[k]), [value.items[k]], [1], 1),
    );
    this.params.set(name, traced);
    return traced;
  }

  combine(
    items: readonly Traced[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): Traced {
    for (let k = 0; k < count; k++) constant += weights[k] * items[k].value;
    return this.tape.record(constant, items, weights, count);
  }

  apply(atom: Atom, args: readonly (Traced | number)[], site: Site): Traced {
    const { outcome } = this;
    const slopes: number[] = [];
    const value = evaluateAtSolution(atom, args.map(valueOf), slopes);

    // The row -u <= 0 of a domain is a constraint too, and at a kink the rows choose the slopes.
    const pin = this.pinAt(atom, site);
    if (pin?.edge) addToAdjoint(args[0], -multiplierOf(pin.edge, outcome));
    return this.tape.record(value, args, pin?.slopes?.(outcome) ?? slopes, args.length);
  }

  /** Links come in the same order as they did in the lowering, which knows them by its own. */
  constrain(_: Link, excess: readonly (Traced | number)[]): void {
    const link = this.lowering.instance.links[this.linksSeen];
    this.linksSeen++;
    for (let entry = 0; entry < excess.length; entry++) {
      if (typeof excess[entry] !== "number") {
        addToAdjoint(excess[entry], this.solution.multiplier(link, entry));
      }
    }
  }

  minimize(objective: Traced | number): void {
    addToAdjoint(objective, 1);
  }

  private pinAt({ name }: Atom, site: Site): Pin | undefined {
    this.pins ??= new Map(
      this.lowering.lowered.pins.map((pin) => [siteKey(pin.atomName, pin.site), pin]),
    );
    return this.pins.size > 0 ? this.pins.get(siteKey(name, site)) : undefined;
  }
}

function valueOf(item: Traced | number): number {
  return typeof item === "number" ? item : item.value;
}

function addToAdjoint(item: Traced | number, multiplier: number): void {
  if (typeof item !== "number") item.adjoint += multiplier;
}
