// Builds a convex program from a model's variables, constraints and objective.

import { ConvexAlgebra, type Item } from "./algebra.ts";
import type { Builder, Link, Variable } from "../../evaluation/instantiate.ts";
import { formOf, type LinearForm } from "../../algebra/linear_form.ts";
import type { Lowered } from "../lowered.ts";
import { linkName } from "../../reporting/result.ts";
import { subscripts } from "../../algebra/tensor.ts";

export class ConvexBuilder extends ConvexAlgebra implements Builder<LinearForm> {
  unknown(
    _: number,
    { declaration: { kind, name }, unknowns }: Variable,
    entry: number,
  ): LinearForm {
    const isSigned = kind === "positive" || kind === "nonnegative";
    const x = this.symbols.add(0, isSigned ? 0 : -Infinity, Infinity);
    if (isSigned) {
      this.program.inequality(
        this.rules.mix(x, -1),
        () => `${kind} ${name}${subscripts(unknowns.shape, entry)}`,
      );
    }
    return x;
  }

  constrain(link: Link, excess: readonly Item[]): void {
    const { rules, program, syntax } = this;
    const isEquality = link.kind === "equality";
    if (link.kind === "matrix") {
      const forms = rules.symmetric(excess, link.constraint.sides[link.position]).map((form) =>
        rules.mix(form, -1)
      );
      return void program.rowsOf.set(link, [
        program.add("semidefinite", forms, () => linkName(syntax, link)),
      ]);
    }
    program.rowsOf.set(
      link,
      excess.map((item, k) => {
        if (typeof item === "number" && (isEquality ? item === 0 : item <= 0)) return undefined;
        const form = formOf(item);
        const name = (): string => linkName(syntax, link, k);
        const hint = isEquality
          ? '; relax it to "<=" or ">=" if the optimum will press on it'
          : "; it must read convex <= concave";
        rules.require(form, isEquality ? 0 : 1, `an ${link.kind}`, undefined, hint);
        this.noteBound(form, isEquality);
        return isEquality
          ? program.add("equalities", [form], name)
          : program.inequality(form, name);
      }),
    );
  }

  minimize(objective: Item): void {
    const hint = this.syntax.sense > 0
      ? "; minimize needs a convex expression"
      : "; maximize needs a concave expression";
    this.rules.require(
      this.program.objective = formOf(objective),
      1,
      "the objective",
      undefined,
      hint,
    );
  }

  finish(): Lowered {
    return this.program.finish((node) => this.rules.domainName(node));
  }

  /** A constraint on one of the user's variables alone tells the sign rules its range. */
  private noteBound({ constant, ids, weights: [weight] }: LinearForm, isEquality: boolean): void {
    const symbol = this.symbols.all[ids[0]];
    if (ids.length !== 1 || symbol.node) return;
    if (isEquality || weight > 0) symbol.high = Math.min(symbol.high, -constant / weight);
    if (isEquality || weight < 0) symbol.low = Math.max(symbol.low, -constant / weight);
  }
}
