// What every lowering gives: the solver's standard form, and the way back to the user's terms.

import type { Change, Outcome } from "../../ipm/mod.ts";
import type { Program } from "../../program/mod.ts";
import { type Link, linkName, relationName } from "../evaluation/instance.ts";
import { fail, type Place, WHOLE_MODEL } from "../model_error.ts";
import { type Node, type Syntax, textOf } from "../syntax/tree.ts";
import type { TermList } from "./convex/term_list.ts";

/** A model in standard form. */
export interface Lowered {
  readonly program: Program;
  /** The program's functions as terms, from which its conic form is written. */
  terms(): TermList;
  readonly rows: readonly Row[];
  /** Where what is to be minimized is the program's objective over one of its variables. */
  readonly ratio?: RatioObjective;
  /** The expression that was minimized, in the user's units, from the solver's objective. */
  objective(primalObjective: number): number;
  /** The domain that keeps a variable of the standard form on one side of an edge, if one does. */
  domainName(column: number): ConstraintName | undefined;
  solution(outcome: Outcome): Solution;
  /** Writes what the tape now holds into the program. */
  refresh(): Change;
  /**
   * Gives each traced number of the program, as its adjoint, the Lagrangian's derivative in it.
   * That is the slope of the optimal value (the envelope theorem), since the program has no kinks.
   */
  differentiate(outcome: Outcome, ofTerms?: TermSlopes): void;
  /** The value of each symbol as it was written, at the solver's x. */
  valuesOfSymbols(x: Float64Array): readonly number[];
}

export interface RatioObjective {
  /** The column of that variable, and the curvature of the divisor that it bounds. */
  readonly divisor: number;
  readonly curvature: number;
  /** The ratio as it was written, from the values of the symbols. */
  valueAt(values: readonly number[]): number;
}

/**
 * From the values of the symbols: the multiplier of a constraint as written, over that of its row.
 */
export type Price = (values: readonly number[]) => number;

/** For each term, the Lagrangian's derivative in its argument and in its scale. */
export interface TermSlopes {
  readonly arguments: Float64Array;
  readonly scales: Float64Array;
}

/** The solver's last point, in the user's units. */
export interface Solution {
  /** The value of unknown number k. */
  unknown(k: number): number;
  /** The multiplier of one entry of a link. */
  multiplier(link: Link, entry: number): number;
  /** Whether that entry holds with no room to spare. */
  binds(link: Link, entry: number): boolean;
  /** The ratios that were multiplied out, and hold only as 0/0. */
  readonly emptyRatios?: readonly Row[];
}

export interface ConstraintName {
  readonly text: string;
  /** The name of the constraint that this is an entry of. */
  readonly whole: string;
  readonly isLabelled: boolean;
  /** Its offset in the text. */
  readonly at: number;
}

/** Gives a row's name when it is needed, as few ever are. */
export type RowName = () => ConstraintName;

export function plainName(text: string, at: number): ConstraintName {
  return { text, whole: text, isLabelled: false, at };
}

/** For one entry of a link, or for a matrix inequality. */
export function linkRowName(syntax: Syntax, link: Link, entry?: number): RowName {
  return () => ({
    text: linkName(syntax, link, entry),
    whole: relationName(syntax, link),
    isLabelled: link.constraint.label !== undefined,
    at: link.constraint.sides[0].at,
  });
}

export function domainRowName(syntax: Syntax, node: Node): RowName {
  return () => plainName(`the domain of ${textOf(syntax, node)}`, node.at);
}

/** One constraint of the standard form. A cone counts as one row. */
export interface Row {
  readonly group: "nonlinear" | "inequalities" | "equalities";
  /** Its index in znl, in zl or in y. In a convex program it is set with the standard form. */
  index: number;
  /** What to call it in a conflict. A row that only defines an auxiliary variable has no name. */
  readonly name: RowName | undefined;
}

/** The solver's multiplier of a row, or of entry `offset` of a cone. */
export function multiplierOf(row: Row, { point }: Outcome, offset: number = 0): number {
  const index = row.index + offset;
  switch (row.group) {
    case "nonlinear":
      return point.znl[index];
    case "inequalities":
      return point.zl[index];
    case "equalities":
      return point.y[index];
  }
}

export function slackOf(row: Row, { point, s }: Outcome): number {
  switch (row.group) {
    case "nonlinear":
      return s[row.index];
    case "inequalities":
      return s[point.znl.length + row.index];
    case "equalities":
      return 0;
  }
}

export function failOnOverflow(place: Place = WHOLE_MODEL): never {
  fail(
    place,
    "a coefficient is beyond the range of numbers, where only a bound may be infinite",
  );
}
