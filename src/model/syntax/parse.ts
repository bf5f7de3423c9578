import { type Budget, describe, InputTypeError, replaceWithin } from "../../support/mod.ts";
import { locateFaults } from "../model_error.ts";
import { sortByDependence } from "./definitions.ts";
import { checkNames } from "./names.ts";
import { parseStatements } from "./statement_parser.ts";
import type { Syntax } from "./tree.ts";

/** The syntax tree of a model's text, with its names checked. A fault throws a `ModelError`. */
export function parse(text: string, budget: Budget): Syntax {
  if (typeof text !== "string") {
    throw new InputTypeError(
      `Cannot use the model: its source is ${describe(text)} but must be a string`,
    );
  }

  // Without a byte-order mark, and with a line feed for every kind of line break.
  const source = replaceWithin(text.replace(/^\ufeff/, ""), /\r\n?|[\u2028\u2029]/g, "\n", budget);
  return locateFaults(source, () => {
    const statements = parseStatements(source, budget);
    return sortByDependence(statements, checkNames(statements));
  });
}
