// The sums of an LP file.

import { quote } from "../../support/mod.ts";
import { numberIn } from "../lines.ts";
import type { NamedProgram } from "../named_program.ts";
import type { Product } from "../quadratic_row.ts";
import type { Tokens } from "./tokens.ts";

/** Legal names that are more likely slips, as in 2(x + y), x/2, 1,5x and x². */
const LIKE_ARITHMETIC = /^[(,]|;$|\/[\d.]+$|[–²]/;

export interface Sum {
  readonly terms: Map<number, number>;
  constant: number;
  readonly products: Product[];
  /** Whether anything at all was written. */
  isEmpty: boolean;
}

/** Reads terms for as long as signs join them. */
export function readSum(tokens: Tokens, program: NamedProgram): Sum {
  const sum: Sum = { terms: new Map(), constant: 0, products: [], isEmpty: true };
  while (tokens.is("sign") || (sum.isEmpty && startsTerm(tokens))) {
    sum.isEmpty = false;
    const sign = readSigns(tokens);
    if (tokens.accept("[")) {
      readProducts(tokens, program, sign, sum);
    } else if (isInfinity(tokens)) {
      sum.constant += sign * tokens.lines.bound(tokens.advance().text);
      if (!tokens.is("relation") || sum.terms.size > 0) {
        tokens.lines.fail("a term of a sum is infinite", tokens.lastLine);
      }
    } else {
      const numeral = tokens.current;
      const factor = readFactor(tokens);
      if (factor !== undefined && tokens.is("name") && /e[-+−]/i.test(numeral.text)) {
        tokens.exponents.push(numeral);
      }
      if (factor !== undefined && !tokens.is("name")) {
        sum.constant += sign * factor;
      } else {
        const column = readColumn(tokens, program);
        sum.terms.set(column, (sum.terms.get(column) ?? 0) + sign * (factor ?? 1));
      }
    }
  }
  return sum;
}

/** A number with its signs, which may be infinite. */
export function readBound(tokens: Tokens): number {
  const sign = readSigns(tokens);
  if (!tokens.is("number") && !isInfinity(tokens)) tokens.unexpected("a number");
  return sign * numberIn(tokens.advance().text)!;
}

export function isInfinity({ current }: Tokens): boolean {
  return current.kind === "name" && /^inf(inity)?$/i.test(current.text);
}

function startsTerm(tokens: Tokens): boolean {
  return tokens.is("number") || tokens.is("name") || tokens.current.text === "[";
}

function readSigns(tokens: Tokens): number {
  let sign = 1;
  while (tokens.is("sign")) if (tokens.advance().text !== "+") sign = -sign;
  return sign;
}

function readFactor(tokens: Tokens): number | undefined {
  if (!tokens.is("number")) return undefined;
  const factor = numberIn(tokens.current.text)!;
  if (factor === Infinity) tokens.fail(`${tokens.current.text} is not a finite number`);
  tokens.advance();
  tokens.accept("*");
  return factor;
}

function readColumn(tokens: Tokens, program: NamedProgram): number {
  const { text, line } = tokens.expect("name", "a variable");
  if (!program.columns.has(text) && LIKE_ARITHMETIC.test(text)) {
    tokens.lines.warn(`${quote(text)} is read as the name of one variable`, line);
  }
  return program.column(text, line).index;
}

/** After the "[" of "[ 2 x^2 + x * y ] / 2". */
function readProducts(tokens: Tokens, program: NamedProgram, outerSign: number, sum: Sum): void {
  const first = sum.products.length;
  while (!tokens.accept("]")) {
    if (sum.products.length > first && !tokens.is("sign")) tokens.unexpected('a sign or "]"');
    const { line } = tokens.current;
    const weight = outerSign * readSigns(tokens) * (readFactor(tokens) ?? 1);
    const i = readColumn(tokens, program);
    const isProduct = tokens.accept("*");
    if (!isProduct) expectTwo(tokens, "^");
    sum.products.push({ i, j: isProduct ? readColumn(tokens, program) : i, weight, line });
  }
  if (tokens.current.text !== "/") return;
  expectTwo(tokens, "/");
  for (let k = first; k < sum.products.length; k++) sum.products[k].weight /= 2;
}

function expectTwo(tokens: Tokens, symbol: string): void {
  if (!tokens.accept(symbol) || numberIn(tokens.current.text) !== 2) {
    tokens.unexpected(`"${symbol} 2"`);
  }
  tokens.advance();
}
