// The lines of another tool's file, with what every reader needs to take numbers and to complain.

import { describeCharacter, InputSyntaxError, placeOf, quote } from "../support/mod.ts";

/** A fault at a line. `line` counts from 1. */
export class LineFault extends InputSyntaxError {
  constructor(format: string, readonly line: number, readonly reason: string) {
    super(`Cannot read the ${format} file at line ${line}: ${reason}`);
  }
}

/** How the refusal of a whole-number variable ends. */
export const NO_INTEGERS = "and integer variables are not supported, as they are not convex";

const BREAK = /\r\n?|\n/g;
/** A byte-order mark, and the character with which DOS editors end a file. */
const MARKS = ["\ufeff", "\x1a"];

/** Any file may declare this many variables, rows, or entries of matrices. */
const ALWAYS_ALLOWED = 1e5;
/** A matrix needs little more than its diagonal written, so its entries may outnumber the text. */
const ENTRIES_PER_CHARACTER = 100;

/** Fortran writes D for E. */
const NUMERAL = /^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i;
const INFINITY = /^[-+]?inf(inity)?$/i;

export function numberIn(word: string): number | undefined {
  const plain = word.replace(/[−–]/g, "-");
  if (INFINITY.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
  return NUMERAL.test(plain) ? Number(plain.replace(/d/i, "e")) : undefined;
}

export function wordsOf(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}

export class Lines {
  /** The number of the line last read. */
  line = 0;
  /** For the user to read, as they may show a mistake. */
  readonly warnings: string[] = [];
  private readonly text: string;
  private at = 0;
  private matrixEntries = 0;

  constructor(text: string, private readonly format: string, private readonly comment?: RegExp) {
    const start = text.startsWith(MARKS[0]) ? 1 : 0;
    const end = text.indexOf(MARKS[1]);
    this.text = text.slice(start, end >= 0 && text.slice(end + 1).trim() === "" ? end : undefined);
  }

  /** The next line that is neither blank nor a comment. */
  next(): string | undefined {
    const text = this.text;
    while (this.at < text.length) {
      BREAK.lastIndex = this.at;
      const found = BREAK.exec(text);
      const line = text.slice(this.at, found?.index).trimEnd();
      this.at = found ? BREAK.lastIndex : text.length;
      this.line++;
      if (line !== "" && !this.comment?.test(line)) return line;
    }
    return undefined;
  }

  /** The next line, which must be there to hold `what`. */
  require(what: string): string {
    return this.next() ?? this.cutOff(`it ends before ${what}`);
  }

  /** For a format with no mark at its end, where a cut in the last number leaves another number. */
  warnOfOpenEnd(): void {
    if (!/[\d.]/.test(this.text.at(-1) ?? "")) return;
    this.warn("the file ends without a line break, so check that it is not cut off");
  }

  cutOff(reason: string): never {
    this.fail(`${reason}, so it may be cut off`);
  }

  fail(reason: string, line: number = this.line): never {
    throw new LineFault(this.format, Math.max(1, line), reason);
  }

  warn(reason: string, line: number = this.line): void {
    this.warnings.push(`At line ${line}: ${reason}`);
  }

  /** Warns at the first match in the whole text, comments included. */
  warnOf(pattern: RegExp, reason: string): void {
    const at = this.text.search(pattern);
    if (at >= 0) this.warn(reason, placeOf(this.text, at).line);
  }

  /** A number that may be infinite. */
  bound(word: string | undefined): number {
    if (word === undefined) this.fail("a number is missing");
    const undecoded = word.indexOf("\ufffd");
    const found = undecoded < 0 ? quote(word) : describeCharacter(word, undecoded);
    return numberIn(word) ?? this.fail(`expected a number but found ${found}`);
  }

  finite(word: string | undefined): number {
    const value = this.bound(word);
    return Number.isFinite(value) ? value : this.fail(`${quote(word!)} is not a finite number`);
  }

  /** A whole number from `least` to `most`. */
  whole(word: string | undefined, what: string, least: number, most: number = Infinity): number {
    const value = this.finite(word);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
    this.fail(`${what} is ${value} but must be a whole number ${range}`);
  }

  /**
   * Refuses a declared count that a file of this length has no use for. Each variable, row or
   * diagonal entry that matters is named somewhere, which takes a character at the very least.
   */
  checkDeclared(count: number, what: string, perCharacter: number = 1): void {
    if (count <= Math.max(ALWAYS_ALLOWED, perCharacter * this.text.length)) return;
    this.fail(`it declares ${count} ${what}, more than a file of this length can use`);
  }

  declareMatrix(order: number): void {
    this.matrixEntries += order * order;
    this.checkDeclared(this.matrixEntries, "entries of matrices", ENTRIES_PER_CHARACTER);
  }
}
