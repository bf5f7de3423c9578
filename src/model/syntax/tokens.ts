import { describeCharacter } from "../../support/mod.ts";
import { fail } from "../model_error.ts";

export interface Token {
  /** "end" closes a statement, and stands for ever at the end of the text. */
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
  readonly end: number;
}

/** Signs as they come out of papers and word processors. */
const SPELLINGS = [
  "- − – ‐ ‑",
  "* × · ⋅ ∗",
  "/ ÷ ∕",
  "' ’ ′ ᵀ",
  "<= ≤ ⩽ ≦",
  ">= ≥ ⩾ ≧",
  "<< ⪯ ≼",
  ">> ⪰ ≽",
  "^ **",
];

function plainSpelling(sign: string): string {
  return (sign === "**" || sign > "~") &&
      SPELLINGS.map((signs) => signs.split(" ")).find((signs) => signs.includes(sign))?.[0] || sign;
}

const LONGEST_NAME = 200;

// Space or a comment; a number; a name; a symbol. Any other character beyond ASCII is sorted out
// below.
const TOKEN =
  // deno-lint-ignore no-control-regex -- DOS editors end a file with 0x1A
  /([^\S\n]+|[\u200b\ufeff\x1a]|#.*)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?)|([A-Za-z_]\w*)|[\n;][\s;]*|<=|>=|==|<<|>>|\*\*|[^]/y;

/**
 * Reads one token at a time. A line break ends a statement unless a bracket or an operator is open.
 */
export class Tokens {
  current!: Token;
  /** Where the token before the current one ended. */
  lastEnd = 0;
  private offset = 0;
  private depth = 0;

  constructor(private readonly source: string) {
    this.advance();
  }

  get isFinished(): boolean {
    return this.current.at >= this.source.length;
  }

  /** Returns the current token and moves on. */
  advance(): Token {
    const passed = this.current;
    this.lastEnd = this.offset;
    this.current = this.read(passed?.kind === "symbol" && !")]'²³".includes(passed.text));
    return passed;
  }

  /** Moves past the current token if it has this text. */
  accept(text: string): boolean {
    return this.current.text === text && !!this.advance();
  }

  /** Whether the next character after the current token, spaces aside, is this one. */
  isFollowedBy(character: string): boolean {
    let at = this.offset;
    while (this.source[at] === " " || this.source[at] === "\t") at++;
    return this.source[at] === character;
  }

  private read(lineContinues: boolean): Token {
    for (;;) {
      const at = this.offset;
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(this.source);
      if (!match) return { kind: "end", text: "", at, end: at };
      let text = match[0];
      let kind: Token["kind"] = match[2] ? "number" : match[3] ? "name" : "symbol";
      const wide =
        (match[3] ? this.source[at + text.length] : kind === "symbol" && !match[1] ? text : "") >
            "~"
          ? this.wideName(at)
          : undefined;
      if (wide) {
        kind = "name";
        text = wide;
      }
      const end = at + text.length;
      this.offset = end;
      if (text[0] === "\n" || text[0] === ";") text = text[0];
      if (kind === "name" && text.length > LONGEST_NAME) {
        fail({ at }, `a name has at most ${LONGEST_NAME} characters`);
      }
      if (match[1] || (text === "\n" && (lineContinues || this.depth > 0))) continue;
      if (text === "\n" || text === ";") kind = "end";
      else if (kind === "number") text = text.replace(/[−–]/, "-");
      else if (text === "∞") {
        kind = "name";
        text = "inf";
      } else if (kind === "symbol") text = this.symbol(plainSpelling(text), at);
      return { kind, text: wide?.normalize() ?? text, at, end };
    }
  }

  private wideName(at: number): string | undefined {
    const name = /(?!ᵀ)[\p{L}_](?:(?!ᵀ)[\p{L}\p{M}\d_₀-₉]){0,999}/uy;
    name.lastIndex = at;
    return name.exec(this.source)?.[0];
  }

  private symbol(text: string, at: number): string {
    if (text === "(" || text === "[") this.depth++;
    else if (text === ")" || text === "]") this.depth--;
    else if (text.length === 1 && !"+-*/@^',:=<>²³".includes(text)) {
      const hint = text === "|"
        ? "; write abs(x) or norm(x)"
        : text === "%"
        ? '; comments start with "#"'
        : "";
      fail(
        { at },
        `${describeCharacter(this.source, at)} has no meaning here${hint}`,
      );
    }
    return text;
  }
}
