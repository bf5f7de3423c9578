// The tokens of a file in CPLEX's LP format.

import { describeCharacter, quote } from "../../support/mod.ts";
import type { Lines } from "../lines.ts";

export interface Token {
  /** A "label" is a name before a colon. "over" stands for ever at the end of the file. */
  readonly kind: "section" | "label" | "name" | "number" | "relation" | "sign" | "symbol" | "over";
  /** A section and a relation have one spelling each. */
  readonly text: string;
  readonly line: number;
}

/** Each section with the words that open it, at the start of a line. */
const SECTIONS: readonly (readonly [name: string, words: RegExp])[] = [
  ["minimize", /^min(imi[sz]e|imum)?/i],
  ["maximize", /^max(imi[sz]e|imum)?/i],
  ["subject to", /^(subject\s+to|such\s+that|s\.t\.?|st\.?)/i],
  ["lazy", /^lazy\s+constraints/i],
  ["bounds", /^bounds?/i],
  ["general constraints", /^(general\s+constraints|gencons)/i],
  ["integer", /^(gen(erals?)?|int(egers?)?|bin(ary|aries)?)/i],
  ["semi-continuous", /^(semi-continuous|semis?)/i],
  ["SOS", /^sos/i],
  ["piecewise-linear", /^pwl(obj)?/i],
  ["user cuts", /^user\s+cuts/i],
  ["end", /^end/i],
];

/** From this to the end of the line. */
const COMMENT = "\\";

/** What shows such a word to be a name after all, as in "max: x <= 1" or "bin free". */
const AFTER_A_NAME = /^(\S|\s+([-+*^:<>=]|free$))/i;

/** A name may hold subscripts in square brackets, which otherwise enclose quadratic terms. */
const NAME = /[^\s\d.\-+*^<>=:[\]/−](?:[^\s\-+*^<>=:[\]−]|\[[^\s\]]{1,255}\]){0,999}/y;
const PATTERNS: readonly (readonly [Token["kind"], RegExp])[] = [
  ["label", /[^\s\-+*^<>=:\]/][^\s+*^<>=:]{0,999}(?=\s*:)/y],
  ["number", /(\d+(\.\d*)?|\.\d+)(e[-+−]?\d+)?/iy],
  ["symbol", /->|[*^[\]/]/y],
  ["relation", /<=?|>=?|=[<>=]?/y],
  ["sign", /[-+−]/y],
  ["name", NAME],
];

export class Tokens {
  current: Token;
  /** The line of the token before it. */
  lastLine = 0;
  /** The coefficients that have a signed exponent, as 2e+5 does in 2e+5f. */
  readonly exponents: Token[] = [];
  private text = "";
  private at = 0;

  constructor(readonly lines: Lines) {
    this.current = this.read(undefined);
  }

  /** Returns the current token and moves on. */
  advance(): Token {
    const passed = this.current;
    this.lastLine = passed.line;
    this.current = this.read(passed);
    return passed;
  }

  is(kind: Token["kind"]): boolean {
    return this.current.kind === kind;
  }

  /** Moves past the current token if it is this symbol. */
  accept(symbol: string): boolean {
    if (!this.is("symbol") || this.current.text !== symbol) return false;
    this.advance();
    return true;
  }

  expect(kind: Token["kind"], what: string): Token {
    return this.is(kind) ? this.advance() : this.unexpected(what);
  }

  unexpected(what: string): never {
    if (this.is("over")) this.lines.cutOff(`it ends before ${what}`);
    this.fail(`expected ${what} but found ${quote(this.current.text)}`);
  }

  fail(reason: string): never {
    this.lines.fail(reason, this.current.line);
  }

  private read(previous: Token | undefined): Token {
    while (/\s/.test(this.text[this.at] ?? "")) this.at++;
    while (this.at >= this.text.length) {
      const line = this.lines.next();
      if (line === undefined) return this.token("over", "", 0);
      this.text = line.split(COMMENT, 1)[0].trim();
      this.at = 0;
      const section = this.readSection(previous);
      if (section) return section;
    }

    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = this.at;
      const text = pattern.exec(this.text)?.[0];
      if (text === undefined) continue;
      const end = kind === "label" ? this.text.indexOf(":", this.at) + 1 : pattern.lastIndex;
      return this.token(kind, kind === "relation" ? plainRelation(text) : text, end);
    }
    this.lines.fail(`${describeCharacter(this.text, this.at)} has no meaning here`);
  }

  /** The first word of a file needs no test, and after a sign no section can open. */
  private readSection(previous: Token | undefined): Token | undefined {
    if (previous?.kind === "sign") return undefined;
    for (const [name, words] of SECTIONS) {
      const opening = words.exec(this.text)?.[0];
      if (opening === undefined) continue;
      const rest = this.text.slice(opening.length);
      const isCertain = (!previous || /\s|\.$/.test(opening)) && /^(\s|:|$)/.test(rest);
      const isTitle = rest === ":" && !name.endsWith("imize");
      if (!isCertain && !isTitle && AFTER_A_NAME.test(rest)) continue;
      return this.token("section", name, opening.length + (rest[0] === ":" ? 1 : 0));
    }
    return undefined;
  }

  private token(kind: Token["kind"], text: string, end: number): Token {
    this.at = end;
    return { kind, text, line: this.lines.line };
  }
}

function plainRelation(text: string): string {
  if (text.includes("<")) return "<=";
  return text.includes(">") ? ">=" : "=";
}
