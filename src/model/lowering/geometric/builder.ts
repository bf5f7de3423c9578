// Builds a geometric program from a model's variables, constraints and objective. A scalar is a
// signomial.

import type { Budget } from "../../../support/mod.ts";
import type { Weighted } from "../../algebra/combination.ts";
import { isConstant, minus, plus, signOf } from "../../algebra/constants.ts";
import type { Site } from "../../algebra/site.ts";
import type { Constant } from "../../algebra/tape.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import type { Builder } from "../../evaluation/builder.ts";
import { leftSideOf, type Link } from "../../evaluation/instance.ts";
import type { Atom } from "../../functions/definition.ts";
import { refuse } from "../../model_error.ts";
import type { Node, Syntax } from "../../syntax/tree.ts";
import { linkRowName, type Lowered } from "../lowered.ts";
import type { Objective, RatioRow } from "./program.ts";
import { GeometricRules, refuseAsNotGeometric } from "./rules.ts";
import {
  constantMonomial,
  isConstantTerm,
  isPositive,
  type Monomial,
  type Signomial,
  signomialOf,
} from "./signomial.ts";
import { toStandardForm } from "./standard_form.ts";

export class GeometricBuilder implements Builder<Signomial> {
  readonly rules: GeometricRules;

  constructor(private readonly syntax: Syntax, readonly budget: Budget) {
    this.rules = new GeometricRules(budget);
  }

  combine(sum: Weighted<Signomial>, constant: Constant): Signomial {
    return this.rules.combine(sum, constant);
  }

  valueAt(x: Signomial, logs: readonly number[]): number {
    return this.rules.valueAt(x, logs);
  }

  apply(atom: Atom, args: readonly (Signomial | Constant)[], site: Site): Signomial {
    if (!atom.geometric) refuseAsNotGeometric(site.node, atom.name);
    return atom.geometric(args, site, this.rules);
  }

  /** The user's variables come first, so the logarithm of unknown k is column k. */
  unknown(): Signomial {
    return this.rules.program.addVariable();
  }

  constrain(link: Link, excess: Tensor<Signomial>): void {
    if (link.kind === "matrix") refuseAsNotGeometric(leftSideOf(link), "a matrix inequality");

    const rows = excess.items.map((item, entry) => this.rowFor(signomialOf(item), link, entry));
    this.rules.program.rowsOf.set(link, rows);
  }

  minimize(expression: Signomial | Constant, node: Node | undefined): void {
    const { program } = this.rules;
    const objective = this.objectiveOf(
      isConstant(expression) ? [constantMonomial(expression)] : expression,
    );
    if (!objective.posynomial.every((term) => isPositive(term) && program.mayBeMinimized(term))) {
      refuse(node!, "a geometric program minimizes a posynomial or maximizes a monomial");
    }
    program.objective = objective;
  }

  finish(): Lowered {
    return toStandardForm(this.rules.program);
  }

  private rowFor(excess: Signomial, link: Link, entry: number): RatioRow | undefined {
    const isUnbounded = (term: Monomial): boolean =>
      term.coefficient === -Infinity && isConstantTerm(term);
    if (link.kind === "inequality" && excess.some(isUnbounded)) return undefined;
    this.rules.program.noteBound(excess);
    const node = leftSideOf(link);
    const name = linkRowName(this.syntax, link, entry);
    if (link.kind === "equality") return this.rules.equality(excess, node, name);
    return this.rules.inequality(excess, node, name);
  }

  private objectiveOf(terms: Signomial): Objective {
    const varying = terms.filter((term) => !isConstantTerm(term));
    const constant = terms.filter(isConstantTerm).reduce<Constant>(
      (sum, term) => plus(sum, term.coefficient),
      0,
    );

    // Minimizing -m for a monomial m is minimizing 1 / m.
    if (varying.length === 1 && !isPositive(varying[0])) {
      const reciprocal = this.rules.quotient(constantMonomial(-1), varying[0]);
      return { posynomial: [reciprocal], sign: -1, offset: constant };
    }

    // A positive constant is a term of the posynomial, which needs at least one.
    const constantTerm = varying.length === 0 ? 1 : signOf(constant) > 0 ? constant : 0;
    const posynomial = varying.concat(signomialOf(constantTerm));
    return {
      posynomial,
      sign: 1,
      offset: constantTerm === constant ? 0 : minus(constant, constantTerm),
    };
  }
}
