// d objective / d param, for all scalar params at once. By the envelope theorem it is the
// derivative of the Lagrangian with the solution held still, so the model is evaluated once more,
// on numbers that carry their derivatives: the constant of a form is its value, and the weights its
// gradient.

import type { Outcome } from "../../ipm/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { type Site, siteKey } from "../algebra/combination.ts";
import { type AtomName, ATOMS } from "../functions/atoms.ts";
import { type Builder, type Instance, instantiate, type Link } from "../evaluation/instantiate.ts";
import { FormAdder, formOf, type LinearForm, symbolForm } from "../algebra/linear_form.ts";
import { type Lowered, multiplierOf } from "../lowering/lowered.ts";
import type { Data } from "../evaluation/params.ts";
import type { Syntax } from "../syntax/tree.ts";

export function sensitivities(
  syntax: Syntax,
  data: Data,
  instance: Instance,
  lowered: Lowered,
  outcome: Outcome,
  budget: Budget,
): [string, number][] {
  const lagrangian = new Lagrangian(instance, lowered, outcome, budget);
  instantiate(syntax, data, lagrangian);
  return lagrangian.names.flatMap((name, id) =>
    lagrangian.sizes.has(id) ? [] : [[name, syntax.sense * lagrangian.gradient[id] + 0]]
  );
}

class Lagrangian implements Builder<LinearForm> {
  readonly names: string[] = [];
  readonly gradient: number[] = [];
  /** The params that serve as sizes or indices, and so have no derivative. */
  readonly sizes = new Set<number>();
  private readonly adder: FormAdder;
  private linksSeen = 0;

  constructor(
    private readonly instance: Instance,
    private readonly lowered: Lowered,
    private readonly outcome: Outcome,
    readonly budget: Budget,
  ) {
    this.adder = new FormAdder(budget);
  }

  unknown(k: number): number {
    return this.lowered.unknown(k, this.outcome);
  }

  param(name: string, value: LinearForm | number): LinearForm {
    this.gradient.push(0);
    return this.combine([formOf(value), symbolForm(this.names.push(name) - 1)], [1, 1], 2, 0);
  }

  discrete({ constant, ids }: LinearForm): number {
    for (const id of ids) this.sizes.add(id);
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

  apply(name: AtomName, args: readonly (LinearForm | number)[], site: Site): LinearForm {
    const { outcome, lowered: { pins } } = this;
    const pin = pins.size > 0 ? pins.get(siteKey(name, site)) : undefined;
    const forms = args.map(formOf);
    const values = forms.map(({ constant }) => constant);
    const own: number[] = [];
    let value = ATOMS[name](values, own);
    // The solver's tolerance may leave an argument just outside its domain.
    if (Number.isNaN(value)) value = ATOMS[name](values.map(Math.abs), own);
    if (pin?.edge) this.add(forms[0], -multiplierOf(pin.edge, outcome));
    const { ids, weights } = this.combine(forms, pin?.slopes?.(outcome) ?? own, forms.length, 0);
    return { constant: value, ids, weights };
  }

  constrain(_: Link, excess: readonly (LinearForm | number)[]): void {
    const link = this.instance.links[this.linksSeen++];
    excess.forEach((item, k) =>
      typeof item === "number" || this.add(item, this.lowered.multiplier(link, k, this.outcome))
    );
  }

  minimize(objective: LinearForm | number): void {
    this.add(formOf(objective), 1);
  }

  private add({ ids, weights }: LinearForm, multiplier: number): void {
    ids.forEach((id, k) => this.gradient[id] += multiplier * weights[k]);
  }
}
