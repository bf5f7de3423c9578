import { describeCharacter } from "../../support/mod.ts";
import { fail } from "../model_error.ts";
import { hintForCharacter } from "./hints.ts";

export interface Token {
  /** "end" closes a statement, and stands for ever at the end of the text. */
  readonly kind: "number" | "name" | "label" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
  readonly end: number;
}

/** For each plain sign, the ways in which it comes out of papers and word processors. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  "-": ["−", "–", "‐", "‑"],
  "*": ["×", "·", "⋅", "∗"],
  "/": ["÷", "∕"],
  "'": ["’", "′", "ᵀ"],
  "<=": ["≤", "⩽", "≦"],
  ">=": ["≥", "⩾", "≧"],
  "!=": ["≠"],
  "<<": ["⪯", "≼"],
  ">>": ["⪰", "≽"],
  "^": ["**"],
};

/** The symbols of one character. */
const SIGNS = "()[]+-*/@^',:=<>²³";
/** The symbols that can end an expression. After any other, the statement goes on past its line. */
const CLOSING_SIGNS = ")]'²³";

/** The most characters in a name, which results and messages repeat. */
const LONGEST_NAME = 200;

/** DOS editors end a file with this character. */
const END_OF_FILE_MARK = "\x1a";

/**
 * The groups are space or a comment, a number, a name in ASCII, and a label. What matches outside
 * them is the end of a statement, a symbol of two characters, or any one character.
 */
const TOKEN =
  /([^\S\n]+|[\u200b\ufeff]|#.*)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?)|([A-Za-z_]\w*)|("[^"\n]{0,999}"|“[^”\n]{0,999}”)|[\n;][\s;]*|<=|>=|==|!=|<<|>>|\*\*|[^]/y;
const BLANK_GROUP = 1;
const NUMBER_GROUP = 2;
const NAME_GROUP = 3;
const LABEL_GROUP = 4;

/**
 * Reads one token at a time. A line break ends a statement unless a bracket or an operator is open.
 */
export class Tokens {
  current!: Token;
  previous: Token | undefined;
  /** Where the token before the current one ended. */
  lastEnd = 0;
  /** Where the current token ends. */
  private offset = 0;
  private openBrackets = 0;

  constructor(private readonly source: string) {
    this.advance();
  }

  get isFinished(): boolean {
    return this.current.at >= this.source.length;
  }

  /** Whether a name and the word "in" come after the current token. */
  get isBeforeIndex(): boolean {
    const pattern = /\s*\w+\s+in\b/y;
    pattern.lastIndex = this.offset;
    return pattern.test(this.source);
  }

  /** Returns the current token and moves on. */
  advance(): Token {
    const passed = this.current;
    const awaitsOperand = passed?.kind === "symbol" && !CLOSING_SIGNS.includes(passed.text);
    this.lastEnd = this.offset;
    this.previous = passed;
    this.current = this.read(awaitsOperand || this.openBrackets > 0);
    return passed;
  }

  /** Moves past the current token if it has this text. */
  accept(text: string): boolean {
    if (this.current.text !== text) return false;
    this.advance();
    return true;
  }

  /** Whether the next character after the current token, spaces aside, is this one, and alone. */
  isFollowedBy(character: string): boolean {
    let at = this.offset;
    while (this.source[at] === " " || this.source[at] === "\t") at++;
    return this.source[at] === character && this.source[at + 1] !== character;
  }

  private read(lineContinues: boolean): Token {
    for (;;) {
      const at = this.offset;
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(this.source);
      if (!match) return this.token("end", "", at);

      const text = match[0];
      this.offset = at + text.length;
      if (match[BLANK_GROUP] || text === END_OF_FILE_MARK) continue;
      if (text[0] === "\n" && lineContinues) continue;

      if (text[0] === "\n" || text[0] === ";") return this.token("end", text[0], at);
      if (match[NUMBER_GROUP]) return this.token("number", text.replace(/[−–]/, "-"), at);
      if (match[NAME_GROUP]) return this.name(text, at);
      if (match[LABEL_GROUP]) return this.token("label", text, at);
      return this.nameOrSymbol(text, at);
    }
  }

  private token(kind: Token["kind"], text: string, at: number): Token {
    return { kind, text, at, end: this.offset };
  }

  /** A name that starts with these ASCII characters, and may go on in another script. */
  private name(start: string, at: number): Token {
    const longer = isBeyondAscii(this.source[this.offset]) ? this.unicodeName(at) : undefined;
    if (longer) return longer;
    checkNameLength(start, at);
    return this.token("name", start, at);
  }

  private nameOrSymbol(text: string, at: number): Token {
    if (text === "∞") return this.token("name", "inf", at);
    const name = isBeyondAscii(text) ? this.unicodeName(at) : undefined;
    return name ?? this.symbol(plainSpelling(text), at);
  }

  /** The name in any script that starts at `at`, if one does. The transpose ᵀ is not a letter. */
  private unicodeName(at: number): Token | undefined {
    // The bound on its length, far past LONGEST_NAME, keeps the matcher's stack small.
    const pattern = /(?!ᵀ)[\p{L}_](?:(?!ᵀ)[\p{L}\p{M}\d_₀-₉]){0,999}/uy;
    pattern.lastIndex = at;
    const name = pattern.exec(this.source)?.[0];
    if (name === undefined) return undefined;

    checkNameLength(name, at);
    this.offset = at + name.length;
    return this.token("name", name.normalize(), at);
  }

  private symbol(text: string, at: number): Token {
    if (text.length === 1 && !SIGNS.includes(text)) {
      const hint = hintForCharacter(this.source, at);
      fail({ at }, `${describeCharacter(this.source, at)} has no meaning here${hint}`);
    }
    if (text === "(" || text === "[") this.openBrackets++;
    if (text === ")" || text === "]") this.openBrackets--;
    return this.token("symbol", text, at);
  }
}

function isBeyondAscii(text: string | undefined): boolean {
  return text !== undefined && text > "~";
}

function plainSpelling(sign: string): string {
  if (sign !== "**" && !isBeyondAscii(sign)) return sign;
  return Object.keys(SPELLINGS).find((plain) => SPELLINGS[plain].includes(sign)) ?? sign;
}

function checkNameLength(name: string, at: number): void {
  if (name.length > LONGEST_NAME) fail({ at }, `a name has at most ${LONGEST_NAME} characters`);
}
