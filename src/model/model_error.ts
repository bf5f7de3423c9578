import { placeOf, printable } from "../support/mod.ts";

const WIDEST_EXCERPT = 100;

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
    const before = source.slice(Math.max(0, offset - WIDEST_EXCERPT / 2), offset).split("\n").at(
      -1,
    )!;
    const after = source.slice(offset, offset + WIDEST_EXCERPT).split("\n")[0];
    const excerpt = printable((before + after).replaceAll("\t", " "));
    super(
      `Cannot use the model at line ${line}, column ${column}: ${
        printable(reason)
      }\n  ${excerpt}\n  ${" ".repeat([...before].length)}^`,
    );
    this.name = "ModelError";
    this.line = line;
    this.column = column;
    this.reason = reason;
  }
}

/** A fault at an offset in the text, on its way to becoming a `ModelError`. */
export class Fault {
  /** `isRefusal` marks a model that is well formed but outside the class being tried. */
  constructor(readonly at: number, readonly reason: string, readonly isRefusal: boolean) {}
}

export function fail({ at }: { at: number }, reason: string): never {
  throw new Fault(at, reason, false);
}

export function refuse({ at }: { at: number }, reason: string): never {
  throw new Fault(at, reason, true);
}
