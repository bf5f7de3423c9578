// The symbols that a convex model's linear forms are written in: the user's variables, auxiliary
// variables, and smooth terms. The curvature and the sign of a form follow from those of its
// symbols.

import type { Budget } from "../../../support/mod.ts";
import { isOnSide, plus, signOf, times } from "../../algebra/constants.ts";
import {
  constantOf,
  type FormOrConstant,
  type LinearForm,
  symbolForm,
  weightOf,
} from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import { type Constant, type Differentiable, valueOf } from "../../algebra/tape.ts";
import { BYTES } from "../../costs.ts";
import type { Node } from "../../syntax/tree.ts";
import type { SmoothTerm } from "./curves.ts";

/** The sign of a second derivative, so that a negative weight turns it over. */
export type Curvature = number;
export const CONVEX: Curvature = 1;
export const CONCAVE: Curvature = -1;
export const AFFINE: Curvature = 0;

/** Bounds on a value at feasible points. */
export interface Range {
  readonly low: Constant;
  readonly high: Constant;
}
export const ANY_SIGN: Range = { low: -Infinity, high: Infinity };
export const NONNEGATIVE: Range = { low: 0, high: Infinity };

/** Where an auxiliary variable should start, given the starting values of forms that precede it. */
export type Guess = (valueOf: (form: LinearForm) => number) => number;

/** The form that stands for an atom of some arguments. */
export interface Meaning {
  readonly atom: Differentiable;
  readonly args: readonly FormOrConstant[];
  readonly form: LinearForm;
}

export interface SymbolInfo {
  /**
   * A variable that bounds a convex function from above counts as convex, and one that bounds a
   * concave function from below as concave.
   */
  readonly curvature: Curvature;
  /** Its range. A constraint on one of the user's variables alone narrows it. */
  low: Constant;
  high: Constant;
  /** The expression that it stands for, unless it is the user's variable. */
  readonly node: Node | undefined;
  /** The use of an atom that brought it in. */
  site: Site | undefined;
  /** Whether it has a negative weight in the value of that use, as x log x has in entropy(x). */
  isNegated: boolean;
  /** Whether it is one of the user's variables, or equals an affine form in them. */
  isExact: boolean;
  isDeclaredPositive: boolean;
  /** Whether it stands for an operation that waits, and so is in no row. */
  isPlaceholder: boolean;
  /** Undefined for a variable. */
  term: SmoothTerm | undefined;
  guess: Guess | undefined;
  /** Set on the last symbol of a use of an atom, where a slope may need the value of that use. */
  meaning: Meaning | undefined;
  /** The open interval to which the domains of terms confine a variable, and one such term. */
  domainLow: number;
  domainHigh: number;
  confinedBy: Node | undefined;
}

/** Each method that adds a symbol returns the form that is that symbol alone. */
export class Symbols {
  /** By id. */
  readonly all: SymbolInfo[] = [];
  /** The use of an atom that is being lowered. */
  site: Site | undefined;

  constructor(private readonly budget: Budget) {}

  /** One of the user's variables, whose memory was reserved when it was declared. */
  addVariable(range: Range): LinearForm {
    return this.add(newSymbol(AFFINE, range, undefined));
  }

  /** A variable that the lowering of `node` brings in. Without a guess, it starts at 0. */
  addAuxiliary(curvature: Curvature, range: Range, node: Node, guess?: Guess): LinearForm {
    this.budget.reserve(BYTES.symbol + (guess ? BYTES.guess : 0), "its expressions");
    const symbol = newSymbol(curvature, range, node);
    symbol.guess = guess;
    return this.add(symbol);
  }

  addTerm(term: SmoothTerm, curvature: Curvature, range: Range, node: Node): LinearForm {
    this.budget.reserve(BYTES.symbol + BYTES.term, "its expressions");
    const symbol = newSymbol(curvature, range, node);
    symbol.term = term;
    return this.add(symbol);
  }

  addPlaceholder(range: Range, site: Site): LinearForm {
    this.budget.reserve(BYTES.placeholder, "its expressions");
    const symbol = newSymbol(AFFINE, range, site.node);
    const form = this.add(symbol);
    symbol.site = site;
    symbol.isPlaceholder = true;
    return form;
  }

  /** Whether a form is affine in the user's variables, with no bound standing in for anything. */
  isExact({ ids, weights }: LinearForm): boolean {
    return ids.every((id, k) => this.all[id].isExact || weights[k] === 0);
  }

  /** The least value that the ranges of its symbols allow a form. */
  lowest(form: LinearForm): Constant {
    return this.extreme(form, -1);
  }

  /** The greatest value that the ranges of its symbols allow a form. */
  highest(form: LinearForm): Constant {
    return this.extreme(form, 1);
  }

  /** 1 if the form is known to be nonnegative, -1 if nonpositive, and otherwise 0. */
  sign(form: LinearForm): number {
    if (isOnSide(this.lowest(form), 1)) return 1;
    return isOnSide(this.highest(form), -1) ? -1 : 0;
  }

  /** Whether the form is known never to be zero or less. */
  isPositive(form: LinearForm): boolean {
    const lowest = this.lowest(form);
    if (valueOf(lowest) > 0) return signOf(lowest) > 0;
    const lifts = (id: number, k: number): boolean =>
      this.all[id].isDeclaredPositive && valueOf(this.all[id].low) === 0 && form.weights[k] > 0;
    return form.ids.some(lifts) && isOnSide(lowest, 1);
  }

  /** A symbol that, with its weight, keeps the form from having the wanted curvature. */
  offender(form: LinearForm, wanted: Curvature): SymbolInfo | undefined {
    const { ids } = form;
    for (let k = 0; k < ids.length; k++) {
      const symbol = this.all[ids[k]];
      const curvature = symbol.curvature && signOf(weightOf(form, k)) * symbol.curvature;
      if (curvature !== AFFINE && curvature !== wanted) return symbol;
    }
    return undefined;
  }

  hasTerms({ ids }: LinearForm): boolean {
    return ids.some((id) => this.all[id].term !== undefined);
  }

  private add(symbol: SymbolInfo): LinearForm {
    symbol.site = this.site;
    this.all.push(symbol);
    return symbolForm(this.all.length - 1);
  }

  /** The value of the form at the corner of the ranges where side times the form is largest. */
  private extreme(form: LinearForm, side: number): Constant {
    const { ids, weights } = form;
    const endOf = (k: number): Constant => this.all[ids[k]][side * weights[k] > 0 ? "high" : "low"];
    for (let k = 0; k < ids.length; k++) {
      if (weights[k] !== 0 && !Number.isFinite(valueOf(endOf(k)))) return side * Infinity;
    }
    let value = constantOf(form);
    for (let k = 0; k < ids.length; k++) {
      const weight = weightOf(form, k);
      if (signOf(weight) !== 0) value = plus(value, times(weight, endOf(k)));
    }
    return value;
  }
}

function newSymbol(curvature: Curvature, range: Range, node: Node | undefined): SymbolInfo {
  return {
    curvature,
    low: range.low,
    high: range.high,
    node,
    site: undefined,
    isNegated: false,
    isExact: node === undefined,
    isDeclaredPositive: false,
    isPlaceholder: false,
    term: undefined,
    guess: undefined,
    meaning: undefined,
    domainLow: -Infinity,
    domainHigh: Infinity,
    confinedBy: undefined,
  };
}
