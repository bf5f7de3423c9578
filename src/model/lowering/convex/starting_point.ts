// Where the solve of a convex program starts. It must be inside the domain of every term.

import { zeros } from "../../../linalg/mod.ts";
import { type LinearForm, valueAt } from "../../algebra/linear_form.ts";
import { evaluateCurve } from "./curves.ts";
import type { SymbolInfo } from "./symbols.ts";

/** A value for every symbol, in order, as each depends only on those before it. */
export function startingValues(symbols: readonly SymbolInfo[]): number[] {
  const values: number[] = [];
  const valueOf = (form: LinearForm): number => valueAt(form, values);
  const unusedDerivatives = zeros(2);

  for (const symbol of symbols) {
    const { term } = symbol;
    if (term) {
      const u = valueOf(term.argument);
      const v = term.partner ? valueOf(term.partner) : 0;
      values.push(evaluateCurve(term.curve, u, term.parameter, v, unusedDerivatives));
    } else {
      const guess = symbol.guess?.(valueOf) ?? 0;
      values.push(startOfVariable(symbol, guess));
    }
  }
  return values;
}

/** Inside the variable's domain and, where the two overlap, inside its range. */
function startOfVariable({ low, high, domainLow, domainHigh }: SymbolInfo, guess: number): number {
  const floor = Math.max(low, domainLow);
  const ceiling = Math.min(high, domainHigh);
  if (floor < ceiling) return moveInside(guess, floor, ceiling);
  return moveInside(guess, domainLow, domainHigh);
}

/** The guess if low < guess < high, and otherwise a point inside, by the end that it missed. */
function moveInside(guess: number, low: number, high: number): number {
  if (guess > low && guess < high) return guess;

  const isTooHigh = guess >= high;
  if (low > -Infinity && !isTooHigh) return low + marginAt(low, high - low);
  if (high < Infinity) return high - marginAt(high, high - low);
  return 0;
}

/** The size of the end itself, or 1 at zero, but no farther than the middle of the interval. */
function marginAt(end: number, width: number): number {
  return Math.min(width / 2, Math.abs(end) || 1);
}
