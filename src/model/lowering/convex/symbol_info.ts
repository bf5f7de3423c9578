// What is known of a symbol, but for the forms that it is made from. The entries of an array are
// mostly alike in all of this, and then share one object.

import type { Site } from "../../algebra/site.ts";
import type { Constant, Differentiable } from "../../algebra/tape.ts";
import type { Node } from "../../syntax/tree.ts";
import type { Curve } from "./curves.ts";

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

/** Where an auxiliary variable should start, given the starting values of its operands. */
export type Guess = (operands: readonly number[]) => number;

export interface SymbolInfo {
  /**
   * A variable that bounds a convex function from above counts as convex, and one that bounds a
   * concave function from below as concave.
   */
  curvature: Curvature;
  /** Its range. A constraint on one of the user's variables alone narrows it. */
  low: Constant;
  high: Constant;
  /** The expression that it stands for, unless it is the user's variable. */
  node: Node | undefined;
  /** The use of an atom that brought it in. */
  site: Site | undefined;
  /** Whether it has a negative weight in the value of that use, as x log x has in entropy(x). */
  isNegated: boolean;
  /** Whether it is one of the user's variables, or equals an affine form in them. */
  isExact: boolean;
  isDeclaredPositive: boolean;
  /** Whether it stands for an operation that waits, and so is in no row. */
  isPlaceholder: boolean;
  /** Of a term. A variable has no curve. */
  curve: Curve | undefined;
  parameter: Constant;
  guess: Guess | undefined;
  /** How many forms the curve or the guess takes. */
  operands: number;
  /** Set on the last symbol of a use of an atom, where a slope may need the value of that use. */
  atom: Differentiable | undefined;
  arity: number;
  /** The open interval to which the domains of terms confine a variable, and one such term. */
  domainLow: number;
  domainHigh: number;
  confinedBy: Node | undefined;
}

export function newInfo(curvature: Curvature, range: Range, node: Node | undefined): SymbolInfo {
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
    curve: undefined,
    parameter: 0,
    guess: undefined,
    operands: 0,
    atom: undefined,
    arity: 0,
    domainLow: -Infinity,
    domainHigh: Infinity,
    confinedBy: undefined,
  };
}

export function areAlike(a: SymbolInfo, b: SymbolInfo): boolean {
  return a.site === b.site && a.node === b.node && a.curvature === b.curvature &&
    a.low === b.low && a.high === b.high && a.isNegated === b.isNegated &&
    a.isExact === b.isExact && a.isDeclaredPositive === b.isDeclaredPositive &&
    a.isPlaceholder === b.isPlaceholder && a.curve === b.curve && a.parameter === b.parameter &&
    a.guess === b.guess && a.operands === b.operands && a.atom === b.atom && a.arity === b.arity &&
    a.domainLow === b.domainLow && a.domainHigh === b.domainHigh && a.confinedBy === b.confinedBy;
}

/** The guess for a variable that takes the place of one form. */
export const sameValue: Guess = ([value]) => value;
