// What passes between a pool and its workers.

import type { IterationInfo } from "../ipm/mod.ts";
import { ModelError, type ModelOptions } from "../model/mod.ts";
import type { ProblemData } from "../solve.ts";

export interface Job {
  readonly task: "solve" | "check";
  readonly problem: ProblemData;
  readonly options?: ModelOptions;
  readonly warm?: boolean;
  /** Whether to send each iterate's figures. */
  readonly reports?: boolean;
  /** Ends the solve at this report, counted from 1. */
  readonly haltsAt?: number;
}

/** The pool sets `dropped[0]` once nobody waits for the answer. It needs shared memory. */
export interface Request {
  readonly job: Job;
  readonly dropped: Int32Array | undefined;
}

export type Reply =
  | { readonly kind: "iterate"; readonly info: IterationInfo }
  | { readonly kind: "answer"; readonly answer: unknown }
  | { readonly kind: "error"; readonly error: PlainError };

/** Cloning an error loses its class and its fields, so it travels as this. */
export interface PlainError {
  readonly name: string;
  readonly message: string;
  readonly place?: Pick<ModelError, "line" | "column" | "reason">;
}

export function toPlainError(error: unknown): PlainError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message } = error;
  if (!(error instanceof ModelError)) return { name, message };
  return { name, message, place: { line: error.line, column: error.column, reason: error.reason } };
}

export function fromPlainError({ name, message, place }: PlainError): Error {
  if (place) {
    // Its own constructor would word the message afresh, from a text that is not here.
    return Object.assign(Reflect.construct(SyntaxError, [message], ModelError), { name }, place);
  }
  const Class = [TypeError, RangeError, SyntaxError].find((each) => each.name === name) ?? Error;
  return new Class(message);
}

/** The text of a model, of a problem that has not been checked. */
export function sourceOf(problem: ProblemData | undefined): string | undefined {
  return problem?.kind === "model" ? problem.source : undefined;
}
