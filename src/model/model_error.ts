import { placeOf, printable } from "../support/mod.ts";
import { describeTurn, type Turn } from "./algebra/site.ts";

/** The most characters of a line that an error shows before its caret, and from the caret on. */
const EXCERPT_BEFORE = 50;
const EXCERPT_AFTER = 100;

/**
 * A fault in a model: its syntax, its names, its shapes, or something that cannot be shown convex.
 * The message gives the place and shows the line with a caret.
 *
 * @example
 * ```ts
 * import { compile, ModelError } from "@cvxedge/solver";
 * import assert from "node:assert/strict";
 *
 * assert.throws(
 *   () => compile("variable x\nminimize y"),
 *   (error) => error instanceof ModelError && error.line === 2 && error.column === 10,
 * );
 * ```
 */
export class ModelError extends SyntaxError {
  /** The line of the fault, from 1. */
  readonly line: number;
  /** Its column in characters, from 1. */
  readonly column: number;
  /** What is wrong, without the place and the excerpt. */
  readonly reason: string;

  /**
   * Makes the error for a place in a model's text.
   *
   * @param reason What is wrong.
   * @param source The text, with its lines ended by line feeds.
   * @param offset The index of the fault in the text.
   */
  constructor(reason: string, source: string, offset: number) {
    const { line, column } = placeOf(source, offset);
    const heading = `Cannot use the model at line ${line}, column ${column}: ${printable(reason)}`;
    super(`${heading}\n${excerptAt(source, offset)}`);
    this.name = "ModelError";
    this.line = line;
    this.column = column;
    this.reason = reason;
  }
}

/** The line around an offset, and under it a caret that points there. */
function excerptAt(source: string, offset: number): string {
  const before = source.slice(Math.max(0, offset - EXCERPT_BEFORE), offset).split("\n").at(-1)!;
  const after = source.slice(offset, offset + EXCERPT_AFTER).split("\n")[0];
  const excerpt = printable((before + after).replaceAll("\t", " "));
  const indent = " ".repeat([...before].length);
  return `  ${excerpt}\n  ${indent}^`;
}

/** Anything with an offset in a model's text: a token, a node or a declaration. */
export interface Place {
  readonly at: number;
  /** The turn of the loops around it, where that is not the present one. */
  readonly turn?: Turn;
}

/** The place of a fault that belongs to no one part of the model. */
export const WHOLE_MODEL: Place = { at: 0 };

/** A fault at an offset in the text. `locateFaults` turns it into a `ModelError`. */
export class Fault {
  constructor(readonly at: number, readonly reason: string, public turn: Turn | undefined) {}
}

/** The model is well formed but outside the class being tried, so another class may take it. */
export class Refusal extends Fault {}

/** A fault that other data would mend, so it is none of the model's own. */
export class LackOfData extends Fault {}

export function lackData({ at, turn }: Place, reason: string): never {
  throw new LackOfData(at, reason, turn);
}

export function fail({ at, turn }: Place, reason: string): never {
  throw new Fault(at, reason, turn);
}

export function refuse({ at, turn }: Place, reason: string): never {
  throw new Refusal(at, reason, turn);
}

/** The error, with this turn if it is a fault that has none. */
export function inTurn(error: unknown, turn: Turn | undefined): unknown {
  if (error instanceof Fault) error.turn ??= turn;
  return error;
}

/** Runs `work`, and throws any `Fault` from it as a `ModelError`, with its line and column. */
export function locateFaults<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const indices = error.turn ? ` (at ${describeTurn(error.turn)})` : "";
    throw new ModelError(error.reason + indices, source, error.at);
  }
}
