// The symbols that a convex model's linear forms are written in: variables, and smooth terms.

import type { Budget } from "../../../support/mod.ts";
import { type LinearForm, symbolForm } from "../../algebra/linear_form.ts";
import { evaluateCurve } from "./smooth_terms.ts";
import type { Node } from "../../syntax/tree.ts";

export interface SmoothTerm {
  readonly curve: number;
  readonly argument: LinearForm;
  readonly parameter: number;
  /** A relative entropy's second argument. */
  readonly partner: LinearForm | undefined;
}

export interface SymbolInfo {
  /**
   * 1 for a convex term or a variable that bounds one from above, -1 for the concave kind, 0 for
   * affine.
   */
  readonly curvature: number;
  /** Bounds on its value at feasible points. */
  low: number;
  high: number;
  /** The expression that it stands for, unless it is the user's variable. */
  readonly node: Node | undefined;
  readonly term: SmoothTerm | undefined;
  /** The open interval to which the domains of terms confine a variable, and one such term. */
  above: number;
  below: number;
  confinedBy: Node | undefined;
  /** Where an auxiliary variable should start, given the symbols before it. */
  guess: ((valueOf: (form: LinearForm) => number) => number) | undefined;
}

export class Symbols {
  readonly all: SymbolInfo[] = [];

  constructor(private readonly budget: Budget) {}

  add(
    curvature: number,
    low: number,
    high: number,
    node?: Node,
    guess?: SymbolInfo["guess"],
    term?: SmoothTerm,
  ): LinearForm {
    // The user's own variables were counted when they were declared.
    if (node) this.budget.reserve(600, "its expressions");
    return symbolForm(
      this.all.push({
        curvature,
        low,
        high,
        node,
        term,
        above: -Infinity,
        below: Infinity,
        confinedBy: undefined,
        guess,
      }) - 1,
    );
  }

  /** The least (side -1) or greatest (side 1) value that the bounds allow a form. */
  extreme({ constant, ids, weights }: LinearForm, side: number): number {
    for (let k = 0; k < ids.length; k++) {
      const { low, high } = this.all[ids[k]];
      if (weights[k] !== 0) constant += weights[k] * (side * weights[k] > 0 ? high : low);
    }
    return constant;
  }

  /** 1 if the form is known to be nonnegative, -1 if nonpositive, and otherwise 0. */
  sign(form: LinearForm): number {
    return this.extreme(form, -1) >= 0 ? 1 : this.extreme(form, 1) <= 0 ? -1 : 0;
  }

  /** A symbol that keeps the form from being convex (1), concave (-1) or affine (0). */
  offender({ ids, weights }: LinearForm, wanted: number): SymbolInfo | undefined {
    for (let k = 0; k < ids.length; k++) {
      const bend = Math.sign(weights[k]) * this.all[ids[k]].curvature;
      if (bend !== 0 && bend !== wanted) return this.all[ids[k]];
    }
    return undefined;
  }

  hasTerms({ ids }: LinearForm): boolean {
    return ids.some((id) => this.all[id].term);
  }

  /**
   * A value for every symbol, with each variable inside its domain and, where that allows, its
   * bounds.
   */
  startingValues(): number[] {
    const values: number[] = [];
    const valueOf = ({ constant, ids, weights }: LinearForm): number =>
      ids.reduce((sum, id, k) => sum + weights[k] * values[id], constant);
    for (const { term, guess, low, high, above, below } of this.all) {
      if (term) {
        values.push(
          evaluateCurve(
            term.curve,
            valueOf(term.argument),
            term.parameter,
            term.partner ? valueOf(term.partner) : 0,
          ),
        );
      } else {
        const wished = guess?.(valueOf) ?? 0;
        const floor = Math.max(low, above);
        const ceiling = Math.min(high, below);
        values.push(
          floor < ceiling ? inside(wished, floor, ceiling) : inside(wished, above, below),
        );
      }
    }
    return values;
  }
}

function inside(wished: number, low: number, high: number): number {
  if (wished > low && wished < high) return wished;
  const margin = (edge: number): number => Math.min((high - low) / 2, Math.abs(edge) || 1);
  return low > -Infinity && !(wished >= high)
    ? low + margin(low)
    : high < Infinity
    ? high - margin(high)
    : 0;
}
