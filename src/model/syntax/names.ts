// The checks that need no data: each name is declared once, each label is used once, and each call
// is of a known function with the right arguments.

import { count, didYouMean, listSome, quote } from "../../support/mod.ts";
import { CONSTANTS, functionNamed, functionNames } from "../functions/catalogue.ts";
import { fail, WHOLE_MODEL } from "../model_error.ts";
import { visitFreeNames } from "./dependence.ts";
import { hintForFunction } from "./hints.ts";
import { KEYWORDS } from "./statement_parser.ts";
import { type Declaration, expressionOf, type Node, type Statements } from "./tree.ts";

/** Returns the names that the model declares. */
export function checkNames(statements: Statements): Set<string> {
  const { params, variables, definitions, objective, constraints } = statements;
  const declarations = [...params, ...variables, ...definitions].sort((a, b) => a.at - b.at);

  const known = declaredNames(declarations);
  // A new name among a param's sizes takes its value from the data.
  for (const size of params.flatMap(({ sizes, within }) => sizes.concat(within ?? []))) {
    if (size.kind === "name") known.add(size.text);
  }

  function check(expression: Node): void {
    checkCalls(expression, known);
    visitFreeNames(expression, (name) => checkName(name, known));
  }
  for (const { sizes, value } of declarations) sizes.concat(value ?? []).forEach(check);
  if (objective) check(objective);

  const labels = new Set<string>();
  for (const constraint of constraints) {
    const { label, sides } = constraint;
    if (label !== undefined) {
      if (labels.has(label)) fail(sides[0], `the label ${quote(label)} is used twice`);
      labels.add(label);
    }
    check(expressionOf(constraint));
  }

  if (variables.length === 0) {
    fail(WHOLE_MODEL, 'there are no variables; declare them with "variable" or "positive"');
  }
  return known;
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

function checkName(node: Node, known: ReadonlySet<string>): void {
  const name = node.text;
  if (known.has(name) || Object.hasOwn(CONSTANTS, name) || name === "inf") return;

  const hint = /^[ijk]$/.test(name)
    ? `; for an index, add "for ${name} in 0:n"`
    : didYouMean(name, known) || '; declare it with "variable", "positive" or "param"';
  fail(node, `${quote(name)} is not declared${hint}`);
}

function checkCalls(node: Node, known: ReadonlySet<string>): void {
  if (node.kind === "call") checkCall(node, known);
  for (const arg of node.args) checkCalls(arg, known);
}

function checkCall(node: Node, known: ReadonlySet<string>): void {
  const name = node.text;
  const definition = functionNamed(name);
  if (!definition) {
    const hint = known.has(name)
      ? '; index with square brackets, or multiply with "*"'
      : hintForFunction(name, functionNames());
    fail(node, `${quote(name)} is not a function${hint}`);
  }

  const { arity: { least, most }, keywords = [], second } = definition;
  const unnamed = node.args.filter(({ kind }) => kind !== "keyword").length;
  const named = node.args.slice(unnamed);
  const open = second && unnamed === 1 ? [second, ...keywords] : keywords;
  for (const [k, keyword] of named.entries()) {
    const { text } = keyword;
    if (open.includes(text) && named.findIndex((other) => other.text === text) === k) continue;
    const others = open.length > 0 ? `, only one each of ${listSome(open.map(quote))}` : "";
    fail(keyword, `${name} takes no further argument ${quote(text)}${others}`);
  }

  const given = unnamed + named.filter(({ text }) => text === second).length;
  if (given >= least && given <= most) return;

  let wanted = count(given < least ? least : most, "argument");
  if (least !== most) wanted = `${given < least ? "at least" : "at most"} ${wanted}`;
  const mayMeanAxis = given > most && keywords.includes("axis");
  const hint = mayMeanAxis ? "; write axis=0 for each column, or axis=1 for each row" : "";
  fail(node, `${name} takes ${wanted} but has ${given}${hint}`);
}
