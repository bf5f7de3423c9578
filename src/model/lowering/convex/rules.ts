// The composition rules, in which each atom's convex lowering is written.
//
// A convex function keeps its curvature over an argument that is affine, or convex where the
// function rises, or concave where it falls. Such an argument is replaced by a variable that bounds
// it, so that every smooth term and every cone gets affine arguments. A smooth function then
// becomes a term, and one with a kink becomes a new variable, held by inequalities or a cone.

import type { SparseMatrix } from "../../../linalg/mod.ts";
import { type Budget, quote } from "../../../support/mod.ts";
import { Combination, type LinearSpace, type Weighted } from "../../algebra/combination.ts";
import { isConstant } from "../../algebra/constants.ts";
import {
  constantOf,
  FormAdder,
  formOf,
  type FormOrConstant,
  type LinearForm,
  valueAt,
} from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import type { Constant, Differentiable, Tape } from "../../algebra/tape.ts";
import { inTurn, refuse } from "../../model_error.ts";
import { type Node, type Syntax, textOf } from "../../syntax/tree.ts";
import { domainRowName, type RowName } from "../lowered.ts";
import { ConvexProgram } from "./program.ts";
import { AFFINE, ANY_SIGN, type Curvature, type Guess, sameValue } from "./symbol_info.ts";
import { Symbols } from "./symbols.ts";

/** Which to write for an atom that can be either a smooth term or a cone. */
export type PreferredForm = "smooth" | "conic";

/** What the rules need of an atom. */
interface ConvexAtom extends Differentiable {
  convex(args: readonly FormOrConstant[], site: Site, rules: ConvexRules): FormOrConstant;
}

export class ConvexRules implements LinearSpace<LinearForm> {
  readonly symbols: Symbols;
  readonly program: ConvexProgram;
  readonly sum: Combination<LinearForm> = new Combination(this);
  readonly adder: FormAdder;
  /** Whether the result will need the values of the symbols, even with no params. */
  needsValues = false;
  /** The matrix of the last quadratic form that was not semidefinite by itself. */
  indefinite: SparseMatrix | undefined;
  private readonly domainNames = new Map<Node, RowName>();

  constructor(
    private readonly syntax: Syntax,
    readonly preferredForm: PreferredForm,
    readonly tape: Tape,
    readonly budget: Budget,
  ) {
    this.adder = new FormAdder(budget);
    this.symbols = new Symbols(budget);
    this.program = new ConvexProgram(this.symbols, budget);
  }

  /** A sum in which every symbol cancels is a constant. */
  combine(sum: Weighted<LinearForm>, constant: Constant): FormOrConstant {
    const form = this.adder.combine(sum, constant);
    const { weights } = form;
    for (let k = 0; k < weights.length; k++) if (weights[k] !== 0) return form;
    return constantOf(form);
  }

  valueAt(form: LinearForm, values: readonly number[]): number {
    return valueAt(form, values);
  }

  /** An atom by the composition rules. `written` are the same arguments as the model has them. */
  lower(
    atom: ConvexAtom,
    args: readonly FormOrConstant[],
    site: Site,
    written: readonly FormOrConstant[] = args,
  ): FormOrConstant {
    const { all } = this.symbols;
    const first = all.length;
    const lowered = this.at(site, () => atom.convex(args, site, this));
    if ((this.tape.isEmpty && !this.needsValues) || isConstant(lowered)) return lowered;
    const last = lowered.ids.reduce((most, id) => Math.max(most, id), -1);
    if (last >= first) this.symbols.setMeaning(last, lowered, atom, written);
    return lowered;
  }

  /** Lowers one use of an atom, which its symbols remember and its faults name. */
  at(site: Site, lower: () => FormOrConstant): FormOrConstant {
    const outer = this.symbols.site;
    this.symbols.site = site;
    try {
      const lowered = lower();
      const { ids, weights } = formOf(lowered);
      for (let k = 0; k < ids.length; k++) {
        const symbol = this.symbols.all[ids[k]];
        if (symbol.site !== site || symbol.isNegated === weights[k] < 0) continue;
        this.symbols.amend(ids[k], (info) => {
          info.isNegated = weights[k] < 0;
        });
      }
      return lowered;
    } catch (error) {
      throw inTurn(error, site.turn);
    } finally {
      this.symbols.site = outer;
    }
  }

  /** factor a */
  scale(a: FormOrConstant, factor: Constant): LinearForm {
    return formOf(this.sum.add(a, factor).take());
  }

  /** sign (a - b) */
  difference(a: LinearForm, b: LinearForm, sign: number = 1): LinearForm {
    return formOf(this.sum.add(a, sign).add(b, -sign).take());
  }

  /**
   * Refuses a form that lacks the wanted curvature. `user` names what needs it. The refusal points
   * at `node`, or without one at the part of the form that is at fault.
   */
  requireCurvature(
    form: LinearForm,
    wanted: Curvature,
    user: string,
    node: Node | undefined,
    hint: string = "",
  ): void {
    const offender = this.symbols.offender(form, wanted);
    if (!offender) return;

    const text = quote(textOf(this.syntax, offender.node!));
    const found = `${text}, which is ${
      offender.curvature > 0 !== offender.isNegated ? "convex" : "concave"
    }`;
    const qualifier = wanted === AFFINE ? "" : ", with this sign";
    refuse(
      node ?? { at: offender.node!.at, turn: offender.site?.turn },
      `this cannot be shown convex: ${user} cannot take ${found}${qualifier}${hint}`,
    );
  }

  /**
   * An affine form to use in place of an argument, which must be affine or have the `allowed`
   * curvature. A convex f gives a new variable t with f <= t, and a concave f one with t <= f.
   */
  affineArgument(form: LinearForm, allowed: Curvature, node: Node, hint?: string): LinearForm {
    const { symbols } = this;
    this.requireCurvature(form, allowed, describeOperation(node), node, hint);
    if (!symbols.hasTerms(form)) return form;

    const range = { low: symbols.lowest(form), high: symbols.highest(form) };
    const t = symbols.addAuxiliary(AFFINE, range, node, sameValue, [form]);
    this.program.addInequality(this.difference(form, t, allowed));
    return t;
  }

  /**
   * The same for a function that rises with the size of its argument, which may then be convex if
   * it is nonnegative, and concave if it is nonpositive.
   */
  magnitudeArgument(form: LinearForm, node: Node): LinearForm {
    const allowed: Curvature = this.symbols.isExact(form) ? AFFINE : this.symbols.sign(form);
    return this.affineArgument(form, allowed, node, "; it must be affine unless its sign is known");
  }

  /** A new variable that equals an affine form, and starts at `start` of the form's own start. */
  copy(form: LinearForm, node: Node, start: Guess, name?: RowName): LinearForm {
    const t = this.symbols.addAuxiliary(AFFINE, ANY_SIGN, node, start, [form]);
    this.program.addEquality(this.difference(form, t), name);
    return t;
  }

  haveSameText(a: Node, b: Node): boolean {
    const [first, second] = [a, b].map(({ chainAt, at, end }) =>
      this.syntax.source.slice(chainAt ?? at, end).replace(/\s/g, "")
    );
    return first === second;
  }

  /** What a conflict calls the rows that keep the arguments of `node` in its domain. */
  domainRowName(node: Node): RowName {
    if (!this.domainNames.has(node)) this.domainNames.set(node, domainRowName(this.syntax, node));
    return this.domainNames.get(node)!;
  }
}

function describeOperation({ kind, text }: Node): string {
  if (kind === "call") return text;
  return kind === "power" ? "this power" : "this operator";
}
