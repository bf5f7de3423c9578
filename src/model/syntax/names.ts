// The checks that need no data: each name is declared once, each label is used once, and each call
// is of a known function with the right number of arguments.

import { count, didYouMean, quote } from "../../support/mod.ts";
import { functionNamed, FUNCTIONS } from "../functions/catalogue.ts";
import { fail, WHOLE_MODEL } from "../model_error.ts";
import { KEYWORDS } from "./statement_parser.ts";
import type { Declaration, Node, Syntax } from "./tree.ts";

export function checkNames(syntax: Syntax): void {
  const { params, variables, definitions, objective, constraints } = syntax;
  const declarations = [...params, ...variables, ...definitions].sort((a, b) => a.at - b.at);

  const known = declaredNames(declarations);
  // A new name among a param's sizes takes its value from the data.
  for (const size of params.flatMap(({ sizes }) => sizes)) {
    if (size.kind === "name") known.add(size.text);
  }

  for (const { sizes, value } of declarations) {
    for (const size of sizes) checkExpression(size, known);
    if (value) checkExpression(value, known);
  }
  if (objective) checkExpression(objective, known);

  const labels = new Set<string>();
  for (const { label, sides } of constraints) {
    if (label !== undefined) {
      if (labels.has(label)) fail(sides[0], `the label ${quote(label)} is used twice`);
      labels.add(label);
    }
    for (const side of sides) checkExpression(side, known);
  }

  if (variables.length === 0) {
    fail(WHOLE_MODEL, 'there are no variables; declare them with "variable" or "positive"');
  }
}

function declaredNames(declarations: readonly Declaration[]): Set<string> {
  const names = new Set<string>();
  for (const declaration of declarations) {
    const { name } = declaration;
    if (KEYWORDS.includes(name) || name === "inf") {
      fail(declaration, `${quote(name)} is a reserved word`);
    }
    if (names.has(name)) fail(declaration, `${quote(name)} is declared twice`);
    names.add(name);
  }
  return names;
}

function checkExpression(node: Node, known: ReadonlySet<string>): void {
  if (node.kind === "name") checkName(node, known);
  if (node.kind === "call") checkCall(node, known);
  for (const arg of node.args) checkExpression(arg, known);
}

function checkName(node: Node, known: ReadonlySet<string>): void {
  const name = node.text;
  if (known.has(name) || name === "inf") return;

  const hint = didYouMean(name, known) || '; declare it with "variable", "positive" or "param"';
  fail(node, `${quote(name)} is not declared${hint}`);
}

function checkCall(node: Node, known: ReadonlySet<string>): void {
  const name = node.text;
  const definition = functionNamed(name);
  if (!definition) {
    const hint = known.has(name)
      ? '; index with square brackets, or multiply with "*"'
      : didYouMean(name, FUNCTIONS.map((each) => each.name));
    fail(node, `${quote(name)} is not a function${hint}`);
  }

  const { least, most } = definition.arity;
  const given = node.args.length;
  if (given >= least && given <= most) return;

  let wanted = count(given < least ? least : most, "argument");
  if (least !== most) wanted = `${given < least ? "at least" : "at most"} ${wanted}`;
  fail(node, `${name} takes ${wanted} but has ${given}`);
}
