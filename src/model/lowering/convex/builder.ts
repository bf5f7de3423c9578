// Builds a convex program from a model's variables, constraints and objective. A scalar is a linear
// form in variables and smooth terms.

import { integers } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { AffineBlockBuilder, hasTraces } from "../../algebra/affine_block.ts";
import type { BlockBuilder } from "../../algebra/block.ts";
import type { Weighted } from "../../algebra/combination.ts";
import { isConstant, isOnSide, over, signOf, times } from "../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  type LinearForm,
  symbolForm,
  valueAt,
  weightOf,
} from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import { type Constant, type Tape, valueOf } from "../../algebra/tape.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import type { Builder } from "../../evaluation/builder.ts";
import { entryName, leftSideOf, type Link, type Variable } from "../../evaluation/instance.ts";
import type { Atom } from "../../functions/definition.ts";
import { fail, Refusal } from "../../model_error.ts";
import type { Node, Syntax } from "../../syntax/tree.ts";
import {
  type ConstraintName,
  failOnOverflow,
  linkRowName,
  type Lowered,
  plainName,
  type Row,
} from "../lowered.ts";
import { addDeferredEdgeRows } from "./domains.ts";
import { PaperForms } from "./paper/paper_forms.ts";
import { asRatio, rewritten } from "./paper/ratios.ts";
import { lowerBilinearForm } from "./quadratic_form.ts";
import { minimizeRatio } from "./ratio_objective.ts";
import { ConvexRules, type PreferredForm } from "./rules.ts";
import { toStandardForm } from "./standard_form.ts";
import { AFFINE, ANY_SIGN, CONVEX, NONNEGATIVE, sameValue } from "./symbol_info.ts";
import { symmetricMatrix } from "./symmetric_matrix.ts";

const EQUALITY_HINT = '; relax it to "<=" or ">=" if the optimum will press on it';
const INEQUALITY_HINT = "; it must read convex <= concave";

/** A running total of more symbols than this gets a variable, which keeps its rows sparse. */
const LONGEST_RUNNING_TOTAL = 24;

export class ConvexBuilder implements Builder<LinearForm> {
  readonly rules: ConvexRules;
  /** Those that were found to need them. If there are any, the model must be lowered again. */
  readonly newRatios = new Set<Node>();
  private readonly paper: PaperForms;
  private places = integers(0);

  constructor(
    private readonly syntax: Syntax,
    preferredForm: PreferredForm,
    /** The objective and the left sides that are known to need the rules for ratios. */
    private readonly ratios: ReadonlySet<Node>,
    tape: Tape,
    readonly budget: Budget,
  ) {
    this.rules = new ConvexRules(syntax, preferredForm, tape, budget);
    this.rules.needsValues = ratios.size > 0;
    this.paper = new PaperForms(this.rules);
  }

  combine(sum: Weighted<LinearForm>, constant: Constant): FormOrConstant {
    return this.rules.combine(sum, constant);
  }

  valueAt(form: LinearForm, values: readonly number[]): number {
    return valueAt(form, values);
  }

  newBlock(
    operands: readonly Tensor<LinearForm>[],
    size: number,
    terms: number,
  ): BlockBuilder<LinearForm> | undefined {
    const { tape, adder, budget, symbols: { all } } = this.rules;
    if (!tape.isEmpty && operands.some(hasTraces)) return undefined;
    // Symbols may be made as the block is. One beyond `places` is in a single item, and is not
    // merged.
    if (this.places.length < all.length + size) this.places = integers(2 * (all.length + size));
    return new AffineBlockBuilder(size, terms, this.places, adder, budget);
  }

  apply(atom: Atom, args: readonly FormOrConstant[], site: Site): FormOrConstant {
    return this.paper.apply(atom, args, site);
  }

  /** Where y is a multiple of an affine x, and P is semidefinite. */
  bilinearForm(
    x: Tensor<LinearForm>,
    P: Tensor<LinearForm>,
    y: Tensor<LinearForm>,
    site: Site,
  ): FormOrConstant | undefined {
    return lowerBilinearForm(this.rules, x.items, P, y.items, site);
  }

  shortened(form: LinearForm, { node }: Site): LinearForm {
    const { rules } = this;
    const { symbols } = rules;
    if (form.ids.length <= LONGEST_RUNNING_TOTAL || !symbols.isExact(form)) return form;
    const copy = rules.copy(form, node, sameValue);
    symbols.amend(copy.ids[0], (info) => {
      info.isExact = true;
      info.low = symbols.lowest(form);
      info.high = symbols.highest(form);
    });
    return copy;
  }

  /** The user's variables are the first symbols, so unknown k is symbol k and column k. */
  unknown(_: number, variable: Variable, entry: number): LinearForm {
    const { rules } = this;
    const { kind, at } = variable.declaration;
    if (kind !== "positive" && kind !== "nonnegative") return rules.symbols.addVariable(ANY_SIGN);

    const x = rules.symbols.addVariable(NONNEGATIVE, kind === "positive");
    const rowName = (): ConstraintName => plainName(`${kind} ${entryName(variable, entry)}`, at);
    rules.program.addInequality(rules.scale(x, -1), rowName);
    return x;
  }

  constrain(link: Link, excess: Tensor<LinearForm>): void {
    const rows: (Row | undefined)[] = [];
    if (link.kind === "matrix") {
      rows.push(this.matrixInequality(excess.items.map((item) => this.paper.settle(item)), link));
    } else {
      for (let k = 0, { size } = excess; k < size; k++) {
        rows.push(this.rowFor(excess.at(k), link, k));
      }
    }
    this.rules.program.rowsOf.set(link, rows);
  }

  minimize(objective: FormOrConstant, node: Node | undefined): void {
    const { paper, rules } = this;
    const hint = this.syntax.sense > 0
      ? "; minimize needs a convex expression"
      : "; maximize needs a concave expression";
    this.eitherWay(node, () => {
      const form = formOf(paper.settle(objective));
      rules.requireCurvature(form, CONVEX, "the objective", undefined, hint);
      if (!form.weights.every(Number.isFinite)) failOnOverflow(node);
      rules.program.functions[0] = form;
    }, () => {
      const ratio = asRatio(paper, objective);
      return ratio?.divisor.factors.length ? [minimizeRatio(paper, ratio)] : undefined;
    });
  }

  finish(): Lowered {
    const { rules } = this;
    this.paper.imposeUnusedDomains();
    addDeferredEdgeRows(rules);
    return toStandardForm(rules.program, this.syntax, rules);
  }

  private rowFor(excess: FormOrConstant, link: Link, entry: number): Row | undefined {
    const { paper, rules } = this;
    const isEquality = link.kind === "equality";
    const addRow = (item: FormOrConstant): Row | undefined =>
      isEquality ? this.equality(item, link, entry) : this.inequality(item, link, entry);
    if (rules.symbols.isExact(formOf(excess))) return addRow(excess);
    if (!isEquality && formOf(excess).constant === -Infinity) return undefined;

    return this.eitherWay(leftSideOf(link), () => addRow(paper.settle(excess)), () => {
      const ratio = asRatio(paper, excess);
      const other = ratio && rewritten(paper, ratio, isEquality);
      if (!other) return undefined;
      const row = addRow(other.excess);
      if (row) rules.program.prices.set(row, other.price);
      if (row && ratio.divisor.factors.length > 0) rules.program.multipliedOut.push(row);
      return [row];
    });
  }

  /**
   * Lowers a part of the model as it is written, or failing that as a ratio, if `asRatio` finds it
   * to be one. A failed attempt leaves rows behind, so the part is noted for the next lowering.
   */
  private eitherWay<T>(
    part: Node | undefined,
    asWritten: () => T,
    asRatio: () => [T] | undefined,
  ): T {
    if (this.ratios.has(part!)) return (asRatio() ?? [asWritten()])[0];
    try {
      return asWritten();
    } catch (error) {
      const found = error instanceof Refusal && asRatio();
      if (!found) throw error;
      this.newRatios.add(part!);
      return found[0];
    }
  }

  /** excess <= 0 */
  private inequality(excess: FormOrConstant, link: Link, entry: number): Row | undefined {
    if (isConstant(excess) && isOnSide(excess, -1)) return undefined;
    if (this.hasNoBound(formOf(excess))) return undefined;
    checkBound(excess, link);

    const form = formOf(excess);
    this.rules.requireCurvature(form, CONVEX, "an inequality", undefined, INEQUALITY_HINT);
    this.narrowRange(form, link);
    return this.rules.program.addInequality(form, linkRowName(this.syntax, link, entry));
  }

  /** As in a @ x <= inf*sum(x): all its infinite weights are negative, on what is nonnegative. */
  private hasNoBound(form: LinearForm): boolean {
    const { ids, weights, constant } = form;
    if (!weights.includes(-Infinity) || constant === Infinity) return false;
    const { symbols } = this.rules;
    return ids.every((id, k) =>
      Number.isFinite(weights[k]) || (weights[k] < 0 && symbols.sign(symbolForm(id)) > 0)
    );
  }

  /** excess = 0 */
  private equality(excess: FormOrConstant, link: Link, entry: number): Row | undefined {
    if (isConstant(excess) && signOf(excess) === 0) return undefined;
    checkBound(excess, link);

    const form = formOf(excess);
    this.rules.requireCurvature(form, AFFINE, "an equality", undefined, EQUALITY_HINT);
    this.narrowRange(form, link);
    return this.rules.program.addEquality(form, linkRowName(this.syntax, link, entry));
  }

  /** -excess is positive semidefinite. */
  private matrixInequality(excess: readonly FormOrConstant[], link: Link): Row | undefined {
    const { rules } = this;
    const symmetric = symmetricMatrix(rules, excess, leftSideOf(link));
    const slack = symmetric.map((form) => rules.scale(form, -1));
    return rules.program.addCone("semidefinite", slack, linkRowName(this.syntax, link));
  }

  /** A constraint w x + c <= 0 or = 0 on one of the user's variables bounds it at -c / w. */
  private narrowRange(form: LinearForm, { kind }: Link): void {
    const { ids } = form;
    if (ids.length !== 1 || !Number.isFinite(form.constant)) return;
    const { symbols } = this.rules;
    const symbol = symbols.all[ids[0]];
    const isUsersVariable = symbol.node === undefined;
    if (!isUsersVariable) return;

    const weight = weightOf(form, 0);
    const sign = signOf(weight);
    const bound = over(times(constantOf(form), -1), weight);
    if ((kind === "equality" || sign > 0) && valueOf(bound) < valueOf(symbol.high)) {
      symbols.amend(ids[0], (info) => {
        info.high = bound;
      });
    }
    if ((kind === "equality" || sign < 0) && valueOf(bound) > valueOf(symbol.low)) {
      symbols.amend(ids[0], (info) => {
        info.low = bound;
      });
    }
  }
}

function checkBound(excess: FormOrConstant, link: Link): void {
  const { constant, weights } = formOf(excess);
  if (!weights.every(Number.isFinite)) failOnOverflow(leftSideOf(link));
  if (constant === Infinity || (constant === -Infinity && link.kind === "equality")) {
    fail(
      leftSideOf(link),
      "this is held at infinity; an infinite bound must be one that always holds",
    );
  }
}
