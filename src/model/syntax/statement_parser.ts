// Parses the statements of a model: declarations, the objective, "subject to" and constraints.
// Names are not looked up here.

import { type Budget, didYouMean, quote } from "../../support/mod.ts";
import { MOST_SIZES } from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import { fail } from "../model_error.ts";
import { ExpressionParser } from "./expression_parser.ts";
import { hintForWord } from "./hints.ts";
import { type Token, Tokens } from "./tokens.ts";
import type { Constraint, Declaration, Node, Relation, Statements } from "./tree.ts";

const DECLARATIONS = ["variable", "positive", "nonnegative", "symmetric", "param", "let"];
const SENSES = ["minimize", "minimise", "maximize", "maximise"];
/** By what stands in place of the "=" of a let. */
const LET_HINTS: Readonly<Record<string, string>> = {
  "(": "; functions cannot be defined, so write the expression where it is used",
  "[": "; define a whole array, as in let y = [x[i] for i in 0:n]",
};
const RELATIONS = ["<=", ">=", "==", "<<", ">>"];
export const KEYWORDS = /* @__PURE__ */ DECLARATIONS.concat(SENSES, "subject");

/** The syntax tree of a model whose lines end in line feeds. */
export function parseStatements(source: string, budget: Budget): Statements {
  return new StatementParser(source, budget).model();
}

class StatementParser {
  private readonly tokens: Tokens;
  private readonly expressions: ExpressionParser;
  private readonly declarations: Declaration[] = [];
  private readonly constraints: Constraint[] = [];
  private objective: Node | undefined;
  private sense = 1;
  /** The line, from 1, of the offset up to which line feeds have been counted. */
  private line = 1;
  private countedTo = 0;

  constructor(private readonly source: string, private readonly budget: Budget) {
    this.tokens = new Tokens(source);
    this.expressions = new ExpressionParser(this.tokens, budget);
  }

  model(): Statements {
    while (!this.tokens.isFinished) this.statement();

    const { source, declarations, objective, sense, constraints } = this;
    return {
      source,
      params: declarations.filter(({ kind }) => kind === "param"),
      variables: declarations.filter(({ kind }) => kind !== "param" && kind !== "let"),
      definitions: declarations.filter(({ kind }) => kind === "let"),
      objective,
      sense,
      constraints,
    };
  }

  private statement(): void {
    const { tokens } = this;
    const { kind, text } = tokens.current;
    if (kind === "end") {
      tokens.advance();
      return;
    }

    // Before a colon a keyword is a label, except in "minimize:" and "maximize:".
    const isLabel = kind === "name" && tokens.isFollowedBy(":");
    if (text === "subject" && !isLabel) {
      this.subjectTo();
      return;
    }

    if (SENSES.includes(text)) this.objectiveStatement();
    else if (DECLARATIONS.includes(text) && !isLabel) this.declarationStatement();
    else this.constraintStatement(isLabel);

    if (tokens.current.kind !== "end" && tokens.current.text !== "subject") {
      this.expressions.unexpected("the end of the line");
    }
  }

  /** The words have no effect, and a statement may follow them on their line. */
  private subjectTo(): void {
    const { tokens } = this;
    tokens.advance();
    if (!tokens.accept("to")) this.expressions.unexpected('"to"');
    tokens.accept(":");
  }

  private objectiveStatement(): void {
    const { tokens } = this;
    if (this.objective) fail(tokens.current, "a model has one objective");

    const keyword = tokens.advance();
    this.sense = keyword.text.startsWith("min") ? 1 : -1;
    while (tokens.current.text === ":" || tokens.current.text === "\n") tokens.advance();
    this.objective = this.expressions.expression();
    if (tokens.current.text === "for") {
      this.expressions.unexpected("the end of the line", "; write sum(... for i in 0:n)");
    }
  }

  /** A keyword and the names that it declares. "positive variable x" means "positive x". */
  private declarationStatement(): void {
    const { tokens } = this;
    const kind = tokens.advance().text as Declaration["kind"];
    if (kind !== "variable") tokens.accept("variable");
    do {
      this.declarations.push(this.declaration(kind));
    } while (tokens.accept(","));
  }

  private declaration(keyword: Declaration["kind"]): Declaration {
    const { tokens, expressions } = this;
    if (tokens.current.kind !== "name") expressions.unexpected("a name");
    const { text: name, at } = tokens.advance();

    expressions.seen.add(name);

    const sizes = keyword !== "let" && tokens.accept("[") ? expressions.list("]") : [];
    if (sizes.length > MOST_SIZES) {
      fail(sizes[MOST_SIZES], `an array has at most ${MOST_SIZES} sizes`);
    }
    const kind = keyword === "variable" && tokens.accept("symmetric") ? "symmetric" : keyword;

    const within = kind === "param" && tokens.accept("in") ? this.sizeName() : undefined;

    const takesValue = kind === "param" || kind === "let";
    const value = takesValue && tokens.accept("=") ? expressions.expression() : undefined;
    if (kind === "let" && !value) {
      expressions.unexpected(
        '"="',
        tokens.current.kind === "symbol" && LET_HINTS[tokens.current.text] || "",
      );
    }
    if (value && tokens.current.text === "for") {
      expressions.unexpected("the end of the line", LET_HINTS["["]);
    }
    if (!value) this.checkEndOfDeclaration(name);

    this.budget.reserve(BYTES.declaration, "its text");
    return { kind, name, at, sizes, within, value };
  }

  private sizeName(): Node {
    const size = this.expressions.expression();
    if (size.kind !== "name") {
      fail(size, 'after "in" stands the name of a size, as in "param from[links] in nodes"');
    }
    return size;
  }

  /** What follows a declared name may be another language's word for its kind, or a bound. */
  private checkEndOfDeclaration(name: string): void {
    const { kind, text } = this.tokens.current;
    if (kind === "end" || text === "," || text === "subject") return;

    let hint = hintForWord(text) || hintForWord(name);
    if (RELATIONS.includes(text)) hint = "; write a bound as a constraint, on a line of its own";
    if (text === "(") hint = "; sizes go in square brackets";
    if (text === "=") hint = '; only a "param" or a "let" has a value';
    this.expressions.unexpected('"," or the end of the line', hint);
  }

  private constraintStatement(isLabelled: boolean): void {
    const { tokens, expressions } = this;
    const first = tokens.current;
    const label = isLabelled ? first.text : undefined;
    if (isLabelled) {
      tokens.advance();
      tokens.accept(":");
    }

    const sides = [expressions.expression()];
    const relations: Relation[] = [];
    while (RELATIONS.includes(tokens.current.text)) {
      const relation = tokens.advance();
      if (relations.length > 0 && relation.text !== relations[0]) {
        fail(relation, "a chain must repeat one relation; split it in two");
      }
      relations.push(relation.text as Relation);
      sides.push(expressions.expression());
    }
    if (relations.length === 0) this.failWithoutRelation(first, sides[0]);

    const clauses = expressions.clauses();
    this.constraints.push({ label, sides, relations, clauses, line: this.lineAt(first.at) });
  }

  /** An expression on its own may be the rest of the line before, or a misspelt keyword. */
  private failWithoutRelation(first: Token, expression: Node): never {
    let hint = "";
    if (first.text === "+" || first.text === "-") {
      const fillsLine = this.tokens.current.kind === "end";
      if (fillsLine) hint = "; to continue a line, end it with the operator";
    } else if (expression.kind === "name") {
      const isShortSense = first.text === "min" || first.text === "max";
      hint = hintForWord(first.text) ||
        didYouMean(isShortSense ? `${first.text}imize` : first.text, KEYWORDS);
    }

    if (hint) fail(first, `${quote(first.text)} does not start a statement${hint}`);
    this.expressions.unexpected('"<=", ">=" or "=="');
  }

  /** The line of an offset. Offsets come in rising order, so the text is counted once. */
  private lineAt(offset: number): number {
    for (; this.countedTo < offset; this.countedTo++) {
      if (this.source[this.countedTo] === "\n") this.line++;
    }
    return this.line;
  }
}
