// What the geometric and the convex builders have in common: rows that know where they came from.

import type { Outcome, Program } from "../../ipm/mod.ts";
import type { Link } from "../evaluation/instantiate.ts";

/** One constraint of the standard form. A cone counts as one row. */
export interface Row {
  readonly group: "nonlinear" | "inequalities" | "equalities";
  /** Its index in znl, in zl or in y. The cones get theirs when the program is built. */
  index: number;
  /** What to call it in a conflict. A row that only defines an auxiliary variable has no name. */
  readonly name: (() => string) | undefined;
}

/** What a function's own rows say about it at the solution, which its arguments alone cannot. */
export interface Pin {
  /** At a kink: the subgradient that makes the solution stationary. */
  slopes?(outcome: Outcome): number[];
  /** The row that keeps its argument nonnegative. */
  readonly edge?: Row;
}

/** A model in standard form, with the way back to the user's terms. */
export interface Lowered {
  readonly program: Program;
  readonly rows: readonly Row[];
  readonly pins: ReadonlyMap<string, Pin>;
  /** The expression that was minimized, and unknown k, in the user's units. */
  objective(outcome: Outcome): number;
  unknown(k: number, outcome: Outcome): number;
  /** The multiplier of one entry of a link, in the user's units. */
  multiplier(link: Link, entry: number, outcome: Outcome): number;
  binds(link: Link, entry: number, outcome: Outcome): boolean;
  /** What keeps a variable of the standard form on one side of zero. */
  domainName(column: number): string | undefined;
}

export function multiplierOf(
  { group, index }: Row,
  { point }: Outcome,
  offset: number = 0,
): number {
  return (group === "nonlinear" ? point.znl : group === "inequalities" ? point.zl : point.y)[
    index + offset
  ];
}

export function slackOf({ group, index }: Row, { point, s }: Outcome): number {
  return group === "equalities" ? 0 : s[index + (group === "nonlinear" ? 0 : point.znl.length)];
}

/**
 * The pin of a maximum or a minimum: its arguments share the slope as their rows share the
 * multiplier.
 */
export function extremePin(rows: readonly (Row | undefined)[]): Pin {
  return {
    slopes(outcome): number[] {
      const shares = rows.map((row) => row ? multiplierOf(row, outcome) : 0);
      const total = shares.reduce((a, b) => a + b);
      return shares.map((share) => share && share / total);
    },
  };
}
