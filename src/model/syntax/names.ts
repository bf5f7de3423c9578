import { count, didYouMean, quote } from "../../support/mod.ts";
import { SIGNATURES } from "../functions/calls.ts";
import { fail } from "../model_error.ts";
import { KEYWORDS } from "./statement_parser.ts";
import type { Node, Syntax } from "./tree.ts";

/** Checks what needs no data: that each name is declared once, and each call is well formed. */
export function checkNames(
  { params, variables, definitions, objective, constraints }: Syntax,
): void {
  const known = new Set<string>();
  const labels = new Set<string>();
  const declarations = [...params, ...variables, ...definitions];
  for (const declaration of declarations.sort((a, b) => a.at - b.at)) {
    const { name } = declaration;
    if (KEYWORDS.includes(name) || name === "inf") {
      fail(declaration, `${quote(name)} is a reserved word`);
    }
    if (known.has(name)) fail(declaration, `${quote(name)} is declared twice`);
    known.add(name);
  }
  // A new name among a param's sizes takes its value from the data.
  for (const { sizes } of params) {
    for (const { kind, text } of sizes) if (kind === "name") known.add(text);
  }

  function check(node: Node): void {
    const { kind, text, args } = node;
    if (kind === "name" && !known.has(text) && text !== "inf") {
      fail(
        node,
        `${quote(text)} is not declared${
          didYouMean(text, known) || '; declare it with "variable", "positive" or "param"'
        }`,
      );
    }
    if (kind === "call") {
      const hint = (): string =>
        known.has(text)
          ? '; index with square brackets, or multiply with "*"'
          : didYouMean(text, SIGNATURES.flatMap(([names]) => names));
      const [, least, most] = SIGNATURES.find(([names]) => names.includes(text)) ??
        fail(node, `${quote(text)} is not a function${hint()}`);
      if (args.length < least || args.length > most) {
        const wanted = least === most ? "" : args.length < least ? "at least " : "at most ";
        fail(
          node,
          `${text} takes ${wanted}${
            count(args.length < least ? least : most, "argument")
          } but has ${args.length}`,
        );
      }
    }
    args.forEach(check);
  }
  for (const { sizes, value } of declarations) sizes.concat(value ?? []).forEach(check);
  if (objective) check(objective);
  for (const { label, sides } of constraints) {
    if (label !== undefined && labels.size === labels.add(label).size) {
      fail(sides[0], `the label ${quote(label)} is used twice`);
    }
    sides.forEach(check);
  }
  if (variables.length === 0) {
    fail({ at: 0 }, 'there are no variables; declare them with "variable" or "positive"');
  }
}
