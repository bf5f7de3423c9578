// Parses expressions by recursive descent, with a method for each rule of this grammar:
//
//     expression = product { ("+" | "-") product }
//     product    = unary { ("*" | "/" | "@") unary }
//     unary      = ("-" | "+") unary | postfix [ "^" unary ]
//     postfix    = primary { "'" | "²" | "³" | "[" subscript, ... "]" }
//     subscript  = expression | [ expression ] ":" [ expression ]
//     primary    = number | name | name "(" expression, ... ")"
//                | "[" expression, ... "]" | "(" expression ")"
//
// Sums and products are lists, so only real nesting makes a tree deep.

import { type Budget, quote } from "../../support/mod.ts";
import { BYTES } from "../costs.ts";
import { fail } from "../model_error.ts";
import type { Token, Tokens } from "./tokens.ts";
import type { Node } from "./tree.ts";

const NO_ARGS: readonly Node[] = [];

export class ExpressionParser {
  private depth = 0;

  constructor(private readonly tokens: Tokens, private readonly budget: Budget) {}

  expression(): Node {
    return this.chain("sum", "+-", () => this.product());
  }

  /** Items separated by commas, up to and past `close`. */
  list(close: string, item: () => Node = () => this.expression()): Node[] {
    const { tokens } = this;
    const items: Node[] = [];
    while (!tokens.accept(close)) {
      items.push(item());
      if (tokens.current.text === close) continue;
      if (!tokens.accept(",")) this.unexpected(`"," or "${close}"`);
    }
    return items;
  }

  /** Fails at the current token, which is not what was `wanted`. */
  unexpected(wanted: string): never {
    const found = this.tokens.current;
    fail(found, `expected ${wanted} but found ${describeToken(found)}${hintFor(found)}`);
  }

  private product(): Node {
    return this.chain("product", "*/@", () => this.unary());
  }

  /** Operands joined by any of the one-character `operators`. */
  private chain(kind: "sum" | "product", operators: string, operand: () => Node): Node {
    const { tokens } = this;
    const { at } = tokens.current;
    const args = [operand()];
    while (tokens.current.kind === "symbol" && operators.includes(tokens.current.text)) {
      const operator = tokens.advance();
      args.push(this.node("operand", operator.text, [operand()], operator.at));
    }
    return args.length === 1 ? args[0] : this.node(kind, "", args, at);
  }

  /** A power binds tighter than a sign on its left: -x^2 is -(x^2). */
  private unary(): Node {
    const { tokens, depth } = this;
    const { at } = tokens.current;
    this.deepen();

    let node: Node;
    if (tokens.accept("-")) {
      node = this.node("negate", "", [this.unary()], at);
    } else if (tokens.accept("+")) {
      node = this.unary();
    } else {
      node = this.postfix();
      if (tokens.accept("^")) node = this.node("power", "", [node, this.unary()], at);
    }

    this.depth = depth;
    return node;
  }

  private postfix(): Node {
    const { tokens } = this;
    const { at } = tokens.current;
    let node = this.primary();
    for (;;) {
      const { text } = tokens.current;
      if (tokens.accept("'")) {
        node = this.node("transpose", "", [node], at);
      } else if (tokens.accept("[")) {
        const subscripts = this.list("]", () => this.subscript());
        node = this.node("index", "", [node].concat(subscripts), at);
      } else if (tokens.accept("²") || tokens.accept("³")) {
        const exponent = this.node("number", text === "²" ? "2" : "3", NO_ARGS, at);
        node = this.node("power", "", [node, exponent], at);
      } else {
        return node;
      }
      this.deepen();
    }
  }

  private subscript(): Node {
    const { tokens } = this;
    const { at } = tokens.current;
    const hasStart = tokens.current.text !== ":";
    const start = hasStart ? this.expression() : this.node("open", "", NO_ARGS, at);
    if (!tokens.accept(":")) return start;

    const hasEnd = !/^[:,\]]$/.test(tokens.current.text);
    const end = hasEnd ? this.expression() : this.node("open", "", NO_ARGS, at);
    return this.node("slice", "", [start, end], at);
  }

  private primary(): Node {
    const { tokens } = this;
    const { kind, text, at } = tokens.current;
    if (kind === "number" || kind === "name") {
      tokens.advance();
      if (kind === "name" && tokens.accept("(")) return this.node("call", text, this.list(")"), at);
      return this.node(kind, text, NO_ARGS, at);
    }
    if (tokens.accept("[")) return this.node("list", "", this.list("]"), at);

    if (!tokens.accept("(")) this.unexpected("an expression");
    const inner = this.expression();
    if (!tokens.accept(")")) this.unexpected('")"');
    // A fault in a name, a number or a call points at that, and not at a bracket around it.
    const startsAtBracket = inner.args.length > 0 && inner.kind !== "call";
    return { ...inner, at: startsAtBracket ? at : inner.at, end: tokens.lastEnd };
  }

  /** A node that starts at `at` and ends with the last token that was passed. */
  private node(kind: Node["kind"], text: string, args: readonly Node[], at: number): Node {
    this.budget.reserve(BYTES.node, "its text");
    return { kind, text, args, at, end: this.tokens.lastEnd };
  }

  private deepen(): void {
    const { maxDepth } = this.budget.limits;
    this.depth++;
    if (this.depth > maxDepth) {
      fail(this.tokens.current, `expressions nest more than ${maxDepth} deep`);
    }
  }
}

function describeToken({ kind, text }: Token): string {
  if (kind !== "end") return quote(text);
  return text === "" ? "the end of the model" : "the end of the line";
}

/** What was probably meant by a token that cannot stand where it does. */
function hintFor({ kind, text }: Token): string {
  if (text === "<" || text === ">") return `; inequalities are not strict, so write "${text}="`;
  if (text === "=") return '; write "==" for an equality';
  if (kind === "name" || kind === "number" || text === "(") return '; a product needs its "*"';
  return "";
}
