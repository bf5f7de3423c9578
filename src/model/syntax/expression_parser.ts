// Parses expressions by recursive descent, with a method for each rule of this grammar:
//
//     expression = product { ("+" | "-") product }
//     product    = unary { ("*" | "/" | "@") unary }
//     unary      = ("-" | "+") unary | postfix [ "^" unary ]
//     postfix    = primary { "'" | "²" | "³" | "[" subscript, ... "]" }
//     subscript  = expression | [ expression ] ":" [ expression ]
//     primary    = number | label | name | name "(" argument, ... ")"
//                | "[" item, ... "]" | "(" expression ")"
//     argument   = item | name "=" expression
//     item       = expression { "for" name "in" subscript | "if" condition }
//     condition  = comparisons joined by "and", which binds tighter, and "or"
//
// Sums and products are lists, so only real nesting makes a tree deep. The words of the last two
// rules stand where no name could, so a model may also use them as names.

import { type Budget, quote } from "../../support/mod.ts";
import { BYTES } from "../costs.ts";
import { fail } from "../model_error.ts";
import { hintForToken, USE_OF_LABELS } from "./hints.ts";
import type { Token, Tokens } from "./tokens.ts";
import type { Node } from "./tree.ts";

const NO_ARGS: readonly Node[] = [];
const COMPARISONS = ["<", "<=", "==", "!=", ">=", ">"];

export class ExpressionParser {
  /** The names that have been declared or used so far, which tell a missing "*" from a unit. */
  readonly seen = new Set<string>();
  private depth = 0;
  /** Whether round brackets may hold a condition. */
  private isInCondition = false;

  constructor(private readonly tokens: Tokens, private readonly budget: Budget) {}

  expression(): Node {
    return this.chain("sum", ["+", "-"], () => this.product());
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

  /** Any "for" and "if" clauses that stand here. The first is a "for". */
  clauses(): Node[] {
    const { tokens, depth } = this;
    const clauses: Node[] = [];
    for (;;) {
      const { at } = tokens.current;
      if (tokens.accept("for")) clauses.push(this.forClause(at));
      else if (clauses.length > 0 && tokens.accept("if")) clauses.push(this.ifClause(at));
      else break;
      this.deepen();
    }
    if (clauses.length > 0 && tokens.current.text === "," && tokens.isBeforeIndex) {
      fail(tokens.current, 'each index has a "for" of its own, as in "for i in 0:m for j in 0:n"');
    }
    this.depth = depth;
    return clauses;
  }

  /** Fails at the current token, which is not what was `wanted`. */
  unexpected(wanted: string, hint: string = this.hint()): never {
    const found = this.tokens.current;
    fail(found, `expected ${wanted} but found ${describeToken(found)}${hint}`);
  }

  private hint(): string {
    const { tokens } = this;
    const isKnown = (name: string): boolean =>
      this.seen.has(name) || tokens.isFollowedBy("(") || tokens.isFollowedBy("[");
    return hintForToken(tokens.current, tokens.previous?.kind === "number", isKnown);
  }

  private forClause(at: number): Node {
    const { tokens } = this;
    if (tokens.current.kind !== "name") this.unexpected("the name of an index", "");
    const index = tokens.advance().text;
    if (!tokens.accept("in")) this.unexpected('"in"', '; write "for i in 0:n"');
    const range = this.subscript();
    if (range.args.some(({ kind }) => kind === "open") && range.kind === "slice") {
      fail(range, "a range needs both its ends, as in 0:n");
    }
    return this.node("for", index, [range], at);
  }

  private ifClause(at: number): Node {
    const { isInCondition } = this;
    this.isInCondition = true;
    const condition = this.condition();
    this.isInCondition = isInCondition;
    return this.node("if", "", [condition], at);
  }

  private condition(): Node {
    const comparison = (): Node => this.chain("comparison", COMPARISONS, () => this.expression());
    return this.chain("or", ["or"], () => this.chain("and", ["and"], comparison));
  }

  private item(): Node {
    const { at } = this.tokens.current;
    const body = this.expression();
    const clauses = this.clauses();
    return clauses.length === 0 ? body : this.node("generator", "", [body, ...clauses], at);
  }

  private argument(): Node {
    const { tokens } = this;
    const { kind, text, at } = tokens.current;
    if (kind !== "name" || !tokens.isFollowedBy("=")) return this.item();
    tokens.advance();
    tokens.advance();
    return this.node("keyword", text, [this.expression()], at);
  }

  /** A generator stands alone, and named arguments come last. */
  private items(close: string, item: () => Node): Node[] {
    const items = this.list(close, item);
    for (let k = 1; k < items.length; k++) {
      if (items[k].kind === "keyword") continue;
      if (items[k - 1].kind === "keyword") fail(items[k], "arguments with a name come last");
      const generator = items.slice(k - 1, k + 1).find(({ kind }) => kind === "generator");
      if (generator) fail(generator, "beside other items, a loop needs square brackets of its own");
    }
    return items;
  }

  private product(): Node {
    return this.chain("product", ["*", "/", "@"], () => this.unary());
  }

  /** Operands joined by any of the `operators`. */
  private chain(kind: Node["kind"], operators: readonly string[], operand: () => Node): Node {
    const { tokens } = this;
    const { at } = tokens.current;
    const args = [operand()];
    while (operators.includes(tokens.current.text)) {
      const operator = tokens.advance();
      args.push(this.node("operand", operator.text, [operand()], operator.at, at));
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
      if (kind === "name" && tokens.accept("(")) {
        return this.node(
          "call",
          text,
          this.items(")", () => this.argument()),
          at,
        );
      }
      if (kind === "name") this.seen.add(text);
      return this.node(kind, text, NO_ARGS, at);
    }
    if (kind === "label") return this.node(kind, tokens.advance().text.slice(1, -1), NO_ARGS, at);
    if (tokens.accept("[")) return this.node("list", "", this.items("]", () => this.item()), at);

    if (text === "'") this.unexpected("an expression", `; ${USE_OF_LABELS}`);
    if (!tokens.accept("(")) this.unexpected("an expression");
    const inner = this.isInCondition ? this.condition() : this.expression();
    if (tokens.current.text === ",") {
      this.unexpected(
        '")"',
        "; there are no tuples, so leave these brackets out or make them square",
      );
    }
    if (tokens.current.text === "for") {
      this.unexpected('")"', "; write sum(...) or [...] around a loop");
    }
    if (!tokens.accept(")")) this.unexpected('")"');
    // A fault in a name, a number or a call points at that, and not at a bracket around it.
    const startsAtBracket = inner.args.length > 0 && inner.kind !== "call";
    return { ...inner, at: startsAtBracket ? at : inner.at, end: tokens.lastEnd };
  }

  /** A node that starts at `at` and ends with the last token that was passed. */
  private node(
    kind: Node["kind"],
    text: string,
    args: readonly Node[],
    at: number,
    chainAt?: number,
  ): Node {
    this.budget.reserve(BYTES.node, "its text");
    return { kind, text, args, at, end: this.tokens.lastEnd, chainAt };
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
