// The composition rules. A convex function keeps its curvature over an argument that is affine, or
// convex where the function rises, or concave where it falls. Such an argument is replaced by a
// variable that bounds it, so that every smooth term and every cone gets affine arguments.

import { quote } from "../../../support/mod.ts";
import type { Combination } from "../../algebra/combination.ts";
import type { ConvexProgram, FormRow } from "./program.ts";
import { formOf, type LinearForm } from "../../algebra/linear_form.ts";
import { refuse } from "../../model_error.ts";
import type { Symbols } from "./symbols.ts";
import { type Node, type Syntax, textOf } from "../../syntax/tree.ts";

export class Composition {
  constructor(
    private readonly syntax: Syntax,
    private readonly symbols: Symbols,
    private readonly program: ConvexProgram,
    private readonly sum: Combination<LinearForm>,
  ) {}

  /** weight a + otherWeight b */
  mix(
    a: LinearForm | number,
    weight: number,
    b: LinearForm | number = 0,
    otherWeight: number = 0,
  ): LinearForm {
    return formOf(this.sum.add(a, weight).add(b, otherWeight).take());
  }

  /**
   * Refuses a form that is not convex (1), concave (-1) or affine (0). `place` says what needs
   * that.
   */
  require(form: LinearForm, wanted: number, place: string, node?: Node, hint: string = ""): void {
    const offender = this.symbols.offender(form, wanted);
    if (!offender) return;
    const found = `${quote(textOf(this.syntax, offender.node!))}, which is ${
      offender.curvature > 0 ? "convex" : "concave"
    }`;
    refuse(
      node ?? offender.node!,
      `this cannot be shown convex: ${place} cannot take ${found}${
        wanted === 0 ? "" : ", with this sign"
      }${hint}`,
    );
  }

  /** An affine form to use in place of an argument whose curvature must be `wanted`. */
  affine(form: LinearForm, wanted: number, node: Node, hint?: string): LinearForm {
    const { symbols } = this;
    this.require(
      form,
      wanted,
      node.kind === "call" ? node.text : node.kind === "power" ? "this power" : "this operator",
      node,
      hint,
    );
    if (!symbols.hasTerms(form)) return form;
    const bound = symbols.add(
      0,
      symbols.extreme(form, -1),
      symbols.extreme(form, 1),
      node,
      (valueOf) => valueOf(form),
    );
    this.program.inequality(this.mix(form, wanted, bound, -wanted));
    return bound;
  }

  /** The same for a function that grows with the size of its argument, whichever its sign. */
  magnitude(form: LinearForm, node: Node): LinearForm {
    return this.affine(
      form,
      this.symbols.sign(form),
      node,
      "; it must be affine unless its sign is known",
    );
  }

  /**
   * An equal form in one variable, which can then be started where the form is positive. A term
   * that does not repel x from its edge, or whose edge is not at zero, gets a row to hold it.
   */
  positive(
    form: LinearForm,
    node: Node,
    repels: boolean,
    fresh: boolean = false,
  ): { form: LinearForm; edge?: FormRow } {
    const { symbols, program } = this;
    const name = (): string => this.domainName(node);
    const [weight] = form.weights;
    const edge = -form.constant / weight;
    const symbol = symbols.all[form.ids[0]];
    if (
      fresh || form.ids.length !== 1 ||
      !(weight > 0 ? edge < symbol.below : weight < 0 && edge > symbol.above)
    ) {
      return this.positive(
        this.copy(form, node, (value) => value > 0 ? value : -value || 1, name),
        node,
        repels,
      );
    }
    if (weight > 0) symbol.above = Math.max(symbol.above, edge);
    else symbol.below = Math.min(symbol.below, edge);
    symbol.confinedBy = node;
    return repels && edge === 0
      ? { form }
      : { form, edge: program.inequality(this.mix(form, -1), name) };
  }

  /** A new variable that equals the form, and starts at `start` of the form's value. */
  copy(
    form: LinearForm,
    node: Node,
    start: (value: number) => number,
    name?: () => string,
  ): LinearForm {
    const copy = this.symbols.add(0, -Infinity, Infinity, node, (valueOf) => start(valueOf(form)));
    this.program.add("equalities", [this.mix(form, 1, copy, -1)], name);
    return copy;
  }

  /** A symmetric matrix of affine forms, from its entries. */
  symmetric(entries: readonly (LinearForm | number)[], node: Node): LinearForm[] {
    const n = Math.sqrt(entries.length);
    const forms = entries.map(formOf);
    const size = ({ constant, weights }: LinearForm): number =>
      weights.reduce((sum, weight) => sum + Math.abs(weight), Math.abs(constant));
    const largest = forms.reduce((most, form) => Math.max(most, size(form)), 0);
    return forms.map((form, k) => {
      const i = Math.floor(k / n);
      const j = k % n;
      const mirror = forms[j * n + i];
      this.require(form, 0, "a symmetric matrix", node);
      if (j < i && size(this.mix(form, 1, mirror, -1)) > 1e-9 * size(form) + 1e-14 * largest) {
        refuse(
          node,
          `this matrix must be symmetric but entries [${j}, ${i}] and [${i}, ${j}] differ; declare a matrix variable "symmetric", or write (M + M')/2`,
        );
      }
      return j <= i ? form : mirror;
    });
  }

  domainName(node: Node): string {
    return `the domain of ${textOf(this.syntax, node)}`;
  }
}
