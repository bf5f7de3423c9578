import { type Budget, didYouMean, quote } from "../../support/mod.ts";
import { ExpressionParser } from "./expression_parser.ts";
import { fail } from "../model_error.ts";
import type { Constraint, Declaration, Node, Relation, Syntax } from "./tree.ts";
import { Tokens } from "./tokens.ts";

const DECLARATIONS = ["variable", "positive", "nonnegative", "symmetric", "param", "let"];
const SENSES = ["minimize", "minimise", "maximize", "maximise"];
export const KEYWORDS = /* @__PURE__ */ DECLARATIONS.concat(SENSES, "subject");

/** The statements of a model whose lines end in line feeds. Names are not looked up here. */
export function parse(source: string, budget: Budget): Syntax {
  const tokens = new Tokens(source);
  const parser = new ExpressionParser(tokens, budget);
  const declarations: Declaration[] = [];
  const constraints: Constraint[] = [];
  let objective: Node | undefined;
  let sense = 1;
  let line = 1;
  let counted = 0;

  function declare(kind: Declaration["kind"]): void {
    const { text: name, at } = tokens.current;
    if (tokens.current.kind !== "name") parser.unexpected("a name");
    tokens.advance();
    const sizes = kind !== "let" && tokens.accept("[") ? parser.list("]") : [];
    if (sizes.length > 2) fail(sizes[2], "an array has one size or two");
    if (kind === "variable" && tokens.accept("symmetric")) kind = "symmetric";
    const value = (kind === "param" || kind === "let") && tokens.accept("=")
      ? parser.expression()
      : undefined;
    if (kind === "let" && !value) parser.unexpected('"="');
    budget.reserve(300, "its text");
    declarations.push({ kind, name, at, sizes, value });
  }

  function constrain(): void {
    const first = tokens.current;
    const isLabelled = first.kind === "name" && tokens.isFollowedBy(":");
    if (isLabelled) {
      tokens.advance();
      tokens.advance();
    }
    const sides = [parser.expression()];
    const relations: Relation[] = [];
    while (/^(<=|>=|==|<<|>>)$/.test(tokens.current.text)) {
      const relation = tokens.advance();
      if (relations.length > 0 && relation.text !== relations[0]) {
        fail(relation, "a chain must repeat one relation; split it in two");
      }
      relations.push(relation.text as Relation);
      sides.push(parser.expression());
    }
    if (relations.length === 0) {
      const hint = /^[-+]/.test(first.text)
        ? tokens.current.kind === "end" && "; to continue a line, end it with the operator"
        : sides[0].kind === "name" &&
          didYouMean(first.text.replace(/^m(in|ax)$/, "$&imize"), KEYWORDS);
      if (hint) fail(first, `${quote(first.text)} does not start a statement${hint}`);
      parser.unexpected('"<=", ">=" or "=="');
    }
    for (; counted < first.at; counted++) if (source[counted] === "\n") line++;
    constraints.push({ label: isLabelled ? first.text : undefined, sides, relations, line });
  }

  while (!tokens.isFinished) {
    const { kind, text } = tokens.current;
    const isKeyword = kind === "name" && (SENSES.includes(text) || !tokens.isFollowedBy(":"));
    if (kind === "end") tokens.advance();
    else if (isKeyword && tokens.accept("subject")) {
      if (!tokens.accept("to")) parser.unexpected('"to"');
      tokens.accept(":");
    } else {
      if (isKeyword && SENSES.includes(text)) {
        if (objective) fail(tokens.current, "a model has one objective");
        sense = tokens.advance().text.startsWith("min") ? 1 : -1;
        while (tokens.accept(":") || tokens.accept("\n")) continue;
        objective = parser.expression();
      } else if (isKeyword && DECLARATIONS.includes(text)) {
        tokens.advance();
        if (text !== "variable") tokens.accept("variable");
        do declare(text as Declaration["kind"]); while (tokens.accept(","));
      } else constrain();
      if (tokens.current.kind !== "end" && tokens.current.text !== "subject") {
        parser.unexpected("the end of the line");
      }
    }
  }
  const of = (kind: string): Declaration[] => declarations.filter((each) => each.kind === kind);
  const variables = declarations.filter(({ kind }) => kind !== "param" && kind !== "let");
  return {
    source,
    params: of("param"),
    variables,
    definitions: of("let"),
    objective,
    sense,
    constraints,
  };
}
