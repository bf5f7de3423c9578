// What passes between the page and its worker.

import type { IterationInfo, ModelResult, ModelSummary } from "@cvxedge/solver";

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
}

export interface Job {
  readonly source: string;
  /** The extension of the text's format, unless it is a model. */
  readonly format?: string;
  /** The params that the user has moved. */
  readonly params: Readonly<Record<string, number>>;
  readonly tables: Readonly<Record<string, TableText>>;
  /** When given, the job is a trade-off curve over these values of one param. */
  readonly sweep?: { readonly name: string; readonly values: readonly number[] };
}

/** A param that can take a table, and what became of the one that it has. */
export interface Slot {
  readonly name: string;
  readonly sizes: readonly string[];
  readonly hasDefault: boolean;
  readonly shape?: string;
  readonly notes?: readonly string[];
  readonly fault?: string;
}

export interface Solved {
  readonly kind: "solved";
  readonly result: ModelResult;
  readonly summary: ModelSummary;
  /** The scalar params as the text gives them. */
  readonly defaults: ModelSummary["scalars"];
  readonly history: readonly IterationInfo[];
  readonly milliseconds: number;
  readonly slots: readonly Slot[];
  readonly warnings: readonly string[];
}

export interface Failed {
  readonly kind: "failed";
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
  /** Absent while the text cannot be parsed. */
  readonly slots?: readonly Slot[];
}

/** An objective is NaN where there is no optimum. */
export interface Swept {
  readonly kind: "swept";
  readonly objectives: readonly number[];
}

export type Reply = Solved | Failed | Swept;
