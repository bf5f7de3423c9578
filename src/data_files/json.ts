// Reads and writes JSON. The engine's own parser builds the value, after a scan has checked the
// text.

import {
  type Budget,
  describeCharacter,
  InputSyntaxError,
  placeOf,
  quote,
  replaceWithin,
} from "../support/mod.ts";

/** White space, then a number or a literal (group 1), or any one character (group 2). */
const TOKEN = /\s*(?:([-−–]?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+−–]?\d+)?|true|false|null)|(\S))/y;
/** The minus signs and the spaces that a word processor puts in place of JSON's own. */
const TYPESET_MINUS = /[−–]/g;
const TYPESET_SPACE = /[^\S \t\r\n]/g;
/** What may follow a backslash in a string, and the most characters that it has. */
const ESCAPE = /^(["\\/bfnrt]|u[\da-fA-F]{4})/;
const LONGEST_ESCAPE = 5;

/** The memory that the parsed value is expected to take, in bytes for one of each. */
const BYTES = {
  container: 70,
  literal: 16,
  string: 100,
  character: 2,
  /** A character on its way out, in all its copies. That of a string may need three bytes. */
  ofNumber: 4,
  ofString: 12,
};

// What the scanner expects next, in the words of its messages.
const VALUE = "a value";
const KEY = "a key in double quotes";
const COLON = '":"';
const COMMA = '"," or a closing bracket';

export function hasJsonName(fileName: string): boolean {
  return /\.json(\.gz)?$/i.test(fileName);
}

/**
 * Parses JSON, once a scan has bounded its nesting and its memory. The scan also finds the place of
 * a fault, refuses a repeated key, and lets typeset minus signs and spaces through.
 */
export function readJson(text: string, budget: Budget): unknown {
  const plainText = new JsonScanner(text, budget).scan();
  return JSON.parse(plainText);
}

/**
 * Typed arrays become arrays, and numbers that JSON lacks become "Infinity", "-Infinity" and "NaN".
 */
export function writeJson(value: unknown, budget?: Budget): string {
  return JSON.stringify(value, (_, item) => {
    if (item instanceof Float64Array) return Array.from(item);
    const bytes = typeof item === "string" ? BYTES.ofString : BYTES.ofNumber;
    if (typeof item !== "object") budget?.reserve(bytes * `${item}`.length, "its result");
    return typeof item === "number" && !Number.isFinite(item) ? `${item}` : item;
  });
}

class JsonScanner {
  /** The keys so far of each open object, and undefined for each open array. */
  private readonly open: (Set<string> | undefined)[] = [];
  private expected = VALUE;
  /** Whether the innermost bracket, or the text, may end here: after a value or an opening. */
  private mayClose = false;
  /** Where the current token starts and ends. */
  private at = 0;
  private end = 0;

  /**
   * If the text has typeset signs: a copy of it up to `copiedTo`, with plain ones outside strings.
   */
  private readonly isTypeset: boolean;
  private plainCopy = "";
  private copiedTo = 0;

  constructor(private readonly text: string, private readonly budget: Budget) {
    this.isTypeset = text.search(TYPESET_MINUS) >= 0 || text.search(TYPESET_SPACE) >= 0;
  }

  /** Checks the whole text, and returns it as strict JSON. */
  scan(): string {
    const { text } = this;
    for (;;) {
      TOKEN.lastIndex = this.end;
      const match = TOKEN.exec(text);
      if (!match) break;

      const literal = match[1];
      const sign = match[2];
      this.end = TOKEN.lastIndex;
      this.at = this.end - (literal ?? sign).length;
      if (literal) this.takeLiteral(literal);
      else this.takeSign(sign);
    }

    this.at = text.length;
    if (this.open.length > 0 || !this.mayClose) {
      this.fail(`expected ${this.expected} but the text ends`);
    }
    return this.isTypeset ? this.plainCopy + this.plainUpTo(text.length) : text;
  }

  private takeLiteral(literal: string): void {
    if (this.expected !== VALUE) this.unexpected(quote(literal));
    this.budget.reserve(BYTES.literal, "its JSON");
    this.endValue();
  }

  private takeSign(sign: string): void {
    const { open, expected } = this;
    const isNested = open.length > 0;
    const keys = open.at(-1);

    if (isNested && this.mayClose && sign === (keys ? "}" : "]")) {
      open.pop();
      this.endValue();
    } else if (isNested && expected === COMMA && sign === ",") {
      this.require(keys ? KEY : VALUE);
    } else if (expected === VALUE && (sign === "[" || sign === "{")) {
      this.openBracket(sign);
    } else if (expected === VALUE && sign === '"') {
      this.takeString();
      this.endValue();
    } else if (expected === KEY && sign === '"') {
      this.takeKey(keys!);
      this.require(COLON);
    } else if (expected === COLON && sign === ":") {
      this.require(VALUE);
    } else {
      this.unexpected(describeCharacter(this.text, this.at));
    }
  }

  private endValue(): void {
    this.expected = COMMA;
    this.mayClose = true;
  }

  private require(next: string): void {
    this.expected = next;
    this.mayClose = false;
  }

  private openBracket(bracket: "[" | "{"): void {
    const { maxDepth } = this.budget.limits;
    this.budget.reserve(BYTES.container, "its JSON");
    this.open.push(bracket === "{" ? new Set() : undefined);
    if (this.open.length > maxDepth) this.fail(`it nests more than ${maxDepth} deep`);

    this.expected = bracket === "{" ? KEY : VALUE;
    this.mayClose = true;
  }

  private takeKey(keys: Set<string>): void {
    const key: string = JSON.parse(this.takeString());
    if (keys.has(key)) this.fail(`the key ${quote(key)} appears twice`);
    keys.add(key);
  }

  /**
   * Moves past the string that opens at the current token. Returns it as written, with its quotes.
   */
  private takeString(): string {
    const { text, at } = this;
    this.end = this.closingQuote() + 1;
    const string = text.slice(at, this.end);
    this.budget.reserve(BYTES.string + BYTES.character * string.length, "its JSON");

    if (this.isTypeset) {
      this.plainCopy += this.plainUpTo(at) + string;
      this.copiedTo = this.end;
    }
    return string;
  }

  /** What is not yet copied, with "-" for typeset minus signs and without typeset spaces. */
  private plainUpTo(end: number): string {
    const { text, budget } = this;
    const withMinus = replaceWithin(text.slice(this.copiedTo, end), TYPESET_MINUS, "-", budget);
    return replaceWithin(withMinus, TYPESET_SPACE, "", budget);
  }

  private closingQuote(): number {
    const { text } = this;
    let k = this.at + 1;
    while (text[k] !== '"') {
      if (k >= text.length || text[k] === "\n") this.fail("this string is not closed on its line");

      const isEscape = text[k] === "\\";
      const isValid = isEscape
        ? ESCAPE.test(text.slice(k + 1, k + 1 + LONGEST_ESCAPE))
        : text[k] >= " ";
      if (!isValid) this.fail("this string holds a control character or a bad escape");
      k += isEscape ? 2 : 1;
    }
    return k;
  }

  private unexpected(found: string): never {
    const isComplete = this.open.length === 0 && this.mayClose;
    this.fail(`expected ${isComplete ? "the end" : this.expected} but found ${found}`);
  }

  private fail(reason: string): never {
    const { line, column } = placeOf(this.text, this.at);
    throw new InputSyntaxError(`Cannot read the JSON at line ${line}, column ${column}: ${reason}`);
  }
}
