// The errors that mean "the input is at fault". They keep the built-in names, and exist so that the
// command and the handler can tell a user's mistake from a fault of ours.

/** A value of the wrong type or shape. */
export class InputTypeError extends TypeError {}

/** A value out of range. */
export class InputRangeError extends RangeError {}

/** Text that cannot be read. */
export class InputSyntaxError extends SyntaxError {}

/** A problem that needs more memory or work than is allowed. */
export class LimitError extends RangeError {}

/** A `ModelError` is public, so it has no private base class and goes by its name. */
export function isInputError(error: unknown): error is Error {
  return error instanceof InputTypeError || error instanceof InputRangeError ||
    error instanceof InputSyntaxError || error instanceof LimitError ||
    (error instanceof SyntaxError && error.name === "ModelError");
}
