import { type Budget, quote } from "../../support/mod.ts";
import { fail } from "../model_error.ts";
import type { Node } from "./tree.ts";
import type { Tokens } from "./tokens.ts";

const NO_ARGS: readonly Node[] = [];

/** Recursive descent. Sums and products are lists, so only real nesting makes a tree deep. */
export class ExpressionParser {
  private depth = 0;

  constructor(private readonly tokens: Tokens, private readonly budget: Budget) {}

  expression(): Node {
    return this.chain("sum", "+-", () => this.chain("product", "*/@", () => this.unary()));
  }

  /** Items separated by commas, up to and past `close`. */
  list(close: string, item: () => Node = () => this.expression()): Node[] {
    const items: Node[] = [];
    while (!this.tokens.accept(close)) {
      items.push(item());
      if (this.tokens.current.text !== close && !this.tokens.accept(",")) {
        this.unexpected(`"," or "${close}"`);
      }
    }
    return items;
  }

  unexpected(wanted: string): never {
    const { current } = this.tokens;
    const { kind, text } = current;
    let hint = "";
    if (text === "<" || text === ">") hint = `; inequalities are not strict, so write "${text}="`;
    else if (text === "=") hint = '; write "==" for an equality';
    else if (kind === "name" || kind === "number" || text === "(") {
      hint = '; a product needs its "*"';
    }
    fail(
      current,
      `expected ${wanted} but found ${
        kind === "end" ? `the end of the ${text ? "line" : "model"}` : quote(text)
      }${hint}`,
    );
  }

  private node(kind: Node["kind"], text: string, args: readonly Node[], at: number): Node {
    this.budget.reserve(120, "its text");
    return { kind, text, args, at, end: this.tokens.lastEnd };
  }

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

  private deepen(): void {
    const { maxDepth } = this.budget.limits;
    if (++this.depth > maxDepth) {
      fail(this.tokens.current, `expressions nest more than ${maxDepth} deep`);
    }
  }

  /** A power binds tighter than a sign on its left: -x^2 is -(x^2). */
  private unary(): Node {
    const { tokens, depth } = this;
    const { at } = tokens.current;
    this.deepen();
    let node: Node;
    if (tokens.accept("-")) node = this.node("negate", "", [this.unary()], at);
    else if (tokens.accept("+")) node = this.unary();
    else {
      node = this.postfix(this.primary(), at);
      if (tokens.accept("^")) node = this.node("power", "", [node, this.unary()], at);
    }
    this.depth = depth;
    return node;
  }

  private postfix(node: Node, at: number): Node {
    for (const { tokens } = this;; this.deepen()) {
      const { text } = tokens.current;
      if (tokens.accept("'")) node = this.node("transpose", "", [node], at);
      else if (tokens.accept("[")) {
        node = this.node(
          "index",
          "",
          [node].concat(this.list("]", () => this.subscript())),
          at,
        );
      } else if (tokens.accept("²") || tokens.accept("³")) {
        node = this.node("power", "", [
          node,
          this.node("number", text === "²" ? "2" : "3", NO_ARGS, at),
        ], at);
      } else return node;
    }
  }

  private subscript(): Node {
    const { tokens } = this;
    const { at } = tokens.current;
    const limit = (): Node =>
      /^[:,\]]$/.test(tokens.current.text) ? this.node("open", "", NO_ARGS, at) : this.expression();
    const first = tokens.current.text === ":" ? limit() : this.expression();
    return tokens.accept(":") ? this.node("slice", "", [first, limit()], at) : first;
  }

  private primary(): Node {
    const { tokens } = this;
    const { kind, text, at } = tokens.current;
    if (kind === "number" || kind === "name") {
      tokens.advance();
      return kind === "name" && tokens.accept("(")
        ? this.node("call", text, this.list(")"), at)
        : this.node(kind, text, NO_ARGS, at);
    }
    if (tokens.accept("[")) return this.node("list", "", this.list("]"), at);
    if (!tokens.accept("(")) this.unexpected("an expression");
    const inner = this.expression();
    if (!tokens.accept(")")) this.unexpected('")"');
    return {
      ...inner,
      at: inner.args.length > 0 && inner.kind !== "call" ? at : inner.at,
      end: tokens.lastEnd,
    };
  }
}
