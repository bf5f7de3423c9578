// What the user has given the page, and what comes of it.

import type { IterationInfo, ModelResult, ModelSummary } from "@cvxedge/solver";

/** The key of a table that fills every param that it has a column for. */
export const SHARED_TABLE = "";

/** The text of a table, with what the user has said about it. */
export interface TableText {
  readonly text: string;
  /** A file's name, or how else it came. */
  readonly origin: string;
  /** Whether it belongs to an example, and so may go into a link. */
  readonly isSample?: boolean;
  readonly isLegacy?: boolean;
  readonly hasHeading?: boolean;
  readonly decimalMark?: "." | ",";
  /** How many columns at its left are labels, though they hold numbers. */
  readonly labelCount?: number;
}

export interface Job {
  readonly source: string;
  /** The extension of the text's format, unless it is a model. */
  readonly format?: string;
  /** The params that the user has moved. */
  readonly params: Readonly<Record<string, number>>;
  readonly tables: Readonly<Record<string, TableText>>;
}

/** Whether two jobs differ in their sliders at most. */
export function isSameModel(a: Job | undefined, b: Job): boolean {
  return a?.source === b.source && a.format === b.format && areSameTables(a.tables, b.tables);
}

/** A table is never changed in place, so no text needs comparing. */
export function areSameTables(a: Job["tables"], b: Job["tables"]): boolean {
  return Object.keys(a).length === Object.keys(b).length &&
    Object.keys(a).every((name) => a[name] === b[name]);
}

/** A place for a table, and what became of the one that it has. */
export interface Slot {
  /** A param, or `SHARED_TABLE`. */
  readonly name: string;
  readonly sizes: readonly string[];
  /** Where its values come from while it has no table of its own. */
  readonly fallback: "the model" | "the shared table" | undefined;
  readonly shape?: string;
  readonly notes?: readonly string[];
  readonly fault?: string;
}

export interface Solved {
  readonly result: ModelResult;
  readonly summary: ModelSummary;
  readonly history: readonly IterationInfo[];
  readonly milliseconds: number;
}
