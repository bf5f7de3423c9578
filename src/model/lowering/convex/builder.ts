// Builds a convex program from a model's variables, constraints and objective. A scalar is a linear
// form in variables and smooth terms.

import type { Budget } from "../../../support/mod.ts";
import { formOf, type FormOrNumber, type LinearForm } from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import type { Builder } from "../../evaluation/builder.ts";
import { entryName, leftSideOf, type Link, type Variable } from "../../evaluation/instance.ts";
import type { Atom } from "../../functions/definition.ts";
import type { Syntax } from "../../syntax/tree.ts";
import { type ConstraintName, linkRowName, type Lowered, plainName } from "../lowered.ts";
import { addDeferredEdgeRows } from "./domains.ts";
import { commonRatio } from "./paper/paper.ts";
import { PaperForms } from "./paper/paper_forms.ts";
import type { FormRow } from "./program.ts";
import { nonzerosOf, squaredForms, sumOfTerms } from "./quadratic_form.ts";
import { ConvexRules, type PreferredForm } from "./rules.ts";
import { OF_DATA } from "./squares/square.ts";
import { toStandardForm } from "./standard_form.ts";
import { AFFINE, ANY_SIGN, CONVEX, NONNEGATIVE } from "./symbols.ts";
import { symmetricMatrix } from "./symmetric_matrix.ts";

const EQUALITY_HINT = '; relax it to "<=" or ">=" if the optimum will press on it';
const INEQUALITY_HINT = "; it must read convex <= concave";

/** A running total of more symbols than this gets a variable, which keeps its rows sparse. */
const LONGEST_RUNNING_TOTAL = 24;

export class ConvexBuilder implements Builder<LinearForm> {
  readonly rules: ConvexRules;
  private readonly paper: PaperForms;

  constructor(
    private readonly syntax: Syntax,
    preferredForm: PreferredForm,
    readonly budget: Budget,
  ) {
    this.rules = new ConvexRules(syntax, preferredForm, budget);
    this.paper = new PaperForms(this.rules);
  }

  combine(
    items: readonly LinearForm[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): FormOrNumber {
    return this.rules.combine(items, weights, count, constant);
  }

  apply(atom: Atom, args: readonly FormOrNumber[], site: Site): FormOrNumber {
    return this.paper.apply(atom, args, site);
  }

  /** Where y is a multiple of an affine x, and P is semidefinite. */
  bilinearForm(
    x: Tensor<LinearForm>,
    P: Tensor<LinearForm>,
    y: Tensor<LinearForm>,
    site: Site,
  ): FormOrNumber | undefined {
    const { rules } = this;
    const ratio = x === y ? 1 : commonRatio(x.items, y.items);
    if (ratio === undefined || !y.items.every((item) => rules.symbols.isExact(formOf(item)))) {
      return undefined;
    }

    const squares = squaredForms(rules, y.items, nonzerosOf(P, this.budget), OF_DATA);
    return squares &&
      rules.sum.add(rules.at(site, () => sumOfTerms(rules, squares, site.node)), ratio).take();
  }

  shortened(form: LinearForm, { node }: Site): LinearForm {
    const { rules } = this;
    const { symbols } = rules;
    if (form.ids.length <= LONGEST_RUNNING_TOTAL || !symbols.isExact(form)) return form;
    const copy = rules.copy(form, node, (value) => value);
    Object.assign(symbols.all[copy.ids[0]], {
      isExact: true,
      low: symbols.lowest(form),
      high: symbols.highest(form),
    });
    return copy;
  }

  /** The user's variables are the first symbols, so unknown k is symbol k and column k. */
  unknown(_: number, variable: Variable, entry: number): LinearForm {
    const { rules } = this;
    const { kind } = variable.declaration;
    if (kind !== "positive" && kind !== "nonnegative") return rules.symbols.addVariable(ANY_SIGN);

    const x = rules.symbols.addVariable(NONNEGATIVE);
    const rowName = (): ConstraintName => plainName(`${kind} ${entryName(variable, entry)}`);
    rules.program.addInequality(rules.scale(x, -1), rowName);
    return x;
  }

  constrain(link: Link, excess: readonly FormOrNumber[]): void {
    this.rules.program.rowsOf.set(
      link,
      this.rowsFor(link, excess.map((item) => this.paper.settle(item))),
    );
  }

  minimize(objective: FormOrNumber): void {
    const form = formOf(this.paper.settle(objective));
    const hint = this.syntax.sense > 0
      ? "; minimize needs a convex expression"
      : "; maximize needs a concave expression";
    this.rules.requireCurvature(form, CONVEX, "the objective", undefined, hint);
    this.rules.program.objective = form;
  }

  finish(): Lowered {
    const { rules } = this;
    this.paper.imposeUnusedDomains();
    addDeferredEdgeRows(rules.program);
    const lowered = toStandardForm(rules.program, (node) => rules.domainName(node));
    return { ...lowered, program: { ...lowered.program, isRounded: rules.adder.hasRounded } };
  }

  private rowsFor(link: Link, excess: readonly FormOrNumber[]): (FormRow | undefined)[] {
    switch (link.kind) {
      case "inequality":
        return excess.map((item, entry) => this.inequality(item, link, entry));
      case "equality":
        return excess.map((item, entry) => this.equality(item, link, entry));
      case "matrix":
        return [this.matrixInequality(excess, link)];
    }
  }

  /** excess <= 0 */
  private inequality(excess: FormOrNumber, link: Link, entry: number): FormRow | undefined {
    if (typeof excess === "number" && excess <= 0) return undefined;

    const form = formOf(excess);
    this.rules.requireCurvature(form, CONVEX, "an inequality", undefined, INEQUALITY_HINT);
    this.narrowRange(form, link);
    return this.rules.program.addInequality(form, linkRowName(this.syntax, link, entry));
  }

  /** excess = 0 */
  private equality(excess: FormOrNumber, link: Link, entry: number): FormRow | undefined {
    if (excess === 0) return undefined;

    const form = formOf(excess);
    this.rules.requireCurvature(form, AFFINE, "an equality", undefined, EQUALITY_HINT);
    this.narrowRange(form, link);
    return this.rules.program.addEquality(form, linkRowName(this.syntax, link, entry));
  }

  /** -excess is positive semidefinite. */
  private matrixInequality(excess: readonly FormOrNumber[], link: Link): FormRow {
    const { rules } = this;
    const symmetric = symmetricMatrix(rules, excess, leftSideOf(link));
    const slack = symmetric.map((form) => rules.scale(form, -1));
    return rules.program.addRow("semidefinite", slack, linkRowName(this.syntax, link));
  }

  /** A constraint w x + c <= 0 or = 0 on one of the user's variables bounds it at -c / w. */
  private narrowRange({ constant, ids, weights }: LinearForm, { kind }: Link): void {
    if (ids.length !== 1) return;
    const symbol = this.rules.symbols.all[ids[0]];
    const isUsersVariable = symbol.node === undefined;
    if (!isUsersVariable) return;

    const weight = weights[0];
    const bound = -constant / weight;
    if (kind === "equality" || weight > 0) symbol.high = Math.min(symbol.high, bound);
    if (kind === "equality" || weight < 0) symbol.low = Math.max(symbol.low, bound);
  }
}
