// d objective / d param, for all scalar params at once. By the envelope theorem it is the
// derivative of the Lagrangian, objective + the sum of multiplier times excess, with the solution
// held still. So the model is evaluated once more, on numbers that carry their derivatives: the
// constant of a form is its value, and the weights are its gradient in the params.

import type { Outcome } from "../../ipm/mod.ts";
import type { Budget } from "../../support/mod.ts";
import {
  FormAdder,
  formOf,
  type FormOrNumber,
  type LinearForm,
  symbolForm,
} from "../algebra/linear_form.ts";
import { type Site, siteKey } from "../algebra/site.ts";
import type { Builder } from "../evaluation/builder.ts";
import type { Data } from "../evaluation/data.ts";
import type { Link } from "../evaluation/instance.ts";
import { instantiate } from "../evaluation/instantiate.ts";
import type { Atom } from "../functions/definition.ts";
import type { Lowering } from "../lowering/lower.ts";
import { multiplierOf, type Solution } from "../lowering/lowered.ts";
import type { Syntax } from "../syntax/tree.ts";

export function sensitivitiesAt(
  syntax: Syntax,
  data: Data,
  lowering: Lowering,
  outcome: Outcome,
  budget: Budget,
): Record<string, number> {
  if (lowering.instance.scalars.length === 0) return {};

  const lagrangian = new Lagrangian(lowering, outcome, budget);
  instantiate(syntax, data, lagrangian);

  const sensitivities = new Map<string, number>();
  for (const [id, name] of lagrangian.paramNames.entries()) {
    if (lagrangian.discreteParams.has(id)) continue;
    // In the model's own sense. Adding 0 turns -0 into 0.
    sensitivities.set(name, syntax.sense * lagrangian.gradient[id] + 0);
  }
  return Object.fromEntries(sensitivities);
}

/** Adds up the gradient of the Lagrangian. Each scalar param is a symbol. */
class Lagrangian implements Builder<LinearForm> {
  readonly isAtSolution = true;
  /** By the id of the param. */
  readonly paramNames: string[] = [];
  readonly gradient: number[] = [];
  /** The params that serve as sizes or indices, and so have no derivative. */
  readonly discreteParams = new Set<number>();
  private readonly adder: FormAdder;
  private readonly solution: Solution;
  private linksSeen = 0;

  constructor(
    private readonly lowering: Lowering,
    private readonly outcome: Outcome,
    readonly budget: Budget,
  ) {
    this.adder = new FormAdder(budget);
    this.solution = lowering.lowered.solution(outcome);
  }

  unknown(k: number): number {
    return this.solution.unknown(k);
  }

  /** A param has slope 1 in itself, beside any slopes that its default has in earlier params. */
  param(name: string, value: FormOrNumber): LinearForm {
    const id = this.paramNames.length;
    this.paramNames.push(name);
    this.gradient.push(0);
    return this.adder.add(formOf(value), symbolForm(id));
  }

  discrete({ constant, ids }: LinearForm): number {
    for (const id of ids) this.discreteParams.add(id);
    return constant;
  }

  combine(
    items: readonly LinearForm[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): LinearForm {
    return this.adder.combine(items, weights, count, constant);
  }

  /** The chain rule. */
  apply(atom: Atom, args: readonly FormOrNumber[], site: Site): LinearForm {
    const { outcome } = this;
    const { pins } = this.lowering.lowered;
    const forms = args.map(formOf);
    const values = forms.map(({ constant }) => constant);

    // The solver's tolerance may leave an argument just outside its domain.
    let slopes: number[] = [];
    let value = atom.evaluate(values, slopes);
    if (Number.isNaN(value)) value = atom.evaluate(values.map(Math.abs), slopes);

    // The row -u <= 0 of a domain is a constraint too, and at a kink the rows choose the slopes.
    const pin = pins.size > 0 ? pins.get(siteKey(atom.name, site)) : undefined;
    if (pin?.edge) this.addToGradient(forms[0], -multiplierOf(pin.edge, outcome));
    if (pin?.slopes) slopes = pin.slopes(outcome);

    const { ids, weights } = this.adder.combine(forms, slopes, forms.length, 0);
    return { constant: value, ids, weights };
  }

  /** Links come in the same order as they did in the lowering, which knows them by its own. */
  constrain(_: Link, excess: readonly FormOrNumber[]): void {
    const link = this.lowering.instance.links[this.linksSeen];
    this.linksSeen++;

    for (let entry = 0; entry < excess.length; entry++) {
      const item = excess[entry];
      if (typeof item !== "number") this.addToGradient(item, this.solution.multiplier(link, entry));
    }
  }

  minimize(objective: FormOrNumber): void {
    this.addToGradient(formOf(objective), 1);
  }

  private addToGradient({ ids, weights }: LinearForm, multiplier: number): void {
    for (let k = 0; k < ids.length; k++) this.gradient[ids[k]] += multiplier * weights[k];
  }
}
