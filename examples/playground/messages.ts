// What passes between the page and its worker.

import type { IterationInfo, ModelResult, ModelSummary } from "@cvxedge/solver";

export interface Job {
  readonly source: string;
  /** The params that the user has moved. */
  readonly params: Readonly<Record<string, number>>;
  /** When given, the job is a trade-off curve over these values of one param. */
  readonly sweep?: { readonly name: string; readonly values: readonly number[] };
}

export interface Solved {
  readonly kind: "solved";
  readonly result: ModelResult;
  readonly summary: ModelSummary;
  readonly history: readonly IterationInfo[];
  readonly milliseconds: number;
}

export type Reply =
  /** `defaults` holds the scalar params as the text gives them. */
  | (Solved & { readonly defaults: ModelSummary["scalars"] })
  /** An objective is NaN where there is no optimum. */
  | { readonly kind: "swept"; readonly objectives: readonly number[] }
  | {
    readonly kind: "failed";
    readonly message: string;
    readonly line?: number;
    readonly column?: number;
  };
