// Turns the text and the tables into a problem that the pool can take.

import { ModelError, type ModelResult, type ProblemData, type Result } from "@cvxedge/solver";
import { LineFault, readProblemFile, unnamedResult } from "../../src/formats/mod.ts";
import { CompiledModel } from "../../src/model/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { type Job, SHARED_TABLE, type Slot } from "./job.ts";
import { readTables } from "./table_params.ts";

/** A problem, but for its sliders. */
export interface Posed {
  readonly data: ProblemData;
  readonly warnings: readonly string[];
  /** Whether the lines in a result are those of the editor. */
  readonly hasOwnLines: boolean;
  /** The problem with these scalar params. Any that it does not declare are passed over. */
  with(params: Job["params"]): ProblemData;
  report(result: Result | ModelResult): ModelResult;
}

export interface Failure {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

export type Reading =
  | { readonly kind: "posed"; readonly posed: Posed; readonly slots: readonly Slot[] }
  | { readonly kind: "needs data"; readonly message: string; readonly slots: readonly Slot[] }
  /** The slots are unknown while the text cannot be parsed. */
  | { readonly kind: "error"; readonly failure: Failure; readonly slots?: readonly Slot[] };

export function readJob(job: Job): Reading {
  try {
    const { source, format } = job;
    const { data, translation } = format
      ? readProblemFile(`.${format}`, new TextEncoder().encode(source), new Budget())
      : { data: { kind: "model", source } as const, translation: undefined };
    if (data.kind === "model") return readModel(job, data);
    const report = (translation?.report ?? unnamedResult) as Posed["report"];
    const warnings = translation?.warnings ?? [];
    return {
      kind: "posed",
      posed: { data, warnings, hasOwnLines: true, with: () => data, report },
      slots: [],
    };
  } catch (error) {
    return { kind: "error", failure: failureOf(error, job), slots: job.format ? [] : undefined };
  }
}

function readModel(job: Job, stored: ProblemData & { kind: "model" }): Reading {
  const model = new CompiledModel(stored.source, new Budget());
  const { given, slots } = readTables(model, job.tables, stored.params ?? {});
  const faulty = slots.find(({ fault }) => fault);
  if (faulty) {
    const table = faulty.name === SHARED_TABLE
      ? "The shared table"
      : `The table for ${faulty.name}`;
    return { kind: "needs data", message: `${table} cannot be read. See Data.`, slots };
  }
  const lacking = slots.filter(isLacking).map(({ name }) => name);
  if (lacking.length > 0) {
    return {
      kind: "needs data",
      message: `Give a table for ${lacking.join(", ")} under Data.`,
      slots,
    };
  }

  try {
    const { params, warnings } = model.lineUp(given, new Budget());
    const data = { ...stored, params };
    const scalars = model.declaredParams().filter(({ sizes }) => sizes.length === 0);
    const posed: Posed = {
      data,
      warnings,
      hasOwnLines: !job.format,
      with(moved): ProblemData {
        const known = Object.entries(moved).filter(([key]) =>
          scalars.some(({ name }) => name === key)
        );
        return { ...data, params: { ...params, ...Object.fromEntries(known) } };
      },
      report: (result) => result as ModelResult,
    };
    return { kind: "posed", posed, slots };
  } catch (error) {
    return { kind: "error", failure: failureOf(error, job), slots };
  }
}

export function isLacking({ name, shape, fallback }: Slot): boolean {
  return name !== SHARED_TABLE && !shape && !fallback;
}

/** A model inside a problem file has lines of its own, which are not the editor's. */
export function failureOf(error: unknown, { format }: Job): Failure {
  if (error instanceof ModelError && !format) {
    return { message: error.reason, line: error.line, column: error.column };
  }
  if (error instanceof LineFault) return { message: error.reason, line: error.line };
  return { message: (error as Error).message };
}
